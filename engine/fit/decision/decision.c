// From each start, the augmented Lagrangian method (Nocedal and Wright 2006, chapter 17). The slope
// of each metric is a central difference, since an extreme or a first time has no tangent equation.
// A compass search (Kolda, Lewis and Torczon 2003) follows, for metrics that move in steps, as a
// risk over replicates does.
#include "fit/decision/runs.h"
#include "fit/failures.h"
#include "fit/numerics/minimise.h"
#include "linalg/arrays.h"

#include <math.h>
#include <stdlib.h>

enum { DEFAULT_STARTS = 12, MOST_ROUNDS = 14, MOST_SWEEPS = 100 };
static const double DIFFERENCE_STEP = 1e-4;                 // as a share of a choice's range
static const double FIRST_STRIDE = 0.5, LAST_STRIDE = 1e-5; // of the compass search, likewise
// The rest are shares of a metric's scale. The search aims a margin inside each constraint.
static const double TOLERANCE = 1e-13, MARGIN = 2e-7, ROUNDING = 1e-12;
static const double FIRST_PENALTY = 100, PENALTY_GROWTH = 10;

typedef struct {
    double *shares, *metrics;
    double breach; // of the constraints; infinite if the start failed
    char *cause;   // of that
} Outcome;

typedef struct {
    const Decision *decision;
    DecisionRuns runs;
    Tasks *tasks;
    Sample design;
    int metric_count;
    double *lower, *upper;
    double *scales; // for each metric: its size over the starts
    Outcome *outcomes;
} DecisionSearch;

// What one start works with.
typedef struct {
    const DecisionSearch *search;
    LaneCache cache;
    Log *log;
    double penalty;
    double *multipliers;             // for each limit
    double *weights, *above, *below; // for each metric
} Lagrangian;

static pf_status check_known(const Lagrangian *own, const double *metrics, int metric) {
    const MetricSpec *spec = &own->search->decision->study.overrides.metrics.items[metric];
    if (isfinite(metrics[metric]))
        return PF_OK;
    log_error(own->log, spec->expr->at, "the metric '%s' has no value", spec->name);
    return PF_ERROR_NUMERICS;
}

static pf_status measure(Lagrangian *own, const double *shares, double *metrics) {
    const DecisionSearch *search = own->search;
    const Decision *decision = search->decision;
    pf_status status =
        decision_runs_measure(&search->runs, shares, metrics, &own->cache, search->tasks, own->log);
    for (int k = 0; status == PF_OK && k < decision->limits.count; k++)
        status = check_known(own, metrics, decision->limits.items[k].metric);
    return status == PF_OK ? check_known(own, metrics, decision->goal) : status;
}

static double limit_scale(const DecisionSearch *search, const DecisionLimit *limit) {
    return limit->limit != 0 ? fabs(limit->limit) : search->scales[limit->metric];
}

static double excess(const DecisionSearch *search, const DecisionLimit *limit,
                     const double *metrics) {
    return limit->sign * (metrics[limit->metric] - limit->limit) / limit_scale(search, limit);
}

static double next_multiplier(const Lagrangian *own, int k, const double *metrics) {
    const DecisionLimit *limit = &own->search->decision->limits.items[k];
    double pull = own->multipliers[k] + own->penalty * excess(own->search, limit, metrics);
    return limit->is_equality ? pull : fmax(pull + own->penalty * MARGIN, 0);
}

// Sets the weights to its derivatives by the metrics.
static double lagrangian_of(Lagrangian *own, const double *metrics) {
    const DecisionSearch *search = own->search;
    const Decision *decision = search->decision;
    array_fill(own->weights, 0, search->metric_count);
    own->weights[decision->goal] = decision->goal_sign / search->scales[decision->goal];
    double value = own->weights[decision->goal] * metrics[decision->goal];
    for (int k = 0; k < decision->limits.count; k++) {
        const DecisionLimit *limit = &decision->limits.items[k];
        double pull = next_multiplier(own, k, metrics);
        value += pull * pull / (2 * own->penalty);
        own->weights[limit->metric] += pull * limit->sign / limit_scale(search, limit);
    }
    return value;
}

static pf_status take_difference(Lagrangian *own, double *shares, int i, double *slope) {
    double centre = shares[i], high = fmin(centre + DIFFERENCE_STEP, 1);
    double low = fmax(centre - DIFFERENCE_STEP, 0);
    shares[i] = high;
    pf_status status = measure(own, shares, own->above);
    shares[i] = low;
    status = status == PF_OK ? measure(own, shares, own->below) : status;
    shares[i] = centre;
    *slope = 0;
    for (int m = 0; m < own->search->metric_count; m++)
        if (own->weights[m] != 0)
            *slope += own->weights[m] * (own->above[m] - own->below[m]) / (high - low);
    return status;
}

