// Finds the equilibria at some values of the parameter, and follows a branch through each that is
// not on one yet. Where branches meet, that gives further seeds.
#include "analyse/continuation/scan.h"

#include "analyse/continuation/continuation.h"
#include "analyse/equilibria/roots.h"
#include "analyse/orbit.h"
#include "base/number.h"
#include "linalg/arrays.h"

#include <math.h>
#include <stdlib.h>

enum { ORBITS = 401 };

static const double EFFORT = 0.05; // each branch has many chances to be found
static const double SEEDED = 0.4;  // the share of the work that is done by then

void surveyor_keep(Surveyor *surveyor, Points *points, const double *point) {
    double *copy = arena_copy(&surveyor->arena, point, (size_t)surveyor->curve.size, sizeof *point);
    if (!copy || !LIST_PUSH(&surveyor->arena, points, copy))
        surveyor->status = PF_ERROR_MEMORY;
}

// A state is kept as a whole point, with the parameter at its end.
void surveyor_extend(Surveyor *surveyor, Branch *branch, const double *point, Verdict verdict) {
    Arena *arena = surveyor->field.subject.arena;
    BranchPoint added = {point[surveyor->field.count],
                         arena_copy(arena, point, (size_t)surveyor->curve.size, sizeof *point),
                         verdict};
    if (!added.state || !LIST_PUSH(arena, branch, added))
        surveyor->status = PF_ERROR_MEMORY;
}

// The ends come last, since they are often special. The others are spread by the golden ratio, and
// over a range of decades every other one by equal factors.
static double sample_value(const Scan *scan, int k, int count) {
    if (k >= count - 2)
        return k == count - 2 ? scan->from : scan->to;
    double share = fmod(0.6180339887498949 * (k + 1), 1), low = fmin(scan->from, scan->to),
           high = fmax(scan->from, scan->to);
    bool has_decades = low * high > 0 && fabs(log(high / low)) > 3;
    return has_decades && k % 2 ? low * pow(high / low, share) : low + share * (high - low);
}

// Gives the number of continua there.
static int seed_at(Surveyor *surveyor, double value, Quest quest) {
    Field *field = &surveyor->field;
    Arena arena = {0};
    Roots roots = {.arena = &arena};
    int continua = 0;
    field_vary(field, value);
    surveyor->status = roots_find(field, quest, &roots);
    surveyor->scan->coverage = roots.coverage;
    for (int k = roots.found.count - 1; k >= 0; k--) {
        continua += roots.found.items[k].is_free != NULL;
        array_copy(surveyor->curve.scratch, roots.found.items[k].state, field->count);
        surveyor->curve.scratch[field->count] = value;
        if (!roots.found.items[k].is_free)
            surveyor_keep(surveyor, &surveyor->seeds, surveyor->curve.scratch);
    }
    arena_free(&arena);
    return continua;
}

static void seed(Surveyor *surveyor) {
    int stocks = surveyor->field.count, count = stocks <= 6 ? 33 : stocks <= 30 ? 9 : 4;
    Log *log = surveyor->field.subject.log;
    for (int k = 0, told = 0; k < count && surveyor->status == PF_OK; k++) {
        double value = sample_value(surveyor->scan, k, count);
        Quest quest = {EFFORT, SEEDED * k / count, SEEDED * (k + 1) / count};
        if (seed_at(surveyor, value, quest) && k < count - 2 && !told++) {
            log_warning(
                log, (Location){0},
                "the model has a continuum of equilibria, which is not a branch and is left out");
            log_help(log, "'equilibria' describes it, for instance at %s = %s",
                     surveyor->scan->path, number_text(value).text);
        }
    }
}

// Each stock is measured against a share of its geometric mean.
static void take_sizes(Surveyor *surveyor) {
    for (int i = 0; i < surveyor->field.count; i++) {
        double logs = 0, peak = 0;
        int count = 0;
        for (int k = 0; k < surveyor->seeds.count; k++) {
            double size = fabs(surveyor->seeds.items[k][i]);
            peak = fmax(peak, size);
            logs += size > 0 ? log(size) : 0;
            count += size > 0;
        }
        if (count > 0)
            surveyor->curve.floors[i] = fmax(exp(logs / count) / 2, 1e-100);
        surveyor->peaks[i] = fmax(peak, surveyor->field.problem.typical[i]);
    }
}

