// Tries each set of survivors from many starts.
#include "analyse/equilibria/roots.h"

#include "linalg/arrays.h"
#include "steady/pseudo_transient.h"

#include <math.h>

enum { MAX_CHOICES = 12, MAX_STOCKS = 30, MOST_ON_FACE = 200, TRANSIENT_STEPS = 300 };

// Starts in all, and the least and most for one set of survivors.
static const double STARTS = 12000, FEWEST_STARTS = 8, MOST_STARTS = 1500;

typedef struct {
    VectorField *field;
    Roots *roots;
    PseudoTransient transient;
    bool *is_absent;
    double *state;
    int first; // of the roots found with these survivors
} Multistart;

static int count_choices(const VectorField *field) {
    int count = 0;
    for (int i = 0; i < field->count; i++)
        count += !vector_field_is_signed(field, i);
    return count;
}

bool roots_can_search(const VectorField *field) {
    return count_choices(field) <= MAX_CHOICES && field->count <= MAX_STOCKS;
}

// Each survivor is up to `decades` more or less than `level` times its value in `centre`.
static void scatter(Multistart *multistart, const double *centre, double level, double decades) {
    Problem *problem = &multistart->field->problem;
    for (int i = 0; i < problem->count; i++) {
        double size = centre[i] != 0 ? fabs(centre[i]) : problem->typical[i];
        double sign = problem->is_signed[i] && problem_random(problem) < 0 ? -1 : 1;
        multistart->state[i] =
            multistart->is_absent[i]
                ? 0
                : sign * level * size * pow(10, decades * problem_random(problem));
    }
}

// True if, wherever the survivors are, one of the absent is being fed.
static bool is_hopeless(Multistart *multistart) {
    static const double LEVELS[] = {1, 1e-3, 1e3, 1e-9, 1e9, 1};
    Problem *problem = &multistart->field->problem;
    for (int k = 0; k < COUNT_OF(LEVELS); k++) {
        bool is_fed = false;
        scatter(multistart, problem->typical, LEVELS[k], k);
        problem_evaluate(problem, multistart->state);
        for (int i = 0; i < problem->count; i++)
            is_fed |= multistart->is_absent[i] && problem->net[i] > 0;
        if (!is_fed)
            return false;
    }
    return true;
}

static const double *pick_root(Multistart *multistart) {
    int count = multistart->roots->found.count - multistart->first;
    int k = (int)((problem_random(&multistart->field->problem) + 1) / 2 * count);
    return multistart->roots->found.items[multistart->first + k].state;
}

// Between two stable roots there is usually a third.
static void start_between(Multistart *multistart) {
    const double *a = pick_root(multistart), *b = pick_root(multistart);
    double share = (problem_random(&multistart->field->problem) + 1) / 2;
    if (a == b)
        scatter(multistart, a, 1, 2 * share * share);
    else
        array_combine(multistart->state, share, a, 1 - share, b, multistart->field->count);
}

// True if the start is far from all that is known.
static bool choose_start(Multistart *multistart, int attempt) {
    Problem *problem = &multistart->field->problem;
    if (attempt < 2) {
        scatter(multistart, problem->guess, 1, 0);
        return false;
    }
    if (attempt % 3 == 2 && multistart->roots->found.count > multistart->first) {
        start_between(multistart);
        return false;
    }
    static const double REACHES[] = {1, 2, 1, 4, 2, 8, 16};
    double reach = REACHES[attempt / 2 % COUNT_OF(REACHES)];
    scatter(multistart, problem->typical, pow(10, reach * problem_random(problem)),
            attempt % 5 ? fmin(reach, 1.5) : reach);
    return reach > 1;
}

static void search_face(Multistart *multistart, int starts) {
    multistart->first = multistart->roots->found.count;
    for (int attempt = 0;
         attempt < starts && multistart->roots->found.count - multistart->first < MOST_ON_FACE;
         attempt++) {
        bool is_far = choose_start(multistart, attempt);
        roots_try(multistart->field, multistart->roots, multistart->state,
                  attempt % 2 ? DEFLATE_VANISHING : DEFLATE_ALL, is_far);
    }
}

// Finds where the model goes from its start, even if Newton's method would not.
static void integrate(Multistart *multistart) {
    Problem *problem = &multistart->field->problem;
    for (int i = 0; i < problem->count; i++)
        multistart->state[i] =
            problem->guess[i] != 0 ? problem->guess[i] : problem->typical[i] / 100;
    newton_forget_drift(&multistart->field->newton);
    pseudo_transient_begin(&multistart->transient, multistart->state, TRANSIENT_STEPS);
    for (int k = 0; k < 3 && pseudo_transient_next(&multistart->transient, multistart->state); k++)
        roots_try(multistart->field, multistart->roots, multistart->state, DEFLATE_VANISHING, true);
}

// Gives the number of survivors.
static int choose_absent(Multistart *multistart, unsigned set) {
    int survivors = 0;
    for (int i = 0, bit = 0; i < multistart->field->count; i++) {
        multistart->is_absent[i] =
            !vector_field_is_signed(multistart->field, i) && set >> bit++ & 1;
        survivors += !multistart->is_absent[i];
    }
    return survivors;
}

// A set comes before its subsets, so a continuum is known before its edges.
static bool search_faces(Multistart *multistart, SearchBudget budget, Arena *arena) {
    IntList sets = {0};
    for (int set = 0; set < 1 << count_choices(multistart->field); set++) {
        choose_absent(multistart, set);
        if (!is_hopeless(multistart) && !LIST_PUSH(arena, &sets, set))
            return false;
    }
    double starts = fmax(budget.effort * fmin(STARTS / sets.count, MOST_STARTS), FEWEST_STARTS);
    for (int k = 0; k < sets.count; k++) {
        search_face(multistart, choose_absent(multistart, sets.items[k]) ? (int)starts : 1);
        if (multistart->roots->arena->failed ||
            !roots_report_progress(multistart->field, budget, (double)k / sets.count))
            return false;
    }
    integrate(multistart);
    return true;
}

bool roots_search(VectorField *field, SearchBudget budget, Roots *roots) {
    Arena arena = {0};
    Multistart multistart = {.field = field,
                             .roots = roots,
                             .is_absent = NEW_ARRAY(&arena, bool, field->count),
                             .state = vector_field_new_state(field, &arena)};
    bool goes_on = pseudo_transient_init(&multistart.transient, &field->newton, &arena) &&
                   search_faces(&multistart, budget, &arena);
    roots->arena->failed |= arena.failed;
    arena_free(&arena);
    return goes_on;
}
