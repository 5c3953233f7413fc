// Intervals from the profile likelihood (Venzon and Moolgavkar 1988; Raue et al. 2009): one
// estimate is moved and the others are fitted again, until the log-likelihood has dropped by half
// the 95% point of chi-squared. The root of the drop is nearly linear, so it is what is followed.
#include "fit/fit.h"
#include "fit/numerics/minimise.h"
#include "linalg/arrays.h"

#include <math.h>

static const double TOLERANCE = 1e-7, DROP_TOLERANCE = 1e-4, BETTER_FIT = 0.01;
static const double LONGEST_STEP = 1; // in the coordinate

typedef struct {
    double z, root; // of the drop; infinite where the model fails
} ProfilePoint;

typedef struct {
    Fit *fit;
    Likelihood likelihood;
    int index;
    ProfileSide *side;
    double *inner_point, *point;
} Profiler;

static pf_status visit(Profiler *profiler, ProfilePoint *at) {
    Likelihood *likelihood = &profiler->likelihood;
    int i = profiler->index;
    array_copy(profiler->point, profiler->inner_point, likelihood->objective.size);
    likelihood->lower[i] = likelihood->upper[i] = profiler->point[i] = at->z;
    Minimum minimum = minimise(&likelihood->objective, profiler->point, TOLERANCE);
    double drop = minimum.value - profiler->fit->best_value;
    ProfileSide *side = profiler->side;
    side->values[side->count] = estimate_value(&profiler->fit->problem->estimates.items[i], at->z);
    side->drops[side->count++] = drop;
    at->root = sqrt(fmax(drop, 0));
    if (drop < PROFILE_DROP)
        array_copy(profiler->inner_point, profiler->point, likelihood->objective.size);
    return minimum.status == PF_ERROR_NUMERICS ? PF_OK : minimum.status;
}

// Interpolation is kept from the ends, where it would stall.
static double between(ProfilePoint inner, ProfilePoint outer) {
    double share =
        isinf(outer.root) ? 0.5 : (sqrt(PROFILE_DROP) - inner.root) / (outer.root - inner.root);
    return inner.z + fmin(fmax(share, 0.02), 0.98) * (outer.z - inner.z);
}

// `end` gets the coordinate of the interval's end: the bound if the drop is too small up to there,
// and NaN if it was not found.
static pf_status find_end(Profiler *profiler, double step, double bound, double *end) {
    ProfilePoint inner = {profiler->fit->best[profiler->index], 0}, outer = {NAN, NAN};
    *end = NAN;
    while (profiler->side->count < PROFILE_POINTS && inner.z != bound) {
        double ahead = step > 0 ? fmin(inner.z + step, bound) : fmax(inner.z + step, bound);
        ProfilePoint next = {.z = isnan(outer.z) ? ahead : between(inner, outer)};
        pf_status status = visit(profiler, &next);
        if (status != PF_OK || fabs(next.root * next.root - PROFILE_DROP) < DROP_TOLERANCE) {
            *end = next.z;
            return status;
        }
        if (next.root - inner.root < sqrt(PROFILE_DROP) / 8)
            step = copysign(fmin(2 * fabs(step), LONGEST_STEP), step);
        *(next.root < sqrt(PROFILE_DROP) ? &inner : &outer) = next;
    }
    *end = isnan(outer.z) ? bound : isfinite(outer.root) ? between(inner, outer) : NAN;
    return PF_OK;
}

typedef struct {
    Fit *fit;
    double *ends; // for each estimate, the low one and the high one
} Profiles;

static pf_status profile_side(void *context, int task) {
    const Profiles *profiles = context;
    Fit *fit = profiles->fit;
    int i = task / 2, size = fit->problem->estimates.count;
    Profiler profiler = {fit, .index = i, .side = &fit->values[i].profile[task % 2]};
    Likelihood *likelihood = &profiler.likelihood;
    bool is_ready = likelihood_init(likelihood, fit->problem, fit->step_limit, &fit->tasks);
    profiler.inner_point = arena_copy(&likelihood->arena, fit->best, size, sizeof(double));
    profiler.point = array_new(&likelihood->arena, size);
    double step = fmin(sqrt(fit->covariance[i * size + i]), LONGEST_STEP) / 2, end = NAN;
    pf_status status = !is_ready || likelihood->arena.failed ? PF_ERROR_MEMORY
                       : task % 2 ? find_end(&profiler, step, likelihood->upper[i], &end)
                                  : find_end(&profiler, -step, likelihood->lower[i], &end);
    profiles->ends[task] =
        isnan(end) ? NAN : estimate_value(&fit->problem->estimates.items[i], end);
    likelihood_free(likelihood);
    return status;
}

static void warn_of_side(const Fit *fit, int i, int which, double end) {
    const FitEstimate *estimate = &fit->problem->estimates.items[i];
    const ProfileSide *side = &fit->values[i].profile[which];
    if (array_least(1, side->drops, side->count) < -BETTER_FIT) {
        log_warning(fit->log, estimate->path.at, "the profile of '%s' passes a better fit",
                    estimate->name);
        log_help(fit->log, "give more --starts");
    }
    if (isnan(end) || end == (which ? estimate->max : estimate->min))
        log_warning(fit->log, estimate->path.at, "the data set no %s limit to '%s' %s",
                    which ? "upper" : "lower", estimate->name,
                    isnan(end) ? "before the model fails" : "within its bounds");
}

pf_status fit_profile(Fit *fit) {
    int size = fit->problem->estimates.count;
    Profiles profiles = {fit, array_new(&fit->arena, 2 * (size_t)size)};
    pf_status status =
        profiles.ends ? tasks_run(&fit->tasks, profile_side, &profiles, 2 * size) : PF_ERROR_MEMORY;
    fit->has_profiles = status == PF_OK;
    for (int task = 0; fit->has_profiles && task < 2 * size; task++) {
        FittedValue *fitted = &fit->values[task / 2];
        *(task % 2 ? &fitted->high : &fitted->low) = profiles.ends[task];
        warn_of_side(fit, task / 2, task % 2, profiles.ends[task]);
    }
    return status;
}
