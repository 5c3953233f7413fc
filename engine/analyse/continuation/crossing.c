// Bisects on the number of unstable modes, so that every kind of bifurcation is found alike, and
// then tells the kind from the mode that crosses.
#include "analyse/continuation/continuation.h"
#include "analyse/eigenmodes.h"

#include <math.h>

static const double NARROW = 1e-10; // a bracket that is narrow enough
static const double WIDE = 1e-5;    // one within which rounding may matter
// Shares of a bracket: where it is split, a little off any symmetry, and the most that a part has.
static const double SPLIT = 0.49, MAX_PART = 0.9;
static const double JUMP = 0.3; // the share of a gap in growth that only a kink keeps as it narrows
static const double SIDESTEP = 1e-3;              // onto a branch that crosses
static const double STILL = 1e-12, AT_END = 1e-9; // relative: no move, and no margin to the range

typedef struct {
    Continuation *continuation;
    Branch *branch;
    Arena arena;
} Bisection;

// What the last wide bracket showed.
typedef struct {
    bool turns; // the parameter turns back
    double gap; // in the growth of the mode that crosses
} TestValues;

const char *bifurcation_name(BifurcationKind kind) {
    static const char *const NAMES[] = {
        [BIFURCATION_FOLD] = "fold",           [BIFURCATION_TRANSCRITICAL] = "transcritical",
        [BIFURCATION_PITCHFORK] = "pitchfork", [BIFURCATION_HOPF] = "hopf",
        [BIFURCATION_FLIP] = "flip",           [BIFURCATION_BORDER] = "border",
    };
    return NAMES[kind];
}

bool continuation_examine(Continuation *continuation, BranchSample *sample) {
    arena_free(&sample->arena);
    VectorField *field = &continuation->field;
    vector_field_vary(field, sample->point[field->count]);
    if (!eigenmodes_find(field, sample->point, &sample->spectrum, &sample->arena))
        continuation->status = eigenmodes_fail(field, &sample->arena);
    return continuation->status == PF_OK;
}

// With only the leading modes known, only the first to be unstable can be counted on.
static int unstable_count(const BranchSample *sample) {
    int count = sample->spectrum.unstable_count;
    return sample->spectrum.jacobian ? count : count > 0;
}

static const Eigenmode *crossing_mode(const BranchSample *a, const BranchSample *b,
                                      const BranchSample *at) {
    int rank = unstable_count(a) > unstable_count(b) ? unstable_count(a) : unstable_count(b);
    return &at->spectrum.modes[rank - 1];
}

static TestValues read_tests(const EquilibriumCurve *curve, const BranchSample *a,
                             const BranchSample *b) {
    int last = curve->size - 1;
    return (TestValues){a->tangent[last] * b->tangent[last] < 0,
                        fabs(crossing_mode(a, b, a)->growth - crossing_mode(a, b, b)->growth)};
}

static BifurcationKind classify(const VectorField *field, const Eigenmode *mode, bool turns,
                                bool jumps) {
    if (turns && (jumps || mode->period == 0))
        return BIFURCATION_FOLD;
    if (jumps)
        return BIFURCATION_BORDER;
    if (mode->value.im != 0)
        return BIFURCATION_HOPF;
    return field->dt > 0 && mode->value.re < 0 ? BIFURCATION_FLIP : BIFURCATION_TRANSCRITICAL;
}

// Another branch leaves along the mode's vector.
static void seed_other_branch(Bisection *bisection, const double *point, const Eigenmode *mode,
                              double side) {
    EquilibriumCurve *curve = &bisection->continuation->curve;
    double *direction = curve_new_point(curve, &bisection->arena),
           *seed = curve_new_point(curve, &bisection->arena);
    if (bisection->arena.failed)
        return;
    for (int i = 0; i < curve->field->count; i++)
        direction[i] = side * mode->vector[i].re;
    curve_normalise(curve, direction);
    for (int i = 0; i < curve->size; i++) {
        bool moves = fabs(direction[i]) > STILL * curve_scale(curve, point, i);
        seed[i] = point[i] + (moves ? SIDESTEP * direction[i] : 0);
        if (seed[i] < 0 && i < curve->field->count && !vector_field_is_signed(curve->field, i))
            return;
    }
    if (curve_correct(curve, seed, direction))
        continuation_keep(bisection->continuation, &bisection->continuation->seeds, seed);
}

