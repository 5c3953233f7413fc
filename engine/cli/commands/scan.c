#include "cli/picture.h"
#include "cli/say.h"

static Status draw(Job *job) {
    Picture picture;
    Status begun = picture_begin(&picture, job);
    if (begun != STATUS_DONE)
        return begun;
    pf_status status = job_load(job);
    if (status == PF_OK)
        status = pf_write_scan_plot(job->model, picture.plot, job->log, picture_write, &picture);
    return picture_finish(&picture, status);
}

static Status perform(Job *job) {
    if (!arguments_flag(&job->arguments, "over")) {
        say_error("'scan' needs a parameter to vary");
        say_help("give it as in --over breeding.alpha=0.05:0.3");
        return STATUS_USAGE;
    }
    if (picture_is_wanted(job) && arguments_flag(&job->arguments, "json")) {
        say_error("--json cannot be written to a picture");
        say_help("leave it out, or give -o a name that ends in .json");
        return STATUS_USAGE;
    }
    return picture_is_wanted(job) ? draw(job) : job_analyse(job, pf_write_scan);
}

static const Flag FLAGS[] = {
    {"over", "PATH=A:B", "Take this parameter from A to B", .is_option = true},
    {"log", .help = "Use a logarithmic scale in the picture"},
    {"title", "TEXT", .help = "Use this heading in the picture; none leaves it out"},
    {0},
};

const Command SCAN_COMMAND = {
    .name = "scan",
    .operands = "MODEL",
    .summary = "Follow the equilibria along a parameter, to tipping points",
    .details = "Locates fold, transcritical and Hopf points, and for a discrete model gives the\n"
               "orbits too. If -o ends in .svg, .png or .pdf, draws the bifurcation diagram.\n",
    .examples = "  patchflow scan spruce_budworm --over r=0.2:0.8\n"
                "  patchflow scan logistic_map --over m=2.5:4 -o orbits.svg\n",
    .flags = {FLAGS, JSON_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .endings = ".txt, .svg, .png or .pdf",
    .perform = perform,
};
