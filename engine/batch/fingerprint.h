// Hashes that tell one batch's files from another's. Users have them stored, so no release may
// change what they come to. A setting that is added must count only when it is given.
//
// Version 2 is of what the study, the user's model and data, and the flags mean. It leaves out
// docs, tests, comments, layout and all that a release may change: its number, the pack size and
// the bundled components. Version 1, which 0.1.0 wrote, is of the text of all these.
#ifndef BATCH_FINGERPRINT_H
#define BATCH_FINGERPRINT_H

#include "batch/batch.h"

uint64_t fingerprint_v2(const Batch *batch);
// Tells the shards of one batch apart.
uint64_t fingerprint_of_shard(const Batch *batch, uint64_t fingerprint);
// True if fingerprint_of_shard gave this for the same batch, in this release or an earlier one.
bool fingerprint_matches(const Batch *batch, uint64_t stored);

typedef uint64_t TextHasher(uint64_t digest, const char *text);
// The part that both versions have: the run settings and the assignments.
uint64_t fingerprint_add_overrides(uint64_t digest, const Overrides *overrides,
                                   TextHasher *add_value);

// ---- fingerprint_v1.c

// What 0.1.0 gave this batch, if it chose that pack size.
uint64_t fingerprint_v1(const Batch *batch, int pack_size);
// The same hash with this build's own version, pack size and bundled files, for ranks to compare.
uint64_t fingerprint_of_build(const Batch *batch, bool keeps_rows);

#endif
