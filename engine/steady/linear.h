// Solves a linear system that may be badly scaled, or singular. If it is singular, the answer is
// the shortest of those that fit best, by damped least squares (Levenberg 1944).
#ifndef STEADY_LINEAR_H
#define STEADY_LINEAR_H

#include "linalg/lu.h"

typedef struct {
    Sparse matrix; // the caller fills it in, with rows of about equal size; factoring changes it
    double *column_scales;
    double *probe;
    Lu *lu;
    double condition; // an estimate; infinite if the matrix is singular
    bool is_singular;

    // Made when a matrix is first singular.
    Sparse augmented;
    int *augmented_entries;
    Lu *augmented_lu;
    Arena *arena;
} LinearSystem;

// As sparse_init. It must be freed even if memory ran out.
bool linear_init(LinearSystem *linear, int size, const Coordinate *coordinates, int count,
                 int *entries, Arena *arena);
void linear_free(LinearSystem *linear);
// False if an entry is not finite, or if memory ran out, which the arena then says.
bool linear_factor(LinearSystem *linear);
// Replaces the right-hand side with the solution.
void linear_solve(LinearSystem *linear, double *vector);
// Of a singular matrix: takes from the vector all that the matrix acts on.
void linear_keep_null_part(LinearSystem *linear, double *vector);

// The largest entry in size. Infinite if one is not a number.
double linear_max_norm(const double *vector, int count);

#endif
