// The run is cut into equal spans. The first two let the trajectory and the frame settle, and the
// spread of the growth over the others gives the uncertainty.
#include "analyse/lyapunov/lyapunov.h"

#include "analyse/bounds.h"
#include "analyse/lyapunov/variational.h"
#include "base/number.h"
#include "ode/label.h"

#include <math.h>
#include <stdlib.h>

enum { SPANS = 20, SETTLING = 2, MAX_DOUBLINGS = 12 };

static const double GOOD_ENOUGH = 1e-3; // an uncertainty, beside the slowest exponent that is not 0
// No further doubling begins after this much: steps, times the values that each one moves.
static const double BUDGET = 2e6;
static const double UNBOUNDED = 1e20; // times its start
static const double DEFAULT_SPAN = 5; // in time or in steps, if the run has no stop
// The least relative uncertainty of a map and of a flow, and the share of the largest exponent that
// it is relative to for small ones.
static const double MAP_ERROR = 1e-10, FLOW_ERROR = 1e-6, LARGEST_SHARE = 1e-4;

typedef struct {
    VectorField field;
    Frame frame;
    Variational solver;
    double span;  // of time
    double *logs; // the frame's, at the start and at the end of each span
    Arena arena;
    bool has_left_bounds;
} Measurement;

int exponent_sign(Exponent exponent) {
    return fabs(exponent.value) <= 2 * exponent.uncertainty ? 0 : exponent.value > 0 ? 1 : -1;
}

static double *logs_at(const Measurement *all, int span) {
    return all->logs + span * all->frame.disturbances.count;
}

static pf_status run_spans(Measurement *all, int first) {
    Frame *frame = &all->frame;
    double start = all->field.system->run.start;
    frame->since = frame->time;
    frame->until = start + SPANS * all->span;
    for (int k = first + 1; k <= SPANS; k++) {
        double time = start + k * all->span;
        pf_status status = all->field.dt > 0 ? frame_iterate(frame, time)
                                             : variational_advance(&all->solver, time);
        if (status != PF_OK)
            return status;
        array_copy(logs_at(all, k), frame->logs, frame->disturbances.count);
        if (!all->has_left_bounds)
            all->has_left_bounds = bounds_warn(&all->field, frame->values, "on the trajectory");
    }
    return PF_OK;
}

static double mean_growth(const Measurement *all, int j, int from, int to) {
    return (logs_at(all, to)[j] - logs_at(all, from)[j]) / ((to - from) * all->span);
}

// The standard error of the spans' mean misses a slow drift, which the two halves show.
static Exponent estimate(const Measurement *all, int j) {
    int count = SPANS - SETTLING, middle = SETTLING + count / 2;
    if (!isfinite(logs_at(all, SPANS)[j]))
        return (Exponent){.value = -INFINITY};
    double mean = mean_growth(all, j, SETTLING, SPANS), squares = 0;
    for (int k = SETTLING; k < SPANS; k++)
        squares += pow(mean_growth(all, j, k, k + 1) - mean, 2);
    double drift = mean_growth(all, j, SETTLING, middle) - mean;
    return (Exponent){.value = mean,
                      .uncertainty = hypot(sqrt(squares / (count - 1) / count), drift)};
}

static int compare_exponents(const void *first, const void *second) {
    const Exponent *a = first, *b = second;
    return (a->value < b->value) - (a->value > b->value);
}

// Nothing is known better than the solver's tolerance allows.
static void allow_for_tolerance(const Measurement *all, Lyapunov *result) {
    double scale = 1 / (SPANS * all->span);
    for (int j = 0; j < result->count; j++)
        if (isfinite(result->exponents[j].value))
            scale = fmax(scale, LARGEST_SHARE * fabs(result->exponents[j].value));
    for (int j = 0; j < result->count; j++) {
        Exponent *each = &result->exponents[j];
        double size = isfinite(each->value) ? fmax(scale, fabs(each->value)) : 0;
        each->uncertainty =
            fmax(each->uncertainty, (all->field.dt > 0 ? MAP_ERROR : FLOW_ERROR) * size);
    }
}

// A conserved total's exponent is the one nearest zero, if it is among those found.
static void ignore_total(Lyapunov *result) {
    Exponent *nearest = NULL;
    for (int j = 0; j < result->count; j++) {
        Exponent *each = &result->exponents[j];
        if (!each->is_ignored && (!nearest || fabs(each->value) < fabs(nearest->value)))
            nearest = each;
    }
    if (nearest && (result->count == result->system->stock_count || exponent_sign(*nearest) == 0))
        *nearest = (Exponent){.is_ignored = true};
}

static double kaplan_yorke(const Lyapunov *result) {
    double sum = 0;
    int whole = 0;
    for (int j = 0; j < result->count; j++) {
        Exponent each = result->exponents[j];
        double value = exponent_sign(each) ? each.value : 0;
        if (sum + value < 0)
            return whole + sum / -value;
        sum += value;
        whole += !each.is_ignored;
    }
    return result->count == result->system->stock_count ? whole : (double)NAN;
}

