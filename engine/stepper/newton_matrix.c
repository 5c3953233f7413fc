#include "stepper/newton_matrix.h"

#include "linalg/arrays.h"
#include "linalg/krylov/gmres.h"
#include "linalg/lu.h"
#include "linalg/reach.h"
#include "linalg/vector.h"

#include <math.h>

enum { MIN_SIZE_TO_ITERATE = 1000 }; // unknowns, from which GMRES beats KLU on a square landscape

// What CVODE's BDF does in a step, on average.
static const double SOLVES_PER_STEP = 1.5, FACTORINGS_PER_STEP = 0.125;

static const double STALE_GROWTH = 10; // of a stock, since the Jacobian was taken

// Of a group of stocks whose total is conserved.
typedef struct {
    double excess, scale;
} Balance;

struct NewtonMatrix {
    const OdeProblem *problem;
    OdeJacobian jacobian;
    Sparse matrix; // the Jacobian's pattern, with each unknown measured in its own `scales`
    double *scales, *solution;
    double *inverse_sizes; // of the stocks, at the latest Jacobian
    Reach reach;
    const bool *is_reached; // in the present solve; NULL if every unknown is
    bool iterates;          // until GMRES first fails; then complete factors take over for good
    Ilu ilu;
    Balance *balances; // for each group; NULL if none is closed
    long jacobians, factorings;
    double cost;
    const char *solver_name;
    bool is_out_of_memory;

    // These exist from attaching until the release.
    Lu *lu;
    Gmres gmres;
    SUNLinearSolver linear;
    SUNMatrix placeholder; // CVODE wants a matrix with a direct solver, but never looks inside
};

// Without these scales, rounding errors from a stock of 1 would drown one of 1e-30.
static void find_scales(NewtonMatrix *newton, const double *state) {
    const OdeProblem *problem = newton->problem;
    const Sparse *jacobian = newton->jacobian.matrix;
    double *scales = newton->scales;
    array_weights(scales, problem->settings->rtol, state, problem->atol, problem->size);
    for (int i = 0; i < problem->size; i++)
        scales[i] = 1 / scales[i];
    for (int link = problem->size; link < jacobian->size; link++) {
        double sum = UNDERFLOW_LIMIT;
        for (int k = jacobian->starts[link]; k < jacobian->diagonal[link]; k++)
            sum += fabs(jacobian->values[k]) * scales[jacobian->columns[k]];
        scales[link] = sum;
    }
}

int newton_matrix_form(NewtonMatrix *newton, double time, const double *state, double gamma,
                       bool may_reuse) {
    const OdeProblem *problem = newton->problem;
    if (!may_reuse && !problem->update_jacobian(problem->context, time, state))
        return SUNDIALS_TRY_AGAIN;
    newton->jacobians += !may_reuse;
    if (!may_reuse)
        array_weights(newton->inverse_sizes, 1, state, problem->atol, problem->coupled);
    find_scales(newton, state);
    const Sparse *jacobian = newton->jacobian.matrix;
    const double *scales = newton->scales;
    double *values = newton->matrix.values;
    for (int row = 0; row < jacobian->size; row++) {
        double factor = row < problem->size ? -gamma : -1;
        for (int k = jacobian->starts[row]; k < jacobian->starts[row + 1]; k++)
            values[k] = factor * (jacobian->values[k] * scales[jacobian->columns[k]] / scales[row]);
        values[jacobian->diagonal[row]] += 1;
    }
    return SUNDIALS_SUCCESS;
}

static int factor_completely(NewtonMatrix *newton) {
    if (!newton->lu) {
        gmres_free(&newton->gmres);
        newton->iterates = false;
        newton->lu = lu_new(&newton->matrix);
    }
    LuStatus status = newton->lu ? lu_factor(newton->lu) : LU_NO_MEMORY;
    if (status == LU_NO_MEMORY) {
        newton->is_out_of_memory = true;
        return SUNDIALS_GIVE_UP;
    }
    newton->solver_name = lu_is_dense(newton->lu) ? "dense" : "KLU";
    newton->cost = SOLVES_PER_STEP * lu_solve_cost(newton->lu) +
                   FACTORINGS_PER_STEP * lu_factor_cost(newton->lu);
    return status == LU_OK ? SUNDIALS_SUCCESS : SUNDIALS_TRY_AGAIN;
}

static int factor(SUNLinearSolver linear, SUNMatrix placeholder) {
    (void)placeholder;
    NewtonMatrix *newton = linear->content;
    newton->factorings++;
    return newton->iterates && ilu_factor(&newton->ilu) ? SUNDIALS_SUCCESS
                                                        : factor_completely(newton);
}

static double scale_if_reached(const NewtonMatrix *newton, int unknown) {
    return !newton->is_reached || newton->is_reached[unknown] ? newton->scales[unknown] : 0;
}

// In a closed group, the exact solution has the same total as the right-hand side. One found by
// iteration is made to, so that the total is conserved to rounding all the same.
static void restore_totals(NewtonMatrix *newton, const double *right) {
    const int *groups = newton->jacobian.groups;
    int count = newton->problem->size;
    for (int i = 0; i < count; i++)
        newton->balances[groups[i]] = (Balance){0};
    for (int i = 0; i < count; i++) {
        Balance *balance = &newton->balances[groups[i]];
        balance->excess += newton->solution[i] * scale_if_reached(newton, i) - right[i];
        balance->scale += scale_if_reached(newton, i);
    }
    for (int i = 0; i < count; i++) {
        const Balance *balance = &newton->balances[groups[i]];
        if (newton->jacobian.is_closed[groups[i]] && balance->scale > 0)
            newton->solution[i] -= balance->excess / balance->scale;
    }
}

