// Where a batch's results and trajectories go, and how an interrupted batch is taken up again.
#ifndef CLI_OUTPUT_BATCH_OUTPUTS_H
#define CLI_OUTPUT_BATCH_OUTPUTS_H

#include "cli/batch_job.h"
#include "cli/output/batch_file.h"

enum { OUTPUT_COUNT = PF_TRAJECTORIES + 1 };

// A zeroed BatchOutputs is closed. It must not move while it is open.
typedef struct {
    const char *names[OUTPUT_COUNT];
    // If the results cannot be resumed, they go to the job's output, and trajectories to `stream`.
    BatchFile files[OUTPUT_COUNT];
    Output stream;
    bool are_all_files;
} BatchOutputs;

// Says what is wrong, if anything is. Whatever it returns, close the outputs.
Status batch_outputs_open(BatchOutputs *outputs, const BatchJob *work);
// False if anything was lost.
bool batch_outputs_close(BatchOutputs *outputs, const BatchJob *work, bool is_whole);

#endif
