// The direct method of Gillespie (1977, J. Phys. Chem. 81:2340), on the kernel's scalar program.
//
// Rates that read the time go by thinning (Lewis and Shedler 1979): candidates come at an upper
// bound of each rate over a window of time, and are kept in proportion to the true rate. Interval
// arithmetic gives the bounds, so no pulse is too brief to be seen.
//
// The candidate is kept from step to step, and through a restart that changes nothing. So the jumps
// are the same wherever the steps end.
#include "base/sampling/variates.h"
#include "linalg/arrays.h"
#include "ode/reactions.h"
#include "stepper/stepper.h"

#include <float.h>

enum {
    OPS_PER_STEP = 1 << 22,   // so that a run reports its progress many times a second
    CACHED_REACTIONS = 10000, // whose data fit a second-level cache of 1 MiB
    OPS_PER_TRY = 32,         // what a candidate costs besides the operations that it affects
};

// The first window, and the shortest, as shares of the run.
static const double FIRST_WINDOW = 0.125, SHORTEST_WINDOW = 1e-15;

// A place in the tree of propensities, and what is left there of the sum to be reached.
typedef struct {
    int index;
    double target;
} Descent;

typedef struct {
    const OdeProblem *problem;
    Reactions *reactions;
    Cells cells;
    double *sample;
    double step_end;
    long steps, restarts, work;

    // These count from `origin`, so that a late clock costs no accuracy.
    double origin, now, candidate, window_end;
    double window;  // its length
    int rejections; // within it
    bool is_stuck;  // a rate is not finite `now`

    const Reaction *due; // the jump to be made `now`, or NULL
    double direction;
    Descent foreseen; // of the next candidate, as far as level 1
} Gillespie;

static void *create(const OdeProblem *problem, Arena *arena) {
    const Kernel *kernel = problem->reactions->evaluator->kernel;
    Gillespie *gillespie = NEW(arena, Gillespie);
    if (!gillespie)
        return NULL;
    *gillespie =
        (Gillespie){problem, problem->reactions, .sample = array_new(arena, (size_t)problem->size),
                    .window = FIRST_WINDOW * (problem->settings->stop - problem->settings->start)};
    return cells_init(&gillespie->cells, kernel, kernel->jumps->is_timed, arena) ? gillespie : NULL;
}

INLINED double total_rate(const Gillespie *gillespie) {
    const ScalarProgram *program = gillespie->cells.program;
    return gillespie->cells.values[program->levels[program->top_level]];
}

// ---- Windows

static void bound_rates(Gillespie *gillespie, double length) {
    double time = gillespie->origin + gillespie->now, stop = gillespie->problem->settings->stop;
    Cells *cells = &gillespie->cells;
    cells->bounds[cells->program->time_cell] =
        (Interval){time, fmax(time, fmin(time + length, stop))};
    cells_run_all(cells);
    gillespie->window_end =
        time + gillespie->window < stop ? gillespie->now + gillespie->window : INFINITY;
    gillespie->work += cells->program->moving.count;
    gillespie->reactions->tries++;
}

// How many rejections cost as much as a new window.
static int tolerable_rejections(const Gillespie *gillespie) {
    return 4 + gillespie->cells.program->moving.count / OPS_PER_TRY;
}

// Halves it until the bounds are finite. In the shortest, the rates count as constant.
static void open_window(Gillespie *gillespie, double length) {
    const RunSettings *settings = gillespie->problem->settings;
    double span = settings->stop - settings->start;
    double shortest =
        fmax(SHORTEST_WINDOW * span, 4 * DBL_EPSILON * fabs(gillespie->origin + gillespie->now));
    gillespie->rejections = 0;
    gillespie->window = fmin(2 * length, 2 * span);
    do {
        gillespie->window = fmax(gillespie->window / 2, shortest);
        bound_rates(gillespie, gillespie->window > shortest ? gillespie->window : 0);
    } while (!isfinite(total_rate(gillespie)) && gillespie->window > shortest);
}

// ---- Candidates

INLINED void draw_candidate(Gillespie *gillespie) {
    if (!(total_rate(gillespie) < INFINITY) && gillespie->cells.bounds)
        open_window(gillespie, gillespie->window);
    double total = total_rate(gillespie);
    gillespie->is_stuck = !(total < INFINITY);
    gillespie->candidate =
        gillespie->now + variate_exponential(&gillespie->reactions->stream) / total;
}

// One level down the tree, without a branch to mispredict. False if rounding ends at a sum of 0.
INLINED bool descend(const Cells *cells, int level, Descent *descent) {
    const double *group =
        cells->values + cells->program->levels[level] + (ptrdiff_t)descent->index * SCALAR_FAN;
    double half = group[0] + group[1], target = descent->target;
    const double before[] = {0, group[0], half, half + group[2]};
    int child = (target >= before[1]) + (target >= before[2]) + (target >= before[3]);
    *descent = (Descent){descent->index * SCALAR_FAN + child, target - before[child]};
    return group[child] != 0;
}

