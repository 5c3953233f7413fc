#include "simulate/metric_tracker.h"

#include "ode/label.h"

#include <math.h>

// A curve that is all rounding noise never fits, so the splitting has to end somewhere.
enum { SPLITS_PER_STEP = 64, SPLITS_PER_RUN = 100000 };

static const double PEAK_SHARE = 1e-7; // below this, a curve's detail may be only rounding

static const Metric *metric_of(const Gauges *gauges, int i) {
    return &gauges->dynamics->kernel->system->metrics.items[i];
}

static double first_result(MetricKind kind) {
    if (kind == METRIC_MIN || kind == METRIC_MAX)
        return kind == METRIC_MIN ? INFINITY : -INFINITY;
    return kind == METRIC_FIRST ? NAN : 0;
}

bool gauges_init(Gauges *gauges, Dynamics *dynamics, Arena *arena, Log *log) {
    int count = dynamics->kernel->system->metrics.count;
    *gauges = (Gauges){dynamics, log, NEW_ARRAY(arena, Gauge, count), count, .sampled_until = NAN};
    for (int i = 0; gauges->items && i < count; i++) {
        MetricKind kind = metric_of(gauges, i)->kind;
        gauges->items[i] = (Gauge){.result = first_result(kind), .is_open = kind != METRIC_FINAL};
        gauges->open_count += gauges->items[i].is_open;
    }
    return gauges->items != NULL;
}

static pf_status check_finite(const Gauges *gauges, int i, double time) {
    const Metric *metric = metric_of(gauges, i);
    double value = gauges->dynamics->machine.values[metric->slot];
    if (isfinite(value))
        return PF_OK;
    Word name = metric->quantity->member->name;
    log_error(gauges->log, name.at, "at time %s the metric '%s' is %s", number_text(time).text,
              name.text, label_fault(value));
    log_help(gauges->log, "look for a division by 0, which ratio(a, b) allows, or the log of 0");
    return PF_ERROR_NUMERICS;
}

static void close_gauge(Gauges *gauges, Gauge *gauge, double result) {
    gauge->result = result;
    gauge->is_open = false;
    gauges->open_count--;
}

static void take_extreme(Gauge *gauge, MetricKind kind, double value) {
    if (kind == METRIC_MIN ? value < gauge->result : value > gauge->result)
        gauge->result = value;
}

pf_status gauges_hold(Gauges *gauges, double time, double duration) {
    gauges->sampled_until = NAN;
    for (int i = 0; i < gauges->count; i++) {
        Gauge *gauge = &gauges->items[i];
        MetricKind kind = metric_of(gauges, i)->kind;
        double value = gauges->dynamics->machine.values[metric_of(gauges, i)->slot];
        if (!gauge->is_open)
            continue;
        if (check_finite(gauges, i, time) != PF_OK)
            return PF_ERROR_NUMERICS;
        if (kind == METRIC_MIN || kind == METRIC_MAX)
            take_extreme(gauge, kind, value);
        else if (kind != METRIC_FIRST)
            gauge->result += value * duration;
        else if (value != 0)
            close_gauge(gauges, gauge, time);
    }
    return PF_OK;
}

// ---- Within a step, each curve is cut into stretches on which a quartic fits it

typedef struct {
    double from, to;
} Interval;

static double time_at(Interval stretch, double x) {
    return x == 1 ? stretch.to : stretch.from + (x + 1) / 2 * (stretch.to - stretch.from);
}

static pf_status sample(Gauges *gauges, Solver *solver, double time, int point) {
    const double *values = gauges->dynamics->machine.values;
    dynamics_observe(gauges->dynamics, time, solver_state_at(solver, time), NEEDED_BY_METRICS);
    for (int i = 0; i < gauges->count; i++) {
        Gauge *gauge = &gauges->items[i];
        gauge->samples[point] = values[metric_of(gauges, i)->curve];
        gauge->conditions[point] = values[metric_of(gauges, i)->slot];
        if (gauge->is_open && !isfinite(gauge->conditions[point]))
            return check_finite(gauges, i, time);
    }
    return PF_OK;
}

static pf_status sample_stretch(Gauges *gauges, Solver *solver, Interval stretch) {
    bool goes_on = stretch.from == gauges->sampled_until;
    for (int i = 0; goes_on && i < gauges->count; i++) {
        Gauge *gauge = &gauges->items[i];
        gauge->samples[0] = gauge->samples[QUARTIC_POINTS - 1];
        gauge->conditions[0] = gauge->conditions[QUARTIC_POINTS - 1];
    }
    pf_status status = PF_OK;
    for (int point = goes_on; status == PF_OK && point < QUARTIC_POINTS; point++)
        status = sample(gauges, solver, time_at(stretch, QUARTIC_NODES[point]), point);
    gauges->sampled_until = stretch.to;
    return status;
}

