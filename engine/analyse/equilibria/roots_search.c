// Tries each set of survivors from many starts.
#include "analyse/equilibria/roots.h"

#include "linalg/arrays.h"
#include "steady/pseudo_transient.h"

#include <math.h>

enum { MAX_CHOICES = 12, MAX_STOCKS = 30, MOST_ON_FACE = 200, RELAX_STEPS = 300 };

// Starts in all, and the least and most for one set of survivors.
static const double STARTS = 12000, FEWEST_STARTS = 8, MOST_STARTS = 1500;

typedef struct {
    Field *field;
    Roots *roots;
    Relaxation relaxation;
    bool *is_absent;
    double *state;
    int first; // of the roots found with these survivors
} Hunt;

static int count_choices(const Field *field) {
    int count = 0;
    for (int i = 0; i < field->count; i++)
        count += !field_is_signed(field, i);
    return count;
}

bool roots_can_search(const Field *field) {
    return count_choices(field) <= MAX_CHOICES && field->count <= MAX_STOCKS;
}

// Each survivor is up to `decades` more or less than `level` times its value in `centre`.
static void scatter(Hunt *hunt, const double *centre, double level, double decades) {
    Problem *problem = &hunt->field->problem;
    for (int i = 0; i < problem->count; i++) {
        double size = centre[i] != 0 ? fabs(centre[i]) : problem->typical[i];
        double sign = problem->is_signed[i] && problem_random(problem) < 0 ? -1 : 1;
        hunt->state[i] = hunt->is_absent[i]
                             ? 0
                             : sign * level * size * pow(10, decades * problem_random(problem));
    }
}

// True if, wherever the survivors are, one of the absent is being fed.
static bool is_hopeless(Hunt *hunt) {
    static const double LEVELS[] = {1, 1e-3, 1e3, 1e-9, 1e9, 1};
    Problem *problem = &hunt->field->problem;
    for (int k = 0; k < COUNT_OF(LEVELS); k++) {
        bool is_fed = false;
        scatter(hunt, problem->typical, LEVELS[k], k);
        problem_evaluate(problem, hunt->state);
        for (int i = 0; i < problem->count; i++)
            is_fed |= hunt->is_absent[i] && problem->net[i] > 0;
        if (!is_fed)
            return false;
    }
    return true;
}

static const double *pick_root(Hunt *hunt) {
    int count = hunt->roots->found.count - hunt->first;
    int k = (int)((problem_random(&hunt->field->problem) + 1) / 2 * count);
    return hunt->roots->found.items[hunt->first + k].state;
}

// Between two stable roots there is usually a third.
static void start_between(Hunt *hunt) {
    const double *a = pick_root(hunt), *b = pick_root(hunt);
    double share = (problem_random(&hunt->field->problem) + 1) / 2;
    if (a == b)
        scatter(hunt, a, 1, 2 * share * share);
    else
        array_combine(hunt->state, share, a, 1 - share, b, hunt->field->count);
}

// True if the start is far from all that is known.
static bool choose_start(Hunt *hunt, int attempt) {
    Problem *problem = &hunt->field->problem;
    if (attempt < 2) {
        scatter(hunt, problem->guess, 1, 0);
        return false;
    }
    if (attempt % 3 == 2 && hunt->roots->found.count > hunt->first) {
        start_between(hunt);
        return false;
    }
    static const double REACHES[] = {1, 2, 1, 4, 2, 8, 16};
    double reach = REACHES[attempt / 2 % COUNT_OF(REACHES)];
    scatter(hunt, problem->typical, pow(10, reach * problem_random(problem)),
            attempt % 5 ? fmin(reach, 1.5) : reach);
    return reach > 1;
}

static void search_face(Hunt *hunt, int starts) {
    hunt->first = hunt->roots->found.count;
    for (int attempt = 0; attempt < starts && hunt->roots->found.count - hunt->first < MOST_ON_FACE;
         attempt++) {
        bool is_far = choose_start(hunt, attempt);
        roots_try(hunt->field, hunt->roots, hunt->state,
                  attempt % 2 ? DIVIDE_VANISHING : DIVIDE_ALL, is_far);
    }
}

// Finds where the model goes from its start, even if Newton's method would not.
static void relax(Hunt *hunt) {
    Problem *problem = &hunt->field->problem;
    for (int i = 0; i < problem->count; i++)
        hunt->state[i] = problem->guess[i] != 0 ? problem->guess[i] : problem->typical[i] / 100;
    newton_forget_drift(&hunt->field->newton);
    relax_begin(&hunt->relaxation, hunt->state, RELAX_STEPS);
    for (int k = 0; k < 3 && relax_next(&hunt->relaxation, hunt->state); k++)
        roots_try(hunt->field, hunt->roots, hunt->state, DIVIDE_VANISHING, true);
}

// Gives the number of survivors.
static int choose_absent(Hunt *hunt, unsigned set) {
    int survivors = 0;
    for (int i = 0, bit = 0; i < hunt->field->count; i++) {
        hunt->is_absent[i] = !field_is_signed(hunt->field, i) && set >> bit++ & 1;
        survivors += !hunt->is_absent[i];
    }
    return survivors;
}

// A set comes before its subsets, so a continuum is known before its edges.
static bool search_faces(Hunt *hunt, Quest quest, Arena *arena) {
    IntList sets = {0};
    for (int set = 0; set < 1 << count_choices(hunt->field); set++) {
        choose_absent(hunt, set);
        if (!is_hopeless(hunt) && !LIST_PUSH(arena, &sets, set))
            return false;
    }
    double starts = fmax(quest.effort * fmin(STARTS / sets.count, MOST_STARTS), FEWEST_STARTS);
    for (int k = 0; k < sets.count; k++) {
        search_face(hunt, choose_absent(hunt, sets.items[k]) ? (int)starts : 1);
        if (hunt->roots->arena->failed || !quest_report(hunt->field, quest, (double)k / sets.count))
            return false;
    }
    relax(hunt);
    return true;
}

bool roots_search(Field *field, Quest quest, Roots *roots) {
    Arena arena = {0};
    Hunt hunt = {.field = field,
                 .roots = roots,
                 .is_absent = NEW_ARRAY(&arena, bool, field->count),
                 .state = field_new_state(field, &arena)};
    bool goes_on =
        relax_init(&hunt.relaxation, &field->newton, &arena) && search_faces(&hunt, quest, &arena);
    roots->arena->failed |= arena.failed;
    arena_free(&arena);
    return goes_on;
}
