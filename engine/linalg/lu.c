#include "linalg/lu.h"

#include "linalg/arrays.h"
#include "linalg/lu_dense.h"
#include "linalg/lu_sparse.h"

#include <stdlib.h>

enum { SMALL_SIZE = 40 }; // rows, up to which dense factors are the quicker

// With this share of its cells in use, a matrix has factors that are all but full.
static const double FULL_SHARE = 0.4;

struct Lu {
    const Sparse *matrix;
    bool is_dense;
    union {
        DenseLu dense;
        SparseLu sparse;
    };
};

static bool suits_dense(const Sparse *matrix) {
    int size = matrix->size;
    return size <= SMALL_SIZE || matrix->starts[size] >= FULL_SHARE * size * size;
}

Lu *lu_new(const Sparse *matrix) {
    Lu *lu = calloc(1, sizeof *lu);
    if (!lu)
        return NULL;
    lu->matrix = matrix;
    lu->is_dense = suits_dense(matrix);
    if (lu->is_dense ? lu_dense_init(&lu->dense, matrix->size)
                     : lu_sparse_init(&lu->sparse, matrix))
        return lu;
    lu_free(lu);
    return NULL;
}

void lu_free(Lu *lu) {
    if (!lu)
        return;
    if (lu->is_dense)
        lu_dense_free(&lu->dense);
    else
        lu_sparse_free(&lu->sparse);
    free(lu);
}

bool lu_is_dense(const Lu *lu) {
    return lu->is_dense;
}

LuStatus lu_factor(Lu *lu) {
    const Sparse *matrix = lu->matrix;
    if (!array_is_finite(matrix->values, matrix->starts[matrix->size]))
        return LU_SINGULAR;
    return lu->is_dense ? lu_dense_factor(&lu->dense, matrix)
                        : lu_sparse_factor(&lu->sparse, matrix);
}

void lu_solve(Lu *lu, double *vector) {
    if (lu->is_dense)
        lu_dense_solve(&lu->dense, vector);
    else
        lu_sparse_solve(&lu->sparse, vector);
}

double lu_factor_cost(const Lu *lu) {
    double size = lu->matrix->size;
    return lu->is_dense ? (2 * size / 3 + 1) * size * size : lu->sparse.factor_cost;
}

double lu_solve_cost(const Lu *lu) {
    double size = lu->matrix->size;
    return lu->is_dense ? 2 * size * size : lu->sparse.solve_cost;
}
