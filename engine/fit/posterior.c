// The posterior is sampled in coordinates u without bounds: z is u, a bound plus or minus exp(u),
// or logistic in u between two bounds. Its density has the Jacobian of x by u.
#include "base/random.h"
#include "fit/fit.h"
#include "fit/numerics/nuts.h"
#include "fit/numerics/symmetric.h"
#include "linalg/arrays.h"

#include <math.h>

// Vehtari et al. (2021) ask for these.
static const double GREATEST_RHAT = 1.01, LEAST_SIZE_PER_CHAIN = 100;
static const double MARGIN = 0.01;       // of z, by which the chains start inside a bound
static const double FIRST_PRECISION = 1; // added to the information on each u, for a first metric

typedef struct {
    double z, slope, growth; // z, dz/du, and the derivative of log |dz/du|
} Mapped;

static Mapped to_bounded(double u, double lower, double upper) {
    if (isfinite(lower) && isfinite(upper)) {
        double share = 1 / (1 + exp(-u)), rest = 1 / (1 + exp(u));
        return (Mapped){lower + (upper - lower) * share, (upper - lower) * share * rest,
                        rest - share};
    }
    if (isfinite(lower) || isfinite(upper)) {
        double offset = isfinite(lower) ? exp(u) : -exp(u);
        return (Mapped){(isfinite(lower) ? lower : upper) + offset, offset, 1};
    }
    return (Mapped){u, 1, 0};
}

static double to_unbounded(double z, double lower, double upper) {
    double above = log(fmax(z - lower, MARGIN)), below = log(fmax(upper - z, MARGIN));
    if (isfinite(lower) && isfinite(upper))
        return above - below;
    return isfinite(lower) ? above : isfinite(upper) ? below : z;
}

typedef struct {
    Likelihood likelihood;
    double *z;
} Density;

static Mapped map_at(const Density *density, int i, double u) {
    return to_bounded(u, density->likelihood.lower[i], density->likelihood.upper[i]);
}

static pf_status evaluate(void *self, double *u, double *value, double *gradient,
                          double *curvature) {
    Density *density = self;
    Likelihood *likelihood = &density->likelihood;
    for (int i = 0; i < likelihood->objective.size; i++)
        density->z[i] = map_at(density, i, u[i]).z;
    pf_status status = likelihood_evaluate(likelihood, density->z, value, gradient, curvature);
    for (int i = 0; status == PF_OK && i < likelihood->objective.size; i++) {
        Mapped mapped = map_at(density, i, u[i]);
        double growth = estimate_slope_growth(&likelihood->problem->estimates.items[i], mapped.z);
        *value -= log(likelihood->seeds[i]) + log(fabs(mapped.slope));
        gradient[i] = (gradient[i] - growth) * mapped.slope - mapped.growth;
    }
    return status == PF_OK && !isfinite(*value) ? PF_ERROR_NUMERICS : status;
}

// Laplace's approximation at the best estimates.
static void approximate(const Fit *fit, Density *density, Chain *chain) {
    Arena *arena = &density->likelihood.arena;
    int size = fit->problem->estimates.count;
    double *centre = array_new(arena, size), *precision = array_new(arena, (size_t)size * size);
    double *covariance = array_new(arena, (size_t)size * size), *slopes = density->z;
    if (arena->failed)
        return;
    for (int i = 0; i < size; i++) {
        centre[i] =
            to_unbounded(fit->best[i], density->likelihood.lower[i], density->likelihood.upper[i]);
        slopes[i] = map_at(density, i, centre[i]).slope;
    }
    for (int i = 0; i < size * size; i++) {
        covariance[i] = i / size == i % size;
        precision[i] = fit->information[i] * slopes[i / size] * slopes[i % size] +
                       FIRST_PRECISION * covariance[i];
    }
    bool is_definite = symmetric_factor(precision, size);
    for (int i = 0; is_definite && i < size; i++)
        symmetric_solve(precision, size, covariance + (size_t)i * size);
    chain->centre = centre;
    chain->covariance = covariance;
}

