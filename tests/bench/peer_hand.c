// Usage: peer-hand KIND METHOD RTOL ATOL, in a problem's folder (see workloads.py)
// Each workload as a C programmer would write it for speed alone: DOP853 compiled together with the
// rates, with steps that end on the reported times. The worst stock decides the step, as in
// patchflow. METHOD is "dop853", or "dop853 lanes" to solve the sweep's scenarios side by side.
#include "linalg/loops.h"
#include "problem.h"
#include "rates.h"
#include "stepper/dop853_tableau.h"

#include <stdlib.h>

enum { WIDTH = 4, LANES = 16, SWEEP_STOCKS = 12, ARRAYS = STAGES + 2 };

static const double FIRST_STEP = 0.1, SAFETY = 0.9, LEAST_FACTOR = 0.333, MOST_FACTOR = 6;

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));

// A copy of all that takes one is compiled for each workload, with what is constant there.
typedef struct {
    Rates *rates;
    int size;
    const int *integers;
    const double *parameters;
    double rtol, atol;
    double *arrays; // the rates at each stage, the state, and the next stage's state
} Solver;

INLINED double *array(Solver solver, int index) {
    size_t line = CACHE_LINE / sizeof(double);
    size_t lines = ((size_t)solver.size + line - 1) / line | 1; // odd, to spread over cache sets
    return solver.arrays + (size_t)index * lines * line;
}

INLINED double *state(Solver solver) {
    return array(solver, STAGES);
}

INLINED double weigh(Solver solver, const double *weights, int count, int stock) {
    double sum = weights[0] * array(solver, 0)[stock];
    UNROLLED
    for (int stage = 1; stage < count; stage++)
        if (weights[stage] != 0)
            sum += weights[stage] * array(solver, stage)[stock];
    return sum;
}

// Leaves the result in `next`, and gives its error in tolerances.
INLINED double try_step(Solver solver, double step, double *next) {
    const double *y = state(solver);
    UNROLLED
    for (int stage = 1; stage < STAGES; stage++) {
        EACH_ROW_ALONE
        for (int i = 0; i < solver.size; i++)
            next[i] = y[i] + step * weigh(solver, WEIGHTS[stage], stage, i);
        solver.rates(solver.integers, solver.parameters, next, array(solver, stage));
    }
    int64_t fifth = 0, third = 0;
    EACH_ROW_ALONE
    for (int i = 0; i < solver.size; i++) {
        next[i] = y[i] + step * weigh(solver, WEIGHTS[STAGES], STAGES, i);
        double weight = 1 / (solver.atol + solver.rtol * fabs(next[i]));
        fifth = larger_bits(fifth, weight * weigh(solver, ERROR_5, STAGES, i));
        third = larger_bits(third, weight * weigh(solver, ERROR_3, STAGES, i));
    }
    double high = magnitude_of_bits(fifth), low = magnitude_of_bits(third);
    return high == 0 ? 0 : step * high * high / sqrt(high * high + 0.01 * low * low);
}

// Gives the step to try next.
INLINED double advance(Solver solver, double span, double step) {
    double *next = array(solver, STAGES + 1);
    for (bool has_moved = true; span > 0;) {
        if (has_moved)
            solver.rates(solver.integers, solver.parameters, state(solver), array(solver, 0));
        double taken = span / ceil(span / step), error = try_step(solver, taken, next);
        step = taken * fmin(fmax(SAFETY / sqrt(sqrt(sqrt(error))), LEAST_FACTOR), MOST_FACTOR);
        require(step > 1e-12, "step");
        has_moved = error <= 1;
        if (has_moved) {
            memcpy(state(solver), next, (size_t)solver.size * sizeof *next);
            span -= taken;
        }
    }
    return step;
}

// Stock i of the scenario `first + lane` is number `i * lanes + lane`.
INLINED void solve_from(const Problem *problem, Solver solver, int first, int lanes) {
    for (int i = 0; i < solver.size; i++)
        state(solver)[i] = problem->initial.items[i / lanes];
    const double *times = problem->times.items;
    double step = FIRST_STEP;
    for (int time = 1; time < problem->times.count; time++) {
        step = advance(solver, times[time] - times[time - 1], step);
        for (int lane = 0; lane < lanes && first + lane < problem->parameters.rows; lane++)
            for (int i = 0; i < problem->columns.count; i++)
                problem_row(problem, first + lane, time)[i] =
                    state(solver)[(int)problem->columns.items[i] * lanes + lane];
    }
}

INLINED void solve_each(const Problem *problem, Solver solver, Rates *rates, int size) {
    solver.rates = rates;
    solver.size = size;
    for (int scenario = 0; scenario < problem->parameters.rows; scenario++) {
        solver.parameters = problem_parameters(problem, scenario);
        solve_from(problem, solver, scenario, 1);
    }
}

