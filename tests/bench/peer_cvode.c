// Usage: peer-cvode KIND METHOD RTOL ATOL, in a problem's folder (see workloads.py)
// CVODE as the system ships it. METHOD holds words: adams or bdf; dense, klu or gmres for Newton's
// iteration in place of a fixed point; and fused, for the serial vector's fused operations.
#include "problem.h"
#include "rates.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

enum { KLU_AMD = 0 };

typedef struct {
    Rates *rates;
    const char *method;
    double rtol, atol;
    const int *integers;
    const double *scenario;
} Job;

static int rates(double time, N_Vector y, N_Vector change, void *context) {
    (void)time;
    const Job *job = context;
    job->rates(job->integers, job->scenario, NV_DATA_S(y), NV_DATA_S(change));
    return 0;
}

static int jacobian(double time, N_Vector y, N_Vector change, SUNMatrix matrix, void *context,
                    N_Vector spare1, N_Vector spare2, N_Vector spare3) {
    (void)time, (void)change, (void)spare1, (void)spare2, (void)spare3;
    const Job *job = context;
    grid_jacobian(job->integers[0], job->scenario[0], NV_DATA_S(y), SM_INDEXPTRS_S(matrix),
                  SM_INDEXVALS_S(matrix), SM_DATA_S(matrix));
    return 0;
}

// These return CVODE's flag.
static int use_klu(void *cvode, N_Vector y, SUNContext context) {
    sunindextype n = NV_LENGTH_S(y);
    SUNMatrix matrix = SUNSparseMatrix(n, n, GRID_COLUMN * n, CSC_MAT, context);
    SUNLinearSolver klu = SUNLinSol_KLU(y, matrix, context);
    return SUNLinSol_KLUSetOrdering(klu, KLU_AMD) || CVodeSetLinearSolver(cvode, klu, matrix) ||
           CVodeSetJacFn(cvode, jacobian);
}

static int choose_iteration(void *cvode, const char *method, N_Vector y, SUNContext context) {
    if (strstr(method, "klu"))
        return use_klu(cvode, y, context);
    if (strstr(method, "gmres"))
        return CVodeSetLinearSolver(cvode, SUNLinSol_SPGMR(y, SUN_PREC_NONE, 0, context), NULL);
    if (!strstr(method, "dense"))
        return CVodeSetNonlinearSolver(cvode, SUNNonlinSol_FixedPoint(y, 0, context));
    SUNMatrix matrix = SUNDenseMatrix(NV_LENGTH_S(y), NV_LENGTH_S(y), context);
    require(matrix, "memory");
    return CVodeSetLinearSolver(cvode, SUNLinSol_Dense(y, matrix, context), matrix);
}

static void solve_scenario(void *cvode, const Problem *problem, int scenario, N_Vector y) {
    memcpy(NV_DATA_S(y), problem->initial.items, problem->initial.count * sizeof(double));
    require(!CVodeReInit(cvode, 0, y), "restart");
    for (int time = 1; time < problem->times.count; time++) {
        double reached, *row = problem_row(problem, scenario, time);
        require(CVode(cvode, problem->times.items[time], y, &reached, CV_NORMAL) >= 0, "solve");
        for (int i = 0; i < problem->columns.count; i++)
            row[i] = NV_DATA_S(y)[(int)problem->columns.items[i]];
    }
}

static void solve(const Problem *problem, void *user) {
    Job *job = user;
    const char *method = job->method;
    SUNContext context;
    require(!SUNContext_Create(SUN_COMM_NULL, &context), "context");
    N_Vector y = N_VNew_Serial(problem->initial.count, context);
    void *cvode = CVodeCreate(strstr(method, "adams") ? CV_ADAMS : CV_BDF, context);
    require(y && cvode && !N_VEnableFusedOps_Serial(y, strstr(method, "fused") != NULL), "memory");
    N_VConst(1, y);
    require(!CVodeInit(cvode, rates, 0, y) && !CVodeSStolerances(cvode, job->rtol, job->atol) &&
                !CVodeSetUserData(cvode, job) && !CVodeSetMaxNumSteps(cvode, -1) &&
                !choose_iteration(cvode, method, y, context),
            "settings");
    for (int i = 0; i < problem->parameters.rows; i++) {
        job->scenario = problem_parameters(problem, i);
        solve_scenario(cvode, problem, i, y);
    }
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "--version"))
        return puts(SUNDIALS_VERSION) < 0;
    require(count == 5, "usage: peer-cvode KIND METHOD RTOL ATOL");
    static Problem problem;
    problem = problem_read();
    Job job = {rates_named(arguments[1]), arguments[2], strtod(arguments[3], NULL),
               strtod(arguments[4], NULL), .integers = problem.integers};
    require(job.rates, "a known kind");
    problem_run(&problem, solve, &job);
    return 0;
}
