// Finds the equilibria at some values of the parameter, and follows a branch through each that is
// not on one yet. Where branches meet, that gives further seeds.
#include "analyse/continuation/scan.h"

#include "analyse/bounds.h"
#include "analyse/continuation/continuation.h"
#include "analyse/equilibria/roots.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>

enum { ORBITS = 401 }; // values of the parameter at which a discrete model is iterated
// Values at which equilibria are sought: with few stocks, with some, and with more.
enum { FEW_STOCKS = 6, SOME_STOCKS = 30, MANY_VALUES = 33, SOME_VALUES = 9, FEW_VALUES = 4 };

static const double EFFORT = 0.05;                // each branch has many chances to be found
static const double SEEDED = 0.4, FOLLOWED = 0.6; // the shares of the work that are done by then
static const double WIDE_RANGE = 3;               // the logarithm of the ratio of its ends
static const double PITCHFORK_REACH = 0.05;       // from a branch point to the other branch's turn

void continuation_keep(Continuation *continuation, Points *points, const double *point) {
    double *copy =
        arena_copy(&continuation->arena, point, (size_t)continuation->curve.size, sizeof *point);
    if (!copy || !LIST_PUSH(&continuation->arena, points, copy))
        continuation->status = PF_ERROR_MEMORY;
}

// A state is kept as a whole point, with the parameter at its end.
void continuation_extend(Continuation *continuation, Branch *branch, const double *point,
                         Verdict verdict) {
    Arena *arena = continuation->analysis.arena;
    BranchPoint added = {point[continuation->field.count],
                         arena_copy(arena, point, (size_t)continuation->curve.size, sizeof *point),
                         verdict};
    if (!added.state || !LIST_PUSH(arena, branch, added))
        continuation->status = PF_ERROR_MEMORY;
}

// The ends come last, since they are often special. The others are spread by the golden ratio, and
// over a range of decades every other one by equal factors.
static double sample_value(const Scan *scan, int k, int count) {
    if (k >= count - 2)
        return k == count - 2 ? scan->from : scan->to;
    double share = fmod(0.6180339887498949 * (k + 1), 1), low = fmin(scan->from, scan->to),
           high = fmax(scan->from, scan->to);
    bool has_decades = low * high > 0 && fabs(log(high / low)) > WIDE_RANGE;
    return has_decades && k % 2 ? low * pow(high / low, share) : low + share * (high - low);
}

// Gives the number of continua there.
static int seed_at(Continuation *continuation, double value, SearchBudget budget) {
    VectorField *field = &continuation->field;
    Arena arena = {0};
    Roots roots = {.field = field, .budget = budget, .arena = &arena};
    int continua = 0;
    vector_field_vary(field, value);
    continuation->status = roots_find(&roots);
    continuation->scan->coverage = roots.coverage;
    for (int k = roots.found.count - 1; k >= 0; k--) {
        continua += roots.found.items[k].is_free != NULL;
        array_copy(continuation->curve.scratch, roots.found.items[k].state, field->count);
        continuation->curve.scratch[field->count] = value;
        if (!roots.found.items[k].is_free)
            continuation_keep(continuation, &continuation->seeds, continuation->curve.scratch);
    }
    arena_free(&arena);
    return continua;
}

static void seed(Continuation *continuation) {
    int stocks = continuation->field.count;
    int count = stocks <= FEW_STOCKS    ? MANY_VALUES
                : stocks <= SOME_STOCKS ? SOME_VALUES
                                        : FEW_VALUES;
    Log *log = continuation->analysis.log;
    for (int k = 0, told = 0; k < count && continuation->status == PF_OK; k++) {
        double value = sample_value(continuation->scan, k, count);
        SearchBudget budget = {EFFORT, SEEDED * k / count, SEEDED * (k + 1) / count};
        if (seed_at(continuation, value, budget) && k < count - 2 && !told++) {
            log_warning(
                log, (Location){0},
                "the model has a continuum of equilibria, which is not a branch and is left out");
            log_help(log, "'equilibria' describes it, for instance at %s = %s",
                     continuation->scan->path, number_text(value).text);
        }
    }
}

// Each stock is measured against a share of its geometric mean.
static void take_sizes(Continuation *continuation) {
    for (int i = 0; i < continuation->field.count; i++) {
        double logs = 0, peak = 0;
        int count = 0;
        for (int k = 0; k < continuation->seeds.count; k++) {
            double size = fabs(continuation->seeds.items[k][i]);
            peak = fmax(peak, size);
            logs += size > 0 ? log(size) : 0;
            count += size > 0;
        }
        if (count > 0)
            continuation->curve.floors[i] = fmax(exp(logs / count) / 2, 1e-100);
        continuation->peaks[i] = fmax(peak, continuation->field.problem.typical[i]);
    }
}

// The branch that crosses at a pitchfork turns back there.
static void name_pitchfork(EquilibriumCurve *curve, const Points *turns, Bifurcation *found) {
    curve_measure_at(curve, found->state);
    for (int t = 0; found->kind == BIFURCATION_TRANSCRITICAL && t < turns->count; t++)
        if (curve_distance(curve, found->state, turns->items[t]) < PITCHFORK_REACH)
            found->kind = BIFURCATION_PITCHFORK;
}

