#include "fit/likelihood.h"

#include "linalg/arrays.h"

#include <math.h>

// Residuals below this share of the data are the solver's, so no sd is estimated to be less.
static const double LEAST_RELATIVE_SD = 1e-10;

bool likelihood_init(Likelihood *likelihood, const FitProblem *problem, double step_limit,
                     Tasks *tasks) {
    int size = problem->estimates.count;
    *likelihood = (Likelihood){problem, tasks, .steps_left = INFINITY, .solves_sds = true};
    Arena *arena = &likelihood->arena;
    likelihood->lower = array_new(arena, (size_t)size);
    likelihood->upper = array_new(arena, (size_t)size);
    likelihood->values = array_new(arena, (size_t)size);
    likelihood->seeds = array_new(arena, (size_t)size);
    likelihood->entries = array_new(arena, (size_t)size);
    likelihood->indices = NEW_ARRAY(arena, int, size);
    likelihood->objective = (Objective){size, likelihood->lower, likelihood->upper,
                                        true, likelihood,        likelihood_evaluate};
    for (int i = 0; i < size && !arena->failed; i++) {
        const FitEstimate *estimate = &problem->estimates.items[i];
        likelihood->lower[i] = estimate_coordinate(estimate, estimate->min);
        likelihood->upper[i] = estimate_coordinate(estimate, estimate->max);
    }
    return predictor_init(&likelihood->predictor, &problem->plan, step_limit, arena);
}

void likelihood_free(Likelihood *likelihood) {
    predictor_free(&likelihood->predictor);
    arena_free(&likelihood->arena);
}

static const Observation *observation_of(const Likelihood *likelihood, const Datum *datum) {
    return &likelihood->problem->observations.items[datum->observation];
}

double likelihood_model(const Likelihood *likelihood, const Datum *datum) {
    const double *values = likelihood->predictor.values;
    return values[datum->model] - (datum->since == NONE ? 0 : values[datum->since]);
}

double likelihood_spread(const Likelihood *likelihood, const Datum *datum) {
    int estimate = observation_of(likelihood, datum)->spread_estimate;
    return estimate != NONE        ? likelihood->values[estimate]
           : datum->spread != NONE ? likelihood->predictor.values[datum->spread]
                                   : datum->trials;
}

static void place(Likelihood *likelihood, int index, double z) {
    const FitEstimate *estimate = &likelihood->problem->estimates.items[index];
    likelihood->values[index] = estimate_value(estimate, z);
    likelihood->seeds[index] = estimate_slope(estimate, z);
}

// The best sd is the root mean square of the residuals.
static void solve_sd(Likelihood *likelihood, const Observation *observation, double *z) {
    const FitProblem *problem = likelihood->problem;
    int index = observation->spread_estimate;
    if (index == NONE || !problem->estimates.items[index].is_closed_form)
        return;
    double squares = 0, scale = 0;
    for (int k = 0; k < observation->count; k++) {
        const Datum *datum = &problem->data.items[observation->first + k];
        double residual = error_model_residual(observation->error, datum->value,
                                               likelihood_model(likelihood, datum), 1);
        squares += residual * residual;
        scale = fmax(scale, observation->error == ERROR_NORMAL ? fabs(datum->value) : 1);
    }
    double sd =
        fmax(sqrt(squares / observation->count), LEAST_RELATIVE_SD * (scale > 0 ? scale : 1));
    z[index] = fmin(
        fmax(estimate_coordinate(&problem->estimates.items[index], sd), likelihood->lower[index]),
        likelihood->upper[index]);
    place(likelihood, index, z[index]);
}

// Sets the sparse gradient to that of a probe less another, and gives its length.
static int gather_slopes(Likelihood *likelihood, int probe, int subtracted) {
    const PredictionPlan *plan = &likelihood->problem->plan;
    const int *offsets = plan->influence.inputs.offsets + plan->probes[probe].column;
    for (int k = 0; k < offsets[1] - offsets[0]; k++) {
        int input = likelihood->indices[k] = plan->influence.inputs.items[offsets[0] + k];
        const double *slopes = likelihood->predictor.slopes +
                               (size_t)plan->influence.directions[input] * plan->probe_count;
        likelihood->entries[k] = slopes[probe] - (subtracted == NONE ? 0 : slopes[subtracted]);
    }
    return offsets[1] - offsets[0];
}

static void add_sparse(const Likelihood *likelihood, int count, double score, double weight,
                       double *gradient, double *information) {
    for (int k = 0; k < count; k++) {
        int row = likelihood->indices[k];
        gradient[row] -= score * likelihood->entries[k];
        for (int j = 0; information && j < count; j++)
            information[row * likelihood->objective.size + likelihood->indices[j]] +=
                weight * likelihood->entries[k] * likelihood->entries[j];
    }
}

