#include "batch/batch.h"

#include "api/log.h"
#include "api/study.h"
#include "base/processors.h"
#include "batch/fingerprint.h"
#include "batch/lines.h"
#include "batch/merge.h"
#include "batch/pool.h"

#include <inttypes.h>
#include <stdlib.h>

static const int64_t MAX_STEP_LIMIT = 1000000000000000;

typedef enum { PHASE_SETTING_UP, PHASE_RESUMED, PHASE_BEGUN, PHASE_FINISHED } Phase;

struct pf_batch {
    Batch batch;
    Phase phase;
};

pf_status pf_batch_new(const pf_study *study, pf_log *log, pf_batch **batch) {
    *batch = calloc(1, sizeof **batch);
    if (*batch && batch_init(&(*batch)->batch, study->study, log))
        return PF_OK;
    pf_batch_free(*batch);
    *batch = NULL;
    return api_finish(PF_ERROR_MEMORY, log);
}

void pf_batch_free(pf_batch *batch) {
    if (batch)
        batch_free(&batch->batch);
    free(batch);
}

static pf_status refuse(const pf_batch *batch, const char *fault) {
    log_error(batch->batch.log, (Location){0}, "%s", fault);
    return PF_ERROR_INPUT;
}

static pf_status refuse_late(const pf_batch *batch) {
    return refuse(batch, "this batch has already begun");
}

// ---- Setting up

static bool is_within(const Batch *batch, const char *what, int64_t value, int64_t most) {
    if (value < 1 || value > most)
        log_error(batch->log, (Location){0}, "%s must be from 1 to %" PRId64 ", not %" PRId64, what,
                  most, value);
    return value >= 1 && value <= most;
}

static pf_status set_summary(Batch *batch, bool is_wanted) {
    const HeadingList *metrics = &batch->study->metrics;
    summary_free(batch->summary);
    batch->summary = is_wanted ? summary_new(metrics->items, metrics->count) : NULL;
    return api_finish(is_wanted && !batch->summary ? PF_ERROR_MEMORY : PF_OK, batch->log);
}

static pf_status set_scenario_summaries(Batch *batch, bool is_wanted) {
    Text header = {0};
    lines_header(batch->study, PF_RESULTS, &header);
    scenario_summaries_free(batch->each);
    batch->each = is_wanted && !header.failed
                      ? scenario_summaries_new(text_string(&header), batch->study->metrics.count)
                      : NULL;
    text_free(&header);
    return api_finish(is_wanted && !batch->each ? PF_ERROR_MEMORY : PF_OK, batch->log);
}

pf_status pf_batch_set(pf_batch *batch, pf_batch_setting setting, int64_t value) {
    Batch *own = &batch->batch;
    if (batch->phase != PHASE_SETTING_UP)
        return refuse_late(batch);
    if (setting == PF_SUMMARISE)
        return set_summary(own, value != 0);
    if (setting == PF_SUMMARISE_EACH)
        return set_scenario_summaries(own, value != 0);
    if (setting == PF_JOBS && is_within(own, "the number of jobs", value, MAX_PROCESSORS)) {
        own->jobs = (int)value;
    } else if (setting == PF_MAX_STEPS &&
               is_within(own, "the limit on steps", value, MAX_STEP_LIMIT)) {
        own->step_limit = (long)value;
    } else if (setting == PF_SHARDS &&
               is_within(own, "the number of shards", value, SHARD_MAX_COUNT)) {
        own->shard_count = (int)value;
        own->shard = 1;
    } else if (setting == PF_SHARD && is_within(own, "the shard", value, own->shard_count)) {
        own->shard = (int)value;
    } else {
        return setting > PF_SUMMARISE ? refuse(batch, "there is no such setting") : PF_ERROR_INPUT;
    }
    return PF_OK;
}

void pf_batch_output(pf_batch *batch, pf_sheet sheet, pf_writer *write, void *context) {
    if (batch->phase == PHASE_SETTING_UP && (int)sheet < SHEET_COUNT)
        batch->batch.streams[sheet].out = out_open(write, context);
}

void pf_batch_watch(pf_batch *batch, pf_progress *progress, void *context) {
    batch->batch.progress = progress;
    batch->batch.progress_context = context;
}

