#include "steady/search.h"

#include "steady/continuum.h"
#include "steady/pseudo_transient.h"
#include "steady/stability.h"

#include <math.h>

// How hard to try. It falls as a step gets dearer.
typedef struct {
    int most_members;
    int newton_steps, transient_steps;
    int far_starts;  // while there is no root
    int near_starts; // once there is one, to find a nearer
} Effort;

static const Effort EFFORTS[] = {
    {30, 100, 400, 24, 12}, {500, 100, 400, 8, 4}, {5000, 60, 300, 2, 2}, {0, 30, 200, 0, 0}};
// For each set of survivors.
static const Effort SURVIVORS_EFFORT = {.newton_steps = 60, .far_starts = 4, .near_starts = 4};

enum { POLISH_STEPS = 40 }; // of Newton's method, after pseudo-transient continuation

static const double SAME = 1e-9; // the relative difference within which roots count as equally near
// Starts, as factors on the guess: the far ones, the decades about them, and one that must be rare.
static const double LEVELS[] = {3, 1e2, 10, 1e4, 1e8, 1e14, 1e22}, LEVEL_DECADES = 0.3, RARE = 1e-3;

// Any positive root beats any other. The rest rank by their Stability.
enum { RANK_POSITIVE = -1, RANK_NONE = STABILITY_INVADED + 1 };

typedef struct {
    Problem *problem;
    Newton newton;
    PseudoTransient transient;
    Effort effort;
    bool *is_absent; // in the starts being tried
    bool *flags;     // scratch for each member
    double *state, *direction;

    double *best;
    int rank;
    double distance;
    bool is_singular;
    Arena *arena;
} Search;

static double distance_from_guess(const Problem *problem, const double *state) {
    double distance = 0;
    for (int i = 0; i < problem->count; i++)
        distance = hypot(distance, (state[i] - problem->guess[i]) / problem->typical[i]);
    return distance;
}

static int rank_of(Search *search, const double *root) {
    for (int i = 0; i < search->problem->count; i++)
        if (problem_is_absent(search->problem, root, i))
            return (int)stability_of(&search->newton.system, root, search->arena);
    return RANK_POSITIVE;
}

// Keeps the root in `state` if it is the best so far. Gives its rank.
static int consider(Search *search, NewtonResult result) {
    if (!newton_is_root(result))
        return RANK_NONE;
    int rank = rank_of(search, search->state);
    double distance = distance_from_guess(search->problem, search->state);
    if (rank < search->rank || (rank == search->rank && distance < (1 - SAME) * search->distance)) {
        array_copy(search->best, search->state, search->problem->count);
        search->rank = rank;
        search->distance = distance;
        search->is_singular = result == NEWTON_SINGULAR_ROOT;
    }
    return rank;
}

static NewtonResult solve(Search *search, Deflation deflation) {
    for (int i = 0; i < search->problem->count; i++)
        if (search->is_absent[i])
            search->state[i] = 0;
    newton_reset(&search->newton);
    return newton_solve(&search->newton, search->state, deflation, search->effort.newton_steps);
}

// The geometric mean of the survivors of the best root over their guesses. 0 if there are none.
static double survivors_level(const Search *search) {
    const Problem *problem = search->problem;
    double total = 0;
    int count = 0;
    for (int i = 0; search->rank != RANK_NONE && i < problem->count; i++) {
        if (search->best[i] != 0) {
            total += log(fabs(search->best[i]) / problem->typical[i]);
            count++;
        }
    }
    return count ? exp(total / count) : 0;
}

// Ever further above and below the guess. Then at the level that survivors have been seen to rest
// at, or else with each member ever further its own way.
static void start_far(Search *search, int attempt) {
    int stage = attempt / 2;
    double level = survivors_level(search), decades = 1;
    if (stage < COUNT_OF(LEVELS)) {
        level = attempt % 2 ? 1 / LEVELS[stage] : LEVELS[stage];
        decades = LEVEL_DECADES;
    } else if (level == 0) {
        level = 1;
        decades = ldexp(1, stage - COUNT_OF(LEVELS));
    }
    problem_scatter(search->problem, search->problem->typical, level, decades, search->state);
}

static void choose_direction(Search *search) {
    double length = 0;
    for (int i = 0; i < search->problem->count; i++) {
        search->direction[i] = problem_random(search->problem);
        length = hypot(length, search->direction[i]);
    }
    for (int i = 0; i < search->problem->count; i++)
        search->direction[i] /= length;
}

// A nearer root lies within the best one's distance. Starts come in opposite pairs, working inwards
// from there, evenly where that is close and by equal factors where it is far.
static void start_near(Search *search, int attempt) {
    const Problem *problem = search->problem;
    int pair = attempt / 2;
    double share = 1 - 2.0 * pair / search->effort.near_starts;
    double radius = expm1(share * log1p(search->distance)) * (attempt % 2 ? -1 : 1);
    if (attempt % 2 == 0)
        choose_direction(search);
    for (int i = 0; i < problem->count; i++) {
        double offset = radius * search->direction[i], typical = problem->typical[i];
        search->state[i] = problem->guess[i] + offset * typical;
        if (!problem->is_signed[i] && search->state[i] <= 0)
            search->state[i] = typical * pow(RARE, share);
    }
}

