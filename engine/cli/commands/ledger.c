#include "cli/job.h"

static Status perform(Job *job) {
    pf_status status = job_start(job, pf_run_new);
    if (status == PF_OK)
        status = pf_write_ledger(job->run, arguments_format(&job->arguments), job_write, job);
    return job_finish(job, status);
}

const Command LEDGER_COMMAND = {
    .name = "ledger",
    .operands = "MODEL",
    .summary = "Account for where everything came from and went",
    .details = "Simulates the model and totals each flow and event, by stock and by unit. Each\n"
               "flow is integrated in its own right, and the imbalance is what is left over.\n",
    .examples = "  patchflow ledger lotka_volterra\n"
                "  patchflow ledger four_regions --stop 200 --json -o ledger.json\n",
    .flags = {JSON_FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
