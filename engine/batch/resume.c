// Finds how far an interrupted batch had come, from its files alone. Whatever stopped it, they hold
// whole rows and then perhaps a torn one, and either may be behind the other.
#include "batch/fingerprint.h"
#include "batch/lines.h"

#include <errno.h>
#include <string.h>

// One file, read up to the last row that is kept.
typedef struct {
    const char *path;
    ShardReader reader;
    int replicates;
    bool is_shard;
    bool has_row;                  // the reader is at a sound row that is not yet kept
    uint64_t passed, kept, digest; // `passed` counts line ends, and `kept` maybe not the last
} PartialFile;

// A shard's line end is written with the next line, and its checksum anew.
static void keep_line(PartialFile *partial) {
    const ShardReader *reader = &partial->reader;
    partial->kept = partial->passed + (partial->is_shard ? reader->length : reader->size);
    partial->passed += reader->size;
    partial->digest = reader->digest;
}

static void advance(PartialFile *partial) {
    ShardReader *reader = &partial->reader;
    partial->has_row = !reader->is_last && shard_reader_next(reader) && reader->is_whole &&
                       lines_scenario(reader->line, partial->replicates) != NONE;
}

static int next_scenario(const PartialFile *partial) {
    return partial->has_row ? lines_scenario(partial->reader.line, partial->replicates) : NONE;
}

static pf_status refuse(const Batch *batch, const PartialFile *partial, const char *fault) {
    log_error(batch->log, (Location){0}, "cannot resume '%s': %s", partial->path, fault);
    log_help(batch->log, "leave out --resume to start again");
    return PF_ERROR_INPUT;
}

// A shard goes on under its own label, and so to the end that it was given.
static bool adopt_label(Batch *batch, pf_sheet sheet, const char *text) {
    ShardLabel label;
    if (text != strrchr(text, ',') || shard_read_label(text, &label) != LABEL_SOUND)
        return false;
    ScenarioRange range = label.range, former = batch->resumed_range;
    batch->resumed_range = range;
    return label.sheet == sheet && label.index == batch->shard &&
           label.count == batch->shard_count && range.first >= 0 && range.first <= range.end &&
           range.end <= batch->study->scenario_count &&
           (former.end == 0 || (former.first == range.first && former.end == range.end)) &&
           fingerprint_matches(batch, fingerprint_of_shard(batch, label.fingerprint));
}

// A file that is missing, or ends within its header, has nothing to keep.
static pf_status open_partial(Batch *batch, pf_sheet sheet, PartialFile *partial) {
    ShardReader *reader = &partial->reader;
    if (!shard_reader_open(reader, partial->path))
        return errno == ENOENT ? PF_OK : refuse(batch, partial, "it cannot be read");
    if (!shard_reader_next(reader) || !reader->is_whole)
        return PF_OK;
    Text header = {0};
    lines_header(batch->study, sheet, &header);
    bool is_own = strncmp(reader->line, text_string(&header), header.length) == 0 &&
                  (partial->is_shard ? adopt_label(batch, sheet, reader->line + header.length)
                                     : reader->length == header.length);
    bool is_as_written = reader->is_last || reader->size == reader->length + 1;
    pf_status status = header.failed ? PF_ERROR_MEMORY : PF_OK;
    text_free(&header);
    if (status == PF_OK && !(is_own && is_as_written))
        return refuse(batch, partial, "it came from another study, model, data file or flags");
    keep_line(partial);
    advance(partial);
    return status;
}

// A trajectory is known to be whole only once a later one has begun, or the file has its checksum.
static bool keep_trajectory(PartialFile *partial, int scenario) {
    PartialFile before = *partial;
    while (next_scenario(partial) == scenario) {
        keep_line(partial);
        advance(partial);
    }
    if (next_scenario(partial) > scenario ||
        (partial->reader.is_intact && partial->reader.is_whole))
        return true;
    partial->kept = before.kept;
    partial->digest = before.digest;
    return false;
}

static pf_status keep_rows(Batch *batch, PartialFile *results, PartialFile *trajectories) {
    ScenarioRange range = batch_range(batch);
    const ShardReader *reader = &results->reader;
    for (int scenario = range.first; scenario < range.end; scenario++) {
        if (next_scenario(results) != scenario ||
            (trajectories->path && !keep_trajectory(trajectories, scenario)))
            break;
        if (!batch_count_row(batch, reader->line, reader->length - results->is_shard))
            return PF_ERROR_MEMORY;
        keep_line(results);
        advance(results);
    }
    return PF_OK;
}

static pf_status conclude(Batch *batch, const PartialFile *partial, ShardWriter *stream) {
    const ShardReader *reader = &partial->reader;
    stream->has_header = partial->kept > 0;
    stream->digest = partial->digest;
    if (reader->file && ferror(reader->file))
        return refuse(batch, partial, "it cannot be read");
    if (reader->is_last && !reader->is_intact)
        return refuse(batch, partial, "it has changed since it was written");
    return PF_OK;
}

pf_status batch_resume(Batch *batch, const char *const paths[SHEET_COUNT],
                       uint64_t kept[SHEET_COUNT]) {
    PartialFile partials[SHEET_COUNT];
    pf_status status = PF_OK;
    for (int i = 0; i < SHEET_COUNT; i++) {
        partials[i] = (PartialFile){.path = paths[i],
                                    .replicates = batch->study->replicates,
                                    .is_shard = batch->shard_count > 0};
        if (status == PF_OK && paths[i])
            status = open_partial(batch, (pf_sheet)i, &partials[i]);
    }
    if (status == PF_OK)
        status = keep_rows(batch, &partials[PF_RESULTS], &partials[PF_TRAJECTORIES]);
    for (int i = 0; i < SHEET_COUNT; i++) {
        if (status == PF_OK)
            status = conclude(batch, &partials[i], &batch->streams[i]);
        kept[i] = partials[i].kept;
        shard_reader_close(&partials[i].reader);
    }
    return status;
}
