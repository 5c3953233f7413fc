#include "fit/fit.h"

#include <math.h>

// A run that needs many times the steps of the model as it was given is crawling, and fails.
static const double CRAWL_FACTOR = 20, LEAST_STEP_LIMIT = 5000, FIRST_STEP_LIMIT = 1e6;

static pf_status set_step_limit(Fit *fit) {
    const FitProblem *problem = fit->problem;
    const RunSettings *run = &problem->plan.plain->system->run;
    bool is_discrete = method_is(run->method, TRAIT_DISCRETE);
    fit->step_limit = isnan(run->max_steps) ? 0 : run->max_steps;
    if (fit->step_limit > 0 || is_discrete)
        return PF_OK;
    Likelihood likelihood;
    pf_status status = PF_ERROR_MEMORY;
    if (likelihood_init(&likelihood, problem, FIRST_STEP_LIMIT, NULL)) {
        for (int i = 0; i < problem->input_count; i++) {
            const FitEstimate *estimate = &problem->estimates.items[i];
            likelihood.values[i] = estimate->start;
            likelihood.seeds[i] =
                estimate_slope(estimate, estimate_coordinate(estimate, estimate->start));
        }
        status = predictor_run(&likelihood.predictor, likelihood.values, likelihood.seeds);
    }
    double usual = status == PF_OK ? likelihood.predictor.steps : 0;
    fit->step_limit = fmax(LEAST_STEP_LIMIT, CRAWL_FACTOR * usual);
    likelihood_free(&likelihood);
    return status == PF_ERROR_MEMORY ? status : PF_OK;
}

static void warn_of_differences(const Fit *fit) {
    Word obstacle = fit->problem->plan.obstacle;
    if (!obstacle.text)
        return;
    log_warning(fit->log, obstacle.at,
                "the estimates act on %s, so gradients are taken by central "
                "differences",
                obstacle.text);
    log_help(fit->log, "they are slower than exact ones, and good to about six digits");
}

pf_status fit_open_best(const Fit *fit, Likelihood *likelihood) {
    if (!likelihood_init(likelihood, fit->problem, fit->step_limit, NULL))
        return PF_ERROR_MEMORY;
    likelihood->solves_sds = false;
    return likelihood_evaluate(likelihood, fit->best, &(double){0}, NULL, NULL);
}

pf_status fit_run(Fit *fit) {
    warn_of_differences(fit);
    pf_status status = set_step_limit(fit);
    if (status == PF_OK)
        status = fit_multistart(fit);
    if (fit->ranks.rank > 0)
        return status;
    if (fit->best && (status == PF_OK || status == PF_STOPPED)) {
        pf_status errors = fit_standard_errors(fit);
        status = errors == PF_OK ? status : errors;
    }
    if (status == PF_OK && fit->settings.profiles)
        status = fit_profile(fit);
    if (status == PF_OK && fit->settings.chains > 0)
        status = fit_posterior(fit);
    if (status == PF_STOPPED)
        log_warning(fit->log, (Location){0}, "the fit was interrupted%s",
                    fit->values ? ", and these are the best estimates so far" : "");
    return fit->arena.failed ? PF_ERROR_MEMORY : status;
}
