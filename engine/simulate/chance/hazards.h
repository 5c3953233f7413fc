// Poisson processes whose rates may vary: one for each element of an event with a `rate`, and one
// for all the reactions where they read a differential equation. Each fires when the integral of
// its rate reaches an exponential draw (the random time change; Anderson 2007, J. Chem. Phys.
// 127:214107). A rate that varies within a step is integrated along the dense output.
#ifndef SIMULATE_CHANCE_HAZARDS_H
#define SIMULATE_CHANCE_HAZARDS_H

#include "linalg/quartic.h"
#include "ode/dynamics.h"
#include "patchflow.h"
#include "stepper/stepper.h"

typedef struct {
    int instance; // in the system's event_order, or NONE for the reactions
    int slot;     // of an event's rate
    bool varies;  // within a step
    RandomStream stream;
    double rate; // as of the latest break
    double left; // to integrate; where `due` is finite, that says it instead
    double due;
    double left_before; // the latest step
    double samples[QUARTIC_POINTS];
    Quartic fit;
} Hazard;

typedef struct {
    Dynamics *dynamics;
    Log *log;
    LIST(Hazard) all;
    bool any_varies;
    double next_time; // at which one is known to fire, or infinity
    double splits_left;
} Hazards;

// With `are_held`, no rate changes but at a break. False when memory ran out.
bool hazards_init(Hazards *hazards, Dynamics *dynamics, RunSeed seed, bool are_held,
                  bool has_reactions, Log *log, Arena *arena);
// True if the hazard fires by this time, once more than it has been asked.
bool hazards_take(Hazard *hazard, double latest);

// These fail if a rate is negative or not finite.

// Takes the rates from the evaluator's values, after a break.
pf_status hazards_rearm(Hazards *hazards, double time);
// Follows the step up to `until`, and brings that forward to where a hazard fires.
pf_status hazards_follow(Hazards *hazards, const DenseOutput *step, double *until);
// Forgets that step. A break must follow.
void hazards_retract(Hazards *hazards);

#endif
