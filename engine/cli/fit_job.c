#include "cli/fit_job.h"

#include "cli/count.h"
#include "cli/say.h"

const Flag SEARCH_FLAGS[] = {
    {"starts", "N", .help = "Search from N starting points"},
    {"seed", "N", .help = "Draw the starts and any chains with this seed"},
    {"jobs", "N", "Use N threads; by default one for each processor", .letter = 'j'},
    {0},
};

static bool show_progress(void *context, double done) {
    progress_update(&((Job *)context)->progress, done);
    return true;
}

bool fit_job_read_search(Job *job, pf_search *search) {
    const Arguments *arguments = &job->arguments;
    *search = (pf_search){.profiles = arguments_flag(arguments, "profile"),
                          .progress = show_progress,
                          .context = job};
    const char *text = arguments_flag(arguments, "seed");
    int64_t seed = 0;
    const char *rest = text ? count_read(text, &seed) : "";
    if (!rest || *rest) {
        say_error("'--seed' needs a whole number, not '%s'", text);
        return false;
    }
    search->seed = (uint64_t)seed;
    progress_start(&job->progress);
    return count_read_flag(arguments, "starts", &search->starts) &&
           count_read_flag(arguments, "jobs", &search->jobs) &&
           count_read_flag(arguments, "chains", &search->chains) &&
           count_read_flag(arguments, "draws", &search->draws);
}

static bool would_replace_input(const pf_fit *fit, const char *name) {
    const char *input;
    for (size_t i = 0; (input = pf_fit_file(fit, i)); i++)
        if (output_would_replace(name, input)) {
            say_error("writing '%s' would replace '%s', which the fit is read from", name, input);
            say_help("give the output another name");
            return true;
        }
    return false;
}

pf_status fit_job_load(Job *job, pf_fit **fit) {
    const Arguments *arguments = &job->arguments;
    pf_status status = pf_fit_load(arguments->operands[0], arguments->options, job->log, fit);
    if (status == PF_OK && (would_replace_input(*fit, arguments_flag(arguments, "output")) ||
                            would_replace_input(*fit, arguments_flag(arguments, "posterior"))))
        return PF_STOPPED;
    return status;
}

// A launcher starts a rank for each processor, so a rank has one thread by default.
pf_status fit_job_join(pf_fit *fit, const Ranks *ranks, pf_search *search) {
    search->jobs = search->jobs ? search->jobs : 1;
    return pf_fit_join(fit, ranks->rank, ranks->size, ranks->send, ranks->receive, ranks->context);
}

pf_status fit_job_run(Job *job, bool profiles, pf_fit **fit) {
    pf_search search;
    pf_status status = fit_job_read_search(job, &search) ? fit_job_load(job, fit) : PF_STOPPED;
    search.profiles = profiles;
    if (status == PF_OK)
        status = job_open(job);
    return status == PF_OK ? pf_fit_run(*fit, &search) : status;
}
