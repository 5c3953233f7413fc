// The plain loops behind arrays.h, for functions that run many of them on short pieces.
#ifndef LINALG_LOOPS_H
#define LINALG_LOOPS_H

#include "base/vectorised.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

INLINED void loop_fill(double *out, double value, int count) {
    for (int i = 0; i < count; i++)
        out[i] = value;
}

INLINED void loop_scale(double *out, double a, const double *x, int count) {
    for (int i = 0; i < count; i++)
        out[i] = a * x[i];
}

INLINED void loop_combine(double *out, double a, const double *x, double b, const double *y,
                          int count) {
    for (int i = 0; i < count; i++)
        out[i] = a * x[i] + b * y[i];
}

INLINED void loop_weights(double *out, double a, const double *x, const double *y, int count) {
    for (int i = 0; i < count; i++)
        out[i] = 1 / (a * fabs(x[i]) + y[i]);
}

// As whole numbers, magnitudes keep their order and NaN comes above infinity. A maximum of whole
// numbers vectorises, which one of doubles does not.
INLINED int64_t magnitude_bits(double x) {
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT64_MAX;
}

INLINED double magnitude_of_bits(int64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

INLINED int64_t larger_bits(int64_t largest, double x) {
    return magnitude_bits(x) > largest ? magnitude_bits(x) : largest;
}

// Several running maxima, so that none waits for another.
INLINED int64_t loop_weighted_max(int64_t largest, const double *x, const double *w, int count) {
    enum { WAYS = 16 };
    int64_t ways[WAYS] = {0};
    int i = 0;
    for (; i + WAYS <= count; i += WAYS)
        for (int k = 0; k < WAYS; k++)
            ways[k] = larger_bits(ways[k], x[i + k] * w[i + k]);
    for (; i < count; i++)
        largest = larger_bits(largest, x[i] * w[i]);
    for (int k = 0; count >= WAYS && k < WAYS; k++)
        largest = ways[k] > largest ? ways[k] : largest;
    return largest;
}

#endif
