#include "cli/job.h"

static Status perform(Job *job) {
    return job_analyse(job, pf_write_lyapunov);
}

const Command LYAPUNOV_COMMAND = {
    .name = "lyapunov",
    .operands = "MODEL",
    .summary = "Measure how fast neighbouring trajectories part",
    .details = "Gives the Lyapunov exponents with their uncertainties, and the Kaplan-Yorke\n"
               "dimension. Without --stop it runs past the model's stop time for better\n"
               "estimates.\n",
    .examples = "  patchflow lyapunov chaos --stop 5000\n"
                "  patchflow lyapunov logistic_map --set m=4 --json\n",
    .flags = {JSON_FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