static pf_status evaluate(void *self, double *shares, double *value, double *gradient,
                          double *curvature) { // NOLINT(readability-non-const-parameter)
    (void)curvature;
    Lagrangian *own = self;
    pf_status status = measure(own, shares, own->above);
    *value = lagrangian_of(own, own->above);
    for (int i = 0; status == PF_OK && i < own->search->decision->choices.count; i++)
        status = take_difference(own, shares, i, &gradient[i]);
    return status;
}

static double breach_of(const DecisionSearch *search, const double *metrics) {
    double breach = 0;
    for (int k = 0; k < search->decision->limits.count; k++) {
        const DecisionLimit *limit = &search->decision->limits.items[k];
        double own = excess(search, limit, metrics);
        breach = fmax(breach, limit->is_equality ? fabs(own) - MARGIN : own - ROUNDING);
    }
    return breach;
}

static pf_status descend(Lagrangian *own, Outcome *outcome) {
    const DecisionSearch *search = own->search;
    Objective objective = {
        search->decision->choices.count, search->lower, search->upper, false, own, evaluate};
    double former = INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        pf_status status = minimise(&objective, outcome->shares, TOLERANCE).status;
        status = status == PF_OK ? measure(own, outcome->shares, outcome->metrics) : status;
        if (status != PF_OK)
            return status;
        outcome->breach = breach_of(search, outcome->metrics);
        double unsettled = 0;
        for (int k = 0; k < search->decision->limits.count; k++) {
            double next = next_multiplier(own, k, outcome->metrics);
            unsettled = fmax(unsettled, fabs(next - own->multipliers[k]) / own->penalty);
            own->multipliers[k] = next;
        }
        if (unsettled < MARGIN)
            break;
        own->penalty *= unsettled > former / 4 ? PENALTY_GROWTH : 1;
        former = unsettled;
    }
    return PF_OK;
}

// What breaks the constraints less is better, and after that what has the better goal.
static bool is_better(const Decision *decision, const Outcome *own, const Outcome *other) {
    double gain = other->metrics[decision->goal] - own->metrics[decision->goal];
    return own->breach < other->breach || (own->breach == 0 && decision->goal_sign * gain > 0);
}

// PF_DONE if the move is no better, and is taken back.
static pf_status try_move(Lagrangian *own, Outcome *outcome, int i, double stride) {
    double former = outcome->shares[i];
    outcome->shares[i] = fmin(fmax(former + stride, 0), 1);
    pf_status status =
        outcome->shares[i] == former ? PF_DONE : measure(own, outcome->shares, own->above);
    Outcome moved = {.metrics = own->above, .breach = breach_of(own->search, own->above)};
    if (status == PF_OK && is_better(own->search->decision, &moved, outcome)) {
        array_copy(outcome->metrics, moved.metrics, own->search->metric_count);
        outcome->breach = moved.breach;
        return PF_OK;
    }
    outcome->shares[i] = former;
    return status == PF_OK || status == PF_ERROR_NUMERICS ? PF_DONE : status;
}

static pf_status search_by_compass(Lagrangian *own, Outcome *outcome) {
    double stride = FIRST_STRIDE;
    for (int sweep = 0; sweep < MOST_SWEEPS && stride > LAST_STRIDE; sweep++) {
        bool has_moved = false;
        for (int k = 0; k < 2 * own->search->decision->choices.count; k++) {
            pf_status status = try_move(own, outcome, k / 2, k % 2 ? stride : -stride);
            if (status != PF_OK && status != PF_DONE)
                return status;
            has_moved |= status == PF_OK;
        }
        stride /= has_moved ? 1 : 2;
    }
    return PF_OK;
}

// The compass starts where the Lagrangian ended, or if that is worse where it began.
static pf_status improve(Lagrangian *own, Outcome *outcome, Arena *arena) {
    const DecisionSearch *search = own->search;
    int size = search->decision->choices.count;
    Outcome end = {arena_copy(arena, outcome->shares, size, sizeof(double)),
                   array_new(arena, search->metric_count), INFINITY, NULL};
    pf_status status = arena->failed ? PF_ERROR_MEMORY : descend(own, &end);
    outcome->breach = breach_of(search, outcome->metrics);
    if (status == PF_OK && is_better(search->decision, &end, outcome)) {
        array_copy(outcome->shares, end.shares, size);
        array_copy(outcome->metrics, end.metrics, search->metric_count);
        outcome->breach = end.breach;
    }
    return status == PF_OK || status == PF_ERROR_NUMERICS ? search_by_compass(own, outcome)
                                                          : status;
}

