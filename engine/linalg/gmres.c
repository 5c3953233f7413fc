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
    const Ilu *ilu = context;
    double *entries = vector_data(product);
    sparse_multiply(ilu->matrix, vector_read(x), entries, ilu->matrix->size);
    ilu_solve(ilu, entries);
    return SUCCESS;
}

bool gmres_init(Gmres *gmres, SUNContext context) {
    gmres->right = vector_new(gmres->ilu.matrix->size, context);
    gmres->solution = vector_new(gmres->ilu.matrix->size, context);
    if (!gmres->right || !gmres->solution)
        return false;
    gmres->spgmr = SUNLinSol_SPGMR(gmres->right, SUN_PREC_NONE, MOST_ITERATIONS, context);
    return gmres->spgmr && SUNLinSolSetATimes(gmres->spgmr, &gmres->ilu, multiply) == SUCCESS &&
           SUNLinSolInitialize(gmres->spgmr) == SUCCESS;
}

void gmres_free(Gmres *gmres) {
    SUNLinSolFree(gmres->spgmr);
    N_VDestroy(gmres->right);
    N_VDestroy(gmres->solution);
    *gmres = (Gmres){.solves = gmres->solves, .iterations = gmres->iterations};
}

bool gmres_solve(Gmres *gmres, double *vector) {
    int size = gmres->ilu.matrix->size;
    double *right = vector_data(gmres->right);
    array_copy(right, vector, size);
    ilu_solve(&gmres->ilu, right);
    double length = sqrt(array_dot(right, right, size));
    gmres->solves++;
    if (length <= NEGLIGIBLE) {
        array_copy(vector, right, size);
        return true;
    }
    N_VConst(0, gmres->solution);
    if (!isfinite(length) || SUNLinSolSetZeroGuess(gmres->spgmr, true) != SUCCESS ||
        SUNLinSolSolve(gmres->spgmr, NULL, gmres->solution, gmres->right,
                       fmax(RELATIVE_ERROR * length, NEGLIGIBLE)) != SUCCESS)
        return false;
    gmres->iterations += SUNLinSolNumIters(gmres->spgmr);
    array_copy(vector, vector_read(gmres->solution), size);
    return true;
}

double gmres_cost(const Gmres *gmres) {
    const Sparse *matrix = gmres->ilu.matrix;
    double rounds = (double)(gmres->iterations + 3) / (double)(gmres->solves + 1);
    return (2 + 4 * rounds) * matrix->starts[matrix->size] + rounds * rounds * matrix->size;
}
