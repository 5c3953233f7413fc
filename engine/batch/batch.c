#include "batch/batch.h"

#include "batch/fingerprint.h"
#include "batch/lines.h"
#include "batch/pool.h"
#include "study/variant.h"

#include <math.h>
#include <string.h>

// How far two releases' values of a metric may lie apart, in units of the tolerance of one step.
static const double DRIFT_PER_TOLERANCE = 1e4;

bool batch_init(Batch *batch, const Study *study, Log *log) {
    *batch = (Batch){
        .study = study, .log = log, .filter = {.log = log, .replicates = study->replicates}};
    batch->metrics = NEW_ARRAY(&batch->arena, double, study->metrics.count);
    batch->scales = NEW_ARRAY(&batch->arena, double, study->metrics.count);
    return !batch->arena.failed;
}

void batch_free(Batch *batch) {
    for (int i = 0; i < SHEET_COUNT; i++) {
        out_fail(&batch->streams[i].out, PF_STOPPED); // its writer may be gone
        out_close(&batch->streams[i].out);
    }
    summary_free(batch->summary);
    scenario_summaries_free(batch->each);
    text_free(&batch->received);
    arena_free(&batch->arena);
}

pf_status batch_cross(Batch *batch) {
    batch->indices = sensitivity_begin(batch->study, &batch->crossed, &batch->arena, batch->log);
    if (!batch->indices)
        return batch->arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT;
    batch->study = &batch->crossed;
    return PF_OK;
}

// ---- Shards

// Shards begin at multiples of this, which was the pack size of 0.1.0. It stays as it is whatever
// becomes of packs, so that the shards of different releases fit together.
static int shard_unit(const Study *study) {
    const Kernel *kernel = study->variants.items[0]->kernel;
    int64_t stocks = kernel->system->stock_count, slots = kernel->slot_count;
    int unit = stocks > 256 || slots > 25000 ? 1 : 64;
    while (unit > 16 && (stocks * unit > 1024 || slots * unit > 400000))
        unit /= 2;
    while (unit > 1 && study->scenario_count / unit < 16)
        unit /= 2;
    return unit;
}

// Shards count from 0 here. Past the last, this is the number of scenarios.
static int shard_start(const Study *study, int shard, int count) {
    int64_t unit = shard_unit(study), units = (study->scenario_count - 1) / unit + 1;
    int64_t start = (units * shard + count - 1) / count * unit;
    return start < study->scenario_count ? (int)start : study->scenario_count;
}

ScenarioRange batch_range(const Batch *batch) {
    if (batch->resumed_range.end > 0)
        return batch->resumed_range;
    if (!batch->shard_count)
        return (ScenarioRange){0, batch->study->scenario_count};
    return (ScenarioRange){shard_start(batch->study, batch->shard - 1, batch->shard_count),
                           shard_start(batch->study, batch->shard, batch->shard_count)};
}

static void append_label(const Batch *batch, pf_sheet sheet, Text *header) {
    ShardLabel label = {.sheet = sheet,
                        .index = batch->shard,
                        .count = batch->shard_count,
                        .range = batch_range(batch),
                        .metric_count = batch->study->metrics.count,
                        .fingerprint = fingerprint_v2(batch),
                        .fingerprint_v1 = fingerprint_v1(batch, shard_unit(batch->study))};
    shard_append_label(header, &label);
}

// ---- Taking in the results

// A batch under way, and what rank 0 tells the other ranks of it.
typedef struct {
    uint64_t fingerprint;
    int first_pack, end_pack;
    ScenarioRange range; // still to do
    int keeps_rows, is_crossed;
} Plan;

typedef struct {
    Batch *batch;
    Plan plan;
} Execution;

bool batch_count_row(Batch *batch, const char *line, size_t length) {
    batch->done_count++;
    batch->failed_count +=
        !lines_metrics(line, length, batch->study->metrics.count, batch->metrics);
    for (int i = 0; i < batch->study->metrics.count; i++)
        batch->scales[i] = fmax(batch->scales[i], fabs(batch->metrics[i]));
    if (batch->indices)
        indices_add(batch->indices, batch->metrics);
    if (batch->each && !scenario_summaries_add(batch->each, line, batch->metrics))
        return false;
    return !batch->summary || summary_add(batch->summary, batch->metrics);
}