// The branch that crosses at a pitchfork turns back there.
static void name_pitchforks(Surveyor *surveyor) {
    for (int k = 0; k < surveyor->scan->bifurcations.count; k++) {
        Bifurcation *found = &surveyor->scan->bifurcations.items[k];
        curve_measure_at(&surveyor->curve, found->state);
        for (int t = 0; found->kind == BIFURCATION_TRANSCRITICAL && t < surveyor->turns.count; t++)
            if (curve_distance(&surveyor->curve, found->state, surveyor->turns.items[t]) < 0.05)
                found->kind = BIFURCATION_PITCHFORK;
    }
}

static int compare_rising(const void *first, const void *second) {
    const Bifurcation *a = first, *b = second;
    return (a->parameter > b->parameter) - (a->parameter < b->parameter);
}

static int compare_falling(const void *a, const void *b) {
    return -compare_rising(a, b);
}

static void follow_seeds(Surveyor *surveyor, double until) {
    Scan *scan = surveyor->scan;
    take_sizes(surveyor);
    for (int k = 0; k < surveyor->seeds.count && surveyor->status == PF_OK; k++) {
        surveyor->done = SEEDED + (until - SEEDED) * k / surveyor->seeds.count;
        branch_follow(surveyor, surveyor->seeds.items[k]);
    }
    name_pitchforks(surveyor);
    if (scan->bifurcations.count > 1)
        qsort(scan->bifurcations.items, (size_t)scan->bifurcations.count, sizeof(Bifurcation),
              scan->from < scan->to ? compare_rising : compare_falling);
}

static void find_orbits(Surveyor *surveyor, double since) {
    Field *field = &surveyor->field;
    Scan *scan = surveyor->scan;
    for (int k = 0; k < ORBITS && surveyor->status == PF_OK; k++) {
        double share = (double)k / (ORBITS - 1);
        Orbit orbit = {.parameter = k == ORBITS - 1 ? scan->to
                                                    : scan->from + share * (scan->to - scan->from)};
        field_vary(field, orbit.parameter);
        if (!orbit_find(field, &orbit, field->subject.arena) ||
            !LIST_PUSH(field->subject.arena, &scan->orbits, orbit))
            surveyor->status = PF_ERROR_MEMORY;
        else if (!subject_report(&field->subject, since + (1 - since) * share))
            surveyor->status = PF_STOPPED;
    }
}

static void explain_idle_start(const Surveyor *surveyor) {
    const System *system = surveyor->field.system;
    Log *log = surveyor->field.subject.log;
    if (!system->inputs.items[system->inputs.count - 1].sets_initial || !surveyor->curve.is_flat ||
        surveyor->field.dt > 0 || surveyor->scan->branches.count == 0)
        return;
    log_warning(log, (Location){0}, "the equilibria do not change with '%s'", surveyor->scan->path);
    log_help(log,
             "a stock's start moves them only if it is part of a total that the flows conserve");
}

static void survey(Surveyor *surveyor) {
    bool is_discrete = surveyor->field.dt > 0;
    seed(surveyor);
    if (surveyor->status == PF_OK)
        follow_seeds(surveyor, is_discrete ? 0.6 : 1);
    if (is_discrete)
        find_orbits(surveyor, 0.6);
    if (surveyor->status == PF_OK)
        explain_idle_start(surveyor);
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

pf_status scan_follow(Subject subject, Word path, double from, double to, Scan *result) {
    *result = (Scan){.system = subject.kernel->system, .path = path.text, .from = from, .to = to};
    if (!can_vary(result->system, path, subject.log))
        return PF_ERROR_INPUT;
    Surveyor surveyor = {.scan = result};
    Field *field = &surveyor.field;
    surveyor.status = field_init_varied(field, subject, "'scan'", from, to);
    if (surveyor.status == PF_OK && !lapack_load(&surveyor.lapack, subject.log))
        surveyor.status = PF_ERROR_INPUT;
    surveyor.peaks = field_new_state(field, &surveyor.arena);
    if (surveyor.status == PF_OK && curve_init(&surveyor.curve, field, from, to, &surveyor.arena))
        survey(&surveyor);
    bool has_memory = !surveyor.arena.failed && !field->arena.failed && !subject.arena->failed;
    field_free(field);
    arena_free(&surveyor.arena);
    return has_memory ? surveyor.status : PF_ERROR_MEMORY;
}
