#include "simulate/run.h"

#include "linalg/arrays.h"
#include "ode/label.h"
#include "ode/start.h"
#include "ode/times.h"
#include "simulate/chance/chance.h"
#include "simulate/partition/part_runs.h"
#include "steady/memo.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

struct Run {
    const Kernel *kernel;
    Log *log;
    Arena arena;
    ProgressWatcher watcher;
    SteadyMemo steady;
    Dynamics dynamics;
    Driver driver; // unless there are parts
    PartRuns parts;
    const double *inputs, *pinned;
    RunSeed seed;
    bool keeps_ledger, skips_rows, has_begun, has_warned_of_nan;
    pf_status status;

    double seconds;
    int threads;
    long row_count;
    double next_index; // of the model's own rows: none before it is still to come
    double row_time;
    int *slots; // of the columns
    double *row;
    bool needs_values; // some column is neither a stock nor a constant
    double *start, *end;
    int *flows;
    double *conserved;
};

static const System *system_of(const Run *run) {
    return run->kernel->system;
}

Run *run_new(const Kernel *kernel, Log *log) {
    Run *run = calloc(1, sizeof *run);
    if (run) {
        run->kernel = kernel;
        run->log = log;
        run->seed = kernel->system->run.seed;
        run->row_time = kernel->system->run.start;
    }
    return run;
}

void run_free(Run *run) {
    if (!run)
        return;
    part_runs_free(&run->parts);
    driver_free(&run->driver);
    dynamics_free(&run->dynamics);
    steady_memo_free(&run->steady);
    arena_free(&run->arena);
    free(run);
}

void run_reset(Run *run) {
    part_runs_free(&run->parts);
    driver_free(&run->driver);
    dynamics_free(&run->dynamics);
    arena_reset(&run->arena);
    *run = (Run){run->kernel,
                 run->log,
                 run->arena,
                 run->watcher,
                 run->steady,
                 .inputs = run->inputs,
                 .seed = run->seed,
                 .threads = run->threads,
                 .row_time = system_of(run)->run.start};
}

void run_watch(Run *run, pf_progress *progress, void *context) {
    run->watcher.progress = progress;
    run->watcher.context = context;
}

void run_limit_steps(Run *run, double steps) {
    run->watcher.step_limit = steps;
}

void run_set_inputs(Run *run, const double *inputs) {
    run->inputs = inputs;
}

void run_pin_stocks(Run *run, const double *pinned) {
    run->pinned = pinned;
}

void run_set_seed(Run *run, RunSeed seed) {
    run->seed = seed;
}

void run_set_threads(Run *run, int threads) {
    run->threads = threads;
}

void run_skip_rows(Run *run) {
    run->skips_rows = true;
}

bool run_keep_ledger(Run *run) {
    run->keeps_ledger |= !run->has_begun;
    return !run->has_begun;
}

static bool lay_out_row(Run *run) {
    const System *system = system_of(run);
    run->slots = NEW_ARRAY(&run->arena, int, system->columns.count);
    run->row = NEW_ARRAY(&run->arena, double, system->columns.count);
    for (int i = 0; run->slots && i < system->columns.count; i++) {
        Instance column = system->columns.items[i];
        int slot = run->slots[i] = column_at(column.quantity->slots, column.element);
        run->needs_values |= slot >= system->stock_count && system->varies[slot] & VARIES_IN_RUN;
    }
    return run->slots && run->row;
}

// `side` is 0 for the start and 1 for the end.
static void note_conserved(Run *run, int side) {
    const System *system = system_of(run);
    for (int i = 0, next = side; i < system->totals.count; i++) {
        const Quantity *total = system->totals.items[i].quantity;
        for (int element = 0; element < total->domain->count; element++, next += 2)
            run->conserved[next] = run->dynamics.evaluator.values[column_at(total->slots, element)];
    }
}

static bool open_ledger(Run *run) {
    const Dynamics *dynamics = &run->dynamics;
    Arena *arena = &run->arena;
    run->start = arena_copy(arena, dynamics->evaluator.values, (size_t)dynamics->stock_count,
                            sizeof(double));
    run->end = NEW_ARRAY(arena, double, dynamics->size);
    run->flows = NEW_ARRAY(arena, int, dynamics->quadrature_count);
    for (int i = 0; run->flows && i < dynamics->quadrature_count; i++)
        run->flows[i] = dynamics->stock_count + i;
    size_t totals = 0;
    for (int i = 0; i < system_of(run)->totals.count; i++)
        totals += (size_t)system_of(run)->totals.items[i].quantity->domain->count;
    run->needs_values |= totals > 0;
    if ((run->conserved = NEW_ARRAY(arena, double, 2 * totals)))
        note_conserved(run, 0);
    return !arena->failed;
}

