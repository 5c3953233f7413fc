#include "simulate/partition/part_runs.h"

#include "kernel/program.h"
#include "linalg/arrays.h"
#include "simulate/partition/subsystem.h"

enum {
    PART_STOCKS = 32,  // about as many as cost what a restart does by itself
    MOST_PARTS = 4096, // since each takes some memory of its own
    // Of things that each have their own discontinuities: with fewer, one driver does as well.
    LEAST_SOURCES = 4 * PART_STOCKS,
};

typedef struct PartRun {
    IntList slots; // of the whole
    Dynamics dynamics;
    Driver driver;
    const double *state; // at the latest time asked for
} PartRun;

static int count_own_times(const Event *event) {
    bool has_own = !column_is_uniform(event->every);
    for (int k = 0; k < event->at.count; k++)
        has_own |= !column_is_uniform(event->at.items[k]);
    return has_own ? event_row_count(event) : 1;
}

// Metrics, conserved totals and bounds that vary follow the whole state within each step.
static bool is_watched_whole(const System *system) {
    bool is_watched = system->metrics.count > 0 || system->totals.count > 0;
    for (int i = 0; i < system->constraints.count; i++)
        is_watched |= system->constraints.items[i].varies != 0;
    return is_watched;
}

// A discrete step is a restart anyway.
static bool may_pay(const Dynamics *whole) {
    const Kernel *kernel = whole->kernel;
    const System *system = kernel->system;
    if (system->stock_count <= PART_STOCKS || is_watched_whole(system) || system->has_lanes ||
        !method_is(system->run.method, TRAIT_ADAPTIVE))
        return false;
    long sources = whole->limiter.count;
    for (int i = 0; i < kernel->switches.count; i++)
        sources += kernel->switches.items[i].count;
    for (int i = 0; i < system->events.count; i++)
        sources += count_own_times(&system->events.items[i]);
    return sources >= LEAST_SOURCES;
}

static bool relay_progress(void *context, double share) {
    (void)share;
    const PartRuns *runs = context;
    return !runs->watcher->progress || runs->watcher->progress(runs->watcher->context, runs->done);
}

static bool build_rest(PartRuns *runs, const SystemParts *partition, Arena *arena) {
    const Kernel *kernel = runs->whole->kernel;
    RowRange *ranges = NEW_ARRAY(arena, RowRange, kernel->steps.count);
    int count = 0;
    for (int i = 0; ranges && i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        if (step->needed_by & NEEDED_BY_OUTPUT && !partition->is_owned[step->origin->first])
            ranges[count++] = (RowRange){step, 0, step->rule.count};
    }
    return ranges && program_build(&runs->rest, ranges, count, ORDER_RUN, arena);
}

static bool start_part(PartRuns *runs, PartRun *part, const System *system, Log *log,
                       Arena *arena) {
    const Kernel *kernel = system ? kernel_compile(system, arena) : NULL;
    if (!kernel ||
        !dynamics_init(&part->dynamics, kernel, runs->whole->quadrature_count > 0, arena))
        return false;
    evaluator_start(&part->dynamics.evaluator, NULL);
    if (!driver_init(&part->driver, &part->dynamics, &runs->relay, log, arena))
        return false;
    for (int i = 0; i < part->driver.events.entries.count; i++)
        (void)LIST_PUSH(arena, &runs->entries, (EventEntry){0});
    return !arena->failed;
}

bool part_runs_init(PartRuns *runs, Dynamics *whole, const ProgressWatcher *watcher, Log *log,
                    Arena *arena) {
    const System *system = whole->kernel->system;
    *runs =
        (PartRuns){whole, .watcher = watcher, .relay = {relay_progress, runs, watcher->step_limit},
                   .time = system->run.start};
    int share = system->stock_count / MOST_PARTS;
    SystemParts partition = {0};
    if (system_has_chance(system) || !may_pay(whole) ||
        !partition_find(&partition, system, share > PART_STOCKS ? share : PART_STOCKS, arena) ||
        partition.parts.count < 2)
        return !arena->failed;
    WholeSystem source = {system, whole->evaluator.values,
                          NEW_ARRAY(arena, int, system->slot_count)};
    runs->parts = NEW_ARRAY(arena, PartRun, partition.parts.count);
    runs->state = array_new(arena, (size_t)whole->size);
    bool is_ready = !arena->failed && build_rest(runs, &partition, arena);
    for (int slot = 0; is_ready && slot < system->slot_count; slot++)
        source.renumbered[slot] = NONE;
    for (int i = 0; is_ready && i < partition.parts.count; i++) {
        PartRun *part = &runs->parts[runs->count++];
        part->slots = partition.parts.items[i].slots;
        is_ready = start_part(runs, part, subsystem_new(source, &partition.parts.items[i], arena),
                              log, arena);
    }
    return is_ready;
}

void part_runs_free(PartRuns *runs) {
    for (int i = 0; i < runs->count; i++) {
        driver_free(&runs->parts[i].driver);
        dynamics_free(&runs->parts[i].dynamics);
    }
}

static void gather_entries(PartRuns *runs) {
    EventEntry *next = runs->entries.items;
    for (const PartRun *part = runs->parts; part < runs->parts + runs->count; part++)
        for (int i = 0; i < part->driver.events.entries.count; i++, next++) {
            *next = part->driver.events.entries.items[i];
            next->stock = part->slots.items[next->stock];
        }
}

// A flow's total has the same place in a state as the flow has among the slots.
pf_status part_runs_state_at(PartRuns *runs, double time, const double **state) {
    const RunSettings *settings = runs->whole->settings;
    for (int i = 0; i < runs->count; i++) {
        PartRun *part = &runs->parts[i];
        double reached = runs->time + (time - runs->time) * (i + 1) / runs->count;
        runs->done = (reached - settings->start) / (settings->stop - settings->start);
        pf_status status = driver_state_at(&part->driver, time, &part->state);
        if (status != PF_OK)
            return status;
        for (int k = 0; k < part->dynamics.size; k++)
            runs->state[part->slots.items[k]] = part->state[k];
    }
    if (time == settings->stop)
        gather_entries(runs);
    runs->time = time;
    *state = runs->state;
    return PF_OK;
}

void part_runs_evaluate_outputs(PartRuns *runs) {
    Dynamics *whole = runs->whole;
    snapper_measure(&whole->snapper, runs->time, runs->state);
    evaluator_set_state(&whole->evaluator, runs->time, runs->state);
    for (PartRun *part = runs->parts; part < runs->parts + runs->count; part++) {
        dynamics_evaluate_outputs(&part->dynamics, runs->time, part->state);
        for (int k = 0; k < part->slots.count; k++)
            whole->evaluator.values[part->slots.items[k]] = part->dynamics.evaluator.values[k];
    }
    snapper_apply(&whole->snapper, SNAP_NEAREST);
    evaluator_run(&whole->evaluator, &runs->rest, (Pass){.needed_by = NEEDED_BY_OUTPUT});
    snapper_apply(&whole->snapper, SNAP_NONE);
}

void part_runs_add_stats(const PartRuns *runs, RunStats *stats) {
    for (int i = 0; i < runs->count; i++) {
        stats->evaluations += runs->parts[i].dynamics.evaluations;
        driver_add_stats(&runs->parts[i].driver, stats);
    }
}
