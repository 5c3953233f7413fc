// Steps along the curve of equilibria, predicting by its tangent.
#include "analyse/continuation/continuation.h"

#include "base/number.h"

#include <math.h>

enum { MAX_POINTS = 5000, LEAST_LOOP = 8 }; // of a branch, and of one that closes
enum { MAX_WARNINGS = 3 };

// Lengths are along the curve, and so relative.
static const double LONGEST = 0.03, SHORTEST = 1e-9; // steps
static const double GROWTH = 1.5, CUT = 3; // factors on the step, once accepted or rejected
static const double MAX_CORRECTION = 0.1, MAX_APPROACH = 0.95; // shares: of a step, of the way to 0
// The least cosines between tangents: across a step, where there is no kink, and just beyond one.
static const double STRAIGHT = 0.99, SMOOTH = 0.999, STRAIGHT_BEYOND = 0.9999;
static const double KINK_PROBE = 1e-6, SHORT = 1e-4; // steps: to look past a kink, and to pass it
static const double AT_ZERO = 1e-6;   // from here a stock's end is found by extrapolation
static const double NEAR_ZERO = 1e-3; // or from here, if rounding in its rates bars the way
static const double DIED_OUT = 0.6;   // a stock of which that leaves less than this share ends too
static const double VERTICAL = 1e-4;  // the parameter's share of the tangent at a turning point
static const double FARTHEST = 1e3;   // beside its peak, a stock that is on its way to infinity

typedef enum { GOING, LEFT, CLOSED, STUCK } Outcome;

typedef struct {
    Continuation *continuation;
    EquilibriumCurve *curve;
    const Problem *problem;
    const double *seed;
    Branch *branch;
    BranchSample here, next;
    double *guess;
    double length; // of the next step
    int steps;     // from the seed
} PathFollower;

// A bifurcation is neutral itself, and takes on the verdict of the point at the other end.
Verdict branch_verdict(const Branch *branch, int point) {
    Verdict a = branch->items[point].verdict, b = branch->items[point + 1].verdict;
    return a == VERDICT_NEUTRAL ? b : b == VERDICT_NEUTRAL ? a : a > b ? a : b;
}

static double parameter_of(const EquilibriumCurve *curve, const double *point) {
    return point[curve->size - 1];
}

// How far along the tangent the first stock reaches zero.
static double room_to_zero(const PathFollower *path) {
    double room = INFINITY;
    for (int i = 0; i < path->problem->count; i++)
        if (!path->problem->is_signed[i] && path->here.tangent[i] < 0)
            room = fmin(room, -path->here.point[i] / path->here.tangent[i]);
    return room;
}

static double edge_ahead(const PathFollower *path) {
    return parameter_of(path->curve, path->here.tangent) > 0 ? path->curve->high : path->curve->low;
}

static double room_to_edge(const PathFollower *path) {
    return fabs((edge_ahead(path) - parameter_of(path->curve, path->here.point)) /
                parameter_of(path->curve, path->here.tangent));
}

static bool try_step(PathFollower *path, double length, bool reaches_edge) {
    EquilibriumCurve *curve = path->curve;
    BranchSample *here = &path->here, *next = &path->next;
    array_combine(path->guess, 1, here->point, length, here->tangent, curve->size);
    if (reaches_edge)
        path->guess[curve->size - 1] = edge_ahead(path);
    array_copy(next->point, path->guess, curve->size);
    return curve_correct(curve, next->point, reaches_edge ? NULL : here->tangent) &&
           curve_distance(curve, next->point, path->guess) <= MAX_CORRECTION * length &&
           curve_tangent(curve, next->point, here->tangent, next->tangent) &&
           curve_dot(curve, next->tangent, here->tangent) >= STRAIGHT;
}

// Beyond a kink the tangent is another, and the curve goes on one way or the other along that.
static bool turn_corner(PathFollower *path) {
    EquilibriumCurve *curve = path->curve;
    BranchSample *here = &path->here, *next = &path->next;
    double *beyond = path->guess;
    array_combine(next->point, 1, here->point, KINK_PROBE, here->tangent, curve->size);
    if (!curve_tangent(curve, next->point, here->tangent, beyond) ||
        curve_dot(curve, beyond, here->tangent) > SMOOTH)
        return false;
    for (int tries = 0; tries < 2; tries++) {
        array_combine(next->point, 1, here->point, SHORT, beyond, curve->size);
        if (curve_correct(curve, next->point, beyond) &&
            curve_distance(curve, next->point, here->point) < 2 * SHORT &&
            curve_tangent(curve, next->point, beyond, next->tangent) &&
            curve_dot(curve, next->tangent, beyond) > STRAIGHT_BEYOND)
            return true;
        array_scale(beyond, -1, beyond, curve->size);
    }
    return false;
}

// The survivors go on without the stocks that have died out.
static void seed_survivors(PathFollower *path, const double *end) {
    EquilibriumCurve *curve = path->curve;
    int last = curve->size - 1;
    double *seed = path->next.point;
    array_copy(seed, end, curve->size);
    seed[last] += copysign(NEAR_ZERO * curve_scale(curve, end, last), path->here.tangent[last]);
    if (seed[last] > curve->low && seed[last] < curve->high && curve_correct(curve, seed, NULL))
        continuation_keep(path->continuation, &path->continuation->seeds, seed);
}

