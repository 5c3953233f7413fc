// Steps along the curve of equilibria, predicting by its tangent.
#include "analyse/continuation/continuation.h"

#include "base/number.h"
#include "linalg/arrays.h"

#include <math.h>

enum { MAX_POINTS = 5000, MAX_WARNINGS = 3 };

static const double LONGEST = 0.03, SHORTEST = 1e-9;
static const double STRAIGHT = 0.99;  // the least cosine between one tangent and the next
static const double AT_ZERO = 1e-6;   // from here a stock's end is found by extrapolation
static const double NEAR_ZERO = 1e-3; // or from here, if rounding in its rates bars the way
static const double FARTHEST = 1e3;   // beside its peak, a stock that is on its way to infinity

typedef enum { GOING, LEFT, CLOSED, STUCK } Outcome;

typedef struct {
    Continuation *continuation;
    EquilibriumCurve *curve;
    const double *seed;
    Branch *branch;
    BranchSample here, next;
    Arena here_arena, next_arena; // for their spectra
    double *guess;
    double length; // of the next step
    int steps;     // from the seed
} Walk;

// A bifurcation is neutral itself, and takes on the verdict of the point at the other end.
Verdict branch_verdict(const Branch *branch, int point) {
    Verdict a = branch->items[point].verdict, b = branch->items[point + 1].verdict;
    return a == VERDICT_NEUTRAL ? b : b == VERDICT_NEUTRAL ? a : a > b ? a : b;
}

static double parameter_of(const EquilibriumCurve *curve, const double *point) {
    return point[curve->size - 1];
}

// How far along the tangent the first stock reaches zero.
static double room_to_zero(const Walk *walk) {
    double room = INFINITY;
    for (int i = 0; i < walk->curve->field->count; i++)
        if (!vector_field_is_signed(walk->curve->field, i) && walk->here.tangent[i] < 0)
            room = fmin(room, -walk->here.point[i] / walk->here.tangent[i]);
    return room;
}

static double edge_ahead(const Walk *walk) {
    return parameter_of(walk->curve, walk->here.tangent) > 0 ? walk->curve->high : walk->curve->low;
}

static double room_to_edge(const Walk *walk) {
    return fabs((edge_ahead(walk) - parameter_of(walk->curve, walk->here.point)) /
                parameter_of(walk->curve, walk->here.tangent));
}

static bool try_step(Walk *walk, double length, bool reaches_edge) {
    EquilibriumCurve *curve = walk->curve;
    BranchSample *here = &walk->here, *next = &walk->next;
    array_combine(walk->guess, 1, here->point, length, here->tangent, curve->size);
    if (reaches_edge)
        walk->guess[curve->size - 1] = edge_ahead(walk);
    array_copy(next->point, walk->guess, curve->size);
    return curve_correct(curve, next->point, reaches_edge ? NULL : here->tangent) &&
           curve_distance(curve, next->point, walk->guess) <= 0.1 * length &&
           curve_tangent(curve, next->point, here->tangent, next->tangent) &&
           curve_dot(curve, next->tangent, here->tangent) >= STRAIGHT;
}

// Beyond a kink the tangent is another, and the curve goes on one way or the other along that.
static bool turn_corner(Walk *walk) {
    EquilibriumCurve *curve = walk->curve;
    BranchSample *here = &walk->here, *next = &walk->next;
    double *beyond = walk->guess;
    array_combine(next->point, 1, here->point, 1e-6, here->tangent, curve->size);
    if (!curve_tangent(curve, next->point, here->tangent, beyond) ||
        curve_dot(curve, beyond, here->tangent) > 0.999)
        return false;
    for (int tries = 0; tries < 2; tries++) {
        array_combine(next->point, 1, here->point, 1e-4, beyond, curve->size);
        if (curve_correct(curve, next->point, beyond) &&
            curve_distance(curve, next->point, here->point) < 2e-4 &&
            curve_tangent(curve, next->point, beyond, next->tangent) &&
            curve_dot(curve, next->tangent, beyond) > 0.9999)
            return true;
        array_scale(beyond, -1, beyond, curve->size);
    }
    return false;
}

