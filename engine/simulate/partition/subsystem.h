// One part of a system, as a system of its own.
#ifndef SIMULATE_PARTITION_SUBSYSTEM_H
#define SIMULATE_PARTITION_SUBSYSTEM_H

#include "simulate/partition/partition.h"

typedef struct {
    const System *system;
    const double *values; // for each slot, at the start
    int *renumbered;      // scratch for each slot: all NONE, and left so
} WholeSystem;

// Slot i of the result is the part's i-th. It has its own copy of whatever else it reads, with the
// whole's starting values in place of parameters and `initial`. NULL when memory ran out.
const System *subsystem_new(WholeSystem whole, const PartMembers *members, Arena *arena);

#endif
