#include "linalg/gmres.h"

#include "linalg/arrays.h"
#include "linalg/vector.h"

#include <math.h>
#include <sunlinsol/sunlinsol_spgmr.h>

enum { MOST_ITERATIONS = 40, SUCCESS = 0 };

// The solution is a correction of about the tolerance, so it need not have many digits itself.
static const double RELATIVE_ERROR = 0.005, NEGLIGIBLE = 0.005;

// The system is multiplied through by the preconditioner, so that its residual is about the error.
static int multiply(void *context, N_Vector x, N_Vector product) {
    const Incomplete *incomplete = context;
    double *entries = vector_data(product);
    sparse_multiply(incomplete->matrix, vector_read(x), entries, incomplete->matrix->size);
    incomplete_solve(incomplete, entries);
    return SUCCESS;
}

bool krylov_init(Krylov *krylov, SUNContext context) {
    krylov->right = vector_new(krylov->incomplete.matrix->size, context);
    krylov->solution = vector_new(krylov->incomplete.matrix->size, context);
    if (!krylov->right || !krylov->solution)
        return false;
    krylov->gmres = SUNLinSol_SPGMR(krylov->right, SUN_PREC_NONE, MOST_ITERATIONS, context);
    return krylov->gmres &&
           SUNLinSolSetATimes(krylov->gmres, &krylov->incomplete, multiply) == SUCCESS &&
           SUNLinSolInitialize(krylov->gmres) == SUCCESS;
}

void krylov_free(Krylov *krylov) {
    SUNLinSolFree(krylov->gmres);
    N_VDestroy(krylov->right);
    N_VDestroy(krylov->solution);
    *krylov = (Krylov){.solves = krylov->solves, .iterations = krylov->iterations};
}

bool krylov_solve(Krylov *krylov, double *vector) {
    int size = krylov->incomplete.matrix->size;
    double *right = vector_data(krylov->right);
    array_copy(right, vector, size);
    incomplete_solve(&krylov->incomplete, right);
    double length = sqrt(array_dot(right, right, size));
    krylov->solves++;
    if (length <= NEGLIGIBLE) {
        array_copy(vector, right, size);
        return true;
    }
    N_VConst(0, krylov->solution);
    if (!isfinite(length) || SUNLinSolSetZeroGuess(krylov->gmres, true) != SUCCESS ||
        SUNLinSolSolve(krylov->gmres, NULL, krylov->solution, krylov->right,
                       fmax(RELATIVE_ERROR * length, NEGLIGIBLE)) != SUCCESS)
        return false;
    krylov->iterations += SUNLinSolNumIters(krylov->gmres);
    array_copy(vector, vector_read(krylov->solution), size);
    return true;
}

double krylov_cost(const Krylov *krylov) {
    const Sparse *matrix = krylov->incomplete.matrix;
    double rounds = (double)(krylov->iterations + 3) / (double)(krylov->solves + 1);
    return (2 + 4 * rounds) * matrix->starts[matrix->size] + rounds * rounds * matrix->size;
}
