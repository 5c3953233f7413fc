#include "simulate/delay_recorder.h"

#include "linalg/arrays.h"
#include "ode/failure.h"
#include "ode/times.h"

#include <math.h>

enum {
    MOST_SPLITS = 12,       // of one step, into segments
    SEGMENTS_PER_STEP = 16, // of the past, that one step may pass over
};

static const double LAG_SHARE = 0.9;          // of the shortest delay, in one step
static const double LEAST_MOVING_STEP = 1e-6; // of the run: a delay that varies may pass through 0
static const double PEAK_SHARE = 1e-6; // of a channel's peak: below it, detail may be only rounding
static const double LEAST_JUMP = 10;   // in tolerances

static const double AT_REST = 1e-3;   // of a step: a time that is read and moves less stands still
static const double SHORT_LAG = 1e-3; // of the run: steps may overlap a lag that is shorter
static const double MOST_GROWTH = 4, MOST_SHRINKAGE = 0.25; // of such steps, from one to the next

typedef struct Prediction {
    double then;   // NaN if the end of the step reads the history itself
    double change; // from the end of the step back to then
} Prediction;

// Copies the delays' inputs from the evaluator, to every `stride`th entry.
static void take_inputs(const DelayRecorder *recorder, double *out, int stride) {
    const Kernel *kernel = recorder->dynamics->kernel;
    const Evaluator *evaluator = &recorder->dynamics->evaluator;
    for (int i = 0; i < kernel->delays.count; i++) {
        const Delay *delay = &kernel->delays.items[i];
        for (int row = 0; row < delay->count; row++) {
            double input = evaluator->values[column_at(delay->input, row)];
            out[(size_t)(delay->channel + row) * stride] = input;
            evaluator->history.is_signed[delay->channel + row] |= input < 0;
        }
    }
}

static void set_horizon(const DelayRecorder *recorder, double time) {
    Dynamics *dynamics = recorder->dynamics;
    dynamics->evaluator.values[dynamics->kernel->horizon_slot] =
        dynamics->is_discrete ? INFINITY : time;
}

bool delay_recorder_init(DelayRecorder *recorder, Dynamics *dynamics, double *state, Arena *arena) {
    int count = dynamics->kernel->channel_count;
    double start = dynamics->settings->start;
    *recorder =
        (DelayRecorder){dynamics, dynamics->settings, count,
                        .latest_time = start - dynamics->settings->dt, .retry_step = INFINITY};
    if (count == 0)
        return true;
    recorder->samples = NEW_ARRAY(arena, double, (size_t)count *HISTORY_TERMS);
    recorder->latest = NEW_ARRAY(arena, double, count);
    recorder->peaks = NEW_ARRAY(arena, double, count);
    recorder->thens = NEW_ARRAY(arena, double, count);
    recorder->predictions = NEW_ARRAY(arena, Prediction, count);
    History *history = &dynamics->evaluator.history;
    if (arena->failed || !history_open(history, count, start))
        return false;
    for (int k = 0; k < HISTORY_TERMS; k++)
        for (int j = 0; j < HISTORY_TERMS; j++)
            recorder->cosines[k][j] = cos(M_PI * k * (j + 0.5) / HISTORY_TERMS);
    // The past is to have what an empty stock really gives, not what is asked of it.
    if (dynamics->limiter.count > 0)
        dynamics_update_modes(dynamics, start, state);
    dynamics_evaluate_outputs(dynamics, start, state);
    // A delay of whole steps must not miss the first step by rounding.
    history->is_stepped = dynamics->is_discrete;
    history->start -= dynamics->is_discrete ? HISTORY_SLACK * dynamics->settings->dt : 0;
    take_inputs(recorder, history->before, 1);
    set_horizon(recorder, start);
    return true;
}

// How far a step may go before it has passed several segments of the history at this lag.
static double detail_limit(const History *history, double then) {
    if (history->end == 0 || then < history->start)
        return INFINITY;
    int last = history_find(history, then) + SEGMENTS_PER_STEP;
    return last < history->end ? history->segments[last].to - then : INFINITY;
}

static double span_of(const DelayRecorder *recorder) {
    return recorder->settings->stop - recorder->settings->start;
}

