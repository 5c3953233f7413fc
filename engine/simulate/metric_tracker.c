#include "simulate/metric_tracker.h"

#include "ode/label.h"

#include <math.h>

// A curve that is all rounding noise never fits, so the splitting has to end somewhere.
enum { SPLITS_PER_STEP = 64, SPLITS_PER_RUN = 100000 };

static const double PEAK_SHARE = 1e-7; // of a curve's peak: below it, detail may be only rounding

static const Metric *metric_of(const MetricTracker *tracker, int i) {
    return &tracker->dynamics->kernel->system->metrics.items[i];
}

static double first_result(MetricKind kind) {
    if (kind == METRIC_MIN || kind == METRIC_MAX)
        return kind == METRIC_MIN ? INFINITY : -INFINITY;
    return kind == METRIC_FIRST ? NAN : 0;
}

bool metric_tracker_init(MetricTracker *tracker, Dynamics *dynamics, Arena *arena, Log *log) {
    int count = dynamics->kernel->system->metrics.count;
    *tracker =
        (MetricTracker){dynamics, dynamics->settings,  log, NEW_ARRAY(arena, MetricState, count),
                        count,    .sampled_until = NAN};
    for (int i = 0; tracker->items && i < count; i++) {
        MetricKind kind = metric_of(tracker, i)->kind;
        tracker->items[i] =
            (MetricState){.result = first_result(kind), .is_open = kind != METRIC_FINAL};
        tracker->open_count += tracker->items[i].is_open;
    }
    return tracker->items != NULL;
}

static pf_status check_finite(const MetricTracker *tracker, int i, double time) {
    const Metric *metric = metric_of(tracker, i);
    double value = tracker->dynamics->evaluator.values[metric->slot];
    if (isfinite(value))
        return PF_OK;
    Word name = metric->quantity->member->name;
    log_error(tracker->log, name.at, "at time %s the metric '%s' is %s", number_text(time).text,
              name.text, label_fault(value));
    log_help(tracker->log, "look for a division by 0, which ratio(a, b) allows, or the log of 0");
    return PF_ERROR_NUMERICS;
}

static void close_track(MetricTracker *tracker, MetricState *state, double result) {
    state->result = result;
    state->is_open = false;
    tracker->open_count--;
}

static void take_extreme(MetricState *state, MetricKind kind, double value) {
    if (kind == METRIC_MIN ? value < state->result : value > state->result)
        state->result = value;
}

static pf_status hold(MetricTracker *tracker, double time, double duration) {
    tracker->sampled_until = NAN;
    for (int i = 0; i < tracker->count; i++) {
        MetricState *state = &tracker->items[i];
        MetricKind kind = metric_of(tracker, i)->kind;
        double value = tracker->dynamics->evaluator.values[metric_of(tracker, i)->slot];
        if (!state->is_open)
            continue;
        if (check_finite(tracker, i, time) != PF_OK)
            return PF_ERROR_NUMERICS;
        if (kind == METRIC_MIN || kind == METRIC_MAX)
            take_extreme(state, kind, value);
        else if (kind != METRIC_FIRST)
            state->result += value * duration;
        else if (value != 0)
            close_track(tracker, state, time);
    }
    return PF_OK;
}

static pf_status hold_from(MetricTracker *tracker, double time) {
    for (int i = 0; i < tracker->count; i++) {
        MetricState *state = &tracker->items[i];
        const Metric *metric = metric_of(tracker, i);
        if (metric->kind == METRIC_MEAN || metric->kind == METRIC_INTEGRAL)
            state->result += state->held * (time - tracker->held_since);
        state->held = tracker->dynamics->evaluator.values[metric->slot];
    }
    tracker->held_since = time;
    return hold(tracker, time, 0);
}

bool metric_tracker_take_jump(MetricTracker *tracker, double time) {
    for (int i = 0; i < tracker->count; i++)
        if (tracker->items[i].is_open &&
            !isfinite(tracker->dynamics->evaluator.values[metric_of(tracker, i)->slot]))
            return false;
    return tracker->open_count == 0 || hold_from(tracker, time) == PF_OK;
}