pf_status pf_batch_join(pf_batch *batch, int rank, int size, pf_sender *send, pf_receiver *receive,
                        void *context) {
    if (batch->phase >= PHASE_BEGUN)
        return refuse_late(batch);
    if (rank < 0 || rank >= size)
        return refuse(batch, "a rank must be at least 0, and less than the number of ranks");
    batch->batch.communicator = (Communicator){rank, size, send, receive, context};
    return PF_OK;
}

uint64_t pf_batch_fingerprint(const pf_batch *batch) {
    return fingerprint_of_shard(&batch->batch, fingerprint_v2(&batch->batch));
}

bool pf_batch_matches(const pf_batch *batch, uint64_t fingerprint) {
    return fingerprint_matches(&batch->batch, fingerprint);
}

pf_status pf_batch_recall(pf_batch *batch, const char *const paths[2], uint64_t kept[2]) {
    if (batch->phase != PHASE_SETTING_UP)
        return refuse_late(batch);
    if (!paths[PF_RESULTS] || batch_keeps_rows(&batch->batch) != (paths[PF_TRAJECTORIES] != NULL))
        return refuse(batch, "a batch is resumed from its results, and any trajectories it writes");
    pf_status status = batch_resume(&batch->batch, paths, kept);
    batch->phase = status == PF_OK ? PHASE_RESUMED : PHASE_BEGUN;
    return api_finish(status, batch->batch.log);
}

// ---- Running

pf_status pf_batch_run(pf_batch *batch) {
    if (batch->phase >= PHASE_BEGUN)
        return refuse_late(batch);
    pf_status status = batch_run(&batch->batch);
    batch->phase = status == PF_OK ? PHASE_FINISHED : PHASE_BEGUN;
    return api_finish(status, batch->batch.log);
}

size_t pf_batch_count(const pf_batch *batch, pf_batch_tally what) {
    if (what != PF_SCENARIOS)
        return what == PF_SCENARIOS_DONE ? batch->batch.done_count : batch->batch.failed_count;
    ScenarioRange range = batch_range(&batch->batch);
    return range.end - range.first;
}

pf_status pf_write_batch_summary(pf_batch *batch, pf_format format, pf_writer *write,
                                 void *context) {
    if (batch->phase != PHASE_FINISHED || !batch->batch.summary)
        return refuse(batch, "a summary needs a batch that has run to its end with PF_SUMMARISE");
    Out out = out_open(write, context);
    summary_write(batch->batch.summary, format, &out);
    return api_finish(out_close(&out), batch->batch.log);
}

pf_status pf_write_scenario_summaries(pf_batch *batch, pf_writer *write, void *context) {
    if (batch->phase != PHASE_FINISHED || !batch->batch.each)
        return refuse(
            batch, "these summaries need a batch that has run to its end with PF_SUMMARISE_EACH");
    Out out = out_open(write, context);
    scenario_summaries_write(batch->batch.each, &out);
    return api_finish(out_close(&out), batch->batch.log);
}

pf_status pf_write_sensitivity(pf_batch *batch, pf_format format, pf_writer *write, void *context) {
    Batch *own = &batch->batch;
    if (batch->phase != PHASE_SETTING_UP)
        return refuse_late(batch);
    if (own->shard_count)
        return refuse(batch, "a sensitivity analysis cannot be cut into shards");
    pf_status status = api_finish(batch_cross(own), own->log);
    if (status != PF_OK || (status = pf_batch_run(batch)) != PF_OK)
        return status;
    Out out = out_open(write, context);
    sensitivity_write(own->study, own->indices, format, &out, own->log);
    return api_finish(out_close(&out), own->log);
}

// ---- Merging

static int limited(size_t count) {
    return count > SHARD_MAX_COUNT ? SHARD_MAX_COUNT + 1 : (int)count;
}

pf_status pf_write_merged(const char *const *paths, size_t count, pf_log *log, pf_writer *write,
                          void *context) {
    Out out = out_open(write, context);
    merge_rows(paths, limited(count), &out, log);
    return api_finish(out_close(&out), log);
}

pf_status pf_write_merged_summary(const char *const *paths, size_t count, pf_format format,
                                  pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    merge_summary(paths, limited(count), format, &out, log);
    return api_finish(out_close(&out), log);
}

pf_status pf_write_merged_scenario_summaries(const char *const *paths, size_t count, pf_log *log,
                                             pf_writer *write, void *context) {
    Out out = out_open(write, context);
    merge_scenario_summaries(paths, limited(count), &out, log);
    return api_finish(out_close(&out), log);
}
