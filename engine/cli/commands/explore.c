#include "cli/handover.h"
#include "cli/job.h"

static Status perform(Job *job) {
    return handover_exec(&job->arguments, "patchflow-explore", "libmicrohttpd (libmicrohttpd-dev)");
}

static const Flag FLAGS[] = {
    {"port", "NUMBER", .help = "Listen on this port, not on any that is free"},
    {0},
};

const Command EXPLORE_COMMAND = {
    .name = "explore",
    .operands = "MODEL",
    .summary = "Try a model with sliders, in the browser",
    .details = "Prints the address of a page with a slider for each parameter and starting\n"
               "value, and serves it to this computer alone until you press Ctrl-C. The page\n"
               "follows the model's files as you save them.\n",
    .examples = "  patchflow explore lotka_volterra\n"
                "  patchflow explore four_regions --stop 200 --select '*.foxes' --port 8080\n",
    .flags = {FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