static pf_status begin(Run *run) {
    run->has_begun = true;
    if (isnan(system_of(run)->run.stop)) {
        log_error(run->log, system_of(run)->top->name.at, "the model does not say when to stop");
        log_help(run->log, "add 'run: {stop: 100}' to it, or give --stop");
        return PF_ERROR_INPUT;
    }
    if (!dynamics_init(&run->dynamics, run->kernel, run->keeps_ledger, &run->arena) ||
        !evaluator_start_threads(&run->dynamics.evaluator, run->threads, &run->arena))
        return PF_ERROR_MEMORY;
    run->dynamics.evaluator.inputs = run->inputs;
    Chance *chance = NULL;
    if (system_has_chance(system_of(run)) &&
        !(chance = chance_new(&run->dynamics, run->seed, run->log, &run->arena)))
        return PF_ERROR_MEMORY;
    if (!start_check(&run->dynamics.evaluator, false, run->log))
        return PF_ERROR_INPUT;
    if (run->pinned)
        evaluator_start(&run->dynamics.evaluator, run->pinned);
    pf_status status = steady_memo_start(&run->steady, &run->dynamics.evaluator, run->log);
    if (status != PF_OK || (status = chance_round_start(chance)) != PF_OK)
        return status;
    bool is_ready =
        lay_out_row(run) && (!run->keeps_ledger || open_ledger(run)) &&
        part_runs_init(&run->parts, &run->dynamics, &run->watcher, run->log, &run->arena) &&
        (run->parts.count > 0 ||
         driver_init(&run->driver, &run->dynamics, &run->watcher, run->log, &run->arena));
    return is_ready && chance_join(chance, &run->driver, &run->arena) ? PF_OK : PF_ERROR_MEMORY;
}

// The first of the model's own rows that lies past the latest. One that would fall on `stop` but
// for rounding, or for the digits of `every`, is the last.
static double next_row_time(Run *run) {
    const RunSettings *settings = &system_of(run)->run;
    if (run->row_count == 0 || settings->start == settings->stop)
        return settings->start;
    double slack = fmax(times_slack(settings, settings->stop), 1e-9 * settings->every), time;
    double passed = run->row_time + 1e-9 * settings->every;
    while ((time = times_row(settings, run->next_index)) <= passed)
        run->next_index++;
    return time >= settings->stop - slack ? settings->stop : time;
}

static void warn_of_faulty_column(Run *run) {
    int i = 0;
    while (isfinite(run->row[i]))
        i++;
    run->has_warned_of_nan = true;
    log_warning(
        run->log, system_slot_location(system_of(run), run->slots[i]), "at time %s '%s' is %s",
        calendar_text(&system_of(run)->run.calendar, run->row_time, NUMBER_MESSAGE_DIGITS).text,
        label_instance(system_of(run)->columns.items[i]).text, label_fault(run->row[i]));
}

static void fill_row(Run *run, const double *state) {
    Dynamics *dynamics = &run->dynamics;
    int count = system_of(run)->columns.count;
    if (run->needs_values && run->parts.count > 0)
        part_runs_evaluate_outputs(&run->parts);
    else if (run->needs_values)
        dynamics_evaluate_outputs(dynamics, run->row_time, state);
    else
        evaluator_set_state(&dynamics->evaluator, run->row_time, state);
    for (int i = 0; i < count; i++)
        run->row[i] = dynamics->evaluator.values[run->slots[i]];
    if (!run->has_warned_of_nan && !array_is_finite(run->row, count))
        warn_of_faulty_column(run);
    if (run->keeps_ledger) {
        array_copy(run->end, state, dynamics->size);
        array_copy(run->end, dynamics->evaluator.values, dynamics->stock_count);
        chance_fill_ledger(run->driver.chance, run->end + dynamics->stock_count);
        note_conserved(run, 1);
    }
}

static pf_status advance(Run *run, double time) {
    if (run->row_count > 0 && time == run->row_time)
        return PF_OK;
    const double *state = NULL;
    pf_status status = run->parts.count > 0 ? part_runs_state_at(&run->parts, time, &state)
                                            : driver_state_at(&run->driver, time, &state);
    if (status != PF_OK)
        return status;
    run->row_time = time;
    run->row_count++;
    fill_row(run, state);
    return time == system_of(run)->run.stop && run->parts.count == 0
               ? metric_tracker_close(&run->driver.metrics, state)
               : PF_OK;
}

static double clock_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

pf_status run_advance_to(Run *run, double time) {
    if (run->status != PF_OK)
        return run->status;
    double began = clock_seconds();
    run->status = run->has_begun ? PF_OK : begin(run);
    if (run->status == PF_OK)
        run->status = advance(run, time);
    if (run->status == PF_ERROR_MEMORY)
        log_error(run->log, (Location){0}, "out of memory");
    run->seconds += clock_seconds() - began;
    return run->status;
}

pf_status run_next(Run *run) {
    double stop = system_of(run)->run.stop;
    if (run->status == PF_OK && run->row_count > 0 && run->row_time == stop)
        run->status = PF_DONE;
    return run_advance_to(run, run->skips_rows ? stop : next_row_time(run));
}

double run_time(const Run *run) {
    return run->row_time;
}

const double *run_row(const Run *run) {
    return run->row;
}

double run_metric(const Run *run, int index) {
    return run->driver.metrics.items[index].result;
}

const Kernel *run_kernel(const Run *run) {
    return run->kernel;
}

Log *run_log(const Run *run) {
    return run->log;
}

RunStats run_stats(const Run *run) {
    RunStats stats = {.evaluations = run->dynamics.evaluations, .seconds = run->seconds};
    driver_add_stats(&run->driver, &stats);
    part_runs_add_stats(&run->parts, &stats);
    return stats;
}

Ledger run_ledger(const Run *run) {
    const Events *events = &run->driver.events;
    const PartRuns *parts = &run->parts;
    return (Ledger){run->start,
                    run->end,
                    run->flows,
                    run->end + system_of(run)->stock_count,
                    parts->count > 0 ? parts->entries.items : events->entries.items,
                    parts->count > 0 ? parts->entries.count : events->entries.count,
                    run->conserved};
}
