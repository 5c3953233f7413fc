// Study files: loaded with their model, and their first scenarios run for a few steps.
// Seeds: systems/fox_migration.yaml systems/epidemic_uncertainty.yaml
// Seeds: tests/e2e/batch/test_*.py tests/e2e/study/test_*.py
// Words: engine/study/reader*.c engine/study/study.c engine/model/member/run.c
#include "fuzz/harness.h"
#include "patchflow.h"

enum { MAX_STEPS = 20, MAX_SCENARIOS = 64 };

// A large study is run only in part: its first share.
static pf_status narrow(pf_batch *batch) {
    int64_t shares = (int64_t)(pf_batch_count(batch, PF_SCENARIOS) / MAX_SCENARIOS) + 1;
    pf_status status = pf_batch_set(batch, PF_JOBS, 1);
    if (status == PF_OK)
        status = pf_batch_set(batch, PF_MAX_STEPS, MAX_STEPS);
    return status == PF_OK && shares > 1 ? pf_batch_set(batch, PF_SHARDS, shares) : status;
}

static void begin_batch(const pf_study *study, pf_log *log) {
    pf_batch *batch = NULL;
    size_t written = 0;
    pf_status status = pf_batch_new(study, log, &batch);
    if (status == PF_OK)
        status = narrow(batch);
    if (status == PF_OK) {
        pf_batch_output(batch, PF_RESULTS, fuzz_discard, &written);
        status = pf_batch_run(batch);
    }
    fuzz_require_reason(status, log);
    pf_batch_free(batch);
}

void fuzz_one(const char *data, size_t size) {
    fuzz_write_files("study.yaml", data, size);
    pf_log *log = pf_log_new();
    pf_study *study = NULL;
    if (log)
        fuzz_require_reason(pf_study_load("study.yaml", NULL, log, &study), log);
    if (study)
        begin_batch(study, log);
    pf_study_free(study);
    pf_log_free(log);
}