// The trajectories go first: no scenario is done until its row of results is there.
static pf_status flush_streams(Batch *batch) {
    for (int i = SHEET_COUNT - 1; i >= 0; i--) {
        Out *out = &batch->streams[i].out;
        out_flush(out);
        if (!out_is_ok(out))
            return out->status == PF_OK ? PF_ERROR_MEMORY : out->status;
    }
    return PF_OK;
}

// Compares the last kept row, whose metrics the batch still has, with this release's. A difference
// is no ground to refuse: in a chaotic model any change of solver gives one.
static void check_overlap(Batch *batch, int scenario, const char *line) {
    const Study *study = batch->study;
    const RunSettings *run = &study->variants.items[0]->kernel->system->run;
    double *again = NEW_ARRAY(&batch->arena, double, study->metrics.count);
    if (again)
        lines_metrics(line, strlen(line) - 1, study->metrics.count, again);
    for (int i = 0; again && i < study->metrics.count; i++) {
        double kept = batch->metrics[i];
        double tolerance = run->rtol * batch->scales[i] + fmax(run->atol, 0);
        if (isnan(kept) == isnan(again[i]) &&
            !(fabs(kept - again[i]) > DRIFT_PER_TOLERANCE * tolerance))
            continue;
        log_warning(batch->log, (Location){0},
                    "the kept row of scenario %d has %s for '%s', but running it again gives %s",
                    scenario_number(study, scenario),
                    isnan(kept) ? "no value" : number_text(kept).text, study->metrics.items[i],
                    isnan(again[i]) ? "no value" : number_text(again[i]).text);
        log_help(batch->log, "the model is chaotic or sensitive, or this patchflow corrects the "
                             "one that began the batch; leave out --resume for rows from one only");
        return;
    }
}

static pf_status accept_pack(const Execution *execution, int pack, const Text *serialized) {
    Batch *batch = execution->batch;
    int end = pack_start(batch->study, pack + 1);
    ScenarioRange range = execution->plan.range;
    size_t offset = 0;
    for (int scenario = pack_start(batch->study, pack); scenario < end; scenario++) {
        Lines lines;
        if (!lines_unpack(serialized, &offset, &lines) ||
            lines_scenario(lines.result, batch->study->replicates) != scenario) {
            log_error(batch->log, (Location){0}, "scenario %d did not arrive whole", scenario + 1);
            return PF_ERROR_INPUT;
        }
        if (scenario == range.first - 1 && batch->done_count > 0)
            check_overlap(batch, scenario, lines.result);
        if (scenario < range.first || scenario >= range.end)
            continue;
        shard_write_rows(&batch->streams[PF_TRAJECTORIES], lines.trajectory);
        shard_write_rows(&batch->streams[PF_RESULTS], lines.result);
        messages_add(&batch->filter, scenario, lines.messages);
        if (!batch_count_row(batch, lines.result, strlen(lines.result) - 1))
            return PF_ERROR_MEMORY;
    }
    return flush_streams(batch);
}

static bool gather(void *context, const char *bytes, size_t size) {
    Text *text = context;
    text_append_bytes(text, bytes, size);
    return !text->failed;
}

static pf_status receive(Batch *batch, int rank) {
    text_truncate(&batch->received, 0);
    if (batch->communicator.receive(batch->communicator.context, rank, gather, &batch->received))
        return PF_OK;
    return batch->received.failed ? PF_ERROR_MEMORY : PF_STOPPED;
}

// The ranks take the packs in turn, so each of rank 0's is followed by one from every other.
static pf_status consume(void *context, const PackResult *result) {
    const Execution *execution = context;
    Batch *batch = execution->batch;
    const Communicator *communicator = &batch->communicator;
    if (communicator->rank > 0)
        return communicator->send(communicator->context, 0, result->text.bytes, result->text.length)
                   ? PF_OK
                   : PF_STOPPED;
    pf_status status = accept_pack(execution, result->index, &result->text);
    int left = execution->plan.end_pack - result->index;
    for (int rank = 1; status == PF_OK && rank < communicator->size && rank < left; rank++)
        if ((status = receive(batch, rank)) == PF_OK)
            status = accept_pack(execution, result->index + rank, &batch->received);
    return status;
}

