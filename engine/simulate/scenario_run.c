#include "simulate/scenario_run.h"

#include "simulate/lane_group.h"
#include "simulate/run.h"

#include <stdlib.h>

typedef struct {
    TrialSettings settings;
    long steps;
    double done;
    bool is_over_limit;
} Watch;

static bool watch_step(void *context, double done) {
    Watch *watch = context;
    TrialSettings settings = watch->settings;
    watch->done = done;
    watch->is_over_limit = settings.step_limit > 0 && ++watch->steps > settings.step_limit;
    return !watch->is_over_limit &&
           (!settings.progress || settings.progress(settings.progress_context, done));
}

static void take_lane(double *out, const double *row, int count, int lane, int lanes) {
    for (int i = 0; i < count; i++)
        out[i] = row[i * lanes + lane];
}

// The room is doubled whenever the count reaches a power of two.
static bool keep_row(Trial *trial, const Run *run, int lane, int lanes) {
    int columns = run_kernel(run)->system->columns.count / lanes;
    size_t width = 1 + (size_t)columns, count = (size_t)trial->row_count;
    if ((count & (count - 1)) == 0) {
        double *rows = realloc(trial->rows, (count ? 2 * count : 1) * width * sizeof *rows);
        if (!rows)
            return false;
        trial->rows = rows;
    }
    double *row = trial->rows + width * (size_t)trial->row_count++;
    row[0] = run_time(run);
    take_lane(row + 1, run_row(run), columns, lane, lanes);
    return true;
}

static void keep_results(Trial *trial, const Run *run, int lane, int lanes) {
    const System *system = run_kernel(run)->system;
    take_lane(trial->last_row, run_row(run), system->columns.count / lanes, lane, lanes);
    for (int i = 0; i < system->metrics.count / lanes; i++)
        trial->metrics[i] = run_metric(run, i * lanes + lane);
}

static pf_status report_limit(const Watch *watch, const RunSettings *settings, Log *log) {
    double time = settings->start + watch->done * (settings->stop - settings->start);
    log_error(log, (Location){0}, "stopped at time %s by the limit of %ld steps",
              number_text(time).text, watch->settings.step_limit);
    return PF_ERROR_NUMERICS;
}

static pf_status carry_out(Run *run, const Pack *pack, TrialSettings settings) {
    Watch watch = {.settings = settings};
    run_watch(run, watch_step, &watch);
    if (!settings.keeps_rows)
        run_skip_rows(run);
    pf_status status;
    while ((status = run_next(run)) == PF_OK)
        for (int lane = 0; settings.keeps_rows && lane < pack->count; lane++)
            if (!keep_row(pack->lanes[lane], run, lane, pack->count))
                return PF_ERROR_MEMORY;
    if (watch.is_over_limit)
        return report_limit(&watch, &pack->kernel->system->run, run_log(run));
    for (int lane = 0; status == PF_DONE && lane < pack->count; lane++)
        keep_results(pack->lanes[lane], run, lane, pack->count);
    return status == PF_DONE ? PF_OK : status;
}

static pf_status run_pack(const Pack *pack, TrialSettings settings, Log *log) {
    Run *run = run_new(pack->kernel, log);
    if (!run)
        return PF_ERROR_MEMORY;
    run_set_inputs(run, pack->inputs);
    pf_status status = carry_out(run, pack, settings);
    run_free(run);
    return status;
}

// Any message might be about any lane, so then each is left to run alone and speak for itself.
// False if the trials are to stop.
static bool try_together(const Kernel *kernel, Trial *trials, int count, TrialSettings settings) {
    Arena arena = {0};
    Log *log = log_new();
    Pack pack;
    pf_status status = log && pack_init(&pack, kernel, trials, count, &arena, log)
                           ? run_pack(&pack, settings, log)
                           : PF_ERROR_INPUT;
    for (int lane = 0; status == PF_OK && !*log_text(log) && lane < pack.count; lane++)
        pack.lanes[lane]->status = PF_OK;
    log_free(log);
    arena_free(&arena);
    return status != PF_STOPPED;
}

static void reset(Trial *trial) {
    trial->rows = NULL;
    trial->row_count = 0;
    trial->status = PF_STOPPED;
}

void trials_run(const Kernel *kernel, Trial *trials, int count, TrialSettings settings) {
    for (int i = 0; i < count; i++)
        reset(&trials[i]);
    bool goes_on = try_together(kernel, trials, count, settings);
    for (Trial *trial = trials; goes_on && trial < trials + count; trial++) {
        if (trial->status == PF_OK)
            continue;
        free(trial->rows);
        reset(trial);
        trial->status = run_pack(&(Pack){kernel, trial->inputs, {trial}, 1}, settings, trial->log);
        goes_on = trial->status != PF_STOPPED;
    }
}
