#include "batch/merge.h"

#include "batch/lines.h"
#include "batch/scenario_summaries.h"
#include "batch/summary.h"
#include "report/prose.h"

#include <string.h>

typedef struct Merger Merger;
// Takes a line without the shard's own column.
typedef void LineTaker(Merger *merger, const char *line, bool is_header);

struct Merger {
    Out *out;
    Log *log;
    LineTaker *take;
    ShardLabel label; // the first shard's
    double *metrics;
    int failed_count;
    Summary *summary;
    ScenarioSummaries *each;
};

static void take_line(Merger *merger, ShardReader *reader, bool is_header) {
    char *comma = strrchr(reader->line, ',');
    size_t length = comma ? (size_t)(comma - reader->line) : 0;
    reader->line[length] = '\0';
    if (!is_header && merger->label.sheet == PF_RESULTS)
        merger->failed_count +=
            !lines_metrics(reader->line, length, merger->label.metric_count, merger->metrics);
    merger->take(merger, reader->line, is_header);
}

static void take_shard(Merger *merger, const Shard *shard) {
    ShardReader reader;
    bool is_open = shard_reader_open(&reader, shard->path);
    for (bool is_header = true;
         is_open && out_is_ok(merger->out) && !reader.is_last && shard_reader_next(&reader);
         is_header = false)
        if (!is_header || shard->label.index == 1)
            take_line(merger, &reader, is_header);
    if (out_is_ok(merger->out) && !reader.is_intact) {
        log_error(merger->log, (Location){0}, "'%s' changed while it was merged", shard->path);
        out_fail(merger->out, PF_ERROR_INPUT);
    }
    shard_reader_close(&reader);
}

static void take_shards(Merger *merger, const char *const *paths, int count) {
    Out *out = merger->out;
    const Shard *shards = merge_check(paths, count, &out->arena, merger->log);
    if (!shards) {
        out_fail(out, PF_ERROR_INPUT);
        return;
    }
    merger->label = shards[0].label;
    merger->metrics = NEW_ARRAY(&out->arena, double, merger->label.metric_count);
    for (int i = 0; i < count && out_is_ok(out); i++)
        take_shard(merger, &shards[i]);
    if (merger->failed_count && out_is_ok(out))
        log_warning(merger->log, (Location){0}, "%d of the %d scenario%s failed",
                    merger->failed_count, shards[count - 1].label.range.end,
                    prose_plural(shards[count - 1].label.range.end));
}

// ---- The rows

static void copy_line(Merger *merger, const char *line, bool is_header) {
    (void)is_header;
    out_put(merger->out, line);
    out_end_line(merger->out);
}

void merge_rows(const char *const *paths, int count, Out *out, Log *log) {
    take_shards(&(Merger){.out = out, .log = log, .take = copy_line}, paths, count);
}

// ---- Their summary

// Copies a cell without its quotes, and gives what follows it.
static const char *read_cell(const char *text, char *cell) {
    for (bool is_quoted = false; *text && (is_quoted || *text != ','); text++)
        if (*text != '"' || (is_quoted && text[1] == '"' && text++))
            *cell++ = *text;
        else
            is_quoted = !is_quoted;
    *cell = '\0';
    return text + (*text == ',');
}

// The metrics come last but for the status.
static Summary *begin_summary(const char *header, int metric_count, Arena *arena) {
    HeadingList cells = {0};
    char *room = NEW_ARRAY(arena, char, strlen(header) + 1);
    for (; room && *header && LIST_PUSH(arena, &cells, room); room += strlen(room) + 1)
        header = read_cell(header, room);
    int first = cells.count - 1 - metric_count;
    return first >= 0 && !arena->failed ? summary_new(cells.items + first, metric_count) : NULL;
}

static bool has_results(Merger *merger) {
    if (merger->label.sheet == PF_RESULTS)
        return true;
    log_error(merger->log, (Location){0}, "a summary is of results, and these are trajectories");
    out_fail(merger->out, PF_ERROR_INPUT);
    return false;
}

static void sum_line(Merger *merger, const char *line, bool is_header) {
    if (!has_results(merger))
        return;
    if (is_header)
        merger->summary = begin_summary(line, merger->label.metric_count, &merger->out->arena);
    if (!merger->summary || (!is_header && !summary_add(merger->summary, merger->metrics)))
        out_fail(merger->out, PF_ERROR_MEMORY);
}

void merge_summary(const char *const *paths, int count, pf_format format, Out *out, Log *log) {
    Merger merger = {.out = out, .log = log, .take = sum_line};
    take_shards(&merger, paths, count);
    if (out_is_ok(out))
        summary_write(merger.summary, format, out);
    summary_free(merger.summary);
}

static void sum_line_by_scenario(Merger *merger, const char *line, bool is_header) {
    if (!has_results(merger))
        return;
    if (is_header)
        merger->each = scenario_summaries_new(line, merger->label.metric_count);
    if (!merger->each ||
        (!is_header && !scenario_summaries_add(merger->each, line, merger->metrics)))
        out_fail(merger->out, PF_ERROR_MEMORY);
}

void merge_scenario_summaries(const char *const *paths, int count, Out *out, Log *log) {
    Merger merger = {.out = out, .log = log, .take = sum_line_by_scenario};
    take_shards(&merger, paths, count);
    if (out_is_ok(out))
        scenario_summaries_write(merger.each, out);
    scenario_summaries_free(merger.each);
}
