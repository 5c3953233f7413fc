// CVODE predicts a step of order q with q (q + 1) / 2 additions among q + 1 arrays, in the pattern
// of Pascal's triangle. Done together they stay in registers, and each array is stored once.
#ifndef LINALG_NORDSIECK_H
#define LINALG_NORDSIECK_H

#include "linalg/vector_queue.h"

enum { TRIANGLE_MAX_ORDER = 9 };

typedef struct {
    double *sums[TRIANGLE_MAX_ORDER];
    const double *last; // the array after those, which is only read
    int order;
} Triangle;

// How many of the chores, from the first on, make a triangle. 0 if they do not.
int triangle_find(Triangle *triangle, const Chore *const *chores, int count);
void triangle_do(const Triangle *triangle, int first, int count);

#endif
