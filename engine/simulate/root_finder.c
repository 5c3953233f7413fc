#include "simulate/root_finder.h"

#include <math.h>

enum {
    MOST_HALVINGS = 1000, // of the stride in one step: a guard that is all noise never looks smooth
    MOST_SECANTS = 30,
    CHATTER_CROSSINGS = 1000,
};

static const double CHATTER_SHARE =
    1e-5; // of the run, within which that many crossings are chatter
static const double FINEST_SHARE = 1e-18; // of the run: times near zero are told apart no further
static const double AT_THE_EDGE = 1e-9;   // of a guard's distance at its other readings

bool jumps_init(Jumps *jumps, Dynamics *dynamics, Arena *arena) {
    *jumps = (Jumps){0};
    if (!guards_init(&jumps->guards, dynamics, arena))
        return false;
    Reading *readings[] = {&jumps->behind, &jumps->middle, &jumps->ahead, &jumps->trial,
                           &jumps->found};
    for (int i = 0; i < COUNT_OF(readings); i++)
        guards_new_reading(&jumps->guards, readings[i], arena);
    jumps->streaks = NEW_ARRAY(arena, int, jumps->guards.count);
    jumps->streak_starts = NEW_ARRAY(arena, double, jumps->guards.count);
    return !arena->failed;
}

void jumps_restart(Jumps *jumps, double time, const double *state) {
    if (jumps->guards.count == 0)
        return;
    guards_arm(&jumps->guards);
    guards_read(&jumps->guards, time, state, &jumps->behind);
}

static void swap(Reading *a, Reading *b) {
    Reading kept = *a;
    *a = *b;
    *b = kept;
}

static void read_at(Jumps *jumps, Solver *solver, double time, Reading *reading) {
    guards_read(&jumps->guards, time, solver_state_at(solver, time), reading);
}

static double span_of(const Jumps *jumps) {
    return jumps->guards.dynamics->settings->stop - jumps->guards.dynamics->settings->start;
}

static double resolution(const Jumps *jumps, double time) {
    return fmax(nextafter(fabs(time), INFINITY) - fabs(time), FINEST_SHARE * span_of(jumps));
}

// How far from `ahead` to `found` the first guard crosses, if all are straight. `bias` weighs the
// near end against the far one, as in the Illinois method.
static double secant_fraction(const Jumps *jumps, double bias) {
    const Guards *guards = &jumps->guards;
    double first = INFINITY;
    for (int i = 0; i < guards->count; i++) {
        if (!jumps->found.crossed[i])
            continue;
        double near = jumps->ahead.values[i], far = jumps->found.values[i];
        double edge = far >= guards->high[i] ? guards->high[i] : guards->low[i];
        double fraction = bias * (edge - near) / (bias * (edge - near) + far - edge);
        first = fmin(first, fraction >= 0 && fraction <= 1 && far != edge ? fraction : 0.5);
    }
    return first;
}

// Closes in until `ahead`, before the jump, and `found`, past it, are neighbouring times.
static void close_in(Jumps *jumps, Solver *solver) {
    double bias = 1, nudge = resolution(jumps, jumps->found.time);
    for (int round = 0, side = 0;; round++) {
        double low = jumps->ahead.time, high = jumps->found.time, time = low + (high - low) / 2;
        if (time <= low || time >= high || high - low <= FINEST_SHARE * span_of(jumps))
            return;
        if (round < MOST_SECANTS && high - low > 4 * nudge) {
            double secant = low + (high - low) * secant_fraction(jumps, bias);
            time = fmax(low + nudge, fmin(high - nudge, secant));
            nudge *= time == secant ? 1 : 4;
        }
        read_at(jumps, solver, time, &jumps->trial);
        int moved = jumps->trial.any_crossed ? 1 : -1;
        bias = moved != side ? 1 : moved > 0 ? bias / 2 : bias * 2;
        side = moved;
        swap(&jumps->trial, moved > 0 ? &jumps->found : &jumps->ahead);
    }
}

// `ahead` has crossed. Moves it back to just before the jump, and keeps the jump in `found`.
static void bracket(Jumps *jumps, Solver *solver) {
    swap(&jumps->ahead, &jumps->found);
    jumps->ahead.time = jumps->behind.time;
    jumps->ahead.any_crossed = false;
    for (int i = 0; i < jumps->guards.count; i++)
        jumps->ahead.values[i] = jumps->behind.values[i];
    close_in(jumps, solver);
}

static double distance(const Guards *guards, int i, double value) {
    double below = value - guards->low[i], above = guards->high[i] - value;
    return below < above ? below : above;
}

// A guard that is at the edge at one end has just crossed, or is just about to.
static bool may_hide_jump(const Jumps *jumps) {
    const Guards *guards = &jumps->guards;
    for (int i = 0; i < guards->count; i++) {
        double a = jumps->behind.values[i], b = jumps->middle.values[i], c = jumps->ahead.values[i];
        double bend = fabs(a - 2 * b + c), inner = distance(guards, i, b);
        double outer = fmin(distance(guards, i, a), distance(guards, i, c));
        if (inner > 0 && (bend > inner || (bend > outer && outer > AT_THE_EDGE * inner)))
            return true;
    }
    return false;
}

bool jumps_search(Jumps *jumps, Solver *solver) {
    double end = solver->time;
    bool is_found = false;
    if (jumps->stride == 0)
        jumps->stride = end - jumps->behind.time;
    for (int halvings = 0; jumps->guards.count > 0 && jumps->behind.time < end;) {
        double from = jumps->behind.time, least = 64 * resolution(jumps, from);
        jumps->stride = halvings < MOST_HALVINGS ? fmax(jumps->stride, least) : end - from;
        read_at(jumps, solver, fmin(end, from + jumps->stride), &jumps->ahead);
        if (jumps->ahead.any_crossed) {
            bracket(jumps, solver);
            end = jumps->ahead.time;
            is_found = true;
        }
        double width = jumps->ahead.time - from;
        read_at(jumps, solver, from + width / 2, &jumps->middle);
        if (width > 2 * least && halvings < MOST_HALVINGS &&
            (jumps->middle.any_crossed || may_hide_jump(jumps))) {
            jumps->stride = width / 2;
            halvings++;
        } else {
            jumps->stride =
                fmax(jumps->stride, 1.9 * width); // not 2, so as not to lock on a period
            swap(&jumps->behind, &jumps->ahead);
        }
    }
    return is_found;
}

int jumps_find_chatter(Jumps *jumps) {
    double time = jumps->found.time;
    for (int i = 0; i < jumps->guards.count; i++) {
        if (!jumps->found.crossed[i])
            continue;
        if (jumps->streaks[i] == 0 ||
            time - jumps->streak_starts[i] > CHATTER_SHARE * span_of(jumps)) {
            jumps->streak_starts[i] = time;
            jumps->streaks[i] = 0;
        }
        if (++jumps->streaks[i] == CHATTER_CROSSINGS)
            return i;
    }
    return NONE;
}
