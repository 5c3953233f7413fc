// A shard's file is its share of the CSV, with one more column. The header of that is a label, and
// its cells are empty but for the last, which holds a checksum of all before it:
//
//     scenario,k,n,status,patchflow shard v2 results 2/3 scenarios 4-5 metrics 1 study 9f.. v1 c4..
//     4,0.5,0.606530659713,ok,
//     5,0.6,0.548811636094,ok, end 71d2...
//
// The label ends with both versions of the fingerprint, so that it can be merged with shards of v1,
// whose `study` is of version 1 and ends the label. Every later release must read both, so any
// change needs a new version.
#ifndef BATCH_SHARD_H
#define BATCH_SHARD_H

#include "patchflow.h"
#include "report/out.h"

#include <stdint.h>
#include <stdio.h>

enum { SHARD_MAX_COUNT = 1000000 };

typedef struct {
    int first, end; // from 0
} ScenarioRange;

typedef struct {
    int version; // of a label that was read
    pf_sheet sheet;
    int index, count; // from 1
    ScenarioRange range;
    int metric_count;
    uint64_t fingerprint, fingerprint_v1; // in a label of v1 they are the same
} ShardLabel;

typedef enum { LABEL_SOUND, LABEL_ABSENT, LABEL_NEWER } LabelState;

// Appends the label to a header.
void shard_append_label(Text *header, const ShardLabel *label);
LabelState shard_read_label(const char *header, ShardLabel *label);

// ---- Writing a CSV file, be it a shard's or not

typedef struct {
    Out out; // without a writer, all is dropped
    bool is_shard;
    bool has_header;
    uint64_t digest; // of a shard's lines so far
} ShardWriter;

void shard_write_header(ShardWriter *stream, const char *header);
// Takes whole lines.
void shard_write_rows(ShardWriter *stream, const char *lines);
void shard_write_end(ShardWriter *stream);

// ---- Reading one, line by line

typedef struct {
    FILE *file;
    char *line; // without its line end, a byte-order mark or a shard's checksum
    size_t length, capacity;
    size_t size;     // the bytes that it took in the file
    bool is_whole;   // it had a line end, and no NUL
    bool is_last;    // it had a checksum
    bool is_intact;  // and that was right
    uint64_t digest; // of the lines up to and with this one
} ShardReader;

// Sets errno if it fails. Close the reader in any case.
bool shard_reader_open(ShardReader *reader, const char *path);
// False at the end of the file, and if ferror says so after a failure.
bool shard_reader_next(ShardReader *reader);
void shard_reader_close(ShardReader *reader);

#endif
