// Euler-multinomial leaps of `dt` (Bretó, He, Ionides and King 2009, Ann. Appl. Stat. 3:319). The
// reactions that take from a stock compete for its individuals: each leaves with the chance
// 1 - exp(-h dt), where h is the sum of their rates per head. The other reactions are Poisson.
// Counts stay as they are until a leap ends, while smooth flows go by Euler's method.
#include "base/sampling/variates.h"
#include "linalg/arrays.h"
#include "ode/reactions.h"
#include "ode/times.h"
#include "stepper/stepper.h"

enum { DRAWS_PER_STEP = 1 << 18 }; // so that a run reports its progress many times a second

// What is still to be shared out of one stock, within a leap.
typedef struct {
    double rate, leavers;
    int reactions;
} Outflow;

typedef struct {
    const OdeProblem *problem;
    Reactions *reactions;
    const System *system;
    Cells cells;     // only if the jumps are observed
    double from, to; // of the latest leap
    double *before, *after, *rates, *sample, *start;
    Outflow *outflows;
    int *givers;   // for each reaction, the stock that it competes for, or NONE
    double *times; // that each reaction occurs
    double turn;   // on the grid of `dt`, that of `to`
} Leap;

static void *create(const OdeProblem *problem, Arena *arena) {
    const System *system = problem->reactions->evaluator->kernel->system;
    size_t size = (size_t)problem->size, count = (size_t)system->chance.network.reactions.count;
    Leap leap = {problem,
                 problem->reactions,
                 system,
                 .before = array_new(arena, size),
                 .after = array_new(arena, size),
                 .rates = array_new(arena, size),
                 .sample = array_new(arena, size),
                 .start = array_new(arena, size),
                 .outflows = NEW_ARRAY(arena, Outflow, system->stock_count),
                 .givers = NEW_ARRAY(arena, int, count),
                 .times = array_new(arena, count)};
    if (problem->reactions->evaluator->kernel->jumps)
        cells_init(&leap.cells, problem->reactions->evaluator->kernel, false, arena);
    return arena->failed ? NULL : arena_copy(arena, &leap, 1, sizeof leap);
}

// ---- One leap

// Gives the sum of all the rates.
static double sum_outflows(Leap *leap, ReactionValues from) {
    double total = 0;
    for (int i = 0; i < from.network->reactions.count; i++) {
        const Reaction *reaction = &from.network->reactions.items[i];
        double rate = from.values[reaction->rate];
        int giver = rate > 0 ? reaction->giver : reaction->receiver;
        bool competes = rate != 0 && giver != NONE && leap->system->chance.counting[giver];
        leap->givers[i] = competes ? giver : NONE;
        if (competes) {
            Outflow *outflow = &leap->outflows[giver];
            *outflow = (Outflow){outflow->rate + fabs(rate), NAN, outflow->reactions + 1};
        }
        total += competes && from.values[giver] == 0 ? 0 * rate : fabs(rate);
    }
    return total;
}

// A multinomial, by one conditional binomial after another. The last leaves the outflow empty.
static double draw_share(RandomStream *stream, Outflow *outflow, double held, double rate,
                         double length) {
    if (isnan(outflow->leavers))
        outflow->leavers =
            held > 0 ? variate_binomial(stream, held, -expm1(-outflow->rate * length / held)) : 0;
    double times = outflow->leavers;
    if (--outflow->reactions > 0 && times > 0)
        times = variate_binomial(stream, times, outflow->rate > rate ? rate / outflow->rate : 1);
    outflow->leavers -= times;
    outflow->rate = outflow->reactions > 0 ? outflow->rate - rate : 0;
    return times;
}

static void draw(Leap *leap, ReactionValues from, double length) {
    RandomStream *stream = &leap->reactions->stream;
    for (int i = 0; i < from.network->reactions.count; i++) {
        double rate = from.values[from.network->reactions.items[i].rate],
               mean = fabs(rate) * length;
        int giver = leap->givers[i];
        double times = giver != NONE ? draw_share(stream, &leap->outflows[giver],
                                                  from.values[giver], fabs(rate), length)
                       : mean > 0 && mean <= MOST_INDIVIDUALS ? variate_poisson(stream, mean)
                                                              : mean;
        leap->times[i] = copysign(times, rate);
    }
}

// Plain reactions that competed go first, since they cannot overdraw.
static void apply(Leap *leap, ReactionValues from, double *state) {
    const Reaction *all = from.network->reactions.items;
    bool has_more = false;
    if (from.network->has_reactants) {
        array_copy(leap->start, from.values, leap->system->stock_count);
        from.start = leap->start;
    }
    for (int i = 0; i < from.network->reactions.count; i++) {
        double times = leap->times[i];
        int giver = times < 0 ? all[i].receiver : all[i].giver;
        if (!all[i].is_plain || leap->reactions->totals || giver != leap->givers[i]) {
            has_more |= times != 0;
            continue;
        }
        if (all[i].giver != NONE)
            state[all[i].giver] -= times;
        if (all[i].receiver != NONE)
            state[all[i].receiver] += times;
        leap->times[i] = 0;
    }
    for (int i = 0; has_more && i < from.network->reactions.count; i++)
        if (leap->times[i] != 0)
            reactions_fire(leap->reactions, from, &all[i], leap->times[i], state);
}

