// Whether a root is stable, without eigenvalues, since a run must not need LAPACK: by invasion
// analysis, and by the matrix exponential, with scaling and squaring (Moler and Van Loan 1978).
#ifndef STEADY_STABILITY_H
#define STEADY_STABILITY_H

#include "steady/newton_system.h"

enum { STABILITY_MAX_COUNT = 10 };

// From best to worst.
typedef enum {
    STABILITY_STABLE,   // stable or neutral
    STABILITY_UNSTABLE, // those who are absent stay so, but the survivors move away
    STABILITY_INVADED,  // some who are absent would grow
} Stability;

// Beyond STABILITY_MAX_COUNT members, only invasion is tested. The arena says if memory ran out.
Stability stability_of(NewtonSystem *system, const double *root, Arena *arena);

#endif
