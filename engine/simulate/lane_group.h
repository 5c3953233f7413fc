// Makes one kernel of several scenarios.
#ifndef SIMULATE_LANE_GROUP_H
#define SIMULATE_LANE_GROUP_H

#include "simulate/scenario_run.h"

typedef struct {
    const Kernel *kernel; // with a lane for each scenario that has started
    const double *inputs;
    ScenarioRun *lanes[MAX_PACK_SIZE];
    int count;
} LaneGroup;

// Starts each scenario on its own, from a steady state if it asks for one. Those that start without
// a word join the group. False if there is nothing to gain from it, or memory ran out. `scratch` is
// a log that gets messages of no use.
bool lane_group_init(LaneGroup *group, const Kernel *kernel, ScenarioRun *scenarios, int count,
                     Arena *arena, Log *scratch);

#endif
