// A study loaded from text, in a temporary folder.
#ifndef TESTS_STUDY_SCRATCH_STUDY_H
#define TESTS_STUDY_SCRATCH_STUDY_H

#include "base/text.h"
#include "patchflow.h"

enum { SCRATCH_PATH_SIZE = 64 };

typedef struct {
    char folder[SCRATCH_PATH_SIZE];
    char paths[2][SCRATCH_PATH_SIZE]; // two files that a test may write
    pf_log *log;
    pf_study *study;
} ScratchStudy;

// The study must say `system: model`. Fails the test unless it loads without a message.
ScratchStudy scratch_study_open(const char *study, const char *model);
void scratch_study_close(ScratchStudy *scratch);
void scratch_study_write(const char *path, const char *bytes, size_t size);
// A batch that appends its results to texts[0], and its trajectories to texts[1].
pf_batch *scratch_study_batch(const ScratchStudy *scratch, pf_log *log, Text texts[2]);

#endif