// The survivors go on without the stocks that have died out.
static void seed_survivors(Walk *walk, const double *end) {
    EquilibriumCurve *curve = walk->curve;
    int last = curve->size - 1;
    double *seed = walk->next.point;
    array_copy(seed, end, curve->size);
    seed[last] += copysign(1e-3 * curve_scale(curve, end, last), walk->here.tangent[last]);
    if (seed[last] > curve->low && seed[last] < curve->high && curve_correct(curve, seed, NULL))
        continuation_keep(walk->continuation, &walk->continuation->seeds, seed);
}

static void end_at_zero(Walk *walk, double room) {
    EquilibriumCurve *curve = walk->curve;
    int last = curve->size - 1;
    double *end = walk->guess;
    array_combine(end, 1, walk->here.point, room, walk->here.tangent, curve->size);
    for (int i = 0; i < last; i++)
        if (!vector_field_is_signed(curve->field, i) && end[i] < 0.6 * walk->here.point[i])
            end[i] = 0;
    end[last] = fmax(curve->low, fmin(curve->high, end[last]));
    continuation_extend(walk->continuation, walk->branch, end, walk->here.spectrum.verdict);
    // At a turn the branch gets ever steeper. `next` is still the sample before this one.
    double slope = fabs(walk->here.tangent[last]);
    if (slope < 1e-4 * curve_scale(curve, end, last) &&
        (walk->steps == 0 || slope <= fabs(walk->next.tangent[last]) / 2))
        continuation_keep(walk->continuation, &walk->continuation->turns, end);
    seed_survivors(walk, end);
}

static bool has_run_away(const Walk *walk) {
    for (int i = 0; i < walk->curve->field->count; i++)
        if (fabs(walk->here.point[i]) > FARTHEST * walk->continuation->peaks[i])
            return true;
    return false;
}

static Outcome arrive(Walk *walk, bool is_corner) {
    Continuation *continuation = walk->continuation;
    EquilibriumCurve *curve = walk->curve;
    bool closes = walk->steps > 8 && curve_passes(curve, walk->here.point, walk->next.point,
                                                  walk->seed, &walk->here_arena);
    if (closes) {
        array_copy(walk->next.point, walk->seed, curve->size);
        curve_tangent(curve, walk->seed, walk->here.tangent, walk->next.tangent);
    }
    arena_free(&walk->next_arena);
    walk->next_arena = (Arena){0};
    if (!continuation_examine(continuation, &walk->next, &walk->next_arena))
        return LEFT;
    crossing_find(continuation, &walk->here, &walk->next, is_corner, walk->branch);
    continuation_extend(continuation, walk->branch, walk->next.point, walk->next.spectrum.verdict);
    Walk before = *walk;
    walk->here = before.next;
    walk->here_arena = before.next_arena;
    walk->next = before.here;
    walk->next_arena = before.here_arena;
    return closes ? CLOSED : has_run_away(walk) ? LEFT : GOING;
}

static Outcome advance(Walk *walk) {
    curve_measure_at(walk->curve, walk->here.point);
    curve_normalise(walk->curve, walk->here.tangent);
    double to_zero = room_to_zero(walk), to_edge = room_to_edge(walk);
    if (to_edge == 0)
        return LEFT;
    if (to_zero < AT_ZERO && to_zero <= 1.01 * to_edge) {
        end_at_zero(walk, to_zero);
        return LEFT;
    }
    while (walk->length > SHORTEST) {
        double length = fmin(fmin(walk->length, 0.95 * to_zero), to_edge);
        bool is_taken = try_step(walk, length, length == to_edge);
        walk->length = is_taken ? fmin(1.5 * walk->length, LONGEST) : length / 3;
        if (is_taken)
            return arrive(walk, false);
    }
    if (to_zero < NEAR_ZERO && to_zero < to_edge) {
        end_at_zero(walk, to_zero);
        return LEFT;
    }
    walk->length = LONGEST / 10;
    return to_edge < 1e-4 ? LEFT : turn_corner(walk) ? arrive(walk, true) : STUCK;
}

