#include "batch/digest.h"
#include "batch/fingerprint.h"
#include "batch/pack.h"
#include "model/definition.h"

#include <bundle_v1.inc>

static const char FOLDER_V1[] = "compat/v1/";

static uint64_t add_count(uint64_t digest, long count) {
    return digest_add_string(digest, number_text_digits((double)count, NUMBER_EXACT_DIGITS).text);
}

// NULL for a bundled file that 0.1.0 did not have.
static const char *text_v1(const File *file) {
    for (const BundledFile *old = BUNDLE_V1; file->bundled && old->path; old++)
        if (strcmp(old->path + strlen(FOLDER_V1), file->bundled->path) == 0)
            return (const char *)old->bytes;
    return file->bundled ? NULL : file->source->text;
}

// The files count in the order in which they were found. A bundled file of 0.1.0 must therefore go
// on using the same others of those, in the same order; test_batch_releases.py checks that.
static uint64_t hash_texts(const Batch *batch, bool is_v1, int size, bool keeps_rows) {
    const Files *files = &batch->study->loader->files;
    uint64_t digest = digest_add_string(DIGEST_EMPTY, is_v1 ? "0.1.0" : pf_version());
    digest = add_count(digest, size);
    digest = add_count(digest, batch->step_limit);
    digest = add_count(digest, keeps_rows);
    for (int i = 0; i < files->all.count; i++) {
        const File *file = files->all.items[i];
        const char *text = !file->source ? NULL : is_v1 ? text_v1(file) : file->source->text;
        digest = text ? digest_add_string(digest, text) : digest;
    }
    return fingerprint_add_overrides(digest, &batch->study->overrides, digest_add_string);
}

uint64_t fingerprint_v1(const Batch *batch, int pack_size) {
    return hash_texts(batch, true, pack_size, batch_keeps_rows(batch));
}

uint64_t fingerprint_of_build(const Batch *batch, bool keeps_rows) {
    return hash_texts(batch, false, pack_size(batch->study), keeps_rows);
}
