#include "cli/batch_job.h"
#include "cli/fit_job.h"
#include "cli/picture.h"

static pf_status draw_model(Picture *picture) {
    Job *job = picture->job;
    pf_status status = job_load(job);
    if (status != PF_OK)
        return status;
    return pf_write_plot(job->model, picture->plot, job->log, picture_write, picture);
}

static pf_status draw_study(Picture *picture, size_t *failed) {
    Job *job = picture->job;
    const Arguments *arguments = &job->arguments;
    BatchJob work = {.job = job};
    pf_status status =
        pf_study_load(arguments->operands[0], arguments->options, job->log, &work.study);
    if (status == PF_OK)
        status = batch_job_would_replace_input(&work, arguments_flag(arguments, "output"))
                     ? PF_STOPPED
                     : job_open(job);
    if (status == PF_OK)
        status = pf_write_study_plot(work.study, picture->plot, failed, job->log, picture_write,
                                     picture);
    batch_job_free(&work);
    return status;
}

static pf_status draw_fit(Picture *picture) {
    pf_fit *fit = NULL;
    pf_status status = fit_job_run(picture->job, false, &fit);
    if (status == PF_OK)
        status = pf_write_fit_plot(fit, picture->plot, picture_write, picture);
    pf_fit_free(fit);
    return status;
}

static Status perform(Job *job) {
    Picture picture;
    Status begun = picture_begin(&picture, job);
    if (begun != STATUS_DONE)
        return begun;
    size_t failed = 0;
    bool is_study = pf_is_study(job->arguments.operands[0], job->arguments.options);
    if (is_study && pf_is_fit(job->arguments.operands[0], job->arguments.options))
        return picture_finish(&picture, draw_fit(&picture));
    Status status =
        picture_finish(&picture, is_study ? draw_study(&picture, &failed) : draw_model(&picture));
    return status == STATUS_DONE && failed > 0 ? STATUS_SOME_FAILED : status;
}

static const Flag FLAGS[] = {
    {"log", .help = "Use a logarithmic scale"},
    {"phase", "A,B", .help = "Draw B against A, with field, nullclines and equilibria"},
    {"map", "TIMES", .help = "Draw maps at these times, as in 0,25,50"},
    {"series", .help = "Draw time series, even for a grid or a sweep"},
    {"title", "TEXT", .help = "Use this heading; none leaves it out"},
    {0},
};

const Command PLOT_COMMAND = {
    .name = "plot",
    .operands = "MODEL|STUDY",
    .summary = "Draw time series, a phase plane, maps or a study",
    .details = "The ending of -o chooses SVG, PNG or PDF. A model gives time series, with a\n"
               "panel for each region, or maps if it is on a grid. A study gives a line for each\n"
               "of a few scenarios, bands for many, and heat maps for a sweep of two parameters.\n"
               "A fit gives its data, fitted curves and residuals.\n",
    .examples = "  patchflow plot four_regions -o regions.svg\n"
                "  patchflow plot omnivores --log -o crashes.png\n"
                "  patchflow plot lotka_volterra --phase rabbits,foxes -o cycle.pdf\n"
                "  patchflow plot invasion_wave --map 10,30,50,70 -o wave.svg\n"
                "  patchflow plot fox_migration --select 'r11.*' -o study.svg\n",
    .flags = {FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .endings = ".svg, .png or .pdf",
    .perform = perform,
};
