// Bisects on the number of unstable modes, so that every kind of bifurcation is found alike, and
// then tells the kind from the mode that crosses.
#include "analyse/continuation/continuation.h"
#include "analyse/modes.h"
#include "linalg/arrays.h"

#include <math.h>

static const double NARROW = 1e-10;  // a bracket that is narrow enough
static const double WIDE = 1e-5;     // one within which rounding may matter
static const double SIDESTEP = 1e-3; // onto a branch that crosses

typedef struct {
    Surveyor *surveyor;
    Branch *branch;
    Arena arena;
} Bisection;

// What the last wide bracket showed.
typedef struct {
    bool turns; // the parameter turns back
    double gap; // in the growth of the mode that crosses
} Signs;

const char *bifurcation_name(BifurcationKind kind) {
    static const char *const NAMES[] = {
        [BIFURCATION_FOLD] = "fold",           [BIFURCATION_TRANSCRITICAL] = "transcritical",
        [BIFURCATION_PITCHFORK] = "pitchfork", [BIFURCATION_HOPF] = "hopf",
        [BIFURCATION_FLIP] = "flip",           [BIFURCATION_BORDER] = "border",
    };
    return NAMES[kind];
}

bool station_examine(Surveyor *surveyor, Station *station, Arena *arena) {
    Field *field = &surveyor->field;
    field_vary(field, station->point[field->count]);
    if (!modes_find(field, &surveyor->lapack, station->point, &station->spectrum, arena))
        surveyor->status = modes_fail(field, arena);
    return surveyor->status == PF_OK;
}

// With only the leading modes known, only the first to be unstable can be counted on.
static int rank_of(const Station *station) {
    int count = station->spectrum.unstable_count;
    return station->spectrum.jacobian ? count : count > 0;
}

static const Mode *crossing_mode(const Station *a, const Station *b, const Station *at) {
    int rank = rank_of(a) > rank_of(b) ? rank_of(a) : rank_of(b);
    return &at->spectrum.modes[rank - 1];
}

static Signs read_signs(const Curve *curve, const Station *a, const Station *b) {
    int last = curve->size - 1;
    return (Signs){a->tangent[last] * b->tangent[last] < 0,
                   fabs(crossing_mode(a, b, a)->growth - crossing_mode(a, b, b)->growth)};
}

static BifurcationKind classify(const Field *field, const Mode *mode, bool turns, bool jumps) {
    if (turns && (jumps || mode->period == 0))
        return BIFURCATION_FOLD;
    if (jumps)
        return BIFURCATION_BORDER;
    if (mode->value.im != 0)
        return BIFURCATION_HOPF;
    return field->dt > 0 && mode->value.re < 0 ? BIFURCATION_FLIP : BIFURCATION_TRANSCRITICAL;
}

// Another branch leaves along the mode's vector.
static void seed_other_branch(Bisection *bisection, const double *point, const Mode *mode,
                              double side) {
    Curve *curve = &bisection->surveyor->curve;
    double *direction = curve_new_point(curve, &bisection->arena),
           *seed = curve_new_point(curve, &bisection->arena);
    if (bisection->arena.failed)
        return;
    for (int i = 0; i < curve->field->count; i++)
        direction[i] = side * mode->vector[i].re;
    curve_normalise(curve, direction);
    for (int i = 0; i < curve->size; i++) {
        bool moves = fabs(direction[i]) > 1e-12 * curve_scale(curve, point, i);
        seed[i] = point[i] + (moves ? SIDESTEP * direction[i] : 0);
        if (seed[i] < 0 && i < curve->field->count && !field_is_signed(curve->field, i))
            return;
    }
    if (curve_correct(curve, seed, direction))
        surveyor_keep(bisection->surveyor, &bisection->surveyor->seeds, seed);
}

// At an end of the range one side cannot be seen.
static bool is_worth_telling(const Surveyor *surveyor, const double *point, BifurcationKind kind) {
    const Curve *curve = &surveyor->curve;
    double parameter = point[curve->size - 1],
           margin = 1e-9 * curve_scale(curve, point, curve->size - 1);
    for (int k = 0; k < surveyor->scan->bifurcations.count; k++) {
        const Bifurcation *known = &surveyor->scan->bifurcations.items[k];
        if (known->kind == kind && curve_distance(curve, known->state, point) < 1e-6)
            return false;
    }
    return parameter > curve->low + margin && parameter < curve->high - margin;
}