static void estimate_all(const Measurement *all, Lyapunov *result) {
    for (int j = 0; j < result->count; j++)
        result->exponents[j] = estimate(all, j);
    allow_for_tolerance(all, result);
    for (int t = 0; t < all->field.laws.count; t++)
        ignore_total(result);
    qsort(result->exponents, (size_t)result->count, sizeof(Exponent), compare_exponents);
    result->dimension = kaplan_yorke(result);
    result->from = result->system->run.start + SETTLING * all->span;
    result->to = all->frame.time;
}

static bool is_good_enough(const Lyapunov *result) {
    double slowest = INFINITY;
    for (int j = 0; j < result->count; j++)
        if (exponent_sign(result->exponents[j]))
            slowest = fmin(slowest, fabs(result->exponents[j].value));
    for (int j = 0; j < result->count; j++) {
        Exponent each = result->exponents[j];
        if (!each.is_ignored &&
            (slowest == INFINITY
                 ? isfinite(each.value)
                 : each.uncertainty > GOOD_ENOUGH * fmax(slowest, fabs(each.value))))
            return false;
    }
    return true;
}

static pf_status double_the_run(Measurement *all) {
    for (int k = 1; k <= SPANS / 2; k++)
        array_copy(logs_at(all, k), logs_at(all, 2 * k), all->frame.disturbances.count);
    all->span *= 2;
    return run_spans(all, SPANS / 2);
}

// A discrete model's span is a whole number of steps.
static double first_span(const VectorField *field) {
    const RunSettings *run = &field->system->run;
    double span =
        isnan(run->stop) ? DEFAULT_SPAN * fmax(1, field->dt) : (run->stop - run->start) / SPANS;
    return field->dt > 0 ? field->dt * ceil(span / field->dt - 1e-9) : span;
}

static pf_status measure(Measurement *all, bool may_go_on, Lyapunov *result) {
    all->span = first_span(&all->field);
    if (!(all->span > 0)) {
        log_error(all->field.analysis.log, (Location){0},
                  "'lyapunov' needs a run that stops later than it starts");
        log_help(all->field.analysis.log, "give a later --stop");
        return PF_ERROR_INPUT;
    }
    pf_status status = run_spans(all, 0);
    for (int k = 0; status == PF_OK; k++) {
        estimate_all(all, result);
        if (!may_go_on || k == MAX_DOUBLINGS || is_good_enough(result) ||
            (double)all->frame.steps * (all->frame.size + 10) > BUDGET)
            break;
        status = double_the_run(all);
    }
    return status;
}

// A flow that keeps moving within bounds has an exponent of zero, along its own path.
static bool lacks_zero(const Measurement *all, const Lyapunov *result) {
    for (int j = 0; j < result->count; j++)
        if (!result->exponents[j].is_ignored && exponent_sign(result->exponents[j]) == 0)
            return false;
    return all->field.dt == 0 && exponent_sign(result->exponents[0]) > 0 &&
           exponent_sign(result->exponents[result->count - 1]) < 0;
}

static void warn_if_unreliable(const Measurement *all, Lyapunov *result) {
    const VectorField *field = &all->field;
    Log *log = field->analysis.log;
    for (int i = 0; i < field->count && !result->is_doubtful; i++) {
        result->is_doubtful = fabs(all->frame.values[i]) > UNBOUNDED * field->problem.typical[i];
        if (result->is_doubtful)
            log_warning(log, system_slot_location(field->system, i),
                        "'%s' has reached %s and seems to grow without bound, so the exponents may "
                        "not settle",
                        label_slot(field->system, i).text, number_text(all->frame.values[i]).text);
    }
    if (result->is_doubtful || !lacks_zero(all, result))
        return;
    result->is_doubtful = true;
    log_warning(log, (Location){0}, "an exponent is positive but none is zero, as one is in chaos");
    log_help(log, "unless the run rests on an unstable equilibrium or keeps growing, it is not "
                  "accurate enough: try --rtol 1e-12");
}

static bool prepare(Measurement *all, Lyapunov *result) {
    VectorField *field = &all->field;
    result->count = field->count <= LYAPUNOV_MAX_WHOLE ? field->count : LYAPUNOV_LEADING;
    result->exponents = NEW_ARRAY(field->analysis.arena, Exponent, result->count);
    all->logs = NEW_ARRAY(&all->arena, double, (size_t)(SPANS + 1) * result->count);
    return result->exponents && frame_init(&all->frame, field, result->count, &all->arena) &&
           (field->dt > 0 || variational_init(&all->solver, &all->frame, &all->arena));
}

pf_status lyapunov_find(AnalysisContext analysis, bool may_go_on, Lyapunov *result) {
    Measurement all = {0};
    *result = (Lyapunov){.system = analysis.kernel->system};
    pf_status status = vector_field_init(&all.field, analysis, "'lyapunov'");
    if (status == PF_OK)
        status = prepare(&all, result) ? measure(&all, may_go_on, result) : PF_ERROR_MEMORY;
    if (status == PF_OK)
        warn_if_unreliable(&all, result);
    variational_free(&all.solver);
    vector_field_free(&all.field);
    arena_free(&all.arena);
    return status;
}
