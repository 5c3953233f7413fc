// Standard errors and Wald intervals from the Fisher information. It is scaled to a unit diagonal,
// so that its small eigenvalues show what the data cannot tell apart whatever the units.
#include "fit/fit.h"
#include "fit/numerics/symmetric.h"
#include "linalg/arrays.h"

#include <math.h>

static const double NULL_EIGENVALUE = 1e-10;
static const double NULL_SHARE = 1e-6; // of an estimate's direction that lies in the null space
static const double NORMAL_QUANTILE = 1.959963984540054;
static const double NO_INFORMATION = 1e-14; // on a coordinate: the solver's noise, squared

// The 97.5% point of Student's t, by Abramowitz and Stegun's 26.7.5.
static double student_quantile(int freedom) {
    static const double FEW[] = {12.70620474, 4.30265273, 3.18244631, 2.77644511, 2.57058184};
    if (freedom <= COUNT_OF(FEW))
        return FEW[freedom - 1];
    double z = NORMAL_QUANTILE, s = z * z, r = 1.0 / freedom;
    double terms[] = {(s + 1) / 4, ((5 * s + 16) * s + 3) / 96,
                      (((3 * s + 19) * s + 17) * s - 15) / 384,
                      ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160};
    return z * (1 + r * (terms[0] + r * (terms[1] + r * (terms[2] + r * terms[3]))));
}

static void mark_inputs(const FitProblem *problem, int probe, bool *marks, bool mark) {
    const RowLists *lists = &problem->plan.influence.inputs;
    int column = problem->plan.probes[probe].column;
    for (int k = lists->offsets[column]; k < lists->offsets[column + 1]; k++)
        marks[lists->items[k]] = mark;
}

// The estimates that act on some sd, and on no model's value.
static int count_sds(const FitProblem *problem, Arena *arena) {
    bool *is_sd = NEW_ARRAY(arena, bool, problem->estimates.count);
    for (int k = 0; is_sd && k < problem->data.count; k++) {
        const Datum *datum = &problem->data.items[k];
        const Observation *observation = &problem->observations.items[datum->observation];
        if (error_model_has_sd(observation->error) && datum->spread != NONE)
            mark_inputs(problem, datum->spread, is_sd, true);
        else if (error_model_has_sd(observation->error))
            is_sd[observation->spread_estimate] = true;
    }
    for (int k = 0; is_sd && k < problem->data.count; k++)
        mark_inputs(problem, problem->data.items[k].model, is_sd, false);
    int count = 0;
    for (int i = 0; is_sd && i < problem->estimates.count; i++)
        count += is_sd[i];
    return count;
}

// Near a bound of zero a logarithm has little information, though the value itself may have much.
// Exact gradients still show that, and differences do not.
static double least_information(const Fit *fit, int i) {
    const FitEstimate *estimate = &fit->problem->estimates.items[i];
    double share = estimate->min == 0 && fit->problem->plan.tangent
                       ? fmin(estimate_value(estimate, fit->best[i]) / estimate->start, 1)
                       : 1;
    return NO_INFORMATION * share * share;
}

// A generalised inverse, with NaN on the diagonal for what lies partly in the null space.
static void invert(Fit *fit, Arena *arena) {
    int size = fit->problem->estimates.count;
    const double *information = fit->information;
    double *covariance = fit->covariance;
    double *scaled = array_new(arena, (size_t)size * size), *scales = array_new(arena, size);
    double *vectors = array_new(arena, (size_t)size * size);
    if (arena->failed)
        return;
    for (int i = 0; i < size; i++) {
        double own = information[i * size + i];
        scales[i] = own > least_information(fit, i) ? 1 / sqrt(own) : 0;
    }
    for (int i = 0; i < size * size; i++)
        scaled[i] = information[i] * scales[i / size] * scales[i % size];
    symmetric_diagonalise(scaled, size, vectors);
    for (int i = 0; i < size; i++) {
        double hidden = 0;
        for (int k = 0; k < size; k++) {
            double value = scaled[k * size + k], own = vectors[i * size + k];
            hidden += value < NULL_EIGENVALUE ? own * own : 0;
            for (int j = 0; value >= NULL_EIGENVALUE && j < size; j++)
                covariance[i * size + j] +=
                    own * vectors[j * size + k] / value * scales[i] * scales[j];
        }
        if (hidden > NULL_SHARE)
            covariance[i * size + i] = NAN;
    }
}

// Zero lies infinitely far in a logarithm, so the test there is whether Newton's step passes it.
static bool is_on_bound(const Fit *fit, const Likelihood *likelihood, const double *gradient,
                        int i) {
    double information = fit->information[i * likelihood->objective.size + i];
    return fit->best[i] <= likelihood->lower[i] || fit->best[i] >= likelihood->upper[i] ||
           (fit->problem->estimates.items[i].min == 0 && information > 0 &&
            gradient[i] > information);
}