typedef struct {
    Fit *fit;
    Chain *chains;
} Chains;

static pf_status sample_chain(void *context, int index) {
    const Chains *chains = context;
    Fit *fit = chains->fit;
    Chain *chain = &chains->chains[index];
    int size = fit->problem->estimates.count;
    Density density;
    bool is_ready =
        likelihood_init(&density.likelihood, fit->problem, fit->step_limit, &fit->tasks);
    density.likelihood.solves_sds = false;
    density.z = array_new(&density.likelihood.arena, size);
    approximate(fit, &density, chain);
    pf_status status =
        is_ready && !density.likelihood.arena.failed
            ? nuts_sample(&(Objective){size, .self = &density, .evaluate = evaluate}, chain)
            : PF_ERROR_MEMORY;
    for (size_t k = 0; status == PF_OK && k < (size_t)chain->draw_count * size; k++) {
        int i = (int)(k % size);
        chain->draws[k] = estimate_value(&fit->problem->estimates.items[i],
                                         map_at(&density, i, chain->draws[k]).z);
    }
    likelihood_free(&density.likelihood);
    return status;
}

static void warn_of_mixing(const Fit *fit, const FitEstimate *estimate,
                           const DrawSummary *summary) {
    if (!(summary->rhat <= GREATEST_RHAT)) {
        log_warning(fit->log, estimate->path.at, "the chains disagree on '%s': its R-hat is %s",
                    estimate->name, number_text_digits(summary->rhat, 4).text);
        log_help(fit->log, "give more --draws, or a prior if the data say little of it");
    } else if (!(summary->ess >= LEAST_SIZE_PER_CHAIN * fit->settings.chains)) {
        log_warning(fit->log, estimate->path.at, "the effective size of '%s' is only %s",
                    estimate->name, number_text(floor(summary->ess)).text);
        log_help(fit->log, "give more --draws");
    }
}

static pf_status summarise(Fit *fit, const Chain *chains) {
    FitSettings settings = fit->settings;
    size_t size = (size_t)fit->problem->estimates.count;
    int total = settings.chains * settings.draws, divergences = 0;
    double *column = array_new(&fit->arena, (size_t)total);
    for (size_t i = 0; i < size; i++) {
        for (int k = 0; column && k < total; k++)
            column[k] = chains->draws[k * size + i];
        DrawSummary *summary = &fit->values[i].posterior;
        if (!column || !diagnostics_summarise(column, settings.chains, settings.draws, summary))
            return PF_ERROR_MEMORY;
        warn_of_mixing(fit, &fit->problem->estimates.items[i], summary);
    }
    for (int c = 0; c < settings.chains; c++)
        divergences += chains[c].divergences;
    if (divergences > 0) {
        log_warning(fit->log, (Location){0}, "%d of %d draws ended in a divergence", divergences,
                    total);
        log_help(fit->log, "the draws may miss part of the posterior; firmer priors often help");
    }
    fit->draws = chains->draws;
    return PF_OK;
}

pf_status fit_posterior(Fit *fit) {
    FitSettings settings = fit->settings;
    size_t length = (size_t)settings.draws * fit->problem->estimates.count;
    Chains chains = {fit, NEW_ARRAY(&fit->arena, Chain, settings.chains)};
    double *draws = array_new(&fit->arena, length * settings.chains);
    if (fit->arena.failed)
        return PF_ERROR_MEMORY;
    for (int c = 0; c < settings.chains; c++)
        chains.chains[c] = (Chain){.draw_count = settings.draws,
                                   .key = random_bits(random_bits(settings.seed, 1), c),
                                   .draws = draws + length * c};
    pf_status status = tasks_run(&fit->tasks, sample_chain, &chains, settings.chains);
    if (status == PF_ERROR_NUMERICS)
        log_error(fit->log, (Location){0}, "the model fails all around its best estimates");
    return status == PF_OK ? summarise(fit, chains.chains) : status;
}
