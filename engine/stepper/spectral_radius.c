#include "stepper/spectral_radius.h"

#include "base/random.h"
#include "linalg/arrays.h"

#include <math.h>

enum { WARM_UP_ROUNDS = 2, MEASURED_ROUNDS = 4 }; // of the iteration

// Relative to each unknown: the perturbation, and the most that `atol` may make it.
static const double PERTURBATION = 1e-7, MAX_PERTURBATION = 1e-4;
static const double ADMIXTURE = 0.1; // of a random vector, beside the last eigenvector

bool spectral_radius_init(SpectralRadius *radius, const OdeProblem *problem, Arena *arena) {
    size_t size = (size_t)problem->size;
    *radius = (SpectralRadius){problem,
                               array_new(arena, size),
                               array_new(arena, size),
                               array_new(arena, size),
                               array_new(arena, size),
                               array_new(arena, size)};
    return !arena->failed;
}

// The rates may be steepest in a stock that has sunk far below its `atol`. One that is absent has
// no size to measure a change by, and is left out.
static void find_weights(SpectralRadius *radius, const double *state) {
    const OdeProblem *problem = radius->problem;
    double rtol = problem->settings->rtol;
    array_weights(radius->weights, rtol, state, problem->atol, problem->coupled);
    for (int i = 0; i < problem->coupled; i++)
        if (fabs(state[i]) <= UNDERFLOW_LIMIT)
            radius->weights[i] = 0;
        else if (state[i] > 0)
            radius->weights[i] =
                fmax(radius->weights[i], PERTURBATION / (MAX_PERTURBATION * rtol * state[i]));
}

// Multiplies the direction by the Jacobian. Gives its growth.
static double iterate(SpectralRadius *radius, double time, const double *state) {
    const OdeProblem *problem = radius->problem;
    int count = problem->coupled;
    double length = PERTURBATION / problem->settings->rtol, *change = radius->change;
    for (int i = 0; i < count; i++)
        radius->perturbed[i] =
            state[i] +
            (radius->weights[i] > 0 ? length * radius->direction[i] / radius->weights[i] : 0);
    bool is_finite = problem->rates(problem->context, time, radius->perturbed, change);
    array_combine(change, 1, change, -1, radius->rates, count);
    double largest = array_weighted_max(change, radius->weights, count);
    if (!is_finite || !isnormal(largest))
        return 0;
    for (int i = 0; i < count; i++)
        radius->direction[i] = change[i] * radius->weights[i] / largest;
    return largest / length;
}

double spectral_radius_at(SpectralRadius *radius, double time, const double *state) {
    const OdeProblem *problem = radius->problem;
    find_weights(radius, state);
    if (!problem->rates(problem->context, time, state, radius->rates))
        return 0;
    // The largest eigenvalue may now belong to a direction that had died out.
    for (int i = 0; i < problem->coupled; i++)
        radius->direction[i] += ADMIXTURE * (random_fraction(random_bits(0, (uint64_t)i)) - 0.5);
    double mean = 1;
    for (int round = -WARM_UP_ROUNDS; round < MEASURED_ROUNDS && mean > 0; round++) {
        double growth = iterate(radius, time, state);
        mean *= round >= 0 || growth == 0 ? pow(growth, 1.0 / MEASURED_ROUNDS) : 1;
    }
    return mean;
}
