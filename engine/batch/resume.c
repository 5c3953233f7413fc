// Finds how far an interrupted batch had come, from its files alone. Whatever stopped it, they hold
// whole rows and then perhaps a torn one, and either may be behind the other.
#include "batch/batch.h"
#include "batch/lines.h"

#include <errno.h>
#include <string.h>

// One file, read up to the last row that is kept.
typedef struct {
    const char *path;
    LineReader reader;
    bool is_shard;
    bool has_row;                  // the reader is at a sound row that is not yet kept
    uint64_t passed, kept, digest; // `passed` counts line ends, and `kept` maybe not the last
} Remnant;

// A shard's line end is written with the next line, and its checksum anew.
static void keep_line(Remnant *remnant) {
    const LineReader *reader = &remnant->reader;
    remnant->kept = remnant->passed + (remnant->is_shard ? reader->length : reader->size);
    remnant->passed += reader->size;
    remnant->digest = reader->digest;
}

static void advance(Remnant *remnant) {
    LineReader *reader = &remnant->reader;
    remnant->has_row = !reader->is_last && line_reader_next(reader) && reader->is_whole &&
                       lines_scenario(reader->line) != NONE;
}

static int next_scenario(const Remnant *remnant) {
    return remnant->has_row ? lines_scenario(remnant->reader.line) : NONE;
}

static pf_status refuse(const Batch *batch, const Remnant *remnant, const char *fault) {
    log_error(batch->log, (Location){0}, "cannot resume '%s': %s", remnant->path, fault);
    log_help(batch->log, "leave out --resume to start again");
    return PF_ERROR_INPUT;
}

// A file that is missing, or ends within its header, has nothing to keep.
static pf_status open_remnant(const Batch *batch, pf_sheet sheet, Remnant *remnant) {
    LineReader *reader = &remnant->reader;
    if (!line_reader_open(reader, remnant->path))
        return errno == ENOENT ? PF_OK : refuse(batch, remnant, "it cannot be read");
    if (!line_reader_next(reader) || !reader->is_whole)
        return PF_OK;
    Text header = {0};
    batch_header(batch, sheet, &header);
    bool is_own = strcmp(text_string(&header), reader->line) == 0;
    bool is_as_written = reader->is_last || reader->size == reader->length + 1;
    pf_status status = header.failed ? PF_ERROR_MEMORY : PF_OK;
    text_free(&header);
    if (status == PF_OK && !(is_own && is_as_written))
        return refuse(batch, remnant, "it came from another study, model, data file or flags");
    keep_line(remnant);
    advance(remnant);
    return status;
}

// A trajectory is known to be whole only once a later one has begun, or the file has its checksum.
static bool keep_trajectory(Remnant *remnant, int scenario) {
    Remnant before = *remnant;
    while (next_scenario(remnant) == scenario) {
        keep_line(remnant);
        advance(remnant);
    }
    if (next_scenario(remnant) > scenario ||
        (remnant->reader.is_intact && remnant->reader.is_whole))
        return true;
    remnant->kept = before.kept;
    remnant->digest = before.digest;
    return false;
}

static pf_status keep_rows(Batch *batch, Remnant *results, Remnant *trajectories) {
    ShardLabel label = batch_label(batch, PF_RESULTS);
    const LineReader *reader = &results->reader;
    for (int scenario = label.first; scenario < label.end; scenario++) {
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

static pf_status conclude(Batch *batch, const Remnant *remnant, Stream *stream) {
    const LineReader *reader = &remnant->reader;
    stream->has_header = remnant->kept > 0;
    stream->digest = remnant->digest;
    if (reader->file && ferror(reader->file))
        return refuse(batch, remnant, "it cannot be read");
    if (reader->is_last && !reader->is_intact)
        return refuse(batch, remnant, "it has changed since it was written");
    return PF_OK;
}

pf_status batch_recall(Batch *batch, const char *const paths[SHEET_COUNT],
                       uint64_t kept[SHEET_COUNT]) {
    Remnant remnants[SHEET_COUNT];
    pf_status status = PF_OK;
    for (int i = 0; i < SHEET_COUNT; i++) {
        remnants[i] = (Remnant){.path = paths[i], .is_shard = batch->shard_count > 0};
        if (status == PF_OK && paths[i])
            status = open_remnant(batch, (pf_sheet)i, &remnants[i]);
    }
    if (status == PF_OK)
        status = keep_rows(batch, &remnants[PF_RESULTS], &remnants[PF_TRAJECTORIES]);
    for (int i = 0; i < SHEET_COUNT; i++) {
        if (status == PF_OK)
            status = conclude(batch, &remnants[i], &batch->streams[i]);
        kept[i] = remnants[i].kept;
        line_reader_close(&remnants[i].reader);
    }
    return status;
}
