#include "cli/fit_job.h"
#include "cli/say.h"

#include <string.h>

enum { DEFAULT_CHAINS = 4 };

typedef struct {
    Job *job;
    sigset_t held;
} Watch;

static bool watch(void *context, double done) {
    Watch *own = context;
    return job_watch(own->job, done) && !signal_cleanup_is_pending(&own->held);
}

static bool write_to(void *output, const char *text, size_t length) {
    return output_write(output, text, length);
}

static bool flags_agree(const Job *job) {
    const Arguments *arguments = &job->arguments;
    const char *draws = arguments_flag(arguments, "posterior");
    const char *model = arguments_flag(arguments, "output");
    if (!draws && (arguments_flag(arguments, "chains") || arguments_flag(arguments, "draws"))) {
        say_error("'--chains' and '--draws' are for sampling the posterior");
        say_help("add --posterior draws.csv");
    } else if (draws && model &&
               (strcmp(draws, model) == 0 || output_would_replace(draws, model))) {
        say_error("the draws and the fitted model cannot both go to '%s'", draws);
    } else {
        return true;
    }
    return false;
}

// So that a long fit is not lost to a name that cannot be written.
static bool can_write(const char *name) {
    Output trial = {0};
    return !output_is_file(name) ||
           (output_open(&trial, name) && output_close(&trial, OUTPUT_USELESS));
}

static pf_status write_file(const pf_fit *fit, const char *name, bool is_model) {
    Output output = {0};
    if (!output_open(&output, name))
        return PF_STOPPED;
    pf_status status = is_model ? pf_write_fitted_model(fit, name, write_to, &output)
                                : pf_write_posterior(fit, write_to, &output);
    return output_close(&output, status == PF_OK ? OUTPUT_WHOLE : OUTPUT_USELESS) ? status
                                                                                  : PF_STOPPED;
}

// An interrupt waits until the best estimates so far are shown. No file is then written.
static Status run(Job *job, pf_fit *fit, pf_search search) {
    const char *draws = arguments_flag(&job->arguments, "posterior");
    const char *model = arguments_flag(&job->arguments, "output");
    if (!can_write(draws) || !can_write(model))
        return job_finish(job, PF_STOPPED);
    Watch own = {.job = job};
    sigemptyset(&own.held);
    signal_cleanup_hold(&own.held);
    search.progress = watch;
    search.context = &own;
    search.chains = draws && !search.chains ? DEFAULT_CHAINS : search.chains;
    pf_status status = pf_fit_run(fit, &search);
    progress_erase(&job->progress);
    if (status == PF_OK && draws)
        status = write_file(fit, draws, false);
    if (status == PF_OK && model)
        status = write_file(fit, model, true);
    bool is_taken = (draws && output_is_standard(draws)) || (model && output_is_standard(model));
    if (pf_fit_has_estimates(fit) && !is_taken && output_open(&job->output, NULL)) {
        pf_status written = pf_write_fit(fit, arguments_format(&job->arguments), job_write, job);
        status = status == PF_OK ? written : status;
    }
    Status outcome = job_finish(job, status);
    pthread_sigmask(SIG_UNBLOCK, &own.held, NULL);
    return outcome;
}

Status fit_perform(Job *job, const Ranks *ranks) {
    pf_search search;
    if (!flags_agree(job) || !fit_job_read_search(job, &search))
        return STATUS_USAGE;
    pf_fit *fit;
    pf_status status = fit_job_load(job, &fit);
    if (status == PF_OK && ranks)
        status = fit_job_join(fit, ranks, &search);
    Status outcome = status == PF_OK ? run(job, fit, search) : job_finish(job, status);
    pf_fit_free(fit);
    return outcome;
}

static Status perform(Job *job) {
    return batch_job_is_launched(job) ? batch_job_hand_over(job) : fit_perform(job, NULL);
}

static const Flag FLAGS[] = {
    {"profile", .help = "Take the intervals from the profile likelihood"},
    {"posterior", "FILE", .help = "Sample the posterior, and write the draws to FILE"},
    {"chains", "N", .help = "Sample this many chains; by default 4"},
    {"draws", "N", .help = "Keep this many draws of each; by default 1000"},
    {"no-mpi", .help = "Work alone, even if mpirun or srun started this"},
    {"json", .help = "Write JSON, for programs to read"},
    {0},
};

const Command FIT_COMMAND = {
    .name = "fit",
    .operands = "FIT",
    .summary = "Estimate a model's parameters from data",
    .details = "Maximises likelihood times priors from 40 starts, and prints each estimate with\n"
               "its standard error and 95% interval. With -o it also writes the fitted model,\n"
               "for every other command. Ctrl-C prints the best so far.\n",
    .examples = "  patchflow fit hare_lynx\n"
                "  patchflow fit hare_lynx --profile -o fitted.yaml\n"
                "  patchflow fit hare_lynx --posterior draws.csv --draws 200\n",
    .flags = {FLAGS, SEARCH_FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .endings = ".yaml or .yml",
    .perform = perform,
};
