#include "cli/job.h"

static Status perform(Job *job) {
    return job_analyse(job, pf_write_equilibria);
}

const Command EQUILIBRIA_COMMAND = {
    .name = "equilibria",
    .operands = "MODEL",
    .summary = "Find where a model can rest, and whether it stays there",
    .details = "Lists the equilibria at which no population is negative, within the totals that\n"
               "the flows conserve, and says whether the list is complete. --json adds each\n"
               "one's Jacobian and eigenvectors.\n",
    .examples = "  patchflow equilibria lotka_volterra\n"
                "  patchflow equilibria six_species --json -o equilibria.json\n",
    .flags = {JSON_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
