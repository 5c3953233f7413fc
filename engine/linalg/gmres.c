#include "linalg/gmres.h"

#include "linalg/arrays.h"

#include <math.h>
#include <sunlinsol/sunlinsol_spgmr.h>

enum { MOST_ITERATIONS = 40 }; // of one solve, without a restart

// The solution is a correction of about the tolerance, so it need not have many digits itself.
static const double RELATIVE_ERROR = 0.005; // of the solution
static const double NEGLIGIBLE = 0.005;     // in tolerances

// The system is multiplied through by the preconditioner, so that its residual is about the error.
static int multiply(void *context, N_Vector x, N_Vector product) {
    const Ilu *ilu = context;
    double *entries = vector_data(product);
    sparse_multiply(ilu->matrix, vector_read(x), entries, ilu->matrix->size);
    ilu_solve(ilu, entries);
    return SUNDIALS_SUCCESS;
}

bool gmres_init(Gmres *gmres, Ilu *ilu) {
    gmres->ilu = ilu;
    VectorSpace *space = gmres->space = vector_space_new(ilu->matrix->size, false, NULL);
    if (!space || !(gmres->right = vector_new(space)) || !(gmres->solution = vector_new(space)))
        return false;
    gmres->spgmr =
        SUNLinSol_SPGMR(gmres->right, SUN_PREC_NONE, MOST_ITERATIONS, gmres->right->sunctx);
    return gmres->spgmr && SUNLinSolSetATimes(gmres->spgmr, ilu, multiply) == SUNDIALS_SUCCESS &&
           SUNLinSolInitialize(gmres->spgmr) == SUNDIALS_SUCCESS && !vector_space_has_failed(space);
}

void gmres_free(Gmres *gmres) {
    (void)SUNLinSolFree(gmres->spgmr); // nothing could be done about a failure
    vector_space_free(gmres->space);
    *gmres = (Gmres){gmres->ilu, .solves = gmres->solves, .iterations = gmres->iterations};
}

bool gmres_solve(Gmres *gmres, double *vector) {
    int size = gmres->ilu->matrix->size;
    double *right = vector_data(gmres->right);
    array_copy(right, vector, size);
    ilu_solve(gmres->ilu, right);
    double length = sqrt(array_dot(right, right, size));
    gmres->solves++;
    if (length <= NEGLIGIBLE) {
        array_copy(vector, right, size);
        return true;
    }
    N_VConst(0, gmres->solution);
    if (!isfinite(length) || SUNLinSolSetZeroGuess(gmres->spgmr, true) != SUNDIALS_SUCCESS ||
        SUNLinSolSolve(gmres->spgmr, NULL, gmres->solution, gmres->right,
                       fmax(RELATIVE_ERROR * length, NEGLIGIBLE)) != SUNDIALS_SUCCESS)
        return false;
    gmres->iterations += SUNLinSolNumIters(gmres->spgmr);
    array_copy(vector, vector_read(gmres->solution), size);
    return true;
}

double gmres_cost(const Gmres *gmres) {
    const Sparse *matrix = gmres->ilu->matrix;
    double rounds = (double)(gmres->iterations + 3) / (double)(gmres->solves + 1);
    return (2 + 4 * rounds) * matrix->starts[matrix->size] + rounds * rounds * matrix->size;
}