static double grid_time(const Leap *leap, double turn) {
    const RunSettings *settings = leap->problem->settings;
    double time = times_nth(settings->start, settings->dt, turn);
    return time > settings->stop + times_slack(settings, settings->stop) ? settings->stop : time;
}

// Steps end on the grid, but for one that the stop cuts short. Gives its length.
static double begin_leap(Leap *leap, double to) {
    const RunSettings *settings = leap->problem->settings;
    leap->from = leap->to;
    leap->to = to;
    leap->turn++;
    return to == settings->stop ? fmin(settings->dt, to - leap->from) : settings->dt;
}

// ---- Steps

static bool restart(void *self, double time, const double *state) {
    Leap *leap = self;
    leap->from = leap->to = time;
    array_copy(leap->after, state, leap->problem->size);
    if (leap->reactions->observe) {
        cells_load(&leap->cells, state, leap->problem->coupled, leap->reactions->evaluator->values);
        leap->cells.values[leap->cells.program->time_cell] = time;
        cells_run_all(&leap->cells);
        leap->cells.raised = 0;
    }
    return true;
}

static const double *state_at(void *self, double time) {
    Leap *leap = self;
    if (time >= leap->to - times_slack(leap->problem->settings, time))
        return leap->after;
    array_combine(leap->sample, 1, leap->before, time - leap->from, leap->rates,
                  leap->problem->size);
    return leap->sample;
}

// From the evaluator's values, since a break comes before every such step.
static bool leap_once(Leap *leap) {
    const OdeProblem *problem = leap->problem;
    ReactionValues from = reactions_values(leap->reactions);
    array_copy(leap->before, leap->after, problem->size);
    if (!isfinite(sum_outflows(leap, from)) ||
        !problem->rates(problem->context, leap->to, leap->before, leap->rates))
        return false;
    double length = begin_leap(leap, grid_time(leap, leap->turn + 1));
    array_combine(leap->after, 1, leap->before, length, leap->rates, problem->size);
    draw(leap, from, length);
    apply(leap, from, leap->after);
    return true;
}

// With no rate and nothing that reads the time, every leap up to the limit is empty.
static void skip_to(Leap *leap, double limit) {
    const RunSettings *settings = leap->problem->settings;
    double turn = floor((limit - settings->start) / settings->dt) - 1;
    if (turn > leap->turn && !leap->reactions->evaluator->kernel->reads_time) {
        leap->turn = turn;
        leap->to = grid_time(leap, turn);
    }
}

// Takes the leaps that end by the limit, or else the one that passes it.
static bool leap_on(Leap *leap, double limit) {
    const RunSettings *settings = leap->problem->settings;
    Cells *cells = &leap->cells;
    ReactionValues from = {&cells->program->network, .values = cells->values};
    double began = leap->to, last = limit + times_slack(settings, limit),
           next = grid_time(leap, leap->turn + 1);
    array_copy(leap->before, cells->values, leap->problem->coupled);
    for (long draws = 0; draws < DRAWS_PER_STEP; draws += from.network->reactions.count + 1) {
        double total = sum_outflows(leap, from);
        if (!isfinite(total)) {
            leap->reactions->break_time = leap->to;
            break;
        }
        draw(leap, from, begin_leap(leap, next));
        apply(leap, from, cells->values);
        cells->values[cells->program->time_cell] = leap->to;
        cells_run_all(cells);
        if ((cells->raised && reactions_report(leap->reactions, cells, leap->to)) ||
            leap->to >= settings->stop)
            break;
        if (total == 0)
            skip_to(leap, limit);
        if ((next = grid_time(leap, leap->turn + 1)) > last)
            break;
    }
    array_copy(leap->after, cells->values, leap->problem->coupled);
    return leap->to > began;
}

static StepResult step(void *self, double limit, double max_step, DenseOutput *taken) {
    (void)max_step;
    Leap *leap = self;
    double from = leap->to;
    if (!(leap->reactions->observe ? leap_on(leap, limit) : leap_once(leap)))
        return STEP_FAILED;
    *taken = (DenseOutput){from, leap->to, METHOD_LEAP, state_at, leap};
    return STEP_TAKEN;
}

static void add_stats(const void *self, RunStats *stats) {
    stats->steps[METHOD_LEAP] += (long)((const Leap *)self)->turn;
}

const StepperType leap_stepper = {create, restart, step, .add_stats = add_stats};
