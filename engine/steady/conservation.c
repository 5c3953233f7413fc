#include "steady/conservation.h"

#include <math.h>

enum { MAX_WEIGHTED = 100 }; // members, since the search for weights takes cubic time
enum { SPARE_SAMPLES = 8 };  // beyond two for each member
enum { MAX_NUMERATOR = 100, MAX_DENOMINATOR = 12 }; // of a weight that is a simple fraction

// How far a sum of flows may be from zero, beside their size.
static const double PLAIN_NOISE = 1e-14, WEIGHTED_NOISE = 1e-12, LOPSIDED_NOISE = 1e-6;
static const double ZERO_WEIGHT = 1e-11, FRACTION_ERROR = 1e-7; // relative errors of a weight
// Samples: factors on the guess, of all members and of one alone; and decades for each its own way.
static const double LEVELS[] = {1, 1e3, 1e-3, 1e9, 1e-9, 1e18}, LOPSIDED = 1e15;
static const double NARROW_SPREAD = 0.3, TABLE_SPREAD = 0.6, WIDE_SPREAD = 3;
static const double UNEVEN = 100; // the ratio of two guesses, beyond which equal ones are tried too

typedef struct {
    Problem *problem;
    ConservationLaws *laws;
    double *centre; // of the samples
    double *state;
    Arena *arena;
} Sampler;

static bool sample(Sampler *sampler, double level, double decades) {
    problem_scatter(sampler->problem, sampler->centre, level, decades, sampler->state);
    return problem_linearise(sampler->problem, sampler->state);
}

static bool holds_at_sample(const ConservationLaw *law, const Problem *problem, double noise) {
    long double net = 0, size = 0;
    for (int k = 0; k < law->terms.count; k++) {
        ConservationTerm term = law->terms.items[k];
        net += term.weight * problem->net[term.member];
        size += fabs(term.weight) * problem->size[term.member];
    }
    return fabsl(net) <= noise * size;
}

static void keep_those_that_hold(Sampler *sampler, int first, double noise) {
    ConservationLaws *laws = sampler->laws;
    int kept = first;
    for (int t = first; t < laws->count; t++)
        if (holds_at_sample(&laws->items[t], sampler->problem, noise))
            laws->items[kept++] = laws->items[t];
    laws->count = kept;
}

// Tries the totals from `first` on, near the centre and far from it, and drops those that fail.
static void verify(Sampler *sampler, int first, double noise) {
    bool is_tried = false;
    for (int trial = 0; trial < 2 * COUNT_OF(LEVELS) && sampler->laws->count > first; trial++) {
        if (!sample(sampler, LEVELS[trial / 2], trial % 2 ? WIDE_SPREAD : NARROW_SPREAD))
            continue;
        keep_those_that_hold(sampler, first, noise);
        is_tried = true;
    }
    if (!is_tried)
        sampler->laws->count = first;
}

// In unlike units, one member's flows may hide below the rounding of another's until it is huge.
static void verify_lopsided(Sampler *sampler, int first) {
    for (int i = 0; i < sampler->problem->count && sampler->laws->count > first; i++) {
        double usual = sampler->centre[i];
        sampler->centre[i] *= LOPSIDED;
        if (sample(sampler, 1, NARROW_SPREAD))
            keep_those_that_hold(sampler, first, LOPSIDED_NOISE);
        sampler->centre[i] = usual;
    }
}

static bool propose_pools(Sampler *sampler) {
    const Group *group = sampler->problem->group;
    ConservationLaws *laws = sampler->laws;
    int *law_of = NEW_ARRAY(sampler->arena, int, group->members.count);
    for (int i = 0; law_of && i < group->members.count; i++) {
        int pool = group->members.items[i].pool;
        if (pool == i) {
            law_of[i] = laws->count;
            if (!LIST_PUSH(sampler->arena, laws, (ConservationLaw){0}))
                return false;
        }
        if (!LIST_PUSH(sampler->arena, &laws->items[law_of[pool]].terms,
                       ((ConservationTerm){i, 1})))
            return false;
    }
    return law_of != NULL;
}

// A row for each member: its net flow at each sample, then its weight on each member.
typedef struct {
    double *cells;
    double *units; // for each member: what its flows were divided by
    int samples, width;
} Samples;

static double *row_of(const Samples *table, int member) {
    return table->cells + member * table->width;
}

