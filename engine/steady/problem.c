#include "steady/problem.h"

#include <math.h>

enum { MAX_SWEEPS = 200 }; // each takes the shares one link down a chain of empty stocks

static const double ROUNDING = 1e-15; // of a net flow, relative to the gross flow
static const double SCARCITY = 100;   // a typical size over that of a member that the guess lacks

bool problem_workspace_init(ProblemWorkspace *workspace, Evaluator *evaluator, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    *workspace = (ProblemWorkspace){.evaluator = evaluator,
                                    .net = NEW_ARRAY(arena, double, kernel->system->stock_count),
                                    .gross = NEW_ARRAY(arena, double, kernel->system->stock_count),
                                    .unknown_of_slot = NEW_ARRAY(arena, int, kernel->slot_count)};
    if (arena->failed)
        return false;
    for (int slot = 0; slot < kernel->slot_count; slot++)
        workspace->unknown_of_slot[slot] = NONE;
    return true;
}

static void take_guesses(Problem *problem, const double *guesses) {
    const System *system = problem->evaluator->kernel->system;
    double mean = 0;
    for (int i = 0; i < problem->count; i++) {
        int stock = problem->stocks[i] = problem->group->members.items[i].stock;
        problem->is_signed[i] = system->negative[stock] == NEGATIVE_ALLOW;
        problem->guess[i] = guesses[stock];
        mean += fabs(guesses[stock]) / problem->count;
    }
    for (int i = 0; i < problem->count; i++)
        problem->typical[i] = problem->guess[i] != 0 ? fabs(problem->guess[i])
                              : mean > 0             ? mean
                                                     : 1;
}

static bool compile(Problem *problem, Group *group, Arena *arena) {
    JacobianScope scope = {.program = &problem->program,
                           .stocks = problem->stocks,
                           .stock_count = problem->count,
                           .unknown_of_slot = problem->workspace->unknown_of_slot};
    if (!program_build(&problem->program, group->rows.items, group->rows.count, ORDER_RUN, arena) ||
        !jacobian_init(&problem->jacobian, problem->evaluator->kernel, scope, arena))
        return false;
    problem->scratch = NEW_ARRAY(arena, double, problem->jacobian.matrix.size);
    return problem->scratch != NULL;
}

bool problem_init(Problem *problem, ProblemWorkspace *workspace, Group *group,
                  const double *guesses, Arena *arena) {
    int count = group->members.count, stock_count = count + group->empties.count;
    *problem = (Problem){.evaluator = workspace->evaluator,
                         .workspace = workspace,
                         .group = group,
                         .count = count,
                         .stocks = NEW_ARRAY(arena, int, stock_count),
                         .stock_count = stock_count,
                         .is_signed = NEW_ARRAY(arena, bool, count),
                         .guess = NEW_ARRAY(arena, double, count),
                         .typical = NEW_ARRAY(arena, double, count),
                         .net = NEW_ARRAY(arena, double, count),
                         .gross = NEW_ARRAY(arena, double, count),
                         .size = NEW_ARRAY(arena, double, count)};
    if (arena->failed)
        return false;
    for (int i = count; i < stock_count; i++)
        problem->stocks[i] = group->empties.items[i - count];
    take_guesses(problem, guesses);
    return compile(problem, group, arena);
}

static void compute_net(Problem *problem) {
    ProblemWorkspace *workspace = problem->workspace;
    for (int i = 0; i < problem->stock_count; i++)
        workspace->net[problem->stocks[i]] = 0;
    evaluator_run(problem->evaluator, &problem->program,
                  (Pass){.needed_by = NEEDED_BY_RATES, .net = workspace->net});
}

static void compute_gross(Problem *problem) {
    ProblemWorkspace *workspace = problem->workspace;
    for (int i = 0; i < problem->stock_count; i++)
        workspace->gross[problem->stocks[i]] = 0;
    evaluator_add_gross(problem->evaluator, &problem->program, workspace->gross);
}

// NULL unless the stock has `negative: prevent`.
static double *share_of(const Problem *problem, int stock) {
    const Evaluator *evaluator = problem->evaluator;
    const Kernel *kernel = evaluator->kernel;
    bool has_share =
        kernel->share_slot != NONE && kernel->system->negative[stock] == NEGATIVE_PREVENT;
    return has_share ? &evaluator->values[kernel->share_slot + stock] : NULL;
}

// True if some stock that has a share is empty.
static bool reset_shares(Problem *problem) {
    bool has_empty = false;
    for (int i = 0; i < problem->stock_count; i++) {
        int stock = problem->stocks[i];
        double *share = share_of(problem, stock);
        if (share) {
            *share = 1;
            has_empty |= problem->evaluator->values[stock] == 0;
        }
    }
    return has_empty;
}

