#include "fit/numerics/minimise.h"

#include "fit/numerics/symmetric.h"
#include "linalg/arrays.h"

#include <math.h>

enum { MOST_TRIALS = 400, MOST_REJECTIONS = 10 }; // in all, and in a row
static const double LONGEST_STEP = 2;             // in any coordinate
static const double FIRST_DAMPING = 1e-2;         // as a share of the greatest curvature
static const double RIDGE = 1e-12;                // the share added to each curvature
static const double LEAST_DAMPING = 1e-14;

typedef struct {
    double *x, *gradient, *curvature;
    double value;
} Iterate;

typedef struct {
    const Objective *objective;
    int size;
    Iterate now, trial;
    double *factor, *step, *product;
} Search;

static Iterate new_iterate(size_t size, Arena *arena) {
    return (Iterate){array_new(arena, size), array_new(arena, size), array_new(arena, size * size),
                     INFINITY};
}

static pf_status evaluate(const Search *search, Iterate *at) {
    const Objective *objective = search->objective;
    pf_status status = objective->evaluate(objective->self, at->x, &at->value, at->gradient,
                                           objective->has_curvature ? at->curvature : NULL);
    if (status != PF_OK)
        at->value = INFINITY;
    return status;
}

static bool is_held(const Search *search, int i) {
    double x = search->now.x[i], slope = search->now.gradient[i];
    return (x <= search->objective->lower[i] && slope >= 0) ||
           (x >= search->objective->upper[i] && slope <= 0);
}

// Solves (curvature + damping) step = -gradient for the coordinates that no bound holds.
static bool solve_step(Search *search, double damping) {
    int size = search->size;
    array_copy(search->factor, search->now.curvature, size * size);
    for (int i = 0; i < size; i++) {
        bool holds = is_held(search, i);
        for (int j = 0; holds && j < size; j++)
            search->factor[i * size + j] = search->factor[j * size + i] = i == j;
        search->factor[i * size + i] += damping + RIDGE * search->factor[i * size + i];
        search->step[i] = holds ? 0 : -search->now.gradient[i];
    }
    if (!symmetric_factor(search->factor, size))
        return false;
    symmetric_solve(search->factor, size, search->step);
    return true;
}

static double curvature_along_step(Search *search) {
    int size = search->size;
    for (int i = 0; i < size; i++)
        search->product[i] =
            array_dot(search->now.curvature + (size_t)i * size, search->step, size);
    return array_dot(search->product, search->step, size);
}

// Sets the trial point, and gives the fall that the local model predicts for it.
static double propose(Search *search, double damping) {
    if (!solve_step(search, damping))
        return 0;
    double longest = LONGEST_STEP;
    for (int i = 0; i < search->size; i++)
        longest = fmax(longest, fabs(search->step[i]));
    for (int i = 0; i < search->size; i++) {
        double x = search->now.x[i] + search->step[i] * LONGEST_STEP / longest;
        search->trial.x[i] =
            fmin(fmax(x, search->objective->lower[i]), search->objective->upper[i]);
        search->step[i] = search->trial.x[i] - search->now.x[i];
    }
    return -array_dot(search->now.gradient, search->step, search->size) -
           curvature_along_step(search) / 2;
}

// BFGS, with the damping of Powell (1978) to keep it positive definite.
static void update_curvature(Search *search) {
    int size = search->size;
    double *change = search->factor, along = curvature_along_step(search);
    array_combine(change, 1, search->trial.gradient, -1, search->now.gradient, size);
    double seen = array_dot(change, search->step, size);
    double share = seen >= 0.2 * along ? 1 : 0.8 * along / (along - seen);
    array_combine(change, share, change, 1 - share, search->product, size);
    seen = array_dot(change, search->step, size);
    for (int i = 0; along > 0 && i < size * size; i++)
        search->now.curvature[i] += change[i / size] * change[i % size] / seen -
                                    search->product[i / size] * search->product[i % size] / along;
    array_copy(search->trial.curvature, search->now.curvature, size * size);
}

static double expected_fall(Search *search) {
    return solve_step(search, LEAST_DAMPING)
               ? -array_dot(search->now.gradient, search->step, search->size) / 2
               : INFINITY;
}

static double first_damping(Search *search) {
    double greatest = LEAST_DAMPING;
    for (int i = 0; i < search->size; i++) {
        double *own = &search->now.curvature[i * search->size + i];
        *own = search->objective->has_curvature ? *own : 1;
        greatest = fmax(greatest, *own);
    }
    return FIRST_DAMPING * greatest;
}

static pf_status descend(Search *search, double tolerance) {
    double damping = first_damping(search);
    for (int trials = 0, rejections = 0; trials < MOST_TRIALS && rejections < MOST_REJECTIONS;
         trials++) {
        if (rejections == 0 && expected_fall(search) < tolerance)
            break;
        double predicted = propose(search, damping);
        if (rejections > 0 && predicted > 0 && predicted < tolerance)
            break;
        pf_status status = predicted > 0 ? evaluate(search, &search->trial) : PF_ERROR_NUMERICS;
        if (status != PF_OK && status != PF_ERROR_NUMERICS)
            return status;
        if (status == PF_OK && !search->objective->has_curvature)
            update_curvature(search);
        if (status != PF_OK || !(search->trial.value < search->now.value)) {
            damping = ldexp(damping, ++rejections);
            continue;
        }
        double gain = 2 * (search->now.value - search->trial.value) / predicted - 1;
        damping = fmax(damping * fmax(0.2, 1 - gain * gain * gain), LEAST_DAMPING);
        rejections = 0;
        Iterate former = search->now;
        search->now = search->trial;
        search->trial = former;
    }
    return PF_OK;
}

Minimum minimise(const Objective *objective, double *x, double tolerance) {
    Arena arena = {0};
    size_t size = (size_t)objective->size;
    Search search = {objective,
                     objective->size,
                     new_iterate(size, &arena),
                     new_iterate(size, &arena),
                     array_new(&arena, size * size),
                     array_new(&arena, size),
                     array_new(&arena, size)};
    Minimum minimum = {PF_ERROR_MEMORY, INFINITY, INFINITY};
    if (!arena.failed) {
        array_copy(search.now.x, x, objective->size);
        minimum.status = evaluate(&search, &search.now);
    }
    if (minimum.status == PF_OK) {
        minimum.status = descend(&search, tolerance);
        minimum.value = search.now.value;
        minimum.expected = expected_fall(&search);
        array_copy(x, search.now.x, objective->size);
    }
    arena_free(&arena);
    return minimum;
}