static void fill_table(Sampler *sampler, Samples *table) {
    const Problem *problem = sampler->problem;
    for (int k = 0; k < table->samples; k++) {
        if (!sample(sampler, 1, TABLE_SPREAD))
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

// Gram-Schmidt against the rows before, twice for accuracy. Gives the length of what is left.
static double reduce_row(const Samples *table, const bool *is_basis, int member) {
    double *row = row_of(table, member);
    for (int pass = 0; pass < 2 * member; pass++) {
        const double *other = row_of(table, pass % member);
        if (!is_basis[pass % member])
            continue;
        double share =
            array_dot(row, other, table->samples) / array_dot(other, other, table->samples);
        array_combine(row, 1, row, -share, other, table->width);
    }
    return sqrt(array_dot(row, row, table->samples));
}

// Most weights are simple fractions, and are then better known than they can be measured.
static double snap_to_fraction(double weight) {
    for (int denominator = 1; denominator <= MAX_DENOMINATOR; denominator++) {
        double numerator = round(weight * denominator);
        if (fabs(numerator) <= MAX_NUMERATOR &&
            fabs(numerator / (weight * denominator) - 1) < FRACTION_ERROR)
            return numerator / denominator;
    }
    return weight;
}

static bool propose_combination(Sampler *sampler, const Samples *table, int member) {
    const double *combination = row_of(table, member) + table->samples;
    ConservationLaw law = {0};
    for (int i = 0; i <= member; i++) {
        ConservationTerm term = {i, 0};
        if (fabs(combination[i]) <= ZERO_WEIGHT)
            continue;
        term.weight = snap_to_fraction(combination[i] * table->units[member] / table->units[i]);
        if (!LIST_PUSH(sampler->arena, &law.terms, term))
            return false;
    }
    return LIST_PUSH(sampler->arena, sampler->laws, law);
}

// Leaving out the last member of each total that is known keeps it from being found again.
static bool ends_a_law(const ConservationLaws *laws, int known, int member) {
    for (int t = 0; t < known; t++)
        if (laws->items[t].terms.items[laws->items[t].terms.count - 1].member == member)
            return true;
    return false;
}

static bool propose_weighted(Sampler *sampler) {
    int count = sampler->problem->count, known = sampler->laws->count;
    Samples table = {.samples = 2 * count + SPARE_SAMPLES, .width = 3 * count + SPARE_SAMPLES};
    table.cells = NEW_ARRAY(sampler->arena, double, count *table.width);
    table.units = NEW_ARRAY(sampler->arena, double, count);
    bool *is_basis = NEW_ARRAY(sampler->arena, bool, count);
    if (sampler->arena->failed)
        return false;
    fill_table(sampler, &table);
    for (int i = 0; i < count; i++) {
        if (ends_a_law(sampler->laws, known, i))
            continue;
        is_basis[i] = reduce_row(&table, is_basis, i) > 10 * WEIGHTED_NOISE;
        if (!is_basis[i] && !propose_combination(sampler, &table, i))
            return false;
    }
    return true;
}

static bool find_weighted(Sampler *sampler) {
    int known = sampler->laws->count;
    if (!propose_weighted(sampler))
        return false;
    verify(sampler, known, WEIGHTED_NOISE);
    verify_lopsided(sampler, known);
    return true;
}

// Beside the flows of a million susceptibles, those of one infected are hard to measure. True if
// the guesses differ that much.
static bool level_centre(Sampler *sampler) {
    double least = INFINITY, most = 0;
    for (int i = 0; i < sampler->problem->count; i++) {
        least = fmin(least, sampler->centre[i]);
        most = fmax(most, sampler->centre[i]);
    }
    array_fill(sampler->centre, most, sampler->problem->count);
    return most > UNEVEN * least;
}

bool conservation_find(ConservationLaws *laws, Problem *problem, Arena *arena) {
    *laws = (ConservationLaws){0};
    Sampler sampler = {.problem = problem,
                       .laws = laws,
                       .centre =
                           arena_copy(arena, problem->typical, problem->count, sizeof(double)),
                       .state = NEW_ARRAY(arena, double, problem->count),
                       .arena = arena};
    if (arena->failed || !propose_pools(&sampler))
        return false;
    verify(&sampler, 0, PLAIN_NOISE);
    if (problem->count <= MAX_WEIGHTED &&
        (!find_weighted(&sampler) || (level_centre(&sampler) && !find_weighted(&sampler))))
        return false;
    conservation_take_values(laws, problem->guess);
    return true;
}

void conservation_take_values(ConservationLaws *laws, const double *state) {
    for (int t = 0; t < laws->count; t++) {
        laws->items[t].value = 0;
        laws->items[t].value = -conservation_shortfall(&laws->items[t], state);
    }
}

double conservation_shortfall(const ConservationLaw *law, const double *state) {
    long double shortfall = law->value;
    for (int k = 0; k < law->terms.count; k++)
        shortfall -= law->terms.items[k].weight * state[law->terms.items[k].member];
    return (double)shortfall;
}

double conservation_worst_drift(const ConservationLaws *laws, const double *state) {
    double worst = 0;
    for (int t = 0; t < laws->count; t++) {
        const ConservationLaw *law = &laws->items[t];
        double size = fabs(law->value);
        for (int k = 0; k < law->terms.count; k++)
            size += fabs(law->terms.items[k].weight * state[law->terms.items[k].member]);
        if (size > 0)
            worst = fmax(worst, fabs(conservation_shortfall(law, state)) / size);
    }
    return worst;
}