// Scales what leaves each empty stock to what comes in. False if that changes nothing.
static bool adjust_shares(Problem *problem) {
    const ProblemWorkspace *workspace = problem->workspace;
    bool has_changed = false;
    compute_gross(problem);
    for (int i = 0; i < problem->stock_count; i++) {
        int stock = problem->stocks[i];
        double *share = share_of(problem, stock);
        double net = workspace->net[stock], gross = workspace->gross[stock];
        if (!share || problem->evaluator->values[stock] != 0 || !(fabs(net) > ROUNDING * gross))
            continue;
        double adjusted = net < gross ? fmin(1, *share * (gross + net) / (gross - net)) : 1;
        has_changed |= adjusted != *share;
        *share = adjusted;
    }
    return has_changed;
}

bool problem_evaluate(Problem *problem, const double *state) {
    for (int i = 0; i < problem->count; i++)
        problem->evaluator->values[problem->stocks[i]] = state[i];
    bool has_empty = reset_shares(problem);
    compute_net(problem);
    problem->is_limited = false;
    for (int sweep = 0; has_empty && sweep < MAX_SWEEPS && adjust_shares(problem); sweep++) {
        problem->is_limited = true;
        compute_net(problem);
    }
    bool is_finite = true;
    for (int i = 0; i < problem->count; i++) {
        problem->net[i] = problem->workspace->net[problem->stocks[i]];
        is_finite &= isfinite(problem->net[i]) && isfinite(state[i]);
    }
    return is_finite;
}

static double row_bound(const Sparse *matrix, int row, int end, const double *bounds) {
    double total = 0;
    for (int entry = matrix->starts[row]; entry < end; entry++)
        total += fabs(matrix->values[entry]) * bounds[matrix->columns[entry]];
    return total;
}

void problem_bound_links(const Problem *problem, double *bounds) {
    const Sparse *matrix = &problem->jacobian.matrix;
    for (int link = problem->count; link < matrix->size; link++)
        bounds[link] = row_bound(matrix, link, matrix->diagonal[link], bounds);
}

void problem_differentiate(Problem *problem, const double *state) {
    const Sparse *matrix = &problem->jacobian.matrix;
    jacobian_update(&problem->jacobian, problem->evaluator);
    compute_gross(problem);
    for (int i = 0; i < problem->count; i++)
        problem->scratch[i] = fabs(state[i]);
    problem_bound_links(problem, problem->scratch);
    for (int i = 0; i < problem->count; i++) {
        problem->gross[i] = problem->workspace->gross[problem->stocks[i]];
        problem->size[i] =
            problem->gross[i] + row_bound(matrix, i, matrix->starts[i + 1], problem->scratch);
    }
}

bool problem_linearise(Problem *problem, const double *state) {
    bool is_finite = problem_evaluate(problem, state);
    problem_differentiate(problem, state);
    return is_finite;
}

void problem_multiply(Problem *problem, const double *scales, const double *vector,
                      double *product) {
    for (int i = 0; i < problem->count; i++)
        problem->scratch[i] = scales ? vector[i] * scales[i] : vector[i];
    jacobian_multiply(&problem->jacobian, problem->scratch, product);
    for (int i = 0; scales && i < problem->count; i++)
        product[i] = scales[i] != 0 ? product[i] / scales[i] : 0;
}

double problem_imbalance(const Problem *problem, int member) {
    if (fabs(problem->net[member]) <= PROBLEM_UNDERFLOW)
        return 0;
    double size = problem->size[member];
    return isfinite(size) ? fabs(problem->net[member]) / size : 1;
}

double problem_worst_imbalance(const Problem *problem) {
    double worst = 0;
    for (int i = 0; i < problem->count; i++)
        worst = fmax(worst, problem_imbalance(problem, i));
    return worst;
}

double problem_scale(const Problem *problem, const double *state, int member) {
    return fmax(fabs(state[member]), problem->is_signed[member] ? problem->typical[member] : 0);
}

bool problem_is_absent(const Problem *problem, const double *state, int member) {
    return state[member] == 0 && !problem->is_signed[member];
}

bool problem_is_drained(const Problem *problem, int member) {
    const double *share = share_of(problem, problem->stocks[member]);
    return share && *share < 1;
}

// The top bits of Knuth's linear congruential generator for MMIX.
double problem_random(Problem *problem) {
    problem->seed = problem->seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(problem->seed >> 11) * 0x1p-52 - 1;
}

void problem_scatter(Problem *problem, const double *centre, double level, double decades,
                     double *state) {
    for (int i = 0; i < problem->count; i++) {
        double size = centre[i] != 0 ? fabs(centre[i]) : problem->typical[i];
        double sign = problem->is_signed[i] && problem_random(problem) < 0 ? -1 : 1;
        state[i] = sign * level * size * pow(10, decades * problem_random(problem));
    }
}

void problem_start(const Problem *problem, double *state) {
    for (int i = 0; i < problem->count; i++) {
        bool is_usable = problem->is_signed[i] || problem->guess[i] > 0;
        state[i] = is_usable ? problem->guess[i] : problem->typical[i] / SCARCITY;
    }
}
