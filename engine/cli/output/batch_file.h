// An output file that outlasts an interruption. While FILE is being written its rows are in
// FILE.partial, and FILE.resume says which batch they belong to, in one line:
//
//     patchflow resume v2 FINGERPRINT
//
// A line of v1 differs only in how its fingerprint was made.
// FILE itself is replaced only by a whole result. Failures are reported on opening and on closing.
#ifndef CLI_OUTPUT_BATCH_FILE_H
#define CLI_OUTPUT_BATCH_FILE_H

#include "patchflow.h"

#include <limits.h>
#include <stdio.h>

typedef enum { CHECKPOINT_NONE, CHECKPOINT_OWN, CHECKPOINT_FOREIGN } Checkpoint;

// A zeroed BatchFile is closed.
typedef struct {
    const char *name;
    char target[PATH_MAX], partial[PATH_MAX], stamp_path[PATH_MAX];
    uint64_t fingerprint;
    FILE *stamp_file; // locked for as long as it is open
    FILE *rows;
    FILE *expected;        // if set, what is written must begin with the rest of this
    Checkpoint checkpoint; // of an earlier batch
    bool differs;          // from what was expected
    int error;             // the errno of a failed write
} BatchFile;

// Keeps other processes off, and looks for a checkpoint. Changes nothing.
bool batch_file_claim(BatchFile *file, const char *name, const pf_batch *batch);
// Begins with the first `kept` bytes of the file at `source`, which is `partial` or `target`.
bool batch_file_begin(BatchFile *file, const char *source, uint64_t kept);
// Refuses from now on to write anything but what the target already holds, as far as that goes.
bool batch_file_expect_target(BatchFile *file);
// A pf_writer. Its context is the file.
bool batch_file_write(void *context, const char *text, size_t length);
// Makes sure that all is on the disk.
bool batch_file_finish(BatchFile *file);
bool batch_file_publish(BatchFile *file);
// True if it leaves something to resume.
bool batch_file_close(BatchFile *file, bool is_useless);

#endif