pf_status metric_tracker_pass_break(MetricTracker *tracker, double time) {
    const RunSettings *settings = tracker->settings;
    if (tracker->is_stepwise)
        return hold_from(tracker, time);
    return hold(tracker, time,
                tracker->dynamics->is_discrete ? fmin(settings->dt, settings->stop - time) : 0);
}

// ---- Within a step, each curve is cut into segments on which a quartic fits it

typedef struct {
    double from, to;
} Interval;

static double time_at(Interval segment, double x) {
    return x == 1 ? segment.to : segment.from + (x + 1) / 2 * (segment.to - segment.from);
}

static pf_status sample(MetricTracker *tracker, const DenseOutput *step, double time, int point) {
    const double *values = tracker->dynamics->evaluator.values;
    dynamics_observe(tracker->dynamics, time, dense_output_at(step, time), NEEDED_BY_METRICS);
    for (int i = 0; i < tracker->count; i++) {
        MetricState *state = &tracker->items[i];
        state->samples[point] = values[metric_of(tracker, i)->curve];
        state->conditions[point] = values[metric_of(tracker, i)->slot];
        if (state->is_open && !isfinite(state->conditions[point]))
            return check_finite(tracker, i, time);
    }
    return PF_OK;
}

static pf_status sample_segment(MetricTracker *tracker, const DenseOutput *step, Interval segment) {
    bool goes_on = segment.from == tracker->sampled_until;
    for (int i = 0; goes_on && i < tracker->count; i++) {
        MetricState *state = &tracker->items[i];
        state->samples[0] = state->samples[QUARTIC_POINTS - 1];
        state->conditions[0] = state->conditions[QUARTIC_POINTS - 1];
    }
    pf_status status = PF_OK;
    for (int point = goes_on; status == PF_OK && point < QUARTIC_POINTS; point++)
        status = sample(tracker, step, time_at(segment, QUARTIC_NODES[point]), point);
    tracker->sampled_until = segment.to;
    return status;
}

// The terms of a smooth curve fall off so fast that with these two small, the rest are below rtol.
// Only an extreme needs to be right in relative terms however small the curve has become.
static bool fit(MetricState *state, MetricKind kind, double root_of_rtol) {
    state->fit = quartic_fit(state->samples);
    const double *terms = state->fit.terms;
    double size = fabs(terms[0]) + fabs(terms[1]) + fabs(terms[2]);
    state->peak = size > state->peak ? size : state->peak;
    if (kind != METRIC_MIN || terms[0] <= fabs(terms[1]))
        size += PEAK_SHARE * state->peak;
    double allowed = root_of_rtol * size + UNDERFLOW_LIMIT;
    return !(fabs(terms[3]) > allowed || fabs(terms[4]) > allowed / 50);
}

static void warn_of_noise(MetricTracker *tracker, int i, double time) {
    Word name = metric_of(tracker, i)->quantity->member->name;
    if (tracker->items[i].has_warned)
        return;
    tracker->items[i].has_warned = true;
    log_warning(tracker->log, name.at,
                "at time %s the metric '%s' changes too erratically to be followed exactly",
                number_text(time).text, name.text);
    log_help(tracker->log, "it may be the difference of two things that are all but equal");
}

static bool needs_split(MetricTracker *tracker, Interval segment) {
    const RunSettings *settings = tracker->settings;
    bool is_brief = segment.to - segment.from < settings->rtol * (settings->stop - settings->start);
    double root_of_rtol = sqrt(settings->rtol);
    for (int i = 0; i < tracker->count; i++) {
        if (!tracker->items[i].is_open ||
            fit(&tracker->items[i], metric_of(tracker, i)->kind, root_of_rtol) || is_brief)
            continue;
        if (tracker->splits_left >= 1)
            return true;
        warn_of_noise(tracker, i, segment.from);
    }
    return false;
}

