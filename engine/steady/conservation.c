#include "steady/conservation.h"

#include <math.h>

enum { MAX_WEIGHTED = 100, TRIALS = 12, SPARE_SAMPLES = 8 };

// How far a sum of flows may be from zero, beside their size.
static const double PLAIN_NOISE = 1e-14, WEIGHTED_NOISE = 1e-12, LOPSIDED_NOISE = 1e-6;

typedef struct {
    Problem *problem;
    ConservationLaws *laws;
    double *centre; // of the samples
    double *state;
    Arena *arena;
} Survey;

// Evaluates at up to `spread` times more or less than `level` times the centre.
static bool sample(Survey *survey, double level, double spread) {
    Problem *problem = survey->problem;
    for (int i = 0; i < problem->count; i++) {
        survey->state[i] = level * survey->centre[i] * pow(spread, problem_random(problem));
        if (problem->is_signed[i] && problem_random(problem) < 0)
            survey->state[i] = -survey->state[i];
    }
    if (!problem_evaluate(problem, survey->state))
        return false;
    problem_linearise(problem, survey->state);
    return true;
}

static bool holds_at_sample(const ConservationLaw *total, const Problem *problem, double noise) {
    long double net = 0, size = 0;
    for (int k = 0; k < total->terms.count; k++) {
        ConservationTerm term = total->terms.items[k];
        net += term.weight * problem->net[term.member];
        size += fabs(term.weight) * problem->size[term.member];
    }
    return fabsl(net) <= noise * size;
}

static void keep_those_that_hold(Survey *survey, int first, double noise) {
    ConservationLaws *laws = survey->laws;
    int kept = first;
    for (int t = first; t < laws->count; t++)
        if (holds_at_sample(&laws->items[t], survey->problem, noise))
            laws->items[kept++] = laws->items[t];
    laws->count = kept;
}

// Tries the totals from `first` on, both near the centre and far from it, and drops those that
// fail.
static void sift(Survey *survey, int first, double noise) {
    static const double LEVELS[] = {1, 1e3, 1e-3, 1e9, 1e-9, 1e18};
    bool is_tried = false;
    for (int trial = 0; trial < TRIALS && survey->laws->count > first; trial++) {
        if (!sample(survey, LEVELS[trial / 2], trial % 2 ? 1e3 : 2))
            continue;
        keep_those_that_hold(survey, first, noise);
        is_tried = true;
    }
    if (!is_tried)
        survey->laws->count = first;
}

// In unlike units, one member's flows may hide below the rounding of another's until it is huge.
static void sift_one_by_one(Survey *survey, int first) {
    for (int i = 0; i < survey->problem->count && survey->laws->count > first; i++) {
        double usual = survey->centre[i];
        survey->centre[i] *= 1e15;
        if (sample(survey, 1, 2))
            keep_those_that_hold(survey, first, LOPSIDED_NOISE);
        survey->centre[i] = usual;
    }
}

static bool propose_pools(Survey *survey) {
    const Group *group = survey->problem->group;
    ConservationLaws *laws = survey->laws;
    int *total_of = NEW_ARRAY(survey->arena, int, group->members.count);
    for (int i = 0; total_of && i < group->members.count; i++) {
        int pool = group->members.items[i].pool;
        if (pool == i) {
            total_of[i] = laws->count;
            if (!LIST_PUSH(survey->arena, laws, (ConservationLaw){0}))
                return false;
        }
        if (!LIST_PUSH(survey->arena, &laws->items[total_of[pool]].terms,
                       ((ConservationTerm){i, 1})))
            return false;
    }
    return total_of != NULL;
}

// A row for each member: its net flow at each sample, then the mix of members that the row is of.
typedef struct {
    double *cells;
    double *units; // for each member: what its flows were divided by
    int samples, width;
} Samples;

static double *row_of(const Samples *table, int member) {
    return table->cells + member * table->width;
}

static void fill_table(Survey *survey, Samples *table) {
    const Problem *problem = survey->problem;
    for (int k = 0; k < table->samples; k++) {
        if (!sample(survey, 1, 4))
            continue;
        for (int i = 0; i < problem->count; i++) {
            row_of(table, i)[k] = problem->net[i];
            table->units[i] = fmax(table->units[i], problem->size[i]);
        }
    }
    for (int i = 0; i < problem->count; i++) {
        table->units[i] = table->units[i] > 0 ? table->units[i] : 1;
        for (int k = 0; k < table->samples; k++)
            row_of(table, i)[k] /= table->units[i];
        row_of(table, i)[table->samples + i] = 1;
    }
}

static double overlap(const Samples *table, const double *a, const double *b) {
    double total = 0;
    for (int k = 0; k < table->samples; k++)
        total += a[k] * b[k];
    return total;
}

