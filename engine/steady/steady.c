// The steady stocks are split into groups (group.h), and each group's equations (problem.h) are
// searched for the best root (search.h). Rounds of that are a fixed-point iteration on the rest.
#include "steady/steady.h"

#include "steady/report.h"
#include "steady/search.h"

#include <math.h>

enum { MAX_ROUNDS = 300, MAX_FAILED_GROUPS = 20 };

// Relative: the residual of a root that is kept for a round, and an initial value's last change.
static const double STILL_BALANCED = 1e-14, UNCHANGED = 1e-13;

typedef struct {
    Evaluator *evaluator;
    const System *system;
    ProblemWorkspace workspace;
    // For each stock.
    bool *is_steady;
    double *guesses;
    double *pinned; // the solution so far; NaN for a stock that is not steady
    double *seen;   // the initial value that the solution was found with
    double *sizes;  // what its net flow is measured against
    SteadyStatus *statuses;
    Log *log;
} Steady;

static bool starts_steady(const Evaluator *evaluator, int stock) {
    int slot = evaluator->kernel->system->steady[stock];
    return slot != NONE && evaluator->values[slot] != 0;
}

static bool prepare(Steady *steady, Arena *arena) {
    int count = steady->system->stock_count;
    steady->is_steady = NEW_ARRAY(arena, bool, count);
    steady->guesses = arena_copy(arena, steady->evaluator->values, count, sizeof(double));
    steady->seen = arena_copy(arena, steady->evaluator->values, count, sizeof(double));
    steady->pinned = NEW_ARRAY(arena, double, count);
    steady->sizes = NEW_ARRAY(arena, double, count);
    steady->statuses = NEW_ARRAY(arena, SteadyStatus, count);
    if (!problem_workspace_init(&steady->workspace, steady->evaluator, arena))
        return false;
    for (int stock = 0; stock < count; stock++) {
        steady->is_steady[stock] = starts_steady(steady->evaluator, stock);
        steady->pinned[stock] = NAN;
    }
    return true;
}

// True if the last round gave the group a positive root that still is one.
static bool still_balances(const Steady *steady, Problem *problem, Arena *arena) {
    double *state = NEW_ARRAY(arena, double, problem->count);
    for (int i = 0; state && i < problem->count; i++) {
        state[i] = steady->pinned[problem->stocks[i]];
        if (isnan(state[i]) || steady->statuses[problem->stocks[i]])
            return false;
    }
    return state && problem_linearise(problem, state) &&
           problem_worst_imbalance(problem) < STILL_BALANCED;
}

static pf_status solve_group(Steady *steady, Group *group) {
    Arena arena = {0};
    Problem problem;
    bool is_solved = problem_init(&problem, &steady->workspace, group, steady->guesses, &arena) &&
                     (still_balances(steady, &problem, &arena) ||
                      search_steady(&problem, steady->statuses, &arena));
    for (int i = 0; is_solved && i < problem.count; i++)
        steady->sizes[problem.stocks[i]] = problem.size[i];
    pf_status status = arena.failed ? PF_ERROR_MEMORY : is_solved ? PF_OK : PF_ERROR_NUMERICS;
    arena_free(&arena);
    return status;
}

static void compute_all(Steady *steady) {
    array_fill(steady->workspace.net, 0, steady->system->stock_count);
    evaluator_run(steady->evaluator, &steady->evaluator->kernel->run,
                  (Pass){.needed_by = NEEDED_BY_RATES, .net = steady->workspace.net});
}

// A group leaves out the terms that are multiplied by zero, though they may be infinite.
static bool balances_as_a_whole(Steady *steady) {
    bool balances = true;
    compute_all(steady);
    for (int stock = 0; stock < steady->system->stock_count; stock++) {
        double allowed = fmax(10 * PROBLEM_BALANCED * steady->sizes[stock], PROBLEM_UNDERFLOW);
        if (steady->is_steady[stock] && !(fabs(steady->workspace.net[stock]) <= allowed)) {
            steady->statuses[stock] = STEADY_UNCONVERGED;
            balances = false;
        }
    }
    return balances;
}