static void warn_of_loose_end(const Walk *walk) {
    Continuation *continuation = walk->continuation;
    Log *log = continuation->field.analysis.log;
    double at = parameter_of(walk->curve, walk->here.point);
    // A root that only exists at an end of the range has no branch.
    if (at == walk->curve->low || at == walk->curve->high ||
        continuation->loose_ends++ >= MAX_WARNINGS)
        return;
    log_warning(log, (Location){0}, "a branch could not be followed past %s = %s",
                continuation->scan->path, number_text(at).text);
    log_help(log, "an equilibrium ends like this where a rate jumps or stops being a number, or a "
                  "stock with 'negative: prevent' begins to fill");
}

// Adds the points beyond the seed in one direction. `here` is the seed's sample.
static Outcome walk_from_seed(Walk *walk, double direction) {
    Continuation *continuation = walk->continuation;
    EquilibriumCurve *curve = walk->curve;
    array_copy(walk->here.point, walk->seed, curve->size);
    curve_measure_at(curve, walk->seed);
    if (!curve_tangent(curve, walk->seed, NULL, walk->here.tangent) ||
        !continuation_examine(continuation, &walk->here, &walk->here_arena))
        return LEFT;
    array_scale(walk->here.tangent, direction, walk->here.tangent, curve->size);
    if (walk->branch->count == 0)
        continuation_extend(continuation, walk->branch, walk->seed, walk->here.spectrum.verdict);
    walk->length = LONGEST / 3;
    Outcome outcome = GOING;
    for (walk->steps = 0; outcome == GOING && continuation->status == PF_OK; walk->steps++) {
        outcome = walk->steps < MAX_POINTS ? advance(walk) : STUCK;
        if (!analysis_context_report(&continuation->field.analysis, continuation->done))
            continuation->status = PF_STOPPED;
    }
    if (outcome == STUCK)
        warn_of_loose_end(walk);
    return outcome;
}

static void reverse(Branch *branch) {
    for (int i = 0, j = branch->count - 1; i < j; i++, j--) {
        BranchPoint kept = branch->items[i];
        branch->items[i] = branch->items[j];
        branch->items[j] = kept;
    }
}

// Only its ends may lack a stock that the rest of a branch has.
static bool has_same_survivors(const VectorField *field, const Branch *branch,
                               const double *point) {
    const double *middle = branch->items[branch->count / 2].state;
    for (int i = 0; i < field->count; i++)
        if (problem_is_absent(&field->problem, middle, i) !=
            problem_is_absent(&field->problem, point, i))
            return false;
    return true;
}

static bool is_known(Continuation *continuation, const double *seed, Arena *arena) {
    curve_measure_at(&continuation->curve, seed);
    for (int b = 0; b < continuation->scan->branches.count; b++) {
        const Branch *branch = &continuation->scan->branches.items[b];
        int count = has_same_survivors(&continuation->field, branch, seed) ? branch->count : 0;
        for (int k = 1; k < count; k++)
            if (curve_passes(&continuation->curve, branch->items[k - 1].state,
                             branch->items[k].state, seed, arena))
                return true;
    }
    return false;
}

void branch_follow(Continuation *continuation, const double *seed) {
    EquilibriumCurve *curve = &continuation->curve;
    Arena arena = {0};
    Branch branch = {0};
    Walk walk = {.continuation = continuation,
                 .curve = curve,
                 .seed = seed,
                 .branch = &branch,
                 .here = {.point = curve_new_point(curve, &arena),
                          .tangent = curve_new_point(curve, &arena)},
                 .next = {.point = curve_new_point(curve, &arena),
                          .tangent = curve_new_point(curve, &arena)},
                 .guess = curve_new_point(curve, &arena)};
    double forwards = continuation->scan->to > continuation->scan->from ? 1 : -1;
    if (!arena.failed && !is_known(continuation, seed, &arena) &&
        walk_from_seed(&walk, -forwards) != CLOSED) {
        reverse(&branch);
        walk_from_seed(&walk, forwards);
    }
    if (arena.failed || (branch.count > 1 && !LIST_PUSH(continuation->field.analysis.arena,
                                                        &continuation->scan->branches, branch)))
        continuation->status = PF_ERROR_MEMORY;
    arena_free(&walk.here_arena);
    arena_free(&walk.next_arena);
    arena_free(&arena);
}