// Down to that level. The index is NONE if it comes to nothing.
INLINED Descent choose(const Gillespie *gillespie, double share, int lowest) {
    Descent descent = {0, share * total_rate(gillespie)};
    for (int level = gillespie->cells.program->top_level - 1; level >= lowest; level--)
        if (!descend(&gillespie->cells, level, &descent))
            return (Descent){NONE, 0};
    return descent;
}

INLINED void prefetch_affected(const Cells *cells, int stock) {
    AffectedOps affected = cells->program->affected[stock];
    const ScalarOp *ops = cells->program->copies.items + affected.first;
    __builtin_prefetch(&cells->values[stock]);
    __builtin_prefetch(ops);
    __builtin_prefetch(ops + affected.count / 3);
    __builtin_prefetch(ops + 2 * affected.count / 3);
    __builtin_prefetch(ops + affected.count);
}

// A large model outgrows the caches. But the draws to come are known, and one jump hardly changes
// the tree, so the next two choices can be foreseen and their data fetched. It changes no result.
static void prefetch_ahead(Gillespie *gillespie) {
    const Cells *cells = &gillespie->cells;
    const ScalarProgram *program = cells->program;
    const Reaction *reactions = program->network.reactions.items;
    Descent next = gillespie->foreseen;
    if (next.index != NONE && descend(cells, 0, &next)) {
        __builtin_prefetch(&cells->values[reactions[next.index].rate]);
        prefetch_affected(cells, reactions[next.index].giver);
        prefetch_affected(cells, reactions[next.index].receiver);
    }
    RandomStream ahead = gillespie->reactions->stream;
    ahead.position += program->is_timed ? 5 : 3; // past this candidate's draws and the next's
    gillespie->foreseen = choose(gillespie, random_uniform(&ahead), 1);
    int first = gillespie->foreseen.index * SCALAR_FAN;
    if (first < 0 || first + SCALAR_FAN > program->network.reactions.count)
        return;
    __builtin_prefetch(&cells->values[program->levels[0] + first]);
    __builtin_prefetch(&cells->values[program->levels[0] + first + SCALAR_FAN - 1]);
    __builtin_prefetch(&reactions[first]);
    __builtin_prefetch(&reactions[first + SCALAR_FAN - 1]);
}

// The true rate, or 0 if the candidate is rejected.
static double thin(Gillespie *gillespie, int index) {
    Cells *cells = &gillespie->cells;
    const Reaction *reaction = &cells->program->network.reactions.items[index];
    double rate = cells_at_time(cells, reaction->rate, gillespie->origin + gillespie->now);
    double bound = cells->values[cells->program->levels[0] + index];
    gillespie->is_stuck = !isfinite(rate);
    if (random_uniform(&gillespie->reactions->stream) * bound <
        propensity(rate, cells->values[reaction->giver]))
        return rate;
    if (++gillespie->rejections > 2 * tolerable_rejections(gillespie) && !gillespie->is_stuck)
        open_window(gillespie, gillespie->window / 2);
    return 0;
}

INLINED void try_candidate(Gillespie *gillespie) {
    const ScalarProgram *program = gillespie->cells.program;
    gillespie->now = gillespie->candidate;
    gillespie->reactions->tries++;
    gillespie->work += OPS_PER_TRY;
    int index = choose(gillespie, random_uniform(&gillespie->reactions->stream), 0).index;
    if (program->network.reactions.count > CACHED_REACTIONS)
        prefetch_ahead(gillespie);
    double rate = 0;
    if (index != NONE)
        rate = program->is_timed
                   ? thin(gillespie, index)
                   : gillespie->cells.values[program->network.reactions.items[index].rate];
    if (gillespie->is_stuck)
        return;
    gillespie->direction = copysign(1, rate);
    if (rate != 0)
        gillespie->due = &program->network.reactions.items[index];
    else
        draw_candidate(gillespie);
}

static void pass_window(Gillespie *gillespie) {
    gillespie->now = gillespie->window_end;
    bool was_tight = gillespie->rejections < tolerable_rejections(gillespie);
    open_window(gillespie, was_tight ? 2 * gillespie->window : gillespie->window);
    draw_candidate(gillespie);
}

// False if nothing more can happen by then.
INLINED bool search(Gillespie *gillespie, double limit) {
    bool is_within = gillespie->candidate < gillespie->window_end;
    if (gillespie->origin + (is_within ? gillespie->candidate : gillespie->window_end) > limit)
        return false;
    if (is_within)
        try_candidate(gillespie);
    else
        pass_window(gillespie);
    return true;
}

// ---- Jumps

