#include "cli/picture.h"

#include "cli/say.h"

#include <strings.h>

static const char *const ENDINGS[] = {[PF_SVG] = ".svg", [PF_PNG] = ".png", [PF_PDF] = ".pdf"};
static const char *const PLOT_FLAGS[] = {"log", "series", "title", "phase", "map", NULL};

static bool find_format(const char *ending, pf_picture *format) {
    for (*format = PF_SVG; *format <= PF_PDF; ++*format)
        if (strcasecmp(ending, ENDINGS[*format]) == 0)
            return true;
    *format = PF_SVG;
    return false;
}

bool picture_is_wanted(const Job *job) {
    pf_picture format;
    return find_format(arguments_output_ending(&job->arguments), &format);
}

static Status read_flags(Picture *picture) {
    Job *job = picture->job;
    for (int i = 0; PLOT_FLAGS[i]; i++) {
        const char *value = arguments_flag(&job->arguments, PLOT_FLAGS[i]);
        pf_status status =
            value ? pf_plot_set(picture->plot, PLOT_FLAGS[i], value, job->log) : PF_OK;
        if (status != PF_OK)
            return status == PF_ERROR_INPUT ? STATUS_USAGE : STATUS_INPUT;
    }
    return STATUS_DONE;
}

Status picture_begin(Picture *picture, Job *job) {
    *picture = (Picture){.job = job};
    pf_picture format;
    const char *ending = arguments_output_ending(&job->arguments);
    if (!find_format(ending, &format) && *ending) {
        say_error("cannot draw a picture as '%s'", ending);
        say_help("give -o a name that ends in .svg, .png or .pdf");
        return STATUS_USAGE;
    }
    bool is_made = pf_plot_new(format, job->log, &picture->plot) == PF_OK;
    Status status = is_made ? read_flags(picture) : STATUS_INPUT;
    if (status != STATUS_DONE) {
        say_log(job->log);
        pf_plot_free(picture->plot);
        return status;
    }
    progress_start(&job->progress);
    pf_plot_watch(picture->plot, job_watch, job);
    return STATUS_DONE;
}

bool picture_write(void *context, const char *bytes, size_t length) {
    Picture *picture = context;
    picture->has_bytes = true;
    return job_write(picture->job, bytes, length);
}

Status picture_finish(Picture *picture, pf_status status) {
    Job *job = picture->job;
    pf_plot_free(picture->plot);
    if (status == PF_ERROR_NUMERICS && picture->has_bytes) {
        progress_erase(&job->progress);
        say_log(job->log);
        if (!output_close(&job->output, OUTPUT_PARTIAL))
            return STATUS_INPUT;
    }
    return job_finish(job, status);
}
