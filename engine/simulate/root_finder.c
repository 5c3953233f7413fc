#include "simulate/root_finder.h"

#include "ode/failure.h"
#include "ode/label.h"

#include <math.h>

enum {
    MOST_HALVINGS = 1000, // of the stride in one step: what is all noise never looks smooth
    MOST_SECANTS = 30,    // before bisection takes over
    CHATTER_CROSSINGS = 1000,
};

static const double CHATTER_SHARE = 1e-5; // of the run, within which that many are chatter
static const double FINEST_SHARE = 1e-18; // of the run: times near zero are told apart no further
static const double AT_THE_EDGE = 1e-9;   // of a root function's distance at its other readings
static const double FIRST_STRIDE = 1e-7;  // of the run, where no step suggests one
static const double STRIDE_GROWTH = 1.9;  // not 2, so as not to lock on a period

bool root_finder_init(RootFinder *finder, Dynamics *dynamics, RootSet set, Log *log, Arena *arena) {
    *finder =
        (RootFinder){.span = dynamics->settings->stop - dynamics->settings->start, .log = log};
    if (!root_functions_init(&finder->roots, dynamics, set, arena))
        return false;
    if (finder->roots.count == 0)
        return true;
    RootValues *readings[] = {&finder->behind, &finder->middle, &finder->ahead, &finder->trial,
                              &finder->found};
    for (int i = 0; i < COUNT_OF(readings); i++)
        root_functions_new_values(&finder->roots, readings[i], arena);
    finder->streaks = NEW_ARRAY(arena, int, finder->roots.count);
    finder->streak_starts = NEW_ARRAY(arena, double, finder->roots.count);
    return !arena->failed;
}

void root_finder_restart(RootFinder *finder, double time, const double *state) {
    if (finder->roots.count == 0)
        return;
    root_functions_arm(&finder->roots, time, state);
    root_functions_evaluate(&finder->roots, time, state, &finder->behind);
}

static void swap(RootValues *a, RootValues *b) {
    RootValues kept = *a;
    *a = *b;
    *b = kept;
}

static void read_at(RootFinder *finder, const DenseOutput *step, double time, RootValues *reading) {
    root_functions_evaluate(&finder->roots, time, dense_output_at(step, time), reading);
}

static double resolution(const RootFinder *finder, double time) {
    return fmax(nextafter(fabs(time), INFINITY) - fabs(time), FINEST_SHARE * finder->span);
}

// How far from `ahead` to `found` the first root function crosses, if all are straight. `bias`
// weighs the near end against the far one, as in the Illinois method (Dowell and Jarratt 1971).
static double secant_fraction(const RootFinder *finder, double bias) {
    const RootFunctions *roots = &finder->roots;
    double first = INFINITY;
    for (int i = 0; i < roots->count; i++) {
        if (!finder->found.crossed[i])
            continue;
        double near = finder->ahead.values[i], far = finder->found.values[i];
        double edge = far >= roots->high[i] ? roots->high[i] : roots->low[i];
        double fraction = bias * (edge - near) / (bias * (edge - near) + far - edge);
        first = fmin(first, fraction >= 0 && fraction <= 1 && far != edge ? fraction : 0.5);
    }
    return first;
}

// Closes in until `ahead`, before the jump, and `found`, past it, are neighbouring times.
static void close_in(RootFinder *finder, const DenseOutput *step) {
    double bias = 1, nudge = resolution(finder, finder->found.time);
    for (int round = 0, side = 0;; round++) {
        double low = finder->ahead.time, high = finder->found.time, time = low + (high - low) / 2;
        if (time <= low || time >= high || high - low <= FINEST_SHARE * finder->span)
            return;
        if (round < MOST_SECANTS && high - low > 4 * nudge) {
            double secant = low + (high - low) * secant_fraction(finder, bias);
            time = fmax(low + nudge, fmin(high - nudge, secant));
            nudge *= time == secant ? 1 : 4;
        }
        read_at(finder, step, time, &finder->trial);
        int moved = finder->trial.any_crossed ? 1 : -1;
        bias = moved != side ? 1 : moved > 0 ? bias / 2 : bias * 2;
        side = moved;
        swap(&finder->trial, moved > 0 ? &finder->found : &finder->ahead);
    }
}

// `ahead` has crossed. Moves it back to just before the jump, and keeps the jump in `found`.
static void bracket(RootFinder *finder, const DenseOutput *step) {
    swap(&finder->ahead, &finder->found);
    finder->ahead.time = finder->behind.time;
    finder->ahead.any_crossed = false;
    for (int i = 0; i < finder->roots.count; i++)
        finder->ahead.values[i] = finder->behind.values[i];
    close_in(finder, step);
}