// The terms of a smooth curve fall off so fast that with these two small, the rest are below rtol.
// Only an extreme needs to be right in relative terms however small the curve has become.
static bool fit(Gauge *gauge, MetricKind kind, double root_of_rtol) {
    gauge->fit = quartic_fit(gauge->samples);
    const double *terms = gauge->fit.terms;
    double size = fabs(terms[0]) + fabs(terms[1]) + fabs(terms[2]);
    gauge->peak = size > gauge->peak ? size : gauge->peak;
    if (kind != METRIC_MIN || terms[0] <= fabs(terms[1]))
        size += PEAK_SHARE * gauge->peak;
    double allowed = root_of_rtol * size + TOLERANCE_DEPTH;
    return !(fabs(terms[3]) > allowed || fabs(terms[4]) > allowed / 50);
}

static void warn_of_blur(Gauges *gauges, int i, double time) {
    Word name = metric_of(gauges, i)->quantity->member->name;
    if (gauges->items[i].is_blurred)
        return;
    gauges->items[i].is_blurred = true;
    log_warning(gauges->log, name.at,
                "at time %s the metric '%s' changes too erratically to be followed exactly",
                number_text(time).text, name.text);
    log_help(gauges->log, "it may be the difference of two things that are all but equal");
}

static bool needs_split(Gauges *gauges, Interval stretch) {
    const RunSettings *settings = gauges->dynamics->settings;
    bool is_brief = stretch.to - stretch.from < settings->rtol * (settings->stop - settings->start);
    double root_of_rtol = sqrt(settings->rtol);
    for (int i = 0; i < gauges->count; i++) {
        if (!gauges->items[i].is_open ||
            fit(&gauges->items[i], metric_of(gauges, i)->kind, root_of_rtol) || is_brief)
            continue;
        if (gauges->splits_left >= 1)
            return true;
        warn_of_blur(gauges, i, stretch.from);
    }
    return false;
}

// The condition may also hold only briefly, between two samples.
static void take_first(Gauges *gauges, Gauge *gauge, Interval stretch) {
    int point = 0;
    while (point < QUARTIC_POINTS && gauge->conditions[point] == 0)
        point++;
    double holds = point < QUARTIC_POINTS ? QUARTIC_NODES[point] : quartic_peak(&gauge->fit, 1);
    if (point == QUARTIC_POINTS && (fabs(holds) == 1 || !(quartic_at(&gauge->fit, holds) > 0)))
        return;
    double turns = point == 0 ? -1 : quartic_rise(&gauge->fit, -1, holds);
    close_gauge(gauges, gauge, time_at(stretch, turns));
}

static void take_stretch(Gauges *gauges, Gauge *gauge, MetricKind kind, Interval stretch) {
    if (kind == METRIC_FIRST) {
        take_first(gauges, gauge, stretch);
    } else if (kind == METRIC_MIN || kind == METRIC_MAX) {
        double x = quartic_peak(&gauge->fit, kind == METRIC_MIN ? -1 : 1);
        take_extreme(gauge, kind,
                     x == 1    ? gauge->samples[QUARTIC_POINTS - 1]
                     : x == -1 ? gauge->samples[0]
                               : quartic_at(&gauge->fit, x));
    } else {
        gauge->result += quartic_mean(&gauge->fit) * (stretch.to - stretch.from);
    }
}

static pf_status follow_stretch(Gauges *gauges, Solver *solver, Interval stretch) {
    pf_status status = sample_stretch(gauges, solver, stretch);
    if (status == PF_OK && needs_split(gauges, stretch)) {
        double middle = time_at(stretch, 0);
        gauges->splits_left--;
        status = follow_stretch(gauges, solver, (Interval){stretch.from, middle});
        return status == PF_OK ? follow_stretch(gauges, solver, (Interval){middle, stretch.to})
                               : status;
    }
    for (int i = 0; status == PF_OK && i < gauges->count; i++)
        if (gauges->items[i].is_open)
            take_stretch(gauges, &gauges->items[i], metric_of(gauges, i)->kind, stretch);
    return status;
}

pf_status gauges_follow(Gauges *gauges, Solver *solver, double from, double to) {
    const RunSettings *settings = gauges->dynamics->settings;
    if (gauges->open_count == 0 || to <= from)
        return PF_OK;
    gauges->splits_left =
        SPLITS_PER_STEP + SPLITS_PER_RUN * (to - from) / (settings->stop - settings->start);
    return follow_stretch(gauges, solver, (Interval){from, to});
}

pf_status gauges_close(Gauges *gauges, const double *state) {
    const RunSettings *settings = gauges->dynamics->settings;
    double span = settings->stop - settings->start;
    if (gauges->count > 0)
        dynamics_glance(gauges->dynamics, settings->stop, state);
    pf_status status = gauges_hold(gauges, settings->stop, 0);
    for (int i = 0; status == PF_OK && i < gauges->count; i++) {
        const Metric *metric = metric_of(gauges, i);
        if (metric->kind == METRIC_FINAL || (metric->kind == METRIC_MEAN && span == 0)) {
            gauges->items[i].result = gauges->dynamics->machine.values[metric->slot];
            status = check_finite(gauges, i, settings->stop);
        } else if (metric->kind == METRIC_MEAN) {
            gauges->items[i].result /= span;
        }
    }
    return status;
}
