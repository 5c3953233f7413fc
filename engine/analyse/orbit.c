#include "analyse/orbit.h"

#include "linalg/arrays.h"

#include <math.h>

enum { WINDOW = 256, MAX_PERIOD = 64, MOST_VALUES = 4096, FEWEST_STATES = 8 };

// Steps to wait for a cycle: at most, and for the largest models.
static const double PATIENCE = 8192, LEAST_PATIENCE = 1024;
static const double ROUNDING = 1e-12;

int orbit_step(VectorField *field, double *state) {
    double *rates = field->dynamics.spare_rates;
    dynamics_step_rates(&field->dynamics, field->system->run.start, state, rates);
    for (int i = 0; i < field->count; i++) {
        double next = state[i] + field->dt * rates[i];
        double noise = ROUNDING * fmax(state[i], field->problem.typical[i]);
        if (!isfinite(next) || (field->system->negative[i] == NEGATIVE_ERROR && next < -noise))
            return i;
        state[i] = fmax(next, field->analysis.kernel->lowest[i]);
    }
    return NONE;
}

// True if the second half of the window repeats what came `period` steps earlier.
static bool repeats(const VectorField *field, const double *window, int period, double tolerance) {
    for (int k = WINDOW - 1; k >= WINDOW / 2; k--) {
        const double *now = window + (size_t)k * field->count,
                     *then = now - (size_t)period * field->count;
        for (int i = 0; i < field->count; i++)
            if (fabs(now[i] - then[i]) >
                tolerance * fmax(fabs(now[i]), 1e-3 * field->problem.typical[i]))
                return false;
    }
    return true;
}

static int shortest_period(const VectorField *field, const double *window, double tolerance) {
    for (int period = 1; period <= MAX_PERIOD; period++)
        if (repeats(field, window, period, tolerance))
            return period;
    return 0;
}

static bool fill(VectorField *field, double *state, double *window) {
    for (int k = 0; k < WINDOW; k++) {
        if (orbit_step(field, state) != NONE)
            return false;
        array_copy(window + (size_t)k * field->count, state, field->count);
    }
    return true;
}

// An oscillation that is dying away repeats well at twice the period that it will end with, so the
// period is taken with a looser test than the one that it must first pass.
static bool settle(VectorField *field, double *state, double *window, int *period) {
    const RunSettings *run = &field->system->run;
    double patience = fmax(fmax(PATIENCE * fmin(1, 8.0 / field->count), LEAST_PATIENCE),
                           (run->stop - run->start) / field->dt);
    for (long steps = 0; (double)steps < patience && *period == 0; steps += WINDOW) {
        if (!fill(field, state, window))
            return false;
        if (shortest_period(field, window, 1e-10 * fmin(1, field->dt)))
            *period = shortest_period(field, window, 1e-6);
    }
    return true;
}

bool orbit_find(VectorField *field, Orbit *orbit, Arena *arena) {
    Arena scratch = {0};
    size_t size = (size_t)field->count * sizeof(double);
    double *window = arena_alloc(&scratch, WINDOW, size);
    double *state = arena_copy(&scratch, field->problem.guess, 1, size);
    if (!scratch.failed && settle(field, state, window, &orbit->period)) {
        int most = MOST_VALUES / field->count;
        orbit->count = orbit->period          ? orbit->period
                       : most > WINDOW        ? WINDOW
                       : most < FEWEST_STATES ? FEWEST_STATES
                                              : most;
        orbit->states = arena_copy(arena, window + (size_t)(WINDOW - orbit->count) * field->count,
                                   (size_t)orbit->count, size);
    }
    arena->failed |= scratch.failed;
    arena_free(&scratch);
    return !arena->failed;
}
