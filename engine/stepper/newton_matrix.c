#include "stepper/newton_matrix.h"

#include "linalg/vector.h"

#include <math.h>

enum { SUCCESS = 0, TRY_AGAIN = 1, GIVE_UP = -1 }; // what CVODE's callbacks return

enum { LEAST_TO_ITERATE = 1000 }; // stocks

typedef struct Balance {
    bool is_open; // some flow of the group has only one end
    double excess, scale;
} Balance;

// Without these scales, rounding errors from a stock of 1 would drown one of 1e-30.
static void find_scales(Implicit *implicit, const double *state) {
    const Sparse *jacobian = &implicit->jacobian.matrix;
    double *scales = implicit->scales;
    tolerance_weights(implicit->tolerance, state, scales);
    for (int i = 0; i < implicit->jacobian.rate_count; i++)
        scales[i] = 1 / scales[i];
    for (int link = implicit->jacobian.rate_count; link < jacobian->size; link++) {
        double sum = UNDERFLOW_LIMIT;
        for (int k = jacobian->starts[link]; k < jacobian->diagonal[link]; k++)
            sum += fabs(jacobian->values[k]) * scales[jacobian->columns[k]];
        scales[link] = sum;
    }
}

static void form_matrix(Implicit *implicit, double gamma) {
    const Sparse *jacobian = &implicit->jacobian.matrix;
    const double *scales = implicit->scales;
    double *values = implicit->matrix.values;
    for (int row = 0; row < jacobian->size; row++) {
        double factor = row < implicit->jacobian.rate_count ? -gamma : -1;
        for (int k = jacobian->starts[row]; k < jacobian->starts[row + 1]; k++)
            values[k] = factor * (jacobian->values[k] * scales[jacobian->columns[k]] / scales[row]);
        values[jacobian->diagonal[row]] += 1;
    }
}

int implicit_prepare(Implicit *implicit, double time, const double *state, double gamma,
                     bool may_reuse) {
    Dynamics *dynamics = implicit->tolerance->dynamics;
    if (!may_reuse) {
        if (!dynamics_rates(dynamics, time, state, dynamics->spare_rates))
            return TRY_AGAIN;
        jacobian_update(&implicit->jacobian, &dynamics->evaluator);
        implicit->jacobians++;
    }
    find_scales(implicit, state);
    form_matrix(implicit, gamma);
    return SUCCESS;
}

// Where iteration has failed once, the complete factors take over for good.
static int factor_completely(Implicit *implicit) {
    if (!implicit->lu) {
        gmres_free(&implicit->gmres);
        implicit->lu = lu_new(&implicit->matrix);
    }
    LuStatus status = implicit->lu ? lu_factor(implicit->lu) : LU_NO_MEMORY;
    implicit->is_out_of_memory = status == LU_NO_MEMORY;
    return status == LU_OK ? SUCCESS : status == LU_SINGULAR ? TRY_AGAIN : GIVE_UP;
}

static int factor(SUNLinearSolver linear, SUNMatrix placeholder) {
    (void)placeholder;
    Implicit *implicit = linear->content;
    implicit->factorings++;
    if (!implicit->lu && ilu_factor(&implicit->gmres.ilu))
        return SUCCESS;
    return factor_completely(implicit);
}

// In a closed group, the exact solution has the same total as the right-hand side. One found by
// iteration is made to, so that the total is conserved to rounding all the same.
static void restore_totals(Implicit *implicit, const double *right) {
    const int *groups = implicit->tolerance->groups;
    int count = implicit->jacobian.rate_count;
    for (int i = 0; i < count; i++)
        implicit->balances[groups[i]].excess = implicit->balances[groups[i]].scale = 0;
    for (int i = 0; i < count; i++) {
        Balance *balance = &implicit->balances[groups[i]];
        balance->excess += implicit->solution[i] * implicit->scales[i] - right[i];
        balance->scale += implicit->scales[i];
    }
    for (int i = 0; i < count; i++) {
        const Balance *balance = &implicit->balances[groups[i]];
        if (!balance->is_open)
            implicit->solution[i] -= balance->excess / balance->scale;
    }
}

static int solve_scaled(Implicit *implicit, const double *right) {
    if (!implicit->lu && gmres_solve(&implicit->gmres, implicit->solution)) {
        if (implicit->balances)
            restore_totals(implicit, right);
        return SUCCESS;
    }
    int outcome = implicit->lu ? SUCCESS : factor_completely(implicit);
    if (outcome == SUCCESS)
        lu_solve(implicit->lu, implicit->solution);
    return outcome;
}

