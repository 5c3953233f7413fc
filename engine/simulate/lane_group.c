#include "simulate/lane_group.h"

#include "assemble/lanes.h"
#include "ode/start.h"
#include "steady/steady.h"

// Beyond these, a group would leave the caches, and one scenario keeps the processor busy enough.
enum {
    SNUG_STOCKS = 1024,  // in all lanes, whose arrays fit the first-level cache
    MOST_STOCKS = 4096,  // and the second
    MOST_SLOTS = 400000, // in all lanes
    FEWEST_LANES = 16,   // that fill the vector registers twice
};

int scenario_pack_size(const Kernel *kernel) {
    int stocks = kernel->system->stock_count, lanes = MAX_PACK_SIZE;
    if (stocks > MOST_STOCKS / FEWEST_LANES || kernel->slot_count > MOST_SLOTS / FEWEST_LANES)
        return 1;
    while (lanes > FEWEST_LANES &&
           (stocks * lanes > SNUG_STOCKS || kernel->slot_count * lanes > MOST_SLOTS))
        lanes /= 2;
    return lanes;
}

static int count_roots(const Kernel *kernel) {
    int count = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        count += kernel->switches.items[i].count;
    return count;
}

static bool starts_quietly(Evaluator *evaluator, const ScenarioRun *scenario, Log *scratch) {
    log_clear(scratch);
    evaluator->inputs = scenario->inputs;
    return start_check(evaluator, false, scratch) && steady_start(evaluator, scratch) == PF_OK &&
           !*log_text(scratch);
}

// Gives the stocks of the scenarios that join, one scenario after the other.
static double *enlist(LaneGroup *group, Evaluator *evaluator, ScenarioRun *scenarios, int count,
                      Arena *arena, Log *scratch) {
    int stocks = evaluator->kernel->system->stock_count;
    double *starts = NEW_ARRAY(arena, double, stocks *count);
    for (int i = 0; starts && i < count; i++) {
        if (!starts_quietly(evaluator, &scenarios[i], scratch))
            continue;
        for (int stock = 0; stock < stocks; stock++)
            starts[group->count * stocks + stock] = evaluator->values[stock];
        group->lanes[group->count++] = &scenarios[i];
    }
    log_clear(scratch);
    return starts;
}

static bool compile(LaneGroup *group, const System *system, const double *by_scenario,
                    Arena *arena) {
    int lanes = group->count;
    double *starts = NEW_ARRAY(arena, double, system->stock_count *lanes);
    double *inputs = NEW_ARRAY(arena, double, system->inputs.count *lanes);
    if (arena->failed)
        return false;
    for (int i = 0; i < system->stock_count * lanes; i++)
        starts[i] = by_scenario[i % lanes * system->stock_count + i / lanes];
    for (int i = 0; i < system->inputs.count * lanes; i++) {
        const double *chosen = group->lanes[i % lanes]->inputs;
        inputs[i] = chosen ? chosen[i / lanes] : system->inputs.items[i / lanes].value;
    }
    group->inputs = inputs;
    const System *wide = system_in_lanes(system, lanes, starts, arena);
    group->kernel = wide ? kernel_compile(wide, arena) : NULL;
    return group->kernel != NULL;
}

// CVODE starts afresh at each jump, so lanes gain only if they all jump at the same times.
bool lane_group_init(LaneGroup *group, const Kernel *kernel, ScenarioRun *scenarios, int count,
                     Arena *arena, Log *scratch) {
    *group = (LaneGroup){0};
    if (count < 2 || kernel->delays.count > 0 || kernel->share_slot != NONE)
        return false;
    Evaluator evaluator = {0};
    const double *starts = evaluator_init(&evaluator, kernel, arena)
                               ? enlist(group, &evaluator, scenarios, count, arena, scratch)
                               : NULL;
    evaluator_free(&evaluator);
    return starts && group->count >= 2 && compile(group, kernel->system, starts, arena) &&
           (method_is(kernel->system->run.method, TRAIT_DISCRETE) ||
            count_roots(group->kernel) <= count_roots(kernel));
}
