#include "simulate/stiffness.h"

#include "linalg/arrays.h"

#include <math.h>
#include <stdint.h>

enum {
    LEAST_PATIENCE = 40,
    MOST_PATIENCE = 320,
    MOST_DOUBLINGS = 10,
    WARM_UP_ROUNDS = 2,
    MEASURED_ROUNDS = 4,
};

// Step times quickest rate: where Adams starts to be held back, and where it surely is.
static const double HELD_BACK = 0.4, ADAMS_REACH = 0.85;
static const double POLLUTED = 30; // a term this small may be all the quick modes' trembling
static const double NUDGE = 1e-7;  // relative

bool stiffness_init(Stiffness *stiffness, const Dynamics *dynamics, Arena *arena) {
    *stiffness = (Stiffness){
        .direction = NEW_ARRAY(arena, double, dynamics->stock_count),
        .weights = NEW_ARRAY(arena, double, dynamics->size),
        .rates = NEW_ARRAY(arena, double, dynamics->size),
        .nudged = NEW_ARRAY(arena, double, dynamics->size),
        .patience = LEAST_PATIENCE,
    };
    return !arena->failed;
}

// A little of every mode is mixed in, since the quickest may now be one that had died out.
static void stir(double *direction, int count) {
    for (int i = 0; i < count; i++) {
        uint32_t hash = ((uint32_t)i + 1) * 2654435761U;
        hash = (hash ^ (hash >> 15)) * 2246822519U;
        direction[i] += 0.1 * ((double)hash / UINT32_MAX - 0.5);
    }
}

// Multiplies the direction by the Jacobian, through a difference of rates. Gives its growth.
static double power_round(Stiffness *stiffness, Dynamics *dynamics, double time,
                          const double *state) {
    int count = dynamics->stock_count;
    double length = NUDGE / dynamics->settings->rtol;
    for (int i = 0; i < count; i++)
        stiffness->nudged[i] = state[i] + length * stiffness->direction[i] / stiffness->weights[i];
    double *change = dynamics->spare_rates;
    bool is_finite = dynamics_only_rates(dynamics, time, stiffness->nudged, change);
    array_combine(change, 1, change, -1, stiffness->rates, count);
    double largest = array_weighted_max(change, stiffness->weights, count);
    if (!is_finite || !isnormal(largest))
        return 0;
    for (int i = 0; i < count; i++)
        stiffness->direction[i] = change[i] * stiffness->weights[i] / largest;
    return largest / length;
}

// The size of the Jacobian's largest eigenvalue, by the power method.
static double quickest_rate(Stiffness *stiffness, Solver *solver) {
    Dynamics *dynamics = solver->tolerance->dynamics;
    const double *state = solver_state_at(solver, solver->time);
    tolerance_fine_weights(solver->tolerance, state, stiffness->weights);
    if (!dynamics_only_rates(dynamics, solver->time, state, stiffness->rates))
        return 0;
    stir(stiffness->direction, dynamics->stock_count);
    double mean = 1;
    for (int round = -WARM_UP_ROUNDS; round < MEASURED_ROUNDS && mean > 0; round++) {
        double growth = power_round(stiffness, dynamics, solver->time, state);
        mean *= round >= 0 || growth == 0 ? pow(growth, 1.0 / MEASURED_ROUNDS) : 1;
    }
    return mean;
}

// What a step of BDF costs, in steps of Adams. It is counted and not timed, so that a run always
// makes the same choices. Until there are factors, it is what a square landscape would need.
static double bdf_cost(const Solver *solver) {
    const Dynamics *dynamics = solver->tolerance->dynamics;
    if (solver->implicit.factorings == 0)
        return fmin(1.2 + sqrt(dynamics->stock_count) / 10, 4);
    double adams = 3000 + 4.0 * dynamics->kernel->system->flow_count + 20.0 * dynamics->size;
    return 1 + implicit_cost(&solver->implicit) / adams;
}

// How much longer a step of fifth order could be if only accuracy limited it. Each derivative is
// taken to be to the one before as the second is to the first.
static double bdf_gain(Solver *solver) {
    double first = solver_term(solver, 1), second = solver_term(solver, 2);
    double ratio =
        second > POLLUTED ? second / first : first * solver->tolerance->dynamics->settings->rtol;
    return 0.8 * pow(first * pow(ratio, 5), -1.0 / 6);
}

static bool bdf_is_worth_a_try(Stiffness *stiffness, Solver *solver, double step) {
    double steps_left = (solver->tolerance->dynamics->settings->stop - solver->time) / step;
    double cost = bdf_cost(solver);
    if (steps_left < LEAST_PATIENCE * cost)
        return false;
    bool is_promising = bdf_gain(solver) > cost;
    // The estimate can be too low, so now and then a short step is reason enough.
    if (!is_promising && (stiffness->patience < MOST_PATIENCE || steps_left < MOST_PATIENCE * cost))
        return false;
    return step * quickest_rate(stiffness, solver) > (is_promising ? HELD_BACK : ADAMS_REACH);
}

static Method advise_adams(Stiffness *stiffness, Solver *solver, double step) {
    if (bdf_is_worth_a_try(stiffness, solver, step)) {
        stiffness->patience = LEAST_PATIENCE;
        stiffness->looks_at_bdf = 0;
        return METHOD_BDF;
    }
    stiffness->patience =
        stiffness->patience < MOST_PATIENCE ? 2 * stiffness->patience : MOST_PATIENCE;
    return METHOD_ADAMS;
}

// The first look is skipped, since BDF starts with short steps. Changing has its price, so BDF is
// kept until it costs twice what Adams would.
static Method advise_bdf(Stiffness *stiffness, const Solver *solver, double reach) {
    bool pays = reach > ADAMS_REACH * bdf_cost(solver) / 2;
    if (++stiffness->looks_at_bdf == 1 || pays) {
        stiffness->failed_trials =
            pays && stiffness->looks_at_bdf > 2 ? 0 : stiffness->failed_trials;
        return METHOD_BDF;
    }
    stiffness->failed_trials += stiffness->failed_trials < MOST_DOUBLINGS;
    stiffness->patience = (int)(LEAST_PATIENCE * fmin(bdf_cost(solver), 100))
                          << stiffness->failed_trials;
    return METHOD_ADAMS;
}

Method stiffness_advise(Stiffness *stiffness, Solver *solver, double step) {
    stiffness->travelled += step;
    if (++stiffness->steps < stiffness->patience)
        return solver->method;
    double mean_step = stiffness->travelled / stiffness->steps;
    stiffness->travelled = 0;
    stiffness->steps = 0;
    if (solver->method == METHOD_ADAMS)
        return advise_adams(stiffness, solver, fmin(2 * step, mean_step));
    return advise_bdf(stiffness, solver, fmax(step, mean_step) * quickest_rate(stiffness, solver));
}