static void end_at_zero(PathFollower *path, double room) {
    EquilibriumCurve *curve = path->curve;
    int last = curve->size - 1;
    double *end = path->guess;
    array_combine(end, 1, path->here.point, room, path->here.tangent, curve->size);
    for (int i = 0; i < last; i++)
        if (!path->problem->is_signed[i] && end[i] < DIED_OUT * path->here.point[i])
            end[i] = 0;
    end[last] = fmax(curve->low, fmin(curve->high, end[last]));
    continuation_extend(path->continuation, path->branch, end, path->here.spectrum.verdict);
    // At a turn the branch gets ever steeper. `next` is still the sample before this one.
    double slope = fabs(path->here.tangent[last]);
    if (slope < VERTICAL * curve_scale(curve, end, last) &&
        (path->steps == 0 || slope <= fabs(path->next.tangent[last]) / 2))
        continuation_keep(path->continuation, &path->continuation->turns, end);
    seed_survivors(path, end);
}

static bool has_diverged(const PathFollower *path) {
    for (int i = 0; i < path->problem->count; i++)
        if (fabs(path->here.point[i]) > FARTHEST * path->continuation->peaks[i])
            return true;
    return false;
}

static Outcome accept_step(PathFollower *path, bool is_corner) {
    Continuation *continuation = path->continuation;
    EquilibriumCurve *curve = path->curve;
    bool closes =
        path->steps > LEAST_LOOP &&
        curve_passes(curve, path->here.point, path->next.point, path->seed, &path->here.arena);
    if (closes) {
        array_copy(path->next.point, path->seed, curve->size);
        curve_tangent(curve, path->seed, path->here.tangent, path->next.tangent);
    }
    if (!continuation_examine(continuation, &path->next))
        return LEFT;
    crossing_find(continuation, &path->here, &path->next, is_corner, path->branch);
    continuation_extend(continuation, path->branch, path->next.point, path->next.spectrum.verdict);
    BranchSample before = path->here;
    path->here = path->next;
    path->next = before;
    return closes ? CLOSED : has_diverged(path) ? LEFT : GOING;
}

static Outcome advance(PathFollower *path) {
    curve_measure_at(path->curve, path->here.point);
    curve_normalise(path->curve, path->here.tangent);
    double to_zero = room_to_zero(path), to_edge = room_to_edge(path);
    if (to_edge == 0)
        return LEFT;
    if (to_zero < AT_ZERO && to_zero <= 1.01 * to_edge) {
        end_at_zero(path, to_zero);
        return LEFT;
    }
    while (path->length > SHORTEST) {
        double length = fmin(fmin(path->length, MAX_APPROACH * to_zero), to_edge);
        bool is_taken = try_step(path, length, length == to_edge);
        path->length = is_taken ? fmin(GROWTH * path->length, LONGEST) : length / CUT;
        if (is_taken)
            return accept_step(path, false);
    }
    if (to_zero < NEAR_ZERO && to_zero < to_edge) {
        end_at_zero(path, to_zero);
        return LEFT;
    }
    path->length = LONGEST / 10;
    return to_edge < SHORT ? LEFT : turn_corner(path) ? accept_step(path, true) : STUCK;
}

static void warn_of_stall(const PathFollower *path) {
    Continuation *continuation = path->continuation;
    Log *log = continuation->analysis.log;
    double at = parameter_of(path->curve, path->here.point);
    // A root that only exists at an end of the range has no branch.
    if (at == path->curve->low || at == path->curve->high ||
        continuation->stalled_branches++ >= MAX_WARNINGS)
        return;
    log_warning(log, (Location){0}, "a branch could not be followed past %s = %s",
                continuation->scan->path, number_text(at).text);
    log_help(log, "an equilibrium ends like this where a rate jumps or stops being a number, or a "
                  "stock with 'negative: prevent' begins to fill");
}

// Adds the points beyond the seed in one direction. `here` is the seed's sample.
static Outcome follow_from_seed(PathFollower *path, double direction) {
    Continuation *continuation = path->continuation;
    EquilibriumCurve *curve = path->curve;
    array_copy(path->here.point, path->seed, curve->size);
    curve_measure_at(curve, path->seed);
    if (!curve_tangent(curve, path->seed, NULL, path->here.tangent) ||
        !continuation_examine(continuation, &path->here))
        return LEFT;
    array_scale(path->here.tangent, direction, path->here.tangent, curve->size);
    if (path->branch->count == 0)
        continuation_extend(continuation, path->branch, path->seed, path->here.spectrum.verdict);
    path->length = LONGEST / CUT;
    Outcome outcome = GOING;
    for (path->steps = 0; outcome == GOING && continuation->status == PF_OK; path->steps++) {
        outcome = path->steps < MAX_POINTS ? advance(path) : STUCK;
        if (!analysis_context_report(&continuation->analysis, continuation->done))
            continuation->status = PF_STOPPED;
    }
    if (outcome == STUCK)
        warn_of_stall(path);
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
    PathFollower path = {.continuation = continuation,
                         .curve = curve,
                         .problem = &continuation->field.problem,
                         .seed = seed,
                         .branch = &branch,
                         .here = {.point = curve_new_point(curve, &arena),
                                  .tangent = curve_new_point(curve, &arena)},
                         .next = {.point = curve_new_point(curve, &arena),
                                  .tangent = curve_new_point(curve, &arena)},
                         .guess = curve_new_point(curve, &arena)};
    double forwards = continuation->scan->to > continuation->scan->from ? 1 : -1;
    if (!arena.failed && !is_known(continuation, seed, &arena) &&
        follow_from_seed(&path, -forwards) != CLOSED) {
        reverse(&branch);
        follow_from_seed(&path, forwards);
    }
    if (branch.count > 1 &&
        !LIST_PUSH(continuation->analysis.arena, &continuation->scan->branches, branch))
        continuation->status = PF_ERROR_MEMORY;
    arena_free(&path.here.arena);
    arena_free(&path.next.arena);
    arena_free_scratch(&arena, &continuation->arena);
}