static void record(Bisection *bisection, const Station *a, const Station *b, bool turns,
                   bool jumps) {
    Surveyor *surveyor = bisection->surveyor;
    const Station *worse = rank_of(a) > rank_of(b) ? a : b;
    const Mode *mode = crossing_mode(a, b, worse);
    BifurcationKind kind = classify(&surveyor->field, mode, turns, jumps);
    const double *point = jumps ? a->point : worse->point;
    surveyor_extend(surveyor, bisection->branch, point,
                    rank_of(a) && rank_of(b) ? VERDICT_UNSTABLE : VERDICT_NEUTRAL);
    if (surveyor->status != PF_OK || !is_worth_telling(surveyor, point, kind))
        return;
    BranchPoint added = bisection->branch->items[bisection->branch->count - 1];
    Bifurcation bifurcation = {kind, added.parameter, added.state, jumps ? 0 : mode->period};
    if (!LIST_PUSH(surveyor->field.subject.arena, &surveyor->scan->bifurcations, bifurcation))
        surveyor->status = PF_ERROR_MEMORY;
    for (int side = -1; kind == BIFURCATION_TRANSCRITICAL && side <= 1; side += 2)
        seed_other_branch(bisection, point, mode, side);
}

// Right at a point where branches cross there is no tangent, and the chord stands in for it.
static bool find_middle(Bisection *bisection, const Station *a, const Station *b, Station *middle) {
    Curve *curve = &bisection->surveyor->curve;
    double *chord = curve_new_point(curve, &bisection->arena);
    *middle = (Station){.point = curve_new_point(curve, &bisection->arena),
                        .tangent = curve_new_point(curve, &bisection->arena)};
    if (bisection->arena.failed)
        return false;
    array_combine(chord, 1, b->point, -1, a->point, curve->size);
    array_combine(middle->point, 1, a->point, 0.49, chord, curve->size);
    double width = curve_distance(curve, a->point, b->point);
    if (!curve_correct(curve, middle->point, chord) ||
        curve_distance(curve, a->point, middle->point) > 0.9 * width ||
        curve_distance(curve, b->point, middle->point) > 0.9 * width)
        array_combine(middle->point, 1, a->point, width < WIDE ? 0.49 : NAN, chord, curve->size);
    if (isnan(middle->point[0]))
        return false;
    if (width < WIDE || !curve_tangent(curve, middle->point, chord, middle->tangent))
        middle->tangent = chord;
    return station_examine(bisection->surveyor, middle, &bisection->arena);
}

// Each level narrows the bracket by a tenth at least, and most halve it.
static void bisect(Bisection *bisection, const Station *a, const Station *b, Signs signs) {
    Surveyor *surveyor = bisection->surveyor;
    if (rank_of(a) == rank_of(b) || surveyor->status != PF_OK)
        return;
    double width = curve_distance(&surveyor->curve, a->point, b->point);
    Signs here = read_signs(&surveyor->curve, a, b);
    if (width >= WIDE)
        signs = here;
    Station middle;
    if (width > NARROW && find_middle(bisection, a, b, &middle)) {
        bisect(bisection, a, &middle, signs);
        bisect(bisection, &middle, b, signs);
        return;
    }
    if (surveyor->status == PF_OK)
        record(bisection, a, b, signs.turns, here.gap > 0.3 * signs.gap);
}

void crossing_find(Surveyor *surveyor, const Station *a, const Station *b, bool is_corner,
                   Branch *branch) {
    int last = surveyor->curve.size - 1;
    Bisection bisection = {surveyor, branch, {0}};
    bool turns = a->tangent[last] * b->tangent[last] < 0;
    if (rank_of(a) == rank_of(b) && turns && !is_corner)
        surveyor_keep(surveyor, &surveyor->turns, b->point);
    else if (rank_of(a) != rank_of(b) && is_corner)
        record(&bisection, a, b, turns, true);
    else if (rank_of(a) != rank_of(b))
        bisect(&bisection, a, b, read_signs(&surveyor->curve, a, b));
    if (bisection.arena.failed)
        surveyor->status = PF_ERROR_MEMORY;
    arena_free(&bisection.arena);
}
