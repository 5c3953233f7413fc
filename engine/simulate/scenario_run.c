#include "simulate/scenario_run.h"

#include "ode/times.h"
#include "simulate/lane_group.h"

#include <stdlib.h>

enum { SCENARIO_STEP_LIMIT = 1000000 }; // one scenario must not hold up a whole study

static void take_lane(double *out, const double *row, int count, int lane, int lanes) {
    for (int i = 0; i < count; i++)
        out[i] = row[i * lanes + lane];
}

// The room is doubled whenever the count reaches a power of two.
static bool keep_row(ScenarioRun *scenario, const Run *run, int lane, int lanes) {
    int columns = run_kernel(run)->system->columns.count / lanes;
    size_t width = 1 + (size_t)columns, count = (size_t)scenario->row_count;
    if ((count & (count - 1)) == 0) {
        double *rows = realloc(scenario->rows, (count ? 2 * count : 1) * width * sizeof *rows);
        if (!rows)
            return false;
        scenario->rows = rows;
    }
    double *row = scenario->rows + width * (size_t)scenario->row_count++;
    row[0] = run_time(run);
    take_lane(row + 1, run_row(run), columns, lane, lanes);
    return true;
}

static void keep_results(ScenarioRun *scenario, const Run *run, int lane, int lanes) {
    const System *system = run_kernel(run)->system;
    take_lane(scenario->last_row, run_row(run), system->columns.count / lanes, lane, lanes);
    for (int i = 0; i < system->metrics.count / lanes; i++)
        scenario->metrics[i] = run_metric(run, i * lanes + lane);
}

static pf_status carry_out(const Lanes *lanes, ScenarioSettings settings) {
    Run *run = lanes->run;
    run_watch(run, settings.progress, settings.progress_context);
    run_limit_steps(run, settings.step_limit > 0 ? (double)settings.step_limit
                                                 : times_step_limit(&run_kernel(run)->system->run,
                                                                    SCENARIO_STEP_LIMIT));
    if (!settings.keeps_rows)
        run_skip_rows(run);
    pf_status status;
    while ((status = run_next(run)) == PF_OK)
        for (int lane = 0; settings.keeps_rows && lane < lanes->count; lane++)
            if (!keep_row(lanes->scenarios[lane], run, lane, lanes->count))
                return PF_ERROR_MEMORY;
    for (int lane = 0; status == PF_DONE && lane < lanes->count; lane++)
        keep_results(lanes->scenarios[lane], run, lane, lanes->count);
    return status == PF_DONE ? PF_OK : status;
}

static pf_status run_alone(const Kernel *kernel, ScenarioRun *scenario, ScenarioSettings settings) {
    Run *run = run_new(kernel, scenario->log);
    if (!run)
        return PF_ERROR_MEMORY;
    run_set_inputs(run, scenario->inputs);
    if (scenario->replicate > 0)
        run_set_seed(run, (RunSeed){kernel->system->run.seed.seed, (uint64_t)scenario->replicate});
    pf_status status = carry_out(&(Lanes){run, {scenario}, 1}, settings);
    run_free(run);
    return status;
}

void lane_cache_clear(LaneCache *cache) {
    for (int i = 0; i < KEPT_LANE_GROUPS; i++)
        lane_group_free(cache->entries[i].group);
    *cache = (LaneCache){0};
}

static LaneGroup *find_group(LaneCache *cache, const Kernel *kernel, int count) {
    for (int i = 0; i < KEPT_LANE_GROUPS; i++)
        if (cache->entries[i].kernel == kernel && cache->entries[i].count == count)
            return cache->entries[i].group;
    int i = cache->oldest;
    cache->oldest = (i + 1) % KEPT_LANE_GROUPS;
    lane_group_free(cache->entries[i].group);
    cache->entries[i].kernel = kernel;
    cache->entries[i].count = count;
    return cache->entries[i].group = lane_group_new(kernel);
}

// Any message might be about any lane, so then each is left to run alone and speak for itself.
// But if the start is refused, those at fault can be found. False if the scenarios are to stop.
static bool try_together(LaneGroup *group, ScenarioRun *scenarios, int count,
                         ScenarioSettings settings) {
    Lanes lanes;
    if (!group || !lane_group_enlist(group, scenarios, count, false, &lanes))
        return true;
    pf_status status = carry_out(&lanes, settings);
    if (status == PF_ERROR_INPUT && lanes.scenarios[0]->row_count == 0 &&
        lane_group_enlist(group, scenarios, count, true, &lanes))
        status = carry_out(&lanes, settings);
    for (int lane = 0; status == PF_OK && !*log_text(run_log(lanes.run)) && lane < lanes.count;
         lane++)
        lanes.scenarios[lane]->status = PF_OK;
    return status != PF_STOPPED;
}

static void reset(ScenarioRun *scenario) {
    scenario->rows = NULL;
    scenario->row_count = 0;
    scenario->status = PF_STOPPED;
}

void scenario_runs_execute(const Kernel *kernel, ScenarioRun *scenarios, int count,
                           ScenarioSettings settings, LaneCache *cache) {
    for (int i = 0; i < count; i++)
        reset(&scenarios[i]);
    bool goes_on =
        count < 2 || try_together(find_group(cache, kernel, count), scenarios, count, settings);
    for (ScenarioRun *scenario = scenarios; goes_on && scenario < scenarios + count; scenario++) {
        if (scenario->status == PF_OK)
            continue;
        free(scenario->rows);
        reset(scenario);
        scenario->status = run_alone(kernel, scenario, settings);
        goes_on = scenario->status != PF_STOPPED;
    }
}