static int solve_scaled(NewtonMatrix *newton, const double *right) {
    if (newton->iterates && gmres_solve(&newton->gmres, newton->solution)) {
        if (newton->balances)
            restore_totals(newton, right);
        return SUNDIALS_SUCCESS;
    }
    int outcome = newton->lu ? SUNDIALS_SUCCESS : factor_completely(newton);
    if (outcome == SUNDIALS_SUCCESS)
        lu_solve(newton->lu, newton->solution);
    return outcome;
}

static int solve(SUNLinearSolver linear, SUNMatrix placeholder, N_Vector x, N_Vector b,
                 double tolerance) {
    (void)placeholder, (void)tolerance;
    NewtonMatrix *newton = linear->content;
    int count = newton->problem->size;
    const double *right = vector_read(b);
    array_divide(newton->solution, right, newton->scales, count);
    array_fill(newton->solution + count, 0, newton->matrix.size - count);
    newton->is_reached = reach_find(&newton->reach, right, count);
    int outcome = solve_scaled(newton, right);
    double *result = vector_data(x);
    array_multiply(result, newton->solution, newton->scales, count);
    const bool *is_pinned = newton->jacobian.is_pinned;
    for (int i = 0; newton->is_reached && i < count; i++)
        if (!newton->is_reached[i] || (is_pinned && is_pinned[i] && right[i] == 0))
            result[i] = 0;
    return outcome == SUNDIALS_TRY_AGAIN ? SUNLS_CONV_FAIL : outcome;
}

static SUNLinearSolver_Type solver_type(SUNLinearSolver linear) {
    (void)linear;
    return SUNLINEARSOLVER_DIRECT;
}

static bool prepare_iteration(NewtonMatrix *newton, Arena *arena) {
    int size = newton->problem->size;
    for (int group = 0; group < size && !newton->balances && !arena->failed; group++)
        if (newton->jacobian.is_closed[group])
            newton->balances = NEW_ARRAY(arena, Balance, size);
    newton->solver_name = "incomplete, for GMRES";
    newton->gmres.ilu = &newton->ilu;
    return ilu_init(&newton->ilu, &newton->matrix, newton->jacobian.groups, size, arena);
}

NewtonMatrix *newton_matrix_new(const OdeProblem *problem, Arena *arena) {
    NewtonMatrix *newton = NEW(arena, NewtonMatrix);
    if (!newton || !problem->open_jacobian(problem->context, &newton->jacobian, arena))
        return NULL;
    newton->problem = problem;
    Sparse *matrix = &newton->matrix;
    *matrix = *newton->jacobian.matrix;
    matrix->values = NEW_ARRAY(arena, double, matrix->starts[matrix->size]);
    newton->scales = NEW_ARRAY(arena, double, matrix->size);
    newton->inverse_sizes = array_new(arena, (size_t)problem->coupled);
    newton->solution = NEW_ARRAY(arena, double, matrix->size);
    newton->iterates = newton->jacobian.groups && problem->size >= MIN_SIZE_TO_ITERATE;
    bool is_ready = reach_init(&newton->reach, matrix, arena) &&
                    (!newton->iterates || prepare_iteration(newton, arena));
    return is_ready && !arena->failed ? newton : NULL;
}

bool newton_matrix_attach(NewtonMatrix *newton, void *cvode, SUNContext context,
                          CVLsLinSysFn setup) {
    newton->placeholder = SUNMatNewEmpty(context);
    newton->linear = SUNLinSolNewEmpty(context);
    if (!newton->placeholder || !newton->linear)
        return false;
    newton->linear->content = newton;
    newton->linear->ops->gettype = solver_type;
    newton->linear->ops->setup = factor;
    newton->linear->ops->solve = solve;
    return CVodeSetLinearSolver(cvode, newton->linear, newton->placeholder) == CVLS_SUCCESS &&
           CVodeSetLinSysFn(cvode, setup) == CVLS_SUCCESS;
}

void newton_matrix_release(NewtonMatrix *newton) {
    if (!newton)
        return;
    lu_free(newton->lu);
    gmres_free(&newton->gmres);
    SUNLinSolFreeEmpty(newton->linear);
    SUNMatFreeEmpty(newton->placeholder);
    newton->lu = NULL;
    newton->linear = NULL;
    newton->placeholder = NULL;
}

bool newton_matrix_is_out_of_memory(const NewtonMatrix *newton) {
    return newton && newton->is_out_of_memory;
}

bool newton_matrix_is_stale(const NewtonMatrix *newton, const double *state) {
    return array_weighted_max(state, newton->inverse_sizes, newton->problem->coupled) >
           STALE_GROWTH;
}

double newton_matrix_cost(const NewtonMatrix *newton) {
    return newton->factorings == 0 ? NAN
           : newton->iterates      ? SOLVES_PER_STEP * gmres_cost(&newton->gmres)
                                   : newton->cost;
}

void newton_matrix_add_stats(const NewtonMatrix *newton, RunStats *stats) {
    stats->jacobians += newton->jacobians;
    stats->factorings += newton->factorings;
    stats->iterations += newton->gmres.iterations;
    stats->linear_solver = newton->solver_name;
}