// Gram-Schmidt against the rows before, twice for accuracy. Gives the length of what is left.
static double reduce_row(const Samples *table, const bool *is_basis, int member) {
    double *row = row_of(table, member);
    for (int pass = 0; pass < 2 * member; pass++) {
        const double *other = row_of(table, pass % member);
        if (!is_basis[pass % member])
            continue;
        double share = overlap(table, row, other) / overlap(table, other, other);
        for (int k = 0; k < table->width; k++)
            row[k] -= share * other[k];
    }
    return sqrt(overlap(table, row, row));
}

// Most weights are simple fractions, and are then better known than they can be measured.
static double tidy(double weight) {
    for (int denominator = 1; denominator <= 12; denominator++) {
        double numerator = round(weight * denominator);
        if (fabs(numerator) <= 100 && fabs(numerator / (weight * denominator) - 1) < 1e-7)
            return numerator / denominator;
    }
    return weight;
}

static bool propose_mix(Survey *survey, const Samples *table, int member) {
    const double *mix = row_of(table, member) + table->samples;
    ConservationLaw total = {0};
    for (int i = 0; i <= member; i++) {
        ConservationTerm term = {i, 0};
        if (fabs(mix[i]) <= 1e-11)
            continue;
        term.weight = tidy(mix[i] * table->units[member] / table->units[i]);
        if (!LIST_PUSH(survey->arena, &total.terms, term))
            return false;
    }
    return LIST_PUSH(survey->arena, survey->laws, total);
}

// Leaving out the last member of each total that is known keeps it from being found again.
static bool ends_a_total(const ConservationLaws *laws, int known, int member) {
    for (int t = 0; t < known; t++)
        if (laws->items[t].terms.items[laws->items[t].terms.count - 1].member == member)
            return true;
    return false;
}

static bool propose_weighted(Survey *survey) {
    int count = survey->problem->count, known = survey->laws->count;
    Samples table = {.samples = 2 * count + SPARE_SAMPLES, .width = 3 * count + SPARE_SAMPLES};
    table.cells = NEW_ARRAY(survey->arena, double, count *table.width);
    table.units = NEW_ARRAY(survey->arena, double, count);
    bool *is_basis = NEW_ARRAY(survey->arena, bool, count);
    if (survey->arena->failed)
        return false;
    fill_table(survey, &table);
    for (int i = 0; i < count; i++) {
        if (ends_a_total(survey->laws, known, i))
            continue;
        is_basis[i] = reduce_row(&table, is_basis, i) > 10 * WEIGHTED_NOISE;
        if (!is_basis[i] && !propose_mix(survey, &table, i))
            return false;
    }
    return true;
}

static bool find_weighted(Survey *survey) {
    int known = survey->laws->count;
    if (!propose_weighted(survey))
        return false;
    sift(survey, known, WEIGHTED_NOISE);
    sift_one_by_one(survey, known);
    return true;
}

// Beside the flows of a million susceptibles, those of one infected are hard to measure. True if
// the guesses differ that much.
static bool level_centre(Survey *survey) {
    double least = INFINITY, most = 0;
    for (int i = 0; i < survey->problem->count; i++) {
        least = fmin(least, survey->centre[i]);
        most = fmax(most, survey->centre[i]);
    }
    for (int i = 0; i < survey->problem->count; i++)
        survey->centre[i] = most;
    return most > 100 * least;
}

bool conservation_find(ConservationLaws *laws, Problem *problem, Arena *arena) {
    *laws = (ConservationLaws){0};
    Survey survey = {.problem = problem,
                     .laws = laws,
                     .centre = arena_copy(arena, problem->typical, problem->count, sizeof(double)),
                     .state = NEW_ARRAY(arena, double, problem->count),
                     .arena = arena};
    if (arena->failed || !propose_pools(&survey))
        return false;
    sift(&survey, 0, PLAIN_NOISE);
    if (problem->count <= MAX_WEIGHTED &&
        (!find_weighted(&survey) || (level_centre(&survey) && !find_weighted(&survey))))
        return false;
    for (int t = 0; t < laws->count; t++)
        laws->items[t].value = -conservation_shortfall(&laws->items[t], problem->guess);
    return true;
}

double conservation_shortfall(const ConservationLaw *total, const double *state) {
    long double shortfall = total->value;
    for (int k = 0; k < total->terms.count; k++)
        shortfall -= total->terms.items[k].weight * state[total->terms.items[k].member];
    return (double)shortfall;
}

double conservation_worst_drift(const ConservationLaws *laws, const double *state) {
    double worst = 0;
    for (int t = 0; t < laws->count; t++) {
        const ConservationLaw *total = &laws->items[t];
        double size = fabs(total->value);
        for (int k = 0; k < total->terms.count; k++)
            size += fabs(total->terms.items[k].weight * state[total->terms.items[k].member]);
        if (size > 0)
            worst = fmax(worst, fabs(conservation_shortfall(total, state)) / size);
    }
    return worst;
}