static void add_derivatives(Likelihood *likelihood, const Datum *datum, ErrorTerms terms,
                            double *gradient, double *information) {
    const Observation *observation = observation_of(likelihood, datum);
    int count = gather_slopes(likelihood, datum->model, datum->since);
    add_sparse(likelihood, count, terms.score[0], terms.information[0], gradient, information);
    count = datum->spread == NONE ? 0 : gather_slopes(likelihood, datum->spread, NONE);
    if (observation->spread_estimate != NONE) {
        likelihood->indices[0] = observation->spread_estimate;
        likelihood->entries[count++] = likelihood->seeds[observation->spread_estimate];
    }
    if (count > 0 && likelihood->is_thorough && observation->error == ERROR_NEGATIVE_BINOMIAL) {
        double exact = error_model_size_information(fmax(likelihood_model(likelihood, datum), 0),
                                                    likelihood_spread(likelihood, datum));
        terms.information[1] = isnan(exact) ? terms.information[1] : exact;
    }
    add_sparse(likelihood, count, terms.score[1], terms.information[1], gradient, information);
}

static pf_status report_impossible(const Likelihood *likelihood, const Datum *datum) {
    const Observation *observation = observation_of(likelihood, datum);
    const char *key = error_model_spread_key(observation->error);
    double spread = likelihood_spread(likelihood, datum);
    bool blames_spread = datum->spread != NONE && !(spread > 0);
    log_error(likelihood->predictor.log, observation->name.at,
              "at time %s the %s of '%s' is %s, with which the error '%s' cannot give the datum %s",
              number_text(datum->time).text, blames_spread ? key : "model", observation->name.text,
              number_text(blames_spread ? spread : likelihood_model(likelihood, datum)).text,
              ERROR_MODEL_NAMES[observation->error], number_text(datum->value).text);
    return PF_ERROR_NUMERICS;
}

static pf_status add_data(Likelihood *likelihood, double *gradient, double *information) {
    likelihood->log_likelihood = 0;
    for (int k = 0; k < likelihood->problem->data.count; k++) {
        const Datum *datum = &likelihood->problem->data.items[k];
        ErrorTerms terms = error_model_terms(observation_of(likelihood, datum)->error, datum->value,
                                             likelihood_model(likelihood, datum),
                                             likelihood_spread(likelihood, datum));
        if (!isfinite(terms.log_density))
            return report_impossible(likelihood, datum);
        likelihood->log_likelihood += terms.log_density;
        if (gradient)
            add_derivatives(likelihood, datum, terms, gradient, information);
    }
    return PF_OK;
}

static double add_priors(const Likelihood *likelihood, double *gradient, double *information) {
    int size = likelihood->objective.size;
    double value = 0;
    for (int i = 0; i < size; i++) {
        const FitEstimate *estimate = &likelihood->problem->estimates.items[i];
        PriorTerms prior = estimate_prior(estimate, likelihood->values[i]);
        value += prior.value;
        if (gradient)
            gradient[i] += prior.slope * likelihood->seeds[i];
        if (information)
            information[i * size + i] +=
                prior.curvature * likelihood->seeds[i] * likelihood->seeds[i];
    }
    return value;
}

pf_status likelihood_evaluate(void *self, double *z, double *value, double *gradient,
                              double *information) {
    Likelihood *likelihood = self;
    const FitProblem *problem = likelihood->problem;
    int size = problem->estimates.count;
    for (int i = 0; i < size; i++)
        place(likelihood, i, z[i]);
    pf_status status = likelihood->tasks ? tasks_poll(likelihood->tasks) : PF_OK;
    if (status != PF_OK || likelihood->steps_left < 0)
        return status == PF_OK ? PF_ERROR_NUMERICS : status;
    status = predictor_run(&likelihood->predictor, likelihood->values,
                           gradient ? likelihood->seeds : NULL);
    likelihood->steps_left -= likelihood->predictor.steps;
    if (status != PF_OK)
        return status;
    for (int i = 0; likelihood->solves_sds && i < problem->observations.count; i++)
        solve_sd(likelihood, &problem->observations.items[i], z);
    if (gradient)
        array_fill(gradient, 0, size);
    if (information)
        array_fill(information, 0, size * size);
    if ((status = add_data(likelihood, gradient, information)) != PF_OK)
        return status;
    *value = add_priors(likelihood, gradient, information) - likelihood->log_likelihood;
    if (isfinite(*value) && (!gradient || array_is_finite(gradient, size)) &&
        (!information || array_is_finite(information, size * size)))
        return PF_OK;
    log_error(likelihood->predictor.log, problem->file.name.at,
              "the likelihood has no finite derivative by the estimates");
    return PF_ERROR_NUMERICS;
}
