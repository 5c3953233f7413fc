#include "fit/numerics/symmetric.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

enum { MOST_SWEEPS = 50 }; // convergence is quadratic, and takes about ten

bool symmetric_factor(double *matrix, int size) {
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++) {
            double rest = matrix[i * size + j];
            for (int k = 0; k < j; k++)
                rest -= matrix[i * size + k] * matrix[j * size + k];
            if (i == j && !(rest > 0 && isfinite(rest)))
                return false;
            matrix[i * size + j] = i == j ? sqrt(rest) : rest / matrix[j * size + j];
        }
    return true;
}

void symmetric_solve(const double *factor, int size, double *vector) {
    for (int i = 0; i < size; i++) {
        for (int k = 0; k < i; k++)
            vector[i] -= factor[i * size + k] * vector[k];
        vector[i] /= factor[i * size + i];
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int k = i + 1; k < size; k++)
            vector[i] -= factor[k * size + i] * vector[k];
        vector[i] /= factor[i * size + i];
    }
}

static void rotate(double *a, double *b, size_t stride, size_t count, double cosine, double sine) {
    for (size_t k = 0; k < count * stride; k += stride) {
        double first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

// False if the entry is negligible already.
static bool annihilate(double *matrix, size_t size, double *vectors, size_t p, size_t q) {
    double entry = matrix[p * size + q], pp = matrix[p * size + p], qq = matrix[q * size + q];
    if (!(fabs(entry) > DBL_EPSILON * (fabs(pp) + fabs(qq))))
        return false;
    double ratio = (qq - pp) / (2 * entry);
    double tangent = copysign(1, ratio) / (fabs(ratio) + hypot(1, ratio));
    double cosine = 1 / hypot(1, tangent), sine = tangent * cosine;
    rotate(matrix + p, matrix + q, size, size, cosine, sine);
    rotate(matrix + p * size, matrix + q * size, 1, size, cosine, sine);
    rotate(vectors + p, vectors + q, size, size, cosine, sine);
    return true;
}

void symmetric_diagonalise(double *matrix, int size, double *vectors) {
    for (int i = 0; i < size * size; i++)
        vectors[i] = i / size == i % size;
    bool has_moved = true;
    for (int sweep = 0; has_moved && sweep < MOST_SWEEPS; sweep++) {
        has_moved = false;
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++)
                has_moved |= annihilate(matrix, (size_t)size, vectors, (size_t)p, (size_t)q);
    }
}
