#include "ode/model_problem.h"

#include "linalg/arrays.h"

#include <math.h>

// Arithmetic operations for each flow in a step, fitted to timings of landscapes and webs.
static const double FLOW_COST = 4;

// Over the run: how often the Jacobian takes a pinned stock to turn over.
static const double PINNED_TURNOVERS = 1e12;

static bool continuous_rates(void *context, double time, const double *state, double *rates) {
    ModelProblem *problem = context;
    if (dynamics_only_rates(problem->dynamics, time, state, rates))
        return true;
    problem->fault_time = time;
    array_copy(problem->fault_state, state, problem->ode.size);
    return false;
}

// The modes were updated at this very state, and that has computed the rates.
static bool discrete_rates(void *context, double time, const double *state, double *rates) {
    (void)time, (void)state;
    const ModelProblem *problem = context;
    array_copy(rates, problem->dynamics->step_rates, problem->ode.size);
    return true;
}

static int find_root(int *groups, int stock) {
    while (groups[stock] != stock)
        stock = groups[stock] = groups[groups[stock]];
    return stock;
}

// Connected components, by union-find with path halving (Tarjan and van Leeuwen 1984).
static void find_groups(int *groups, const System *system) {
    for (int stock = 0; stock < system->stock_count; stock++)
        groups[stock] = stock;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (column_is_none(rule->from) || column_is_none(rule->to))
            continue;
        for (int row = 0; row < rule->count; row++) {
            int from = find_root(groups, column_at(rule->from, row));
            groups[find_root(groups, column_at(rule->to, row))] = from;
        }
    }
    for (int stock = 0; stock < system->stock_count; stock++)
        groups[stock] = find_root(groups, stock);
}

static const bool *find_closed_groups(const System *system, const int *groups, Arena *arena) {
    bool *is_closed = NEW_ARRAY(arena, bool, system->stock_count);
    for (int stock = 0; is_closed && stock < system->stock_count; stock++)
        is_closed[groups[stock]] = true;
    for (int i = 0; is_closed && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (column_is_none(rule->from) == column_is_none(rule->to))
            continue;
        Column end = column_is_none(rule->from) ? rule->to : rule->from;
        for (int row = 0; row < rule->count; row++)
            is_closed[groups[column_at(end, row)]] = false;
    }
    return is_closed;
}

// A ledger is exact only with complete factors. Those of lanes are as sparse as one lane's.
static bool open_jacobian(void *context, OdeJacobian *jacobian, Arena *arena) {
    ModelProblem *problem = context;
    const Dynamics *dynamics = problem->dynamics;
    const Kernel *kernel = dynamics->kernel;
    JacobianScope scope = {.program = &kernel->run,
                           .stock_count = dynamics->stock_count,
                           .quadrature_count = dynamics->quadrature_count,
                           .unknown_of_slot = NEW_ARRAY(arena, int, kernel->slot_count)};
    for (int slot = 0; scope.unknown_of_slot && slot < kernel->slot_count; slot++)
        scope.unknown_of_slot[slot] = NONE;
    if (dynamics->limiter.count > 0) {
        scope.share_slopes = problem->share_slopes =
            array_new(arena, (size_t)dynamics->stock_count);
        problem->is_pinned = NEW_ARRAY(arena, bool, dynamics->size);
    }
    problem->rates = array_new(arena, (size_t)dynamics->size);
    *jacobian = (OdeJacobian){.matrix = &problem->jacobian.matrix, .is_pinned = problem->is_pinned};
    if (dynamics->quadrature_count == 0 && !kernel->system->has_lanes) {
        jacobian->groups = problem->groups;
        jacobian->is_closed = find_closed_groups(kernel->system, problem->groups, arena);
    }
    return !arena->failed && jacobian_init(&problem->jacobian, kernel, scope, arena);
}

// An empty stock that passes on all it gets is the limit of one that drains very fast.
static void pin_stocks(ModelProblem *problem) {
    const FluxLimiter *limiter = &problem->dynamics->limiter;
    double rate = PINNED_TURNOVERS / (problem->ode.settings->stop - problem->ode.settings->start);
    for (int i = 0; problem->is_pinned && i < limiter->count; i++) {
        const LimitedStock *limited = &limiter->stocks[i];
        bool is_pinned = problem->is_pinned[limited->stock] = flux_limiter_pins(limiter, limited);
        problem->share_slopes[limited->stock] = is_pinned ? rate / limited->demand : 0;
    }
}

static bool update_jacobian(void *context, double time, const double *state) {
    ModelProblem *problem = context;
    if (!dynamics_rates(problem->dynamics, time, state, problem->rates))
        return false;
    pin_stocks(problem);
    jacobian_update(&problem->jacobian, &problem->dynamics->evaluator);
    sliding_project(&problem->dynamics->sliding, &problem->jacobian.matrix, problem->ode.size);
    return true;
}

bool model_problem_init(ModelProblem *problem, Dynamics *dynamics, Arena *arena) {
    const System *system = dynamics->kernel->system;
    *problem = (ModelProblem){
        .ode = {.size = dynamics->size,
                .coupled = dynamics->stock_count,
                .settings = dynamics->settings,
                .reads_time = dynamics->kernel->reads_time,
                .rate_cost = FLOW_COST * system->flow_count,
                .team = dynamics->evaluator.team,
                .reactions = dynamics->reactions,
                .context = problem,
                .rates = dynamics->breaks_each_step ? discrete_rates : continuous_rates,
                .open_jacobian = open_jacobian,
                .update_jacobian = update_jacobian},
        .dynamics = dynamics,
        .groups = NEW_ARRAY(arena, int, dynamics->stock_count),
        .fault_time = NAN,
        .fault_state = NEW_ARRAY(arena, double, dynamics->size),
    };
    if (!arena->failed)
        find_groups(problem->groups, system);
    return !arena->failed;
}
