#include "batch/shard.h"

#include "batch/digest.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char LABEL_START[] = ",patchflow shard v", CHECKSUM_START[] = " end ";
static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
static const char *const SHEET_NAMES[] = {" results ", " trajectories "};
enum { VERSION = 2, HEX_DIGITS = 16 };

// ---- The label

void shard_append_label(Text *header, const ShardLabel *label) {
    text_printf(header,
                "%s%d%s%d/%d scenarios %d-%d metrics %d study %016" PRIx64 " v1 %016" PRIx64,
                LABEL_START, VERSION, SHEET_NAMES[label->sheet], label->index, label->count,
                label->range.first + 1, label->range.end, label->metric_count, label->fingerprint,
                label->fingerprint_v1);
}

// Reads `lead` and a number, and moves past them. Sets `*text` to NULL if they are not there.
static uint64_t read_field(const char **text, const char *lead, int base) {
    if (!*text || strncmp(*text, lead, strlen(lead)) != 0) {
        *text = NULL;
        return 0;
    }
    const char *start = *text + strlen(lead);
    char *end;
    uint64_t number = strtoull(start, &end, base);
    *text = end > start && (base == 16 || number <= INT_MAX) ? end : NULL;
    return *text ? number : 0;
}

LabelState shard_read_label(const char *header, ShardLabel *label) {
    const char *text = strrchr(header, ',');
    label->version = (int)read_field(&text, LABEL_START, 10);
    if (label->version > VERSION)
        return LABEL_NEWER;
    const char *results = SHEET_NAMES[PF_RESULTS];
    label->sheet =
        text && strncmp(text, results, strlen(results)) == 0 ? PF_RESULTS : PF_TRAJECTORIES;
    label->index = (int)read_field(&text, SHEET_NAMES[label->sheet], 10);
    label->count = (int)read_field(&text, "/", 10);
    label->range.first = (int)read_field(&text, " scenarios ", 10) - 1;
    label->range.end = (int)read_field(&text, "-", 10);
    label->metric_count = (int)read_field(&text, " metrics ", 10);
    label->fingerprint = read_field(&text, " study ", 16);
    label->fingerprint_v1 = label->version > 1 ? read_field(&text, " v1 ", 16) : label->fingerprint;
    bool is_sound = text && !*text && label->index >= 1 && label->index <= label->count &&
                    label->count <= SHARD_MAX_COUNT;
    return is_sound ? LABEL_SOUND : LABEL_ABSENT;
}

// ---- Writing. A shard's line is ended only by the next, since the checksum goes on the last.

static void put_summed(ShardWriter *stream, const char *bytes, size_t size) {
    text_append_bytes(&stream->out.text, bytes, size);
    stream->digest = digest_add(stream->digest, bytes, size);
}

void shard_write_header(ShardWriter *stream, const char *header) {
    if (!stream->out.write || stream->has_header)
        return;
    stream->has_header = true;
    stream->digest = DIGEST_EMPTY;
    put_summed(stream, header, strlen(header));
    out_put(&stream->out, stream->is_shard ? "" : "\n");
}

void shard_write_rows(ShardWriter *stream, const char *lines) {
    if (!stream->out.write)
        return;
    for (const char *end; stream->is_shard && (end = strchr(lines, '\n')); lines = end + 1) {
        put_summed(stream, "\n", 1);
        put_summed(stream, lines, end - lines);
        put_summed(stream, ",", 1);
    }
    out_put(&stream->out, lines);
}

void shard_write_end(ShardWriter *stream) {
    if (stream->out.write && stream->is_shard)
        text_printf(&stream->out.text, "%s%016" PRIx64 "\n", CHECKSUM_START, stream->digest);
}

// ---- Reading

bool shard_reader_open(ShardReader *reader, const char *path) {
    *reader = (ShardReader){.file = fopen(path, "re"), .digest = DIGEST_EMPTY};
    return reader->file;
}

static bool drop_last(ShardReader *reader, char byte) {
    bool is_there = reader->length > 0 && reader->line[reader->length - 1] == byte;
    reader->length -= is_there;
    reader->line[reader->length] = '\0';
    return is_there;
}

static void drop_byte_order_mark(ShardReader *reader) {
    size_t size = strlen(BYTE_ORDER_MARK);
    if (strncmp(reader->line, BYTE_ORDER_MARK, size) != 0)
        return;
    reader->length -= size;
    memmove(reader->line, reader->line + size, reader->length + 1);
}

static void sum_line(ShardReader *reader) {
    size_t size = strlen(CHECKSUM_START) + HEX_DIGITS;
    const char *text = reader->length >= size ? reader->line + reader->length - size : NULL;
    uint64_t checksum = read_field(&text, CHECKSUM_START, 16);
    reader->is_last = text && !*text;
    reader->length -= reader->is_last ? size : 0;
    reader->line[reader->length] = '\0';
    reader->digest = digest_add(reader->digest, reader->line, reader->length);
    reader->is_intact = reader->is_last && checksum == reader->digest;
}

bool shard_reader_next(ShardReader *reader) {
    bool is_first = reader->size == 0;
    ssize_t size = getline(&reader->line, &reader->capacity, reader->file);
    if (size <= 0)
        return false;
    reader->size = reader->length = (size_t)size;
    reader->is_whole = drop_last(reader, '\n') && strlen(reader->line) == reader->length;
    drop_last(reader, '\r');
    if (is_first)
        drop_byte_order_mark(reader);
    else
        reader->digest = digest_add(reader->digest, "\n", 1);
    sum_line(reader);
    return true;
}

void shard_reader_close(ShardReader *reader) {
    if (reader->file)
        (void)fclose(reader->file);
    free(reader->line);
}
