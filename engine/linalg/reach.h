// Which unknowns of A x = b can be other than zero: those that the nonzero entries of b reach along
// the nonzero entries of A (Gilbert 1994). Elimination gives the others rounding errors as soon as
// it swaps rows, and a population that is absent would grow from those.
#ifndef LINALG_REACH_H
#define LINALG_REACH_H

#include "linalg/sparse.h"

typedef struct {
    const Sparse *matrix;
    int *firsts, *nexts, *rows; // the entries of each column as a linked list, and their rows
    int *stack;
    bool *is_reached;
} Reach;

// The matrix's values may change, and its pattern may not. False when memory ran out.
bool reach_init(Reach *reach, const Sparse *matrix, Arena *arena);
// `right` is the first `count` entries of b, and the rest are zero. Gives for each of those
// unknowns whether it is reached, or NULL if all are.
const bool *reach_find(Reach *reach, const double *right, int count);

#endif