static pf_status solve_groups(Steady *steady, Groups *groups) {
    int done = 0, failures = 0;
    while (done < groups->count && failures < MAX_FAILED_GROUPS) {
        pf_status status = solve_group(steady, &groups->items[done++]);
        if (status == PF_ERROR_MEMORY)
            return status;
        failures += status != PF_OK;
    }
    if (!failures && balances_as_a_whole(steady))
        return PF_OK;
    steady_report_no_root(steady->system, steady->statuses, done < groups->count, steady->log);
    return PF_ERROR_NUMERICS;
}

// Solves with the other stocks as they stand, and starts the evaluator again from the solution.
static pf_status solve_round(Steady *steady) {
    Evaluator *evaluator = steady->evaluator;
    Arena arena = {0};
    Groups groups;
    for (int stock = 0; stock < steady->system->stock_count; stock++)
        if (!steady->is_steady[stock])
            steady->statuses[stock] = STEADY_BALANCED;
    evaluator_set_initializing(evaluator, true);
    compute_all(steady);
    pf_status status = group_split(&groups, evaluator, steady->is_steady, &arena)
                           ? solve_groups(steady, &groups)
                           : PF_ERROR_MEMORY;
    arena_free(&arena);
    for (int stock = 0; stock < steady->system->stock_count; stock++)
        if (steady->is_steady[stock])
            steady->pinned[stock] = evaluator->values[stock];
    evaluator_start(evaluator, steady->pinned);
    return status;
}

// The `initial` of a stock that is not steady may read one that is. True if none has changed.
static bool has_converged(Steady *steady) {
    bool is_converged = true;
    for (int stock = 0; stock < steady->system->stock_count; stock++) {
        if (steady->is_steady[stock])
            continue;
        double value = steady->evaluator->values[stock], seen = steady->seen[stock];
        bool has_changed = fabs(value - seen) > UNCHANGED * fabs(seen);
        steady->statuses[stock] = has_changed ? STEADY_UNCONVERGED : STEADY_BALANCED;
        steady->seen[stock] = value;
        is_converged &= !has_changed;
    }
    return is_converged;
}

static pf_status solve(Steady *steady) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
        pf_status status = solve_round(steady);
        if (status != PF_OK)
            return status;
        if (has_converged(steady)) {
            steady_report_doubts(steady->system, steady->statuses, steady->log);
            return PF_OK;
        }
    }
    steady_report_endless(steady->system, steady->statuses, steady->log);
    return PF_ERROR_NUMERICS;
}

// Individuals start from the steady state of the differential equation.
static pf_status start_from_mean_field(Evaluator *evaluator, Log *log, bool *has_doubts) {
    Arena arena = {0};
    Evaluator smooth = {0};
    pf_status status = PF_ERROR_MEMORY;
    if (evaluator_init(&smooth, evaluator->kernel->mean_field, &arena)) {
        smooth.inputs = evaluator->inputs;
        smooth.variates = evaluator->variates;
        evaluator_start(&smooth, NULL);
        status = steady_solve(&smooth, log, has_doubts);
    }
    if (status == PF_OK)
        evaluator_start(evaluator, smooth.values);
    evaluator_free(&smooth);
    arena_free(&arena);
    return status;
}

pf_status steady_solve(Evaluator *evaluator, Log *log, bool *has_doubts) {
    if (evaluator->kernel->mean_field)
        return start_from_mean_field(evaluator, log, has_doubts);
    Arena arena = {0};
    Steady steady = {.evaluator = evaluator, .system = evaluator->kernel->system, .log = log};
    pf_status status = prepare(&steady, &arena) ? solve(&steady) : PF_ERROR_MEMORY;
    *has_doubts = false;
    for (int stock = 0; status == PF_OK && stock < steady.system->stock_count; stock++)
        *has_doubts |= steady.statuses[stock] != STEADY_BALANCED;
    arena_free(&arena);
    return status;
}

pf_status steady_start(Evaluator *evaluator, Log *log) {
    bool has_doubts;
    return system_has_steady(evaluator->kernel->system, evaluator->values)
               ? steady_solve(evaluator, log, &has_doubts)
               : PF_OK;
}

void steady_copy_stocks(const Evaluator *evaluator, double *pinned) {
    const System *system = evaluator->kernel->system;
    for (int stock = 0; stock < system->stock_count; stock++)
        pinned[stock] =
            system_is_steady(system, evaluator->values, stock) ? evaluator->values[stock] : NAN;
}