// No step overlaps a lag until the latest jump has come round.
static double step_for_lag(const DelayRecorder *recorder, const Delay *delay, int row,
                           double time) {
    double lag = recorder->dynamics->evaluator.values[column_at(delay->lag, row)];
    double *latest_then = &recorder->thens[delay->channel + row];
    const History *history = &recorder->dynamics->evaluator.history;
    bool may_overlap =
        lag < SHORT_LAG * span_of(recorder) && history_epoch(history, time - lag) == history->epoch;
    double detail = detail_limit(history, time - lag);
    // A lag that grows as time does passes over nothing.
    if (fabs(time - lag - *latest_then) < AT_REST * recorder->reach)
        detail = fmax(detail, recorder->reach);
    *latest_then = time - lag;
    double limit = fmin(fmax(LAG_SHARE * lag, may_overlap ? recorder->reach : 0), detail);
    if (delay->lag_moves)
        return fmax(fmin(limit, recorder->retry_step), LEAST_MOVING_STEP * span_of(recorder));
    return lag > 0 ? limit : INFINITY;
}

double delay_recorder_max_step(DelayRecorder *recorder, double time, const double *state,
                               Log *log) {
    if (recorder->count == 0)
        return INFINITY;
    Dynamics *dynamics = recorder->dynamics;
    Evaluator *evaluator = &dynamics->evaluator;
    double longest = INFINITY;
    recorder->safe_step = INFINITY;
    recorder->longest_lag = 0;
    dynamics_observe(dynamics, time, state, NEEDED_BY_DELAYS);
    for (int i = 0; i < dynamics->kernel->delays.count; i++) {
        const Delay *delay = &dynamics->kernel->delays.items[i];
        for (int row = 0; row < (column_is_uniform(delay->lag) ? 1 : delay->count); row++) {
            double lag = evaluator->values[column_at(delay->lag, row)];
            if (!(lag >= 0)) {
                failure_in_delay(evaluator, delay, row, log);
                return NAN;
            }
            longest = fmin(longest, step_for_lag(recorder, delay, row, time));
            recorder->longest_lag = fmax(recorder->longest_lag, lag);
            if (delay->lag_moves || lag > 0)
                recorder->safe_step = fmin(recorder->safe_step, delay->lag_moves ? 0 : lag);
        }
    }
    if (recorder->safe_step > 0) // there is no telling how long a lag that varies may get
        history_forget_before(&evaluator->history, time - recorder->longest_lag);
    return fmax(longest, 4 * times_slack(recorder->settings, time));
}

// Turns one channel's samples into Chebyshev coefficients. True if the last of them are negligible.
static bool fit(DelayRecorder *recorder, int channel) {
    double *terms = recorder->samples + (size_t)channel * HISTORY_TERMS, samples[HISTORY_TERMS],
           size = 0;
    array_copy(samples, terms, HISTORY_TERMS);
    for (int k = 0; k < HISTORY_TERMS; k++) {
        size = fmax(size, fabs(samples[k]));
        terms[k] = 0;
        for (int j = 0; j < HISTORY_TERMS; j++)
            terms[k] += (k == 0 ? 1.0 : 2.0) / HISTORY_TERMS * recorder->cosines[k][j] * samples[j];
    }
    recorder->peaks[channel] = fmax(recorder->peaks[channel], size);
    double allowed = recorder->settings->rtol * fmax(size, PEAK_SHARE * recorder->peaks[channel]);
    return !(fabs(terms[HISTORY_TERMS - 2]) + fabs(terms[HISTORY_TERMS - 1]) >
             allowed + UNDERFLOW_LIMIT);
}

static bool append(DelayRecorder *recorder, double from, double to) {
    double *terms = history_append(&recorder->dynamics->evaluator.history, from, to);
    if (terms)
        array_copy(terms, recorder->samples, recorder->count * HISTORY_TERMS);
    set_horizon(recorder, to);
    return terms != NULL;
}

// The solver's steps suit the stocks, but what is delayed may have finer detail.
static bool record_segment(DelayRecorder *recorder, const DenseOutput *step, double from, double to,
                           int splits) {
    double middle = from + (to - from) / 2;
    for (int j = 0; j < HISTORY_TERMS; j++) {
        double time = middle + (to - middle) * recorder->cosines[1][j];
        dynamics_observe(recorder->dynamics, time, dense_output_at(step, time), NEEDED_BY_DELAYS);
        take_inputs(recorder, recorder->samples + j, HISTORY_TERMS);
    }
    bool fits = true;
    for (int channel = 0; channel < recorder->count; channel++)
        fits &= fit(recorder, channel);
    double resolution = times_slack(recorder->settings, to) / recorder->settings->rtol;
    if (fits || splits == MOST_SPLITS || to - from < resolution)
        return append(recorder, from, to);
    return record_segment(recorder, step, from, middle, splits + 1) &&
           record_segment(recorder, step, middle, to, splits + 1);
}

