// What `batch` and `sensitivity` share, in this program and in its MPI helper.
#ifndef CLI_BATCH_JOB_H
#define CLI_BATCH_JOB_H

#include "cli/job.h"
#include "patchflow.h"

// The processes that an MPI launcher has started.
typedef struct {
    int rank, size;
    pf_sender *send;
    pf_receiver *receive;
    void *context;
} Ranks;

typedef struct {
    Job *job;
    const Ranks *ranks; // or NULL
    pf_study *study;
    pf_batch *batch;
    const sigset_t *held; // signals that stop the batch when they are pending; or NULL
} BatchJob;

extern const Flag STUDY_FLAGS[];
extern const Flag SUMMARY_FLAGS[]; // of `merge` too

// Says so if they do not.
bool batch_job_summary_flags_agree(const Job *job);

// True if an MPI launcher started this process among others, and the helper should take over.
bool batch_job_is_launched(const Job *job);
Status batch_job_hand_over(const Job *job);

// Loads the study, and sets up a batch as the flags say. Whatever it returns, free the job.
Status batch_job_load(BatchJob *work);
void batch_job_free(BatchJob *work);
// Says so if writing `name` would destroy one of the study's files.
bool batch_job_would_replace_input(const BatchJob *work, const char *name);
void batch_job_show_progress(BatchJob *work);
// Takes the status that job_finish gave, and makes it tell of any failed scenarios.
Status batch_job_conclude(const BatchJob *work, Status status);

// The two commands. `ranks` may be NULL.
Status batch_perform(Job *job, const Ranks *ranks);
Status sensitivity_perform(Job *job, const Ranks *ranks);

#endif