// ---- Running

static void serialize(const void *context, const Pack *pack, Text *text) {
    lines_pack(((const Execution *)context)->batch->study, pack, text);
}

static bool report_progress(void *context, double done) {
    const Batch *batch = ((const Execution *)context)->batch;
    return !batch->progress || batch->progress(batch->progress_context, done);
}

static pf_status run_packs(Batch *batch, Plan plan) {
    return pool_run((PoolOptions){.study = batch->study,
                                  .first = plan.first_pack + batch->communicator.rank,
                                  .end = plan.end_pack,
                                  .stride = batch->communicator.size,
                                  .jobs = batch->jobs,
                                  .keeps_rows = plan.keeps_rows,
                                  .step_limit = batch->step_limit,
                                  .serialize = serialize,
                                  .consume = consume,
                                  .progress = report_progress,
                                  .context = &(Execution){batch, plan}});
}

static pf_status run_as_worker(Batch *batch) {
    Plan plan = {0};
    pf_status status = receive(batch, 0);
    if (status != PF_OK)
        return status;
    if (batch->received.length == sizeof plan)
        memcpy(&plan, batch->received.bytes, sizeof plan);
    if (plan.is_crossed && (status = batch_cross(batch)) != PF_OK)
        return status;
    if (plan.fingerprint == fingerprint_of_build(batch, plan.keeps_rows))
        return run_packs(batch, plan);
    log_error(batch->log, (Location){0},
              "rank %d has another study, model, data file, flag or version than rank 0",
              batch->communicator.rank);
    log_help(batch->log, "every rank must see the same files");
    return PF_ERROR_INPUT;
}

static pf_status write_headers(Batch *batch) {
    for (int i = 0; i < SHEET_COUNT; i++) {
        ShardWriter *stream = &batch->streams[i];
        Text *header = out_scratch(&stream->out);
        stream->is_shard = batch->shard_count > 0;
        lines_header(batch->study, (pf_sheet)i, header);
        if (stream->is_shard)
            append_label(batch, (pf_sheet)i, header);
        shard_write_header(stream, text_string(header));
    }
    return flush_streams(batch);
}

// The packs are run whole, and the scenarios outside the range are dropped. A resumed batch runs
// its last kept scenario too, for check_overlap.
static void make_plan(const Batch *batch, Plan *plan) {
    ScenarioRange range = batch_range(batch);
    int size = pack_size(batch->study), next = range.first + batch->done_count;
    memset(plan, 0, sizeof *plan); // its padding is sent too
    plan->keeps_rows = batch_keeps_rows(batch);
    plan->fingerprint = fingerprint_of_build(batch, plan->keeps_rows);
    plan->range = (ScenarioRange){next, range.end};
    plan->end_pack = (range.end - 1) / size + 1;
    plan->first_pack = next < range.end ? (next - (batch->done_count > 0)) / size : plan->end_pack;
    plan->is_crossed = batch->study->is_crossed;
}

static pf_status run_as_root(Batch *batch) {
    Plan plan;
    make_plan(batch, &plan);
    const Communicator *communicator = &batch->communicator;
    pf_status status = write_headers(batch);
    for (int rank = 1; status == PF_OK && rank < communicator->size; rank++)
        if (!communicator->send(communicator->context, rank, (const char *)&plan, sizeof plan))
            status = PF_STOPPED;
    if (status == PF_OK)
        status = run_packs(batch, plan);
    messages_finish(&batch->filter);
    if (status != PF_OK)
        return status;
    for (int i = 0; i < SHEET_COUNT; i++)
        shard_write_end(&batch->streams[i]);
    return flush_streams(batch);
}

pf_status batch_run(Batch *batch) {
    return batch->communicator.rank == 0 ? run_as_root(batch) : run_as_worker(batch);
}
