#include "linalg/cholesky.h"

#include <math.h>
#include <stddef.h>

static const double LEAST_PIVOT = 1e-12; // a smaller variance that is left over is rounding
// A smaller correlation counts for nothing, and its products would be slow subnormal numbers.
static const double NEGLIGIBLE = 1e-30;

static size_t row_start(int row) {
    return (size_t)row * (size_t)(row + 1) / 2;
}

// Four running sums, so that no addition waits for the one before.
static double dot(const double *a, const double *b, int count) {
    double sums[4] = {0};
    int k = 0;
    for (; k + 4 <= count; k += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += a[k + lane] * b[k + lane];
    for (; k < count; k++)
        sums[0] += a[k] * b[k];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

void cholesky_factor(double *matrix, int size) {
    for (int i = 0; i < size; i++) {
        double *row = matrix + row_start(i);
        for (int j = 0; j < i; j++) {
            const double *earlier = matrix + row_start(j);
            double entry = earlier[j] > 0 ? (row[j] - dot(row, earlier, j)) / earlier[j] : 0;
            row[j] = fabs(entry) > NEGLIGIBLE ? entry : 0;
        }
        double pivot = row[i] - dot(row, row, i);
        row[i] = pivot > LEAST_PIVOT ? sqrt(pivot) : 0;
    }
}

void cholesky_multiply(const double *factor, int size, double *x) {
    for (int i = size - 1; i >= 0; i--)
        x[i] = dot(factor + row_start(i), x, i + 1);
}