// At an end of the range one side cannot be seen.
static bool is_new_and_inside(const Continuation *continuation, const double *point,
                              BifurcationKind kind) {
    const EquilibriumCurve *curve = &continuation->curve;
    double parameter = point[curve->size - 1],
           margin = AT_END * curve_scale(curve, point, curve->size - 1);
    for (int k = 0; k < continuation->scan->bifurcations.count; k++) {
        const Bifurcation *known = &continuation->scan->bifurcations.items[k];
        if (known->kind == kind && curve_distance(curve, known->state, point) < CURVE_SAME_POINT)
            return false;
    }
    return parameter > curve->low + margin && parameter < curve->high - margin;
}

static void record(Bisection *bisection, const BranchSample *a, const BranchSample *b, bool turns,
                   bool jumps) {
    Continuation *continuation = bisection->continuation;
    const BranchSample *worse = unstable_count(a) > unstable_count(b) ? a : b;
    const Eigenmode *mode = crossing_mode(a, b, worse);
    BifurcationKind kind = classify(&continuation->field, mode, turns, jumps);
    const double *point = jumps ? a->point : worse->point;
    continuation_extend(continuation, bisection->branch, point,
                        unstable_count(a) && unstable_count(b) ? VERDICT_UNSTABLE
                                                               : VERDICT_NEUTRAL);
    if (continuation->status != PF_OK || !is_new_and_inside(continuation, point, kind))
        return;
    BranchPoint added = bisection->branch->items[bisection->branch->count - 1];
    Bifurcation bifurcation = {kind, added.parameter, added.state, jumps ? 0 : mode->period};
    if (!LIST_PUSH(continuation->analysis.arena, &continuation->scan->bifurcations, bifurcation))
        continuation->status = PF_ERROR_MEMORY;
    for (int side = -1; kind == BIFURCATION_TRANSCRITICAL && side <= 1; side += 2)
        seed_other_branch(bisection, point, mode, side);
}

// Right at a point where branches cross there is no tangent, and the chord stands in for it.
static bool find_middle(Bisection *bisection, const BranchSample *a, const BranchSample *b,
                        BranchSample *middle) {
    EquilibriumCurve *curve = &bisection->continuation->curve;
    double *chord = curve_new_point(curve, &bisection->arena);
    *middle = (BranchSample){.point = curve_new_point(curve, &bisection->arena),
                             .tangent = curve_new_point(curve, &bisection->arena)};
    if (bisection->arena.failed)
        return false;
    array_combine(chord, 1, b->point, -1, a->point, curve->size);
    array_combine(middle->point, 1, a->point, SPLIT, chord, curve->size);
    double width = curve_distance(curve, a->point, b->point);
    if (!curve_correct(curve, middle->point, chord) ||
        curve_distance(curve, a->point, middle->point) > MAX_PART * width ||
        curve_distance(curve, b->point, middle->point) > MAX_PART * width)
        array_combine(middle->point, 1, a->point, width < WIDE ? SPLIT : NAN, chord, curve->size);
    if (isnan(middle->point[0]))
        return false;
    if (width < WIDE || !curve_tangent(curve, middle->point, chord, middle->tangent))
        middle->tangent = chord;
    return continuation_examine(bisection->continuation, middle);
}

// Each level narrows the bracket by a tenth at least, and most halve it.
static void bisect(Bisection *bisection, const BranchSample *a, const BranchSample *b,
                   TestValues tests) {
    Continuation *continuation = bisection->continuation;
    if (unstable_count(a) == unstable_count(b) || continuation->status != PF_OK)
        return;
    double width = curve_distance(&continuation->curve, a->point, b->point);
    TestValues here = read_tests(&continuation->curve, a, b);
    if (width >= WIDE)
        tests = here;
    BranchSample middle = {0};
    if (width > NARROW && find_middle(bisection, a, b, &middle)) {
        bisect(bisection, a, &middle, tests);
        bisect(bisection, &middle, b, tests);
    } else if (continuation->status == PF_OK) {
        record(bisection, a, b, tests.turns, here.gap > JUMP * tests.gap);
    }
    arena_free(&middle.arena);
}

void crossing_find(Continuation *continuation, const BranchSample *a, const BranchSample *b,
                   bool is_corner, Branch *branch) {
    int last = continuation->curve.size - 1;
    Bisection bisection = {continuation, branch, {0}};
    bool turns = a->tangent[last] * b->tangent[last] < 0;
    if (unstable_count(a) == unstable_count(b) && turns && !is_corner)
        continuation_keep(continuation, &continuation->turns, b->point);
    else if (unstable_count(a) != unstable_count(b) && is_corner)
        record(&bisection, a, b, turns, true);
    else if (unstable_count(a) != unstable_count(b))
        bisect(&bisection, a, b, read_tests(&continuation->curve, a, b));
    arena_free_scratch(&bisection.arena, &continuation->arena);
}
