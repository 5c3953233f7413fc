#include "simulate/lane_group.h"

#include "assemble/lanes.h"
#include "linalg/arrays.h"
#include "ode/start.h"
#include "steady/dependence.h"
#include "steady/steady.h"

#include <stdlib.h>

// Beyond these, a group would leave the caches, and one scenario keeps the processor busy enough.
enum {
    SNUG_STOCKS = 512,   // in all lanes, whose arrays fit the first-level cache
    MOST_STOCKS = 4096,  // and the second
    MOST_SLOTS = 400000, // in all lanes
    FEWEST_LANES = 16,   // that fill the vector registers twice
};

struct LaneGroup {
    Arena arena;
    Log *log;
    Evaluator evaluator;   // of one scenario
    IntList steady_inputs; // those that the steady start depends on
    double *starts;        // lane after lane: each steady stock's value, and NaN for the others

    // These are for one number of lanes.
    int width;
    Arena wide_arena;
    Run *run; // NULL if lanes gain nothing
    double *inputs, *pinned;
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

LaneGroup *lane_group_new(const Kernel *kernel) {
    if (kernel->delays.count > 0 || kernel->share_slot != NONE || system_has_chance(kernel->system))
        return NULL;
    LaneGroup *group = calloc(1, sizeof *group);
    if (!group)
        return NULL;
    Arena *arena = &group->arena;
    group->log = log_new();
    group->starts = NEW_ARRAY(arena, double, kernel->system->stock_count *MAX_PACK_SIZE);
    if (group->log && evaluator_init(&group->evaluator, kernel, arena) &&
        dependence_list_inputs(&group->evaluator, &group->steady_inputs, arena))
        return group;
    lane_group_free(group);
    return NULL;
}

void lane_group_free(LaneGroup *group) {
    if (!group)
        return;
    run_free(group->run);
    arena_free(&group->wide_arena);
    evaluator_free(&group->evaluator);
    arena_free(&group->arena);
    log_free(group->log);
    free(group);
}

// ---- Starts

static const System *system_of(const LaneGroup *group) {
    return group->evaluator.kernel->system;
}

static double *start_of(const LaneGroup *group, int lane) {
    return group->starts + (size_t)lane * (size_t)system_of(group)->stock_count;
}

static double input_of(const LaneGroup *group, const ScenarioRun *scenario, int index) {
    return scenario->inputs ? scenario->inputs[index] : system_of(group)->inputs.items[index].value;
}

static bool start_alike(const LaneGroup *group, const ScenarioRun *a, const ScenarioRun *b) {
    for (int i = 0; i < group->steady_inputs.count; i++) {
        int index = group->steady_inputs.items[i];
        if (input_of(group, a, index) != input_of(group, b, index))
            return false;
    }
    return true;
}

// These two give the next lane the scenario's start.
static bool share_start(LaneGroup *group, const Lanes *lanes, const ScenarioRun *scenario) {
    for (int lane = lanes->count - 1; lane >= 0; lane--)
        if (start_alike(group, scenario, lanes->scenarios[lane])) {
            array_copy(start_of(group, lanes->count), start_of(group, lane),
                       system_of(group)->stock_count);
            return true;
        }
    return false;
}

static bool start_quietly(LaneGroup *group, const Lanes *lanes, const ScenarioRun *scenario) {
    Evaluator *evaluator = &group->evaluator;
    evaluator->inputs = scenario->inputs;
    bool is_quiet = start_check(evaluator, false, group->log) &&
                    steady_start(evaluator, group->log) == PF_OK && !*log_text(group->log);
    if (!is_quiet)
        log_clear(group->log);
    steady_copy_stocks(evaluator, start_of(group, lanes->count));
    return is_quiet;
}

// ---- The run

static int count_roots(const Kernel *kernel) {
    int count = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        count += kernel->switches.items[i].count;
    return count;
}

// The stepper starts afresh at each jump, so lanes gain only if they all jump at the same times.
static bool jump_together(const Kernel *wide, const Kernel *narrow) {
    return method_is(narrow->system->run.method, TRAIT_DISCRETE) ||
           count_roots(wide) <= count_roots(narrow);
}

static void compile(LaneGroup *group, int width) {
    Arena *arena = &group->wide_arena;
    run_free(group->run);
    arena_free(arena);
    group->width = width;
    group->inputs = NEW_ARRAY(arena, double, system_of(group)->inputs.count *width);
    group->pinned = NEW_ARRAY(arena, double, system_of(group)->stock_count *width);
    const System *system = system_in_lanes(system_of(group), width, arena);
    const Kernel *kernel = system ? kernel_compile(system, arena) : NULL;
    bool gains = kernel && jump_together(kernel, group->evaluator.kernel);
    group->run = gains ? run_new(kernel, group->log) : NULL;
}

static void fill_lanes(LaneGroup *group, const Lanes *lanes) {
    const System *system = system_of(group);
    for (int lane = 0; lane < lanes->count; lane++) {
        for (int stock = 0; stock < system->stock_count; stock++)
            group->pinned[stock * lanes->count + lane] = start_of(group, lane)[stock];
        for (int i = 0; i < system->inputs.count; i++)
            group->inputs[i * lanes->count + lane] = input_of(group, lanes->scenarios[lane], i);
    }
    run_reset(group->run);
    run_set_inputs(group->run, group->inputs);
    run_pin_stocks(group->run, group->pinned);
}

bool lane_group_enlist(LaneGroup *group, ScenarioRun *scenarios, int count, bool checks_each,
                       Lanes *lanes) {
    lanes->count = 0;
    if (group->width == count && !group->run)
        return false;
    log_clear(group->log);
    for (ScenarioRun *scenario = scenarios; scenario < scenarios + count; scenario++)
        if ((!checks_each && share_start(group, lanes, scenario)) ||
            start_quietly(group, lanes, scenario))
            lanes->scenarios[lanes->count++] = scenario;
    if (lanes->count < 2)
        return false;
    if (lanes->count != group->width)
        compile(group, lanes->count);
    lanes->run = group->run;
    if (lanes->run)
        fill_lanes(group, lanes);
    return lanes->run != NULL;
}
