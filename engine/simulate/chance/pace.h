// Tells early that an exact run would need too many jumps.
#ifndef SIMULATE_CHANCE_PACE_H
#define SIMULATE_CHANCE_PACE_H

#include "assemble/system.h"
#include "patchflow.h"

typedef struct {
    double most;        // jumps in a run
    double jumps, time; // at the latest review
    double pace;        // jumps in a unit of time, up to then
} JumpPace;

// `are_slow` if each jump restarts the driver.
JumpPace pace_begin(const RunSettings *settings, bool are_slow);
// Fails once the limit is passed, or is sure enough to be.
pf_status pace_review(JumpPace *pace, const System *system, double time, double jumps, Log *log);

#endif
