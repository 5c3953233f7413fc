// Local searches from the estimates' own starts and from a Latin hypercube, as Raue et al. (2013)
// found best for models of this kind.
#include "fit/failures.h"
#include "fit/ranks.h"
#include "linalg/arrays.h"

#include <math.h>
#include <stdlib.h>

enum { DEFAULT_STARTS = 40 };
static const double LONGEST_RUNS = 5; // a start may take the steps of so many runs at their limit
// In units of log-likelihood.
static const double TOLERANCE = 1e-10, SAME_OPTIMUM = 0.01, UNCONVERGED = 0.1;

typedef struct {
    Fit *fit;
    Sample design;
    StartResults results;
} Starts;

static pf_status search(Starts *starts, int index, double steps) {
    Fit *fit = starts->fit;
    Likelihood likelihood;
    Minimum minimum = {PF_ERROR_MEMORY, INFINITY, INFINITY};
    if (likelihood_init(&likelihood, fit->problem, fit->step_limit, &fit->tasks)) {
        likelihood.steps_left = steps;
        minimum = minimise(&likelihood.objective,
                           starts->results.points + (size_t)index * fit->problem->estimates.count,
                           TOLERANCE);
    }
    if (minimum.value <= starts->results.minima[index].value)
        starts->results.minima[index] = minimum;
    if (minimum.status == PF_ERROR_NUMERICS)
        starts->results.causes[index] = failures_keep_cause(likelihood.predictor.log);
    likelihood_free(&likelihood);
    return minimum.status == PF_ERROR_NUMERICS ? PF_OK : minimum.status;
}

static void place_start(const Starts *starts, int index, double *z) {
    const Fit *fit = starts->fit;
    for (int i = 0; i < fit->problem->estimates.count; i++) {
        const FitEstimate *estimate = &fit->problem->estimates.items[i];
        z[i] =
            index == 0 || i >= fit->problem->input_count
                ? estimate_coordinate(estimate, estimate->start)
                : estimate_spread_start(estimate, sample_coordinate(&starts->design, index - 1, i));
    }
}

static pf_status search_from_start(void *context, int index) {
    Starts *starts = context;
    const Fit *fit = starts->fit;
    if (!ranks_owns(&fit->ranks, index))
        return PF_OK;
    place_start(starts, index,
                starts->results.points + (size_t)index * fit->problem->estimates.count);
    return search(starts, index, fit->step_limit > 0 ? LONGEST_RUNS * fit->step_limit : INFINITY);
}

static pf_status gather(const Starts *starts) {
    const Fit *fit = starts->fit;
    RankDigest digest = {fit->starts, fit->step_limit, {INFINITY, INFINITY}};
    Likelihood likelihood;
    bool is_ready = likelihood_init(&likelihood, fit->problem, fit->step_limit, NULL);
    double *z = array_new(&likelihood.arena, (size_t)fit->problem->estimates.count);
    for (int k = 0; is_ready && z && k < COUNT_OF(digest.values); k++) {
        place_start(starts, k * (fit->starts - 1), z);
        likelihood_evaluate(&likelihood, z, &digest.values[k], NULL, NULL);
    }
    likelihood_free(&likelihood);
    return is_ready && z ? ranks_gather(fit, &digest, &starts->results) : PF_ERROR_MEMORY;
}

static int find_best(const Starts *starts) {
    int best = 0;
    for (int i = 0; i < starts->fit->starts; i++)
        best = starts->results.minima[i].value < starts->results.minima[best].value ? i : best;
    return best;
}

// The best start may have run out of steps, so it goes on without a budget.
static pf_status refine_best(void *context, int task) {
    (void)task;
    Starts *starts = context;
    int best = find_best(starts);
    return isinf(starts->results.minima[best].value) ? PF_OK : search(starts, best, INFINITY);
}

static void warn_of_doubts(const Fit *fit) {
    if (fit->at_best == 1 && fit->starts > 1) {
        log_warning(fit->log, (Location){0}, "only one start of %d found the best fit",
                    fit->starts);
        log_help(fit->log, "there may be a better one: give more --starts, or narrow the bounds");
    }
    if (!fit->is_converged) {
        log_warning(fit->log, (Location){0},
                    "the search ended where the likelihood still has a slope");
        log_help(fit->log, "the model fails, crawls or jumps just beyond these estimates, or they "
                           "lie on a long ridge; do not trust their standard errors");
    }
}

static void choose_best(Fit *fit, const Starts *starts) {
    int best = find_best(starts);
    for (int i = 0; i < fit->starts; i++)
        fit->failed_starts += starts->results.minima[i].status == PF_ERROR_NUMERICS;
    fit->best_value = starts->results.minima[best].value;
    if (isinf(fit->best_value))
        return;
    fit->best = starts->results.points + (size_t)best * fit->problem->estimates.count;
    for (int i = 0; i < fit->starts; i++)
        fit->at_best += starts->results.minima[i].value < fit->best_value + SAME_OPTIMUM;
    fit->is_converged = starts->results.minima[best].expected < UNCONVERGED;
}

// Takes the status so far. After an interrupt it still chooses the best.
static pf_status conclude(Fit *fit, Starts *starts, pf_status status) {
    if (status == PF_OK)
        status = tasks_run(&fit->tasks, refine_best, starts, 1);
    choose_best(fit, starts);
    if (status == PF_OK && !fit->best) {
        failures_report(starts->results.causes, fit->starts, (Location){0}, fit->log);
        return PF_ERROR_NUMERICS;
    }
    if (status == PF_OK)
        warn_of_doubts(fit);
    return status;
}

pf_status fit_multistart(Fit *fit) {
    int count = fit->starts = fit->settings.starts > 0 ? fit->settings.starts : DEFAULT_STARTS;
    Starts starts = {fit,
                     {SAMPLE_LATIN, (uint32_t)count - 1, fit->settings.seed, NULL},
                     {array_new(&fit->arena, (size_t)count * fit->problem->estimates.count),
                      NEW_ARRAY(&fit->arena, Minimum, count),
                      NEW_ARRAY(&fit->arena, char *, count)}};
    if (fit->arena.failed)
        return PF_ERROR_MEMORY;
    for (int i = 0; i < count; i++)
        starts.results.minima[i] = (Minimum){PF_STOPPED, INFINITY, INFINITY};
    pf_status status = ranks_begin(&fit->ranks);
    if (status == PF_OK)
        status = tasks_run(&fit->tasks, search_from_start, &starts, count);
    if (status == PF_OK && fit->ranks.size > 1)
        status = gather(&starts);
    if (fit->ranks.rank == 0)
        status = conclude(fit, &starts, status);
    for (int i = 0; i < count; i++)
        free(starts.results.causes[i]);
    return status;
}
