// Makes one run of several scenarios. It serves pack after pack, and compiles again only if the
// number of lanes changes.
#ifndef SIMULATE_LANE_GROUP_H
#define SIMULATE_LANE_GROUP_H

#include "simulate/run.h"
#include "simulate/scenario_run.h"

// A run with a lane for each of these scenarios.
typedef struct {
    Run *run;
    ScenarioRun *scenarios[MAX_PACK_SIZE];
    int count;
} Lanes;

// NULL if the kernel cannot run in lanes, or memory ran out.
LaneGroup *lane_group_new(const Kernel *kernel);
void lane_group_free(LaneGroup *group);

// Finds each scenario's steady start, once for those that have it in common. The ones whose start
// gives no message join the lanes, whose run has not begun, and has an empty log. A scenario that
// shares another's start is checked only when that run begins, unless `checks_each`.
// False if there is nothing to gain from lanes, or memory ran out.
bool lane_group_enlist(LaneGroup *group, ScenarioRun *scenarios, int count, bool checks_each,
                       Lanes *lanes);

#endif