static double distance(const RootFunctions *roots, int i, double value) {
    double below = value - roots->low[i], above = roots->high[i] - value;
    return below < above ? below : above;
}

// A root function that is at the edge at one end has just crossed, or is just about to.
static bool may_hide_jump(const RootFinder *finder) {
    const RootFunctions *roots = &finder->roots;
    for (int i = 0; i < roots->count; i++) {
        double a = finder->behind.values[i], b = finder->middle.values[i],
               c = finder->ahead.values[i];
        double bend = fabs(a - 2 * b + c), inner = distance(roots, i, b);
        double outer = fmin(distance(roots, i, a), distance(roots, i, c));
        if (inner > 0 && (bend > inner || (bend > outer && outer > AT_THE_EDGE * inner)))
            return true;
    }
    return false;
}

bool root_finder_search(RootFinder *finder, const DenseOutput *step) {
    double end = step->to;
    bool is_found = false;
    if (finder->stride == 0)
        finder->stride = end - finder->behind.time;
    for (int halvings = 0; finder->roots.count > 0 && finder->behind.time < end;) {
        double from = finder->behind.time, least = 64 * resolution(finder, from);
        finder->stride = halvings < MOST_HALVINGS ? fmax(finder->stride, least) : end - from;
        read_at(finder, step, fmin(end, from + finder->stride), &finder->ahead);
        if (finder->ahead.any_crossed) {
            bracket(finder, step);
            end = finder->ahead.time;
            is_found = true;
        }
        double width = finder->ahead.time - from;
        read_at(finder, step, from + width / 2, &finder->middle);
        if (width > 2 * least && halvings < MOST_HALVINGS &&
            (finder->middle.any_crossed || may_hide_jump(finder))) {
            finder->stride = width / 2;
            halvings++;
        } else {
            finder->stride = fmax(finder->stride, STRIDE_GROWTH * width);
            swap(&finder->behind, &finder->ahead);
        }
    }
    return is_found;
}

static const double *no_state(void *self, double time) {
    (void)self, (void)time;
    return NULL;
}

bool root_finder_look_ahead(RootFinder *finder, double until) {
    if (finder->stride == 0)
        finder->stride = FIRST_STRIDE * finder->span;
    return finder->roots.count > 0 &&
           root_finder_search(finder, &(DenseOutput){.to = until, .at = no_state});
}

static int find_chatter(RootFinder *finder) {
    double time = finder->found.time;
    for (int i = 0; i < finder->roots.count; i++) {
        if (!finder->found.crossed[i])
            continue;
        if (finder->streaks[i] == 0 ||
            time - finder->streak_starts[i] > CHATTER_SHARE * finder->span) {
            finder->streak_starts[i] = time;
            finder->streaks[i] = 0;
        }
        if (++finder->streaks[i] == CHATTER_CROSSINGS)
            return i;
    }
    return NONE;
}

// `when: n == 5` can only fire if n is exactly 5 at some time that a double can hold.
static void warn_of_missed_equality(RootFinder *finder) {
    for (int i = 0, row; i < finder->roots.count && !finder->has_warned_of_equality; i++) {
        bool has_passed =
            finder->found.crossed[i] && finder->found.values[i] * finder->behind.values[i] < 0;
        const Switch *source = has_passed ? root_functions_source(&finder->roots, i, &row) : NULL;
        if (!source || source->test.op != OP_EQUAL ||
            source->origin->quantity->kind != MEMBER_EVENT)
            continue;
        finder->has_warned_of_equality = true;
        log_warning(finder->log, source->origin->at,
                    "at time %s the two sides of == pass each other without being exactly equal, "
                    "so '%s' does not fire",
                    number_text(finder->found.time).text,
                    label_instance((Instance){source->origin->quantity, NONE}).text);
        log_help(finder->log, "write >= or <= instead");
    }
}

pf_status root_finder_count_jump(RootFinder *finder, const double *state) {
    finder->jump_count++;
    warn_of_missed_equality(finder);
    int chattering = find_chatter(finder), row;
    if (chattering == NONE)
        return PF_OK;
    Evaluator *evaluator = &finder->roots.dynamics->evaluator;
    evaluator_set_state(evaluator, finder->found.time, state);
    const Switch *source = root_functions_source(&finder->roots, chattering, &row);
    return failure_chatter(evaluator, source, row, finder->log);
}

bool root_finder_has_new_jump(const RootFinder *finder) {
    for (int i = 0, row; i < finder->roots.count; i++) {
        if (!finder->found.crossed[i])
            continue;
        const Switch *source = root_functions_source(&finder->roots, i, &row);
        if (!source || source->test.kind != NODE_EPOCH)
            return true;
    }
    return false;
}