static bool holds_at(MetricTracker *tracker, int i, const DenseOutput *step, double time) {
    dynamics_observe(tracker->dynamics, time, dense_output_at(step, time), NEEDED_BY_METRICS);
    return tracker->dynamics->evaluator.values[metric_of(tracker, i)->slot] != 0;
}

// The condition may also hold only briefly, between two samples. The fit alone is no proof of that,
// since it overshoots where a margin rises to exactly 0 and stays there.
static void take_first(MetricTracker *tracker, int i, const DenseOutput *step, Interval segment) {
    MetricState *state = &tracker->items[i];
    int point = 0;
    while (point < QUARTIC_POINTS && state->conditions[point] == 0)
        point++;
    double holds = point < QUARTIC_POINTS ? QUARTIC_NODES[point] : quartic_peak(&state->fit, 1);
    if (point == QUARTIC_POINTS && (fabs(holds) == 1 || !(quartic_at(&state->fit, holds) > 0) ||
                                    !holds_at(tracker, i, step, time_at(segment, holds))))
        return;
    double turns = point == 0 ? -1 : quartic_rise(&state->fit, -1, holds);
    close_track(tracker, state, time_at(segment, turns));
}

static void take_segment(MetricTracker *tracker, int i, const DenseOutput *step, Interval segment) {
    MetricState *state = &tracker->items[i];
    MetricKind kind = metric_of(tracker, i)->kind;
    if (kind == METRIC_FIRST) {
        take_first(tracker, i, step, segment);
    } else if (kind == METRIC_MIN || kind == METRIC_MAX) {
        double x = quartic_peak(&state->fit, kind == METRIC_MIN ? -1 : 1);
        take_extreme(state, kind,
                     x == 1    ? state->samples[QUARTIC_POINTS - 1]
                     : x == -1 ? state->samples[0]
                               : quartic_at(&state->fit, x));
    } else {
        state->result += quartic_mean(&state->fit) * (segment.to - segment.from);
    }
}

static pf_status follow_segment(MetricTracker *tracker, const DenseOutput *step, Interval segment) {
    pf_status status = sample_segment(tracker, step, segment);
    if (status == PF_OK && needs_split(tracker, segment)) {
        double middle = time_at(segment, 0);
        tracker->splits_left--;
        status = follow_segment(tracker, step, (Interval){segment.from, middle});
        return status == PF_OK ? follow_segment(tracker, step, (Interval){middle, segment.to})
                               : status;
    }
    for (int i = 0; status == PF_OK && i < tracker->count; i++)
        if (tracker->items[i].is_open)
            take_segment(tracker, i, step, segment);
    return status;
}

pf_status metric_tracker_follow(MetricTracker *tracker, const DenseOutput *step, double until) {
    const RunSettings *settings = tracker->settings;
    if (tracker->open_count == 0 || tracker->dynamics->is_discrete || until <= step->from)
        return PF_OK;
    tracker->splits_left = SPLITS_PER_STEP + SPLITS_PER_RUN * (until - step->from) /
                                                 (settings->stop - settings->start);
    return follow_segment(tracker, step, (Interval){step->from, until});
}

pf_status metric_tracker_close(MetricTracker *tracker, const double *state) {
    const RunSettings *settings = tracker->settings;
    double span = settings->stop - settings->start;
    if (tracker->count > 0)
        dynamics_evaluate_outputs(tracker->dynamics, settings->stop, state);
    pf_status status = tracker->is_stepwise ? hold_from(tracker, settings->stop)
                                            : hold(tracker, settings->stop, 0);
    for (int i = 0; status == PF_OK && i < tracker->count; i++) {
        const Metric *metric = metric_of(tracker, i);
        if (metric->kind == METRIC_FINAL || (metric->kind == METRIC_MEAN && span == 0)) {
            tracker->items[i].result = tracker->dynamics->evaluator.values[metric->slot];
            status = check_finite(tracker, i, settings->stop);
        } else if (metric->kind == METRIC_MEAN) {
            tracker->items[i].result /= span;
        } else if (metric->is_ever) {
            tracker->items[i].result = !isnan(tracker->items[i].result);
        }
    }
    return status;
}
