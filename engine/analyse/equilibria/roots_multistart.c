// Multistart (Rinnooy Kan and Timmer 1987) on each face of the positive orthant, which is to say
// for each set of survivors.
#include "analyse/equilibria/roots.h"

#include "steady/pseudo_transient.h"

#include <math.h>

enum { MAX_CHOICES = 12, MAX_STOCKS = 30 }; // stocks that may be absent, and stocks in all
enum { MOST_ON_FACE = 200 };                // roots
enum { TRANSIENT_STEPS = 300, TRANSIENT_STARTS = 3 }; // and the starts that they give

// Starts in all, and the least and most for one set of survivors.
static const double STARTS = 12000, FEWEST_STARTS = 8, MOST_STARTS = 1500;
// Decades from the guess: of all survivors at once, in turn, and most often of each its own way.
static const double DECADES[] = {1, 2, 1, 4, 2, 8, 16}, OWN_DECADES = 1.5;
static const double LEVELS[] = {1, 1e-3, 1e3, 1e-9, 1e9, 1}; // factors at which a face is probed

typedef struct {
    Roots *roots;
    Problem *problem;
    PseudoTransient transient;
    bool *is_absent;
    double *state;
    int first; // of the roots found with these survivors
} Multistart;

static int count_choices(const Problem *problem) {
    int count = 0;
    for (int i = 0; i < problem->count; i++)
        count += !problem->is_signed[i];
    return count;
}

bool roots_can_multistart(const VectorField *field) {
    return count_choices(&field->problem) <= MAX_CHOICES && field->count <= MAX_STOCKS;
}

static void scatter(Multistart *search, const double *centre, double level, double decades) {
    problem_scatter(search->problem, centre, level, decades, search->state);
    for (int i = 0; i < search->problem->count; i++)
        if (search->is_absent[i])
            search->state[i] = 0;
}

// True if, wherever the survivors are, one of the absent is being fed.
static bool is_always_fed(Multistart *search) {
    Problem *problem = search->problem;
    for (int k = 0; k < COUNT_OF(LEVELS); k++) {
        bool is_fed = false;
        scatter(search, problem->typical, LEVELS[k], k);
        problem_evaluate(problem, search->state);
        for (int i = 0; i < problem->count; i++)
            is_fed |= search->is_absent[i] && problem->net[i] > 0;
        if (!is_fed)
            return false;
    }
    return true;
}

static const double *pick_root(Multistart *search) {
    int count = search->roots->found.count - search->first;
    int k = (int)((problem_random(search->problem) + 1) / 2 * count);
    return search->roots->found.items[search->first + k].state;
}

// Between two stable roots there is usually a third.
static void start_between(Multistart *search) {
    const double *a = pick_root(search), *b = pick_root(search);
    double share = (problem_random(search->problem) + 1) / 2;
    if (a == b)
        scatter(search, a, 1, 2 * share * share);
    else
        array_combine(search->state, share, a, 1 - share, b, search->problem->count);
}

// True if the start is far from all that is known.
static bool choose_start(Multistart *search, int attempt) {
    Problem *problem = search->problem;
    if (attempt < 2) {
        scatter(search, problem->guess, 1, 0);
        return false;
    }
    if (attempt % 3 == 2 && search->roots->found.count > search->first) {
        start_between(search);
        return false;
    }
    double decades = DECADES[attempt / 2 % COUNT_OF(DECADES)];
    scatter(search, problem->typical, pow(10, decades * problem_random(problem)),
            attempt % 5 ? fmin(decades, OWN_DECADES) : decades);
    return decades > 1;
}

static void search_face(Multistart *search, int starts) {
    search->first = search->roots->found.count;
    for (int attempt = 0;
         attempt < starts && search->roots->found.count - search->first < MOST_ON_FACE; attempt++) {
        bool is_far = choose_start(search, attempt);
        roots_try(search->roots, search->state, attempt % 2 ? DEFLATE_VANISHING : DEFLATE_ALL,
                  is_far);
    }
}

// Finds where the model goes from its start, even if Newton's method would not.
static void integrate(Multistart *search) {
    pseudo_transient_begin(&search->transient, TRANSIENT_STEPS);
    for (int k = 0;
         k < TRANSIENT_STARTS && pseudo_transient_next(&search->transient, search->state); k++)
        roots_try(search->roots, search->state, DEFLATE_VANISHING, true);
}

// Gives the number of survivors.
static int choose_absent(Multistart *search, unsigned set) {
    int survivors = 0;
    for (int i = 0, bit = 0; i < search->problem->count; i++) {
        search->is_absent[i] = !search->problem->is_signed[i] && set >> bit++ & 1;
        survivors += !search->is_absent[i];
    }
    return survivors;
}

// A set comes before its subsets, so a continuum is known before its edges.
static bool search_faces(Multistart *search, Arena *arena) {
    IntList sets = {0};
    for (int set = 0; set < 1 << count_choices(search->problem); set++) {
        choose_absent(search, set);
        if (!is_always_fed(search) && !LIST_PUSH(arena, &sets, set))
            return false;
    }
    double starts =
        fmax(search->roots->budget.effort * fmin(STARTS / sets.count, MOST_STARTS), FEWEST_STARTS);
    for (int k = 0; k < sets.count; k++) {
        search_face(search, choose_absent(search, sets.items[k]) ? (int)starts : 1);
        if (!roots_report_progress(search->roots, (double)k / sets.count))
            return false;
    }
    integrate(search);
    return true;
}

bool roots_multistart(Roots *roots, Arena *scratch) {
    VectorField *field = roots->field;
    Multistart search = {.roots = roots,

                         .problem = &field->problem,
                         .is_absent = NEW_ARRAY(scratch, bool, field->count),
                         .state = vector_field_new_state(field, scratch)};
    return pseudo_transient_init(&search.transient, &field->newton, scratch) &&
           search_faces(&search, scratch);
}
