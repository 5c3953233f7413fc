// Loops over whole arrays of numbers. The output may be one of the inputs.
#ifndef LINALG_ARRAYS_H
#define LINALG_ARRAYS_H

#include "base/arena.h"

// Zeros that start on a cache line. NULL when memory ran out.
double *array_new(Arena *arena, size_t count);

void array_fill(double *out, double value, int count);
void array_copy(double *out, const double *x, int count);
// out = a x
void array_scale(double *out, double a, const double *x, int count);
// out = a x + b y
void array_combine(double *out, double a, const double *x, double b, const double *y, int count);
// out = x y
void array_multiply(double *out, const double *x, const double *y, int count);
// out = x / y
void array_divide(double *out, const double *x, const double *y, int count);
// out = 1 / (a |x| + y)
void array_weights(double *out, double a, const double *x, const double *y, int count);
// out = max(x, lowest), where `lowest` is nowhere above 0
void array_clamp(double *out, const double *x, const double *lowest, int count);
// out = max(out, |x|), where x is a number
void array_raise(double *out, const double *x, int count);

bool array_is_finite(const double *x, int count);
bool array_any_negative(const double *x, int count);
double array_dot(const double *x, const double *y, int count);
// The least of a x, passing over NaN. Infinity if there is none.
double array_least(double a, const double *x, int count);
// The largest |x w|, or NaN if any is.
double array_weighted_max(const double *x, const double *w, int count);
// True if x + margin is below `lowest` anywhere. No margin is below 0, and no `lowest` above.
bool array_any_below(const double *x, const double *margin, const double *lowest, int count);

#endif
