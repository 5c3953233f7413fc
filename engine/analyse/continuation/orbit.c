#include "analyse/continuation/continuation.h"

#include <math.h>

enum { WINDOW = 256, MAX_PERIOD = 64 };         // steps that are looked at, and of a cycle
enum { MOST_VALUES = 4096, FEWEST_STATES = 8 }; // that are kept of an orbit without a cycle

// Steps to wait for a cycle: with up to FEW_STOCKS, and for the largest models.
static const double MOST_STEPS = 8192, FEW_STOCKS = 8, FEWEST_STEPS = 1024;
// Relative: how well a cycle repeats, how well its period does, and a stock that counts as small.
static const double CYCLE_ERROR = 1e-10, PERIOD_ERROR = 1e-6, SMALL = 1e-3;

// True if the second half of the window repeats what came `period` steps earlier.
static bool repeats(const VectorField *field, const double *window, int period, double tolerance) {
    for (int k = WINDOW - 1; k >= WINDOW / 2; k--) {
        const double *now = window + (size_t)k * field->count,
                     *then = now - (size_t)period * field->count;
        for (int i = 0; i < field->count; i++)
            if (fabs(now[i] - then[i]) >
                tolerance * fmax(fabs(now[i]), SMALL * field->problem.typical[i]))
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
        if (vector_field_step(field, state) != NONE)
            return false;
        array_copy(window + (size_t)k * field->count, state, field->count);
    }
    return true;
}

// An oscillation that is dying away repeats well at twice the period that it will end with, so the
// period is taken with a looser test than the one that it must first pass.
static bool pass_transient(VectorField *field, double *state, double *window, int *period) {
    const RunSettings *run = &field->system->run;
    double most_steps = fmax(fmax(MOST_STEPS * fmin(1, FEW_STOCKS / field->count), FEWEST_STEPS),
                             (run->stop - run->start) / field->dt);
    for (long steps = 0; (double)steps < most_steps && *period == 0; steps += WINDOW) {
        if (!fill(field, state, window))
            return false;
        if (shortest_period(field, window, CYCLE_ERROR * fmin(1, field->dt)))
            *period = shortest_period(field, window, PERIOD_ERROR);
    }
    return true;
}

bool orbit_find(VectorField *field, Orbit *orbit, Arena *arena) {
    Arena scratch = {0};
    size_t size = (size_t)field->count * sizeof(double);
    double *window = arena_alloc(&scratch, WINDOW, size);
    double *state = arena_copy(&scratch, field->problem.guess, 1, size);
    if (!scratch.failed && pass_transient(field, state, window, &orbit->period)) {
        int most = MOST_VALUES / field->count;
        orbit->count = orbit->period          ? orbit->period
                       : most > WINDOW        ? WINDOW
                       : most < FEWEST_STATES ? FEWEST_STATES
                                              : most;
        orbit->states = arena_copy(arena, window + (size_t)(WINDOW - orbit->count) * field->count,
                                   (size_t)orbit->count, size);
    }
    arena_free_scratch(&scratch, arena);
    return !arena->failed;
}