static int compare_rising(const void *first, const void *second) {
    const Bifurcation *a = first, *b = second;
    return (a->parameter > b->parameter) - (a->parameter < b->parameter);
}

static int compare_falling(const void *a, const void *b) {
    return -compare_rising(a, b);
}

static void follow_seeds(Continuation *continuation, double until) {
    Scan *scan = continuation->scan;
    take_sizes(continuation);
    for (int k = 0; k < continuation->seeds.count && continuation->status == PF_OK; k++) {
        continuation->done = SEEDED + (until - SEEDED) * k / continuation->seeds.count;
        branch_follow(continuation, continuation->seeds.items[k]);
    }
    for (int k = 0; k < scan->bifurcations.count; k++)
        name_pitchfork(&continuation->curve, &continuation->turns, &scan->bifurcations.items[k]);
    if (scan->bifurcations.count > 1)
        qsort(scan->bifurcations.items, (size_t)scan->bifurcations.count, sizeof(Bifurcation),
              scan->from < scan->to ? compare_rising : compare_falling);
}

static void find_orbits(Continuation *continuation) {
    VectorField *field = &continuation->field;
    Scan *scan = continuation->scan;
    for (int k = 0; k < ORBITS && continuation->status == PF_OK; k++) {
        double share = (double)k / (ORBITS - 1);
        Orbit orbit = {.parameter = k == ORBITS - 1 ? scan->to
                                                    : scan->from + share * (scan->to - scan->from)};
        vector_field_vary(field, orbit.parameter);
        if (!orbit_find(field, &orbit, field->analysis.arena) ||
            !LIST_PUSH(field->analysis.arena, &scan->orbits, orbit))
            continuation->status = PF_ERROR_MEMORY;
        else if (!analysis_context_report(&field->analysis, FOLLOWED + (1 - FOLLOWED) * share))
            continuation->status = PF_STOPPED;
    }
}

static void explain_idle_start(const Continuation *continuation) {
    const System *system = continuation->field.system;
    Log *log = continuation->analysis.log;
    if (!system->inputs.items[system->inputs.count - 1].sets_initial ||
        !continuation->curve.is_flat || continuation->scan->branches.count == 0)
        return;
    log_warning(log, (Location){0}, "the equilibria do not change with '%s'",
                continuation->scan->path);
    log_help(log,
             "a stock's start moves them only if it is part of a total that the flows conserve");
}

// Warns of the first point at which a bound is broken.
static void check_bounds(Continuation *continuation, int index) {
    VectorField *field = &continuation->field;
    const Branch *branch = &continuation->scan->branches.items[index];
    bool is_broken = false;
    for (int k = 0; k < branch->count && !is_broken; k++) {
        BranchPoint point = branch->items[k];
        Text where = {0};
        text_printf(&where, "on branch %d, at %s = %s", index + 1, continuation->scan->path,
                    number_text(point.parameter).text);
        field->inputs[field->system->inputs.count - 1] = point.parameter;
        is_broken = bounds_warn(field, point.state, text_string(&where));
        text_free(&where);
    }
}

static void run_scan(Continuation *continuation) {
    bool is_discrete = continuation->field.dt > 0;
    seed(continuation);
    if (continuation->status == PF_OK)
        follow_seeds(continuation, is_discrete ? FOLLOWED : 1);
    if (is_discrete)
        find_orbits(continuation);
    else if (continuation->status == PF_OK)
        explain_idle_start(continuation);
    for (int i = 0; continuation->status == PF_OK && i < continuation->scan->branches.count; i++)
        check_bounds(continuation, i);
}

static bool can_vary(const System *system, Word path, Log *log) {
    if (!system->inputs.items[system->inputs.count - 1].shapes)
        return true;
    log_error(log, path.at,
              "'scan' cannot vary '%s': a table, a filter, an index or a run setting reads it",
              path.text);
    log_help(log, "let that read another parameter, or use 'equilibria' with --set at each value");
    return false;
}

pf_status scan_follow(AnalysisContext analysis, Word path, double from, double to, Scan *result) {
    *result = (Scan){.system = analysis.kernel->system, .path = path.text, .from = from, .to = to};
    if (!can_vary(result->system, path, analysis.log))
        return PF_ERROR_INPUT;
    Continuation continuation = {.analysis = analysis, .scan = result};
    VectorField *field = &continuation.field;
    continuation.status = vector_field_init_varied(field, analysis, "'scan'", from, to);
    if (continuation.status == PF_OK)
        continuation.status = lapack_load(&field->lapack, analysis.log);
    continuation.peaks = vector_field_new_state(field, &continuation.arena);
    if (continuation.status == PF_OK &&
        curve_init(&continuation.curve, field, from, to, &continuation.arena))
        run_scan(&continuation);
    bool has_memory = !continuation.arena.failed && !field->arena.failed && !analysis.arena->failed;
    vector_field_free(field);
    arena_free(&continuation.arena);
    return has_memory ? continuation.status : PF_ERROR_MEMORY;
}
