#include "stepper/corrector.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROUNDS = 3 }; // of the iteration, in one step

typedef struct {
    SUNNonlinSolSysFn improve;
    N_Vector previous;
    long failed; // in the latest solve
} Corrector;

static SUNNonlinearSolver_Type get_type(SUNNonlinearSolver solver) {
    (void)solver;
    return SUNNONLINEARSOLVER_FIXEDPOINT;
}

static int set_function(SUNNonlinearSolver solver, SUNNonlinSolSysFn improve) {
    ((Corrector *)solver->content)->improve = improve;
    return SUNDIALS_SUCCESS;
}

static int count_failures(SUNNonlinearSolver solver, long *count) {
    *count = ((Corrector *)solver->content)->failed;
    return SUNDIALS_SUCCESS;
}

// The correction starts at zero. What is left to go is about the last change times the rate at
// which the changes shrink.
static int iterate(Corrector *corrector, N_Vector correction, N_Vector weights, double tolerance,
                   void *cvode) {
    N_Vector previous = corrector->previous;
    int outcome = corrector->improve(correction, previous, cvode);
    double earlier = outcome == SUNDIALS_SUCCESS ? N_VWrmsNorm(previous, weights) : 0;
    if (earlier == 0)
        return outcome;
    for (int round = 2;
         (outcome = corrector->improve(previous, correction, cvode)) == SUNDIALS_SUCCESS; round++) {
        N_VLinearSum(1, correction, -1, previous, previous);
        double change = N_VWrmsNorm(previous, weights);
        if (change * fmin(1, change / earlier) <= tolerance)
            break;
        if (round == MOST_ROUNDS || !(change < 2 * earlier))
            return SUN_NLS_CONV_RECVR;
        earlier = change;
        N_VScale(1, correction, previous);
    }
    return outcome;
}

static int solve(SUNNonlinearSolver solver, N_Vector predicted, N_Vector correction,
                 N_Vector weights, double tolerance, int sets_up, void *cvode) {
    (void)predicted, (void)sets_up;
    Corrector *corrector = solver->content;
    int outcome = iterate(corrector, correction, weights, tolerance, cvode);
    corrector->failed = outcome != SUNDIALS_SUCCESS;
    return outcome;
}

static int destroy(SUNNonlinearSolver solver) {
    free(solver->content);
    SUNNonlinSolFreeEmpty(solver);
    return SUNDIALS_SUCCESS;
}

SUNNonlinearSolver corrector_new(N_Vector like) {
    SUNNonlinearSolver solver = SUNNonlinSolNewEmpty(like->sunctx);
    if (!solver)
        return NULL;
    Corrector *corrector = solver->content = calloc(1, sizeof *corrector);
    if (!corrector || !(corrector->previous = like->ops->nvclone(like))) {
        destroy(solver);
        return NULL;
    }
    solver->ops->gettype = get_type;
    solver->ops->setsysfn = set_function;
    solver->ops->getnumconvfails = count_failures;
    solver->ops->solve = solve;
    solver->ops->free = destroy;
    return solver;
}
