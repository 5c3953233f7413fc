// Makes one kernel of several trials.
#ifndef SIMULATE_LANE_GROUP_H
#define SIMULATE_LANE_GROUP_H

#include "simulate/scenario_run.h"

typedef struct {
    const Kernel *kernel; // with a lane for each trial that has started
    const double *inputs;
    Trial *lanes[MAX_PACK_SIZE];
    int count;
} Pack;

// Starts each trial on its own, from a steady state if it asks for one. Those that start without a
// word join the pack. False if there is nothing to gain from it, or memory ran out. `scratch` is a
// log that gets messages of no use.
bool pack_init(Pack *pack, const Kernel *kernel, Trial *trials, int count, Arena *arena,
               Log *scratch);

#endif
