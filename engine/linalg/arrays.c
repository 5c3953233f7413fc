#include "linalg/arrays.h"

#include "linalg/loops.h"

double *array_new(Arena *arena, size_t count) {
    char *memory = arena_alloc(arena, count + CACHE_LINE / sizeof(double), sizeof(double));
    return memory ? (double *)(memory + (-(uintptr_t)memory & (CACHE_LINE - 1))) : NULL;
}

VECTORISED void array_fill(double *out, double value, int count) {
    loop_fill(out, value, count);
}

void array_copy(double *out, const double *x, int count) {
    if (out != x)
        memcpy(out, x, (size_t)count * sizeof *out);
}

VECTORISED void array_scale(double *out, double a, const double *x, int count) {
    loop_scale(out, a, x, count);
}

VECTORISED void array_combine(double *out, double a, const double *x, double b, const double *y,
                              int count) {
    loop_combine(out, a, x, b, y, count);
}

VECTORISED void array_multiply(double *out, const double *x, const double *y, int count) {
    for (int i = 0; i < count; i++)
        out[i] = x[i] * y[i];
}

VECTORISED void array_divide(double *out, const double *x, const double *y, int count) {
    for (int i = 0; i < count; i++)
        out[i] = x[i] / y[i];
}

VECTORISED void array_weights(double *out, double a, const double *x, const double *y, int count) {
    loop_weights(out, a, x, y, count);
}

VECTORISED void array_raise(double *out, const double *x, int count) {
    for (int i = 0; i < count; i++)
        out[i] = fabs(x[i]) > out[i] ? fabs(x[i]) : out[i];
}

VECTORISED bool array_is_finite(const double *x, int count) {
    int64_t largest = 0;
    for (int i = 0; i < count; i++)
        largest = larger_bits(largest, x[i]);
    return largest < magnitude_bits(INFINITY);
}

// Eight running sums, however wide the processor's vectors are, so the order never changes.
VECTORISED double array_dot(const double *x, const double *y, int count) {
    double sums[8] = {0}, total = 0;
    int i = 0;
    for (; i + COUNT_OF(sums) <= count; i += COUNT_OF(sums))
        for (int k = 0; k < COUNT_OF(sums); k++)
            sums[k] += x[i + k] * y[i + k];
    for (; i < count; i++)
        total += x[i] * y[i];
    for (int k = 0; k < COUNT_OF(sums); k++)
        total += sums[k];
    return total;
}

// The compiler may not reorder a minimum, so there are many running ones.
VECTORISED double array_least(double a, const double *x, int count) {
    double leasts[32], least = INFINITY;
    loop_fill(leasts, INFINITY, COUNT_OF(leasts));
    int i = 0;
    for (; i + COUNT_OF(leasts) <= count; i += COUNT_OF(leasts))
        for (int k = 0; k < COUNT_OF(leasts); k++)
            leasts[k] = a * x[i + k] < leasts[k] ? a * x[i + k] : leasts[k];
    for (int k = 0; i > 0 && k < COUNT_OF(leasts); k++)
        least = leasts[k] < least ? leasts[k] : least;
    for (; i < count; i++)
        least = a * x[i] < least ? a * x[i] : least;
    return least;
}

VECTORISED double array_weighted_max(const double *x, const double *w, int count) {
    return magnitude_of_bits(loop_weighted_max(0, x, w, count));
}

VECTORISED bool array_any_negative(const double *x, int count) {
    int64_t negative = 0;
    for (int i = 0; i < count; i++)
        negative += x[i] < 0;
    return negative > 0;
}

// Looking at the signs first spares most states the reading of two more arrays.
bool array_any_below(const double *x, const double *margin, const double *lowest, int count) {
    if (!array_any_negative(x, count))
        return false;
    for (int i = 0; i < count; i++)
        if (x[i] + margin[i] < lowest[i])
            return true;
    return false;
}

VECTORISED void array_clamp(double *out, const double *x, const double *lowest, int count) {
    int64_t negative = 0;
    for (int i = 0; i < count; i++) {
        negative += x[i] < 0;
        out[i] = x[i];
    }
    for (int i = 0; negative && i < count; i++)
        out[i] = x[i] < lowest[i] ? lowest[i] : x[i];
}
