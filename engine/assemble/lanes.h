// Lays several scenarios of one system side by side, as lanes of a larger system.
//
// Solved together, they share the solver's cost for each step, and every formula runs across the
// lanes as it does across the regions of a landscape.
#ifndef ASSEMBLE_LANES_H
#define ASSEMBLE_LANES_H

#include "assemble/system.h"

// Stock i of lane k becomes stock i * lanes + k, and likewise each input, column and metric.
// The result has no steady stocks, and no names fit for a message.
// NULL when memory ran out, or if the lanes would have their events at different times.
const System *system_in_lanes(const System *system, int lanes, Arena *arena);

#endif