// Notes what the end of the step has read. False if that was all in the history.
static bool note_predictions(DelayRecorder *recorder, const DenseOutput *step, double until) {
    const Evaluator *evaluator = &recorder->dynamics->evaluator;
    dynamics_observe(recorder->dynamics, until, dense_output_at(step, until), NEEDED_BY_DELAYS);
    bool overlaps = false;
    for (int i = 0; i < evaluator->kernel->delays.count; i++) {
        const Delay *delay = &evaluator->kernel->delays.items[i];
        for (int row = 0, channel = delay->channel; row < delay->count; row++, channel++) {
            double then = until - evaluator->values[column_at(delay->lag, row)];
            overlaps |= then > step->from;
            recorder->predictions[channel] =
                (Prediction){then > step->from ? then : NAN,
                             history_change(&evaluator->history, channel, then, until)};
        }
    }
    return overlaps;
}

// The worst error of those predictions, in tolerances, once the step is recorded. What the
// rounding of the clock explains does not count, since no shorter step would lessen it.
static double prediction_error(const DelayRecorder *recorder, double until) {
    const History *history = &recorder->dynamics->evaluator.history;
    double worst = 0;
    for (int channel = 0; channel < recorder->count; channel++) {
        Prediction predicted = recorder->predictions[channel];
        double now = history_recall(history, channel, history->epoch, until);
        double then = history_recall(history, channel, history->epoch, predicted.then);
        double size = fmax(fmax(fabs(now), fabs(then)), PEAK_SHARE * recorder->peaks[channel]);
        double rounding = fabs(history_trend(history, channel, history->epoch, until)) *
                          times_slack(recorder->settings, until);
        worst = fmax(worst, (fabs(then - now - predicted.change) - rounding) /
                                (recorder->settings->rtol * size + UNDERFLOW_LIMIT));
    }
    return worst;
}

StepResult delay_recorder_follow(DelayRecorder *recorder, const DenseOutput *step, double until) {
    if (recorder->count == 0 || recorder->dynamics->is_discrete || until <= step->from)
        return STEP_TAKEN;
    double length = until - step->from;
    bool overlaps = length > recorder->safe_step && note_predictions(recorder, step, until);
    if (!record_segment(recorder, step, step->from, until, 0))
        return STEP_NO_MEMORY;
    double error = overlaps ? prediction_error(recorder, until) : 0;
    double growth = error > 0 ? 0.8 * pow(error, -1.0 / HISTORY_TERMS) : MOST_GROWTH;
    recorder->reach = length * fmax(MOST_SHRINKAGE, fmin(growth, MOST_GROWTH));
    recorder->retry_step = INFINITY;
    double least = fmax(4 * times_slack(recorder->settings, until),
                        recorder->safe_step > 0 ? 0 : LEAST_MOVING_STEP * span_of(recorder));
    if (error <= 1 || length <= MOST_GROWTH * least)
        return STEP_TAKEN;
    recorder->retry_step = recorder->reach;
    history_forget_from(&recorder->dynamics->evaluator.history, step->from);
    set_horizon(recorder, step->from);
    return STEP_FAILED;
}

static bool record_line(DelayRecorder *recorder, double to) {
    double from = recorder->latest_time;
    recorder->latest_time = to;
    if (recorder->dynamics->evaluator.history.end == 0)
        take_inputs(recorder, recorder->latest, 1);
    take_inputs(recorder, recorder->samples, HISTORY_TERMS);
    for (int channel = 0; channel < recorder->count; channel++) {
        double *terms = recorder->samples + (size_t)channel * HISTORY_TERMS, now = terms[0];
        terms[0] = recorder->latest[channel];
        terms[1] = recorder->latest[channel] = now;
    }
    return append(recorder, from, to);
}

void delay_recorder_before_break(DelayRecorder *recorder, double time, const double *state) {
    if (recorder->count == 0 || recorder->dynamics->is_discrete)
        return;
    dynamics_observe(recorder->dynamics, time, state, NEEDED_BY_DELAYS);
    take_inputs(recorder, recorder->latest, 1);
}

static bool has_jumped(const DelayRecorder *recorder) {
    take_inputs(recorder, recorder->samples, 1);
    for (int channel = 0; channel < recorder->count; channel++) {
        double size = fmax(fabs(recorder->latest[channel]), PEAK_SHARE * recorder->peaks[channel]);
        if (fabs(recorder->samples[channel] - recorder->latest[channel]) >
            LEAST_JUMP * recorder->settings->rtol * size)
            return true;
    }
    return false;
}

bool delay_recorder_after_break(DelayRecorder *recorder, double time, bool is_new) {
    if (recorder->count > 0 && recorder->dynamics->is_discrete)
        return record_line(recorder, time);
    if (recorder->count > 0 && (is_new || has_jumped(recorder)))
        history_break(&recorder->dynamics->evaluator.history);
    return true;
}