// Far from the guess, flows that only fade or drown in rounding look like a singular root.
static bool try_other_start(Search *search, int attempt) {
    bool deflates_all = !search->newton.is_linear && attempt / 2 % 2 == 0;
    NewtonResult result = solve(search, deflates_all ? DEFLATE_ALL : DEFLATE_VANISHING);
    return result == NEWTON_ROOT && consider(search, result) != RANK_NONE;
}

// Goes on until no survivor is left out that could invade.
static void integrate_from_guess(Search *search) {
    pseudo_transient_begin(&search->transient, search->effort.transient_steps);
    while (pseudo_transient_next(&search->transient, search->state)) {
        NewtonResult result =
            newton_solve(&search->newton, search->state, DEFLATE_VANISHING, POLISH_STEPS);
        if (consider(search, result) < STABILITY_INVADED)
            return;
    }
}

static NewtonResult try_guess(Search *search, Deflation deflation) {
    problem_start(search->problem, search->state);
    NewtonResult result = solve(search, deflation);
    consider(search, result);
    return result;
}

static bool is_at_guess(const Search *search) {
    for (int i = 0; i < search->problem->count; i++)
        if (fabs(search->best[i] - search->problem->guess[i]) > SAME * fabs(search->best[i]))
            return false;
    return true;
}

// Looks for the roots at which all are present but those in `is_absent`.
static void try_starts(Search *search) {
    bool is_linear = search->newton.is_linear;
    NewtonResult result = try_guess(search, is_linear ? DEFLATE_VANISHING : DEFLATE_ALL);
    bool is_only_root = is_linear && result == NEWTON_NEGATIVE && !search->newton.laws->count &&
                        !newton_is_singular(&search->newton);
    if (!newton_is_root(result) && !is_linear && search->effort.far_starts)
        result = try_guess(search, DEFLATE_VANISHING);
    bool is_found = newton_is_root(result);
    if (!is_found && search->effort.transient_steps) {
        integrate_from_guess(search);
        is_found = search->rank == RANK_POSITIVE;
    }
    for (int k = 0; k < search->effort.far_starts && !is_found && !is_only_root; k++) {
        start_far(search, k);
        is_found = try_other_start(search, k);
    }
    if (!is_found || is_linear || search->is_singular || is_at_guess(search))
        return;
    for (int k = 0; k < search->effort.near_starts; k++) {
        start_near(search, k);
        try_other_start(search, k);
    }
}

// False if the set has a member that may be negative.
static bool choose_absent(Search *search, unsigned set) {
    for (int i = 0; i < search->problem->count; i++) {
        search->is_absent[i] = set >> i & 1;
        if (search->is_absent[i] && search->problem->is_signed[i])
            return false;
    }
    return true;
}

static void try_sets_of_survivors(Search *search) {
    const Problem *problem = search->problem;
    search->effort = SURVIVORS_EFFORT;
    if (problem->count <= STABILITY_MAX_COUNT) {
        for (unsigned set = 1; set < 1U << problem->count; set++)
            if (choose_absent(search, set))
                try_starts(search);
        return;
    }
    for (int i = 0; i < problem->count; i++)
        search->is_absent[i] = !problem->is_signed[i] && problem->guess[i] == 0;
    try_guess(search, DEFLATE_ALL);
    for (int i = 0; i < problem->count; i++)
        search->is_absent[i] = !problem->is_signed[i];
    try_guess(search, DEFLATE_ALL);
}

static void set_statuses(Search *search, SteadyStatus *statuses) {
    Problem *problem = search->problem;
    bool is_found = search->rank != RANK_NONE;
    if (!is_found)
        pseudo_transient_diagnose(&search->transient, search->flags);
    if (search->is_singular && search->rank == RANK_POSITIVE)
        continuum_approach_guess(&search->newton, search->best, NULL, search->state,
                                 search->effort.near_starts);
    if (search->is_singular)
        continuum_find_free(&search->newton, search->best, search->state, search->flags);
    for (int i = 0; i < problem->count; i++) {
        SteadyStatus *status = &statuses[problem->stocks[i]];
        *status = !is_found && search->flags[i] ? STEADY_UNCONVERGED : STEADY_BALANCED;
        if (is_found && problem_is_absent(problem, search->best, i))
            *status = STEADY_EXTINCT;
        else if (search->is_singular && search->flags[i])
            *status = STEADY_FREE;
    }
    problem_linearise(problem, is_found ? search->best : problem->guess);
}

static Effort effort_for(int count) {
    const Effort *effort = EFFORTS;
    while (effort->most_members && count > effort->most_members)
        effort++;
    return *effort;
}

bool search_steady(Problem *problem, SteadyStatus *statuses, Arena *arena) {
    ConservationLaws laws;
    Search search = {.problem = problem,
                     .effort = effort_for(problem->count),
                     .is_absent = NEW_ARRAY(arena, bool, problem->count),
                     .flags = NEW_ARRAY(arena, bool, problem->count),
                     .state = NEW_ARRAY(arena, double, problem->count),
                     .direction = NEW_ARRAY(arena, double, problem->count),
                     .best = NEW_ARRAY(arena, double, problem->count),
                     .rank = RANK_NONE,
                     .arena = arena};
    if (conservation_find(&laws, problem, arena) &&
        newton_init(&search.newton, problem, &laws, arena) &&
        pseudo_transient_init(&search.transient, &search.newton, arena)) {
        try_starts(&search);
        if (search.rank > STABILITY_STABLE)
            try_sets_of_survivors(&search);
        set_statuses(&search, statuses);
    }
    newton_free(&search.newton);
    return search.rank != RANK_NONE && !arena->failed;
}
