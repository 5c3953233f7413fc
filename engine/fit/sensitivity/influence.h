// Which inputs can change which values, and how few directions suffice to differentiate by all.
//
// Inputs that never meet in one column share a direction, as in the compression of sparse Jacobians
// by Curtis, Powell and Reid (1974). So the estimates of separate sites cost no more than one's.
#ifndef FIT_SENSITIVITY_INFLUENCE_H
#define FIT_SENSITIVITY_INFLUENCE_H

#include "assemble/system.h"

#include <stdint.h>

typedef struct {
    int words;       // in a set of inputs
    uint64_t *sets;  // for each slot, the inputs that reach it
    RowLists inputs; // for each of the system's columns, the same as a list
    int *directions; // for each input
    int direction_count;
    uint64_t *members; // for each direction, its inputs
} Influence;

// False when memory ran out.
bool influence_find(Influence *influence, const System *system, bool has_steady, Arena *arena);
// Whether an input of that direction, or with NONE any input, reaches one of these rows.
bool influence_reaches(const Influence *influence, int direction, Column column, int rows);

#endif