// The parameters are each lane's rate of migration, and then each lane's rate of breeding.
static void lane_rates(const int *integers, const double *parameters, const double *restrict y,
                       double *restrict change) {
    (void)integers;
    rates_live(4 * LANES, y, change);
    for (int lane = 0; lane < LANES; lane++)
        change[LANES + lane] += (parameters[LANES + lane] - 0.1) * y[LANES + lane];
    UNROLLED
    for (int i = 4; i < 8; i++)
        for (int lane = 0; lane < LANES; lane++)
            change[i * LANES + lane] +=
                parameters[lane] *
                (y[(i ^ 1) * LANES + lane] + y[(i ^ 2) * LANES + lane] - 2 * y[i * LANES + lane]);
}

static void solve_lanes(const Problem *problem, void *context) {
    double parameters[2 * LANES];
    Solver solver = *(Solver *)context;
    solver.rates = lane_rates;
    solver.size = SWEEP_STOCKS * LANES;
    solver.parameters = parameters;
    for (int first = 0, last = problem->parameters.rows - 1; first <= last; first += LANES) {
        for (int i = 0; i < 2 * LANES; i++) {
            int scenario = first + i % LANES;
            parameters[i] =
                problem_parameters(problem, scenario < last ? scenario : last)[i / LANES];
        }
        solve_from(problem, solver, first, LANES);
    }
}

// Each eater's prey lie close together, so its attack rates are kept as one band of whole vectors.
// The integers are where each band begins and ends. The parameters are as for web_rates, but with
// a row of attack rates for each eater.
static void band_rates(const int *integers, const double *parameters, const double *restrict y,
                       double *restrict change) {
    enum { N = WEB_SPECIES };
    const double *growth = parameters, *crowding = growth + N, *handling = crowding + N;
    const double *efficiency = handling + N, *attack = efficiency + N;
    double food[N], searching[N];
    for (int i = 0; i < N; i++) {
        Vector sums = {0};
        for (int k = integers[i]; k < integers[N + i]; k += WIDTH)
            sums += *(const Vector *)(attack + i * N + k) * *(const Vector *)(y + k);
        food[i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
    for (int i = 0; i < N; i++) {
        double share = 1 / (1 + handling[i] * food[i]);
        searching[i] = share * y[i];
        change[i] = growth[i] - crowding[i] * y[i] + efficiency[i] * food[i] * share;
    }
    for (int i = 0; i < N; i++)
        for (int k = integers[i]; k < integers[N + i]; k += WIDTH)
            *(Vector *)(change + k) -= searching[i] * *(const Vector *)(attack + i * N + k);
    for (int i = 0; i < N; i++)
        change[i] *= y[i];
}

static void solve_web(const Problem *problem, void *context) {
    enum { N = WEB_SPECIES, TRAITS = 4 * N };
    static Vector room[(TRAITS + N * N) / WIDTH];
    double *parameters = memcpy(room, problem->parameters.items, TRAITS * sizeof(double));
    const int *diet = problem->integers + 1, *prey = diet + 2 * N + 1;
    int bands[2 * N] = {0};
    for (int i = 0; i < N; i++)
        for (int link = diet[i]; link < diet[i + 1]; link++) {
            parameters[TRAITS + i * N + prey[link]] = problem->parameters.items[TRAITS + link];
            bands[i] = prey[diet[i]] / WIDTH * WIDTH;
            bands[N + i] = prey[link] + 1;
        }
    Solver solver = *(Solver *)context;
    solve_from(problem,
               (Solver){band_rates, N, bands, parameters, solver.rtol, solver.atol, solver.arrays},
               0, 1);
}

static void solve_region(const Problem *problem, void *solver) {
    solve_each(problem, *(Solver *)solver, region_rates, 3);
}

static void solve_sweep(const Problem *problem, void *solver) {
    solve_each(problem, *(Solver *)solver, sweep_rates, SWEEP_STOCKS);
}

static void solve_large(const Problem *problem, void *context) {
    const Solver *solver = context;
    solve_each(problem, *solver, solver->rates, problem->initial.count);
}

int main(int count, char **arguments) {
    require(count == 5, "usage: peer-hand KIND METHOD RTOL ATOL");
    static Problem problem;
    problem = problem_read();
    bool has_lanes = strstr(arguments[2], "lanes") != NULL;
    Solver solver = {rates_named(arguments[1]), problem.initial.count * (has_lanes ? LANES : 1),
                     problem.integers, .rtol = strtod(arguments[3], NULL),
                     .atol = strtod(arguments[4], NULL)};
    size_t lines = (size_t)solver.size * sizeof(double) / CACHE_LINE + 2;
    solver.arrays = aligned_alloc(CACHE_LINE, ARRAYS * lines * CACHE_LINE);
    require(solver.arrays && solver.rates, "a known kind, and memory");
    problem_run(&problem,
                has_lanes                      ? solve_lanes
                : solver.rates == region_rates ? solve_region
                : solver.rates == sweep_rates  ? solve_sweep
                : solver.rates == web_rates    ? solve_web
                                               : solve_large,
                &solver);
    free(solver.arrays);
    return 0;
}
