#include "linalg/basis.h"

#include "linalg/arrays.h"

#include <math.h>

// In four sums, which do not wait for one another.
double basis_dot(const double *a, const double *b, int length) {
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= length; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < length; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

// A pass that takes much away leaves rounding errors that need another.
double basis_reduce(const Basis *basis, double *vector) {
    int length = basis->length;
    double square = basis_dot(vector, vector, length), before = INFINITY;
    for (int pass = 0; pass < 2 && square < before / 2; pass++) {
        for (int k = 0; k < basis->count; k++) {
            const double *other = basis_at(basis, k);
            array_combine(vector, 1, vector, -basis_dot(other, vector, length), other, length);
        }
        before = square;
        square = basis_dot(vector, vector, length);
    }
    return sqrt(square);
}

// For a vector that lay along those before it. Gives the length of its stand-in.
static double replace(const Basis *before, double *vector) {
    double length = 0;
    for (int i = 0; i < before->length && length < 0.5 / sqrt(before->length); i++) {
        array_fill(vector, 0, before->length);
        vector[i] = 1;
        length = basis_reduce(before, vector);
    }
    return length;
}

void basis_orthonormalise(const Basis *basis, double *logs) {
    for (Basis before = {basis->cells, basis->length, 0}; before.count < basis->count;
         before.count++) {
        double *vector = basis_at(basis, before.count), length = basis_reduce(&before, vector);
        if (logs)
            logs[before.count] += log(length);
        if (length == 0)
            length = replace(&before, vector);
        array_scale(vector, 1 / length, vector, basis->length);
    }
}