// Until the scales are known, a task only measures its start.
static pf_status visit_start(void *context, int index) {
    const DecisionSearch *search = context;
    Outcome *outcome = &search->outcomes[index];
    Arena arena = {0};
    Lagrangian own = {search,
                      .log = log_new(),
                      FIRST_PENALTY,
                      array_new(&arena, search->decision->limits.count),
                      array_new(&arena, search->metric_count),
                      array_new(&arena, search->metric_count),
                      array_new(&arena, search->metric_count)};
    pf_status status = !own.log || arena.failed ? PF_ERROR_MEMORY
                       : outcome->cause         ? PF_OK
                       : search->scales         ? improve(&own, outcome, &arena)
                                                : measure(&own, outcome->shares, outcome->metrics);
    if (status == PF_ERROR_NUMERICS)
        outcome->cause = failures_keep_cause(own.log);
    if (status != PF_OK)
        outcome->breach = INFINITY;
    lane_cache_clear(&own.cache);
    log_free(own.log);
    arena_free(&arena);
    return status == PF_ERROR_NUMERICS ? PF_OK : status;
}

static pf_status run_starts(DecisionSearch *search, Arena *arena) {
    int size = search->decision->choices.count, count = (int)search->design.count;
    double *scales = array_new(arena, search->metric_count);
    for (int s = 0; search->outcomes && s < count; s++) {
        Outcome *outcome = &search->outcomes[s];
        *outcome = (Outcome){array_new(arena, size), array_new(arena, search->metric_count),
                             INFINITY, NULL};
        for (int i = 0; outcome->shares && i < size; i++)
            outcome->shares[i] = sample_coordinate(&search->design, s, i);
    }
    if (arena->failed)
        return PF_ERROR_MEMORY;
    array_fill(search->upper, 1, size);
    pf_status status = tasks_run(search->tasks, visit_start, search, count);
    for (int m = 0; m < search->metric_count; m++) {
        double least = INFINITY, most = 0;
        for (int s = 0; s < count; s++) {
            double own = search->outcomes[s].cause ? NAN : fabs(search->outcomes[s].metrics[m]);
            least = fmin(least, own);
            most = fmax(most, own);
        }
        scales[m] = most > 0 ? fmax(least, most / count) : 1;
    }
    search->scales = scales;
    return status == PF_OK ? tasks_run(search->tasks, visit_start, search, count) : status;
}

// ---- The result

static const Outcome *choose_best(const DecisionSearch *search) {
    const Outcome *best = search->outcomes;
    for (const Outcome *own = best + 1; own < search->outcomes + search->design.count; own++)
        best = is_better(search->decision, own, best) ? own : best;
    return best;
}

static void report_none_allowed(const DecisionSearch *search, const Outcome *nearest, Log *log) {
    const Decision *decision = search->decision;
    const DecisionLimit *worst = decision->limits.items;
    for (const DecisionLimit *own = worst; own < decision->limits.items + decision->limits.count;
         own++)
        if (own->is_equality ||
            excess(search, own, nearest->metrics) > excess(search, worst, nearest->metrics))
            worst = own;
    log_error(log, worst->written.at, "no choice is allowed: none was found with %s",
              worst->written.text);
    log_help(log, "the nearest gave %s; loosen the constraints, or widen 'choose'",
             number_text(nearest->metrics[worst->metric]).text);
}

static pf_status conclude(const DecisionSearch *search, pf_format format, Out *out, Log *log) {
    const Outcome *best = choose_best(search);
    int count = (int)search->design.count, failed = 0;
    char **causes = NEW_ARRAY(&out->arena, char *, count);
    for (int s = 0; causes && s < count; s++)
        failed += (causes[s] = search->outcomes[s].cause) != NULL;
    if (!causes)
        return PF_ERROR_MEMORY;
    if (failed > 0 && failed < count)
        log_inform(log, "the model failed at %d of the %d starts", failed, count);
    if (isinf(best->breach))
        failures_report(causes, count, (Location){0}, log);
    else if (best->breach > 0)
        report_none_allowed(search, best, log);
    else
        decision_write(search->decision, best->shares, best->metrics, format, out);
    return best->breach > 0 ? PF_ERROR_NUMERICS : PF_OK;
}

void decision_optimise(const Decision *decision, Tasks *tasks, int starts, uint64_t seed,
                       pf_format format, Out *out, Log *log) {
    Arena *arena = &out->arena;
    starts = starts > 0 ? starts : DEFAULT_STARTS;
    DecisionSearch search = {decision,
                             .tasks = tasks,
                             .design = {SAMPLE_LATIN, (uint32_t)starts, seed, NULL},
                             .metric_count = decision->study.overrides.metrics.count,
                             .lower = array_new(arena, decision->choices.count),
                             .upper = array_new(arena, decision->choices.count),
                             .outcomes = NEW_ARRAY(arena, Outcome, starts)};
    pf_status status = decision_runs_init(&search.runs, decision, arena, log);
    if (status == PF_OK)
        status = run_starts(&search, arena);
    if (status == PF_OK)
        status = conclude(&search, format, out, log);
    if (status != PF_OK)
        out_fail(out, status);
    for (int s = 0; search.outcomes && s < starts; s++)
        free(search.outcomes[s].cause);
    decision_runs_free(&search.runs);
}