static void warn_of_bound(const Fit *fit, const FitEstimate *estimate, double value) {
    log_warning(fit->log, estimate->path.at, "the estimate '%s' is on its bound of %s",
                estimate->name, number_text(value == estimate->max ? value : estimate->min).text);
    log_help(fit->log, "its standard error does not allow for that; widen the bound if you can");
}

static void warn_of_confounding(const Fit *fit) {
    Text names = {0};
    Location at = {0};
    int count = 0;
    for (int i = 0; i < fit->problem->estimates.count; i++) {
        const FitEstimate *estimate = &fit->problem->estimates.items[i];
        if (!isnan(fit->values[i].se))
            continue;
        at = count ? at : estimate->path.at;
        text_printf(&names, "%s'%s'", count++ ? ", " : "", estimate->name);
    }
    if (count > 0) {
        log_warning(fit->log, at, "%s cannot be told apart %sby these data", text_string(&names),
                    count == 1 ? "from other values of it " : "");
        log_help(fit->log, "hold one with 'set', give it a prior, or observe something else");
    }
    text_free(&names);
}

// The interval is symmetric in the logarithm of what cannot be negative.
static void set_interval(FittedValue *fitted, const FitEstimate *estimate, double quantile) {
    double x = fitted->value, reach = quantile * fitted->se;
    bool is_log = estimate_is_positive(estimate) && fitted->se < x;
    fitted->low = fmax(is_log ? x * exp(-reach / x) : x - reach, estimate->min);
    fitted->high = fmin(is_log ? x * exp(reach / x) : x + reach, estimate->max);
    if (isnan(fitted->se))
        fitted->low = fitted->high = NAN;
}

static void fill_values(Fit *fit, const Likelihood *likelihood, const double *gradient) {
    const FitProblem *problem = fit->problem;
    int size = problem->estimates.count, sds = count_sds(problem, &fit->arena);
    int freedom = problem->data.count - (size - sds);
    double widening = sds == 0 ? 1 : freedom > 0 ? (double)problem->data.count / freedom : NAN;
    double quantile = sds > 0 && freedom > 0 ? student_quantile(freedom) : NORMAL_QUANTILE;
    array_scale(fit->covariance, widening, fit->covariance, size * size);
    for (int i = 0; i < size; i++) {
        FittedValue *fitted = &fit->values[i];
        fitted->value = likelihood->values[i];
        fitted->se = sqrt(fit->covariance[i * size + i]) * likelihood->seeds[i];
        set_interval(fitted, &problem->estimates.items[i], quantile);
        if (is_on_bound(fit, likelihood, gradient, i))
            warn_of_bound(fit, &problem->estimates.items[i], fitted->value);
    }
    if (!isnan(widening)) {
        warn_of_confounding(fit);
        return;
    }
    log_warning(fit->log, (Location){0},
                "%d data are too few to estimate an sd and %d other values", problem->data.count,
                size - sds);
    log_help(fit->log, "give the observations their 'sd', or estimate less");
}

// What the model warns of at the best estimates is worth knowing; elsewhere it is not.
static void pass_on_warnings(const Fit *fit, Likelihood *likelihood) {
    pf_message message;
    if (predictor_run(&likelihood->predictor, likelihood->values, NULL) != PF_OK)
        return;
    for (size_t i = 0; log_message(likelihood->predictor.log, i, &message); i++)
        if (message.severity == PF_SEVERITY_WARNING)
            log_warning(fit->log, (Location){0}, "with the best estimates: %s", message.text);
}

pf_status fit_standard_errors(Fit *fit) {
    size_t size = (size_t)fit->problem->estimates.count;
    double *gradient = array_new(&fit->arena, size);
    FittedValue *values = NEW_ARRAY(&fit->arena, FittedValue, size);
    fit->information = array_new(&fit->arena, size * size);
    fit->covariance = array_new(&fit->arena, size * size);
    Likelihood likelihood;
    pf_status status = PF_ERROR_MEMORY;
    if (likelihood_init(&likelihood, fit->problem, fit->step_limit, NULL) && !fit->arena.failed) {
        likelihood.is_thorough = true;
        status = likelihood_evaluate(&likelihood, fit->best, &fit->best_value, gradient,
                                     fit->information);
    }
    if (status == PF_ERROR_NUMERICS)
        log_error(fit->log, (Location){0}, "the model fails when its best estimates are run again");
    if (status == PF_OK) {
        fit->values = values;
        fit->log_likelihood = likelihood.log_likelihood;
        invert(fit, &likelihood.arena);
        fill_values(fit, &likelihood, gradient);
        pass_on_warnings(fit, &likelihood);
        fit->arena.failed |= likelihood.arena.failed;
    }
    likelihood_free(&likelihood);
    return status;
}