static int solve(SUNLinearSolver linear, SUNMatrix placeholder, N_Vector x, N_Vector b,
                 double tolerance) {
    (void)placeholder, (void)tolerance;
    Implicit *implicit = linear->content;
    int count = implicit->jacobian.rate_count;
    const double *right = vector_read(b);
    for (int i = 0; i < implicit->matrix.size; i++)
        implicit->solution[i] = i < count ? right[i] / implicit->scales[i] : 0;
    int outcome = solve_scaled(implicit, right);
    double *result = vector_data(x);
    for (int i = 0; i < count; i++)
        result[i] = implicit->solution[i] * implicit->scales[i];
    return outcome == TRY_AGAIN ? SUNLS_CONV_FAIL : outcome;
}

static SUNLinearSolver_Type solver_type(SUNLinearSolver linear) {
    (void)linear;
    return SUNLINEARSOLVER_DIRECT;
}

static bool lay_out(Implicit *implicit, Arena *arena) {
    const Dynamics *dynamics = implicit->tolerance->dynamics;
    const Kernel *kernel = dynamics->kernel;
    JacobianScope scope = {.program = &kernel->run,
                           .stock_count = dynamics->stock_count,
                           .quadrature_count = dynamics->quadrature_count,
                           .unknown_of_slot = NEW_ARRAY(arena, int, kernel->slot_count)};
    for (int slot = 0; scope.unknown_of_slot && slot < kernel->slot_count; slot++)
        scope.unknown_of_slot[slot] = NONE;
    if (!scope.unknown_of_slot || !jacobian_init(&implicit->jacobian, kernel, scope, arena))
        return false;
    Sparse *matrix = &implicit->matrix;
    *matrix = implicit->jacobian.matrix;
    matrix->values = NEW_ARRAY(arena, double, matrix->starts[matrix->size]);
    implicit->scales = NEW_ARRAY(arena, double, matrix->size);
    implicit->solution = NEW_ARRAY(arena, double, matrix->size);
    return !arena->failed;
}

// Leaves `balances` NULL if no group is closed.
static void find_closed_groups(Implicit *implicit, Arena *arena) {
    const System *system = implicit->tolerance->dynamics->kernel->system;
    const int *groups = implicit->tolerance->groups;
    Balance *balances = NEW_ARRAY(arena, Balance, system->stock_count);
    for (int i = 0; balances && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (column_is_none(rule->from) == column_is_none(rule->to))
            continue;
        Column end = column_is_none(rule->from) ? rule->to : rule->from;
        for (int row = 0; row < rule->count; row++)
            balances[groups[column_at(end, row)]].is_open = true;
    }
    for (int stock = 0; balances && stock < system->stock_count; stock++)
        if (!balances[groups[stock]].is_open)
            implicit->balances = balances;
}

// A ledger is exact only with complete factors. Those of lanes are as sparse as one lane's.
static bool choose_solver(Implicit *implicit, SUNContext context, Arena *arena) {
    const Dynamics *dynamics = implicit->tolerance->dynamics;
    if (dynamics->stock_count < LEAST_TO_ITERATE || dynamics->quadrature_count > 0 ||
        dynamics->kernel->system->has_lanes)
        return (implicit->lu = lu_new(&implicit->matrix)) != NULL;
    find_closed_groups(implicit, arena);
    return ilu_init(&implicit->gmres.ilu, &implicit->matrix, implicit->tolerance->groups,
                    dynamics->stock_count, arena) &&
           gmres_init(&implicit->gmres, context);
}

bool implicit_init(Implicit *implicit, const Tolerance *tolerance, SUNContext context,
                   Arena *arena) {
    *implicit = (Implicit){.tolerance = tolerance};
    if (!lay_out(implicit, arena) || !choose_solver(implicit, context, arena))
        return false;
    implicit->placeholder = SUNMatNewEmpty(context);
    implicit->linear = SUNLinSolNewEmpty(context);
    if (!implicit->placeholder || !implicit->linear)
        return false;
    implicit->linear->content = implicit;
    implicit->linear->ops->gettype = solver_type;
    implicit->linear->ops->setup = factor;
    implicit->linear->ops->solve = solve;
    return true;
}

void implicit_free(Implicit *implicit) {
    lu_free(implicit->lu);
    gmres_free(&implicit->gmres);
    SUNLinSolFreeEmpty(implicit->linear);
    SUNMatFreeEmpty(implicit->placeholder);
}

bool implicit_attach(Implicit *implicit, void *cvode, CVLsLinSysFn setup) {
    return CVodeSetLinearSolver(cvode, implicit->linear, implicit->placeholder) == CVLS_SUCCESS &&
           CVodeSetLinSysFn(cvode, setup) == CVLS_SUCCESS;
}

// A step has about one solve and a half, and one step in eight a factoring.
double implicit_cost(const Implicit *implicit) {
    const Lu *lu = implicit->lu;
    return lu ? 1.5 * lu_solve_cost(lu) + lu_factor_cost(lu) / 8
              : 1.5 * gmres_cost(&implicit->gmres);
}

const char *implicit_solver_name(const Implicit *implicit) {
    return !implicit->lu ? "incomplete, for GMRES" : lu_is_dense(implicit->lu) ? "dense" : "KLU";
}
