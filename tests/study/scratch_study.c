#include "study/scratch_study.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void scratch_study_write(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "w");
    ck_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

ScratchStudy scratch_study_open(const char *study, const char *model) {
    ScratchStudy scratch = {.folder = "/tmp/patchflow-test-XXXXXX", .log = pf_log_new()};
    ck_assert_ptr_nonnull(mkdtemp(scratch.folder));
    for (int i = 0; i < 2; i++) {
        const char *text = i ? model : study;
        ck_assert_int_lt(snprintf(scratch.paths[i], SCRATCH_PATH_SIZE, "%s/%s.yaml", scratch.folder,
                                  i ? "model" : "study"),
                         SCRATCH_PATH_SIZE);
        scratch_study_write(scratch.paths[i], text, strlen(text));
    }
    pf_status status = pf_study_load(scratch.paths[0], NULL, scratch.log, &scratch.study);
    ck_assert_str_eq(pf_log_text(scratch.log), "");
    ck_assert_int_eq(status, PF_OK);
    return scratch;
}

void scratch_study_close(ScratchStudy *scratch) {
    pf_study_free(scratch->study);
    pf_log_free(scratch->log);
    ck_assert(unlink(scratch->paths[0]) == 0 && unlink(scratch->paths[1]) == 0 &&
              rmdir(scratch->folder) == 0);
}

static bool append(void *context, const char *text, size_t length) {
    text_append_bytes(context, text, length);
    return true;
}

pf_batch *scratch_study_batch(const ScratchStudy *scratch, pf_log *log, Text texts[2]) {
    pf_batch *batch;
    ck_assert_int_eq(pf_batch_new(scratch->study, log, &batch), PF_OK);
    pf_batch_output(batch, PF_RESULTS, append, &texts[0]);
    pf_batch_output(batch, PF_TRAJECTORIES, append, &texts[1]);
    return batch;
}