INLINED void follow(Gillespie *gillespie, int stock) {
    const ScalarProgram *program = gillespie->cells.program;
    AffectedOps affected = program->affected[stock];
    cells_run(&gillespie->cells, program->copies.items + affected.first, affected.count);
    gillespie->work += affected.count;
    double *values = gillespie->cells.values;
    for (size_t level = (size_t)affected.level, group = (size_t)affected.group;
         level < (size_t)program->top_level; level++, group /= SCALAR_FAN)
        values[program->levels[level + 1] + group] =
            cells_sum(values + program->levels[level] + group * SCALAR_FAN);
}

static void follow_transfers(Gillespie *gillespie, const Reaction *reaction) {
    const Transfer *transfers = gillespie->cells.program->network.transfers.items;
    for (int i = reaction->first; i < reaction->first + reaction->count; i++) {
        follow(gillespie, transfers[i].from);
        follow(gillespie, transfers[i].to);
    }
}

INLINED void make_jump(Gillespie *gillespie) {
    Cells *cells = &gillespie->cells;
    const Reaction *reaction = gillespie->due;
    if (reaction->is_plain && gillespie->direction > 0 && !gillespie->reactions->totals) {
        cells->values[reaction->giver]--;
        cells->values[reaction->receiver]++;
    } else {
        reactions_fire(gillespie->reactions,
                       (ReactionValues){&cells->program->network, .values = cells->values},
                       reaction, gillespie->direction, cells->values);
    }
    if (!cells->program->affected) {
        cells_run_all(cells);
    } else if (reaction->is_plain) {
        follow(gillespie, reaction->giver);
        follow(gillespie, reaction->receiver);
    } else {
        follow_transfers(gillespie, reaction);
    }
    gillespie->due = NULL;
    gillespie->reactions->count++;
    draw_candidate(gillespie);
}

// Each restart has draws of its own, so that it does not matter how far the last had looked ahead.
static bool restart(void *self, double time, const double *state) {
    Gillespie *gillespie = self;
    Reactions *reactions = gillespie->reactions;
    gillespie->step_end = time;
    bool differs = cells_load(&gillespie->cells, state, gillespie->problem->coupled,
                              reactions->evaluator->values);
    if (differs || gillespie->restarts == 0) {
        const RunSettings *settings = gillespie->problem->settings;
        reactions->stream =
            (RandomStream){random_bits(reactions->stream.key, (uint64_t)~gillespie->restarts++), 0};
        gillespie->origin = time;
        gillespie->now = 0;
        gillespie->window_end = INFINITY;
        gillespie->due = NULL;
        if (gillespie->cells.bounds)
            open_window(gillespie, FIRST_WINDOW * (settings->stop - settings->start));
        else
            cells_run_all(&gillespie->cells);
        draw_candidate(gillespie);
    } else {
        cells_run_all(&gillespie->cells);
    }
    gillespie->cells.raised = 0;
    return true;
}

static const double *state_at(void *self, double time) {
    (void)time;
    Gillespie *gillespie = self;
    if (gillespie->problem->size == gillespie->problem->coupled)
        return gillespie->cells.values;
    array_copy(gillespie->sample, gillespie->cells.values, gillespie->problem->coupled);
    return gillespie->sample;
}

// Gives the time reached. Unless jumps are observed, it stops before the first.
static double run_to(Gillespie *gillespie, double limit) {
    Reactions *reactions = gillespie->reactions;
    gillespie->work = 0;
    while (!gillespie->is_stuck && gillespie->work < OPS_PER_STEP) {
        if (!gillespie->due && !search(gillespie, limit))
            return limit;
        if (!gillespie->due)
            continue;
        if (!reactions->observe)
            break;
        make_jump(gillespie);
        if (gillespie->cells.raised &&
            reactions_report(reactions, &gillespie->cells, gillespie->origin + gillespie->now))
            break;
    }
    double time = gillespie->origin + gillespie->now;
    if (gillespie->is_stuck || gillespie->due)
        reactions->break_time = time;
    return fmin(time, limit);
}

// A step that meets a rate which is not finite ends there, and the next one fails.
static StepResult step(void *self, double limit, double max_step, DenseOutput *taken) {
    Gillespie *gillespie = self;
    double from = gillespie->step_end;
    if (gillespie->is_stuck && gillespie->origin + gillespie->now <= from)
        return STEP_FAILED;
    gillespie->step_end = fmax(from, run_to(gillespie, fmin(limit, from + max_step)));
    gillespie->steps++;
    *taken = (DenseOutput){from, gillespie->step_end, METHOD_GILLESPIE, state_at, gillespie};
    return STEP_TAKEN;
}

static void jump(void *self, double time, double *state) {
    Gillespie *gillespie = self;
    if (!gillespie->due || gillespie->origin + gillespie->now > time)
        return;
    make_jump(gillespie);
    array_copy(state, gillespie->cells.values, gillespie->problem->coupled);
}

static void add_stats(const void *self, RunStats *stats) {
    stats->steps[METHOD_GILLESPIE] += ((const Gillespie *)self)->steps;
}

const StepperType gillespie_stepper = {create, restart, step, .add_stats = add_stats, .jump = jump};
