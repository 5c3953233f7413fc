// Divides a system into parts that do not affect one another: the connected components of what
// flows, events and delays read and change, with small ones gathered together.
//
// What depends only on time and parameters belongs to no part, and nor does what is only printed.
#ifndef SIMULATE_PARTITION_PARTITION_H
#define SIMULATE_PARTITION_PARTITION_H

#include "assemble/system.h"

typedef struct {
    IntList slots;     // ascending, so the stocks come first and then the flows
    IntList instances; // of events, by their places in the system's event_order
} PartMembers;

typedef struct {
    LIST(PartMembers) parts;
    unsigned char *is_owned; // for each slot, whether some part has it
} SystemParts;

// Each part but the last has at least `least_stocks`. False when memory ran out.
bool partition_find(SystemParts *partition, const System *system, int least_stocks, Arena *arena);

#endif
