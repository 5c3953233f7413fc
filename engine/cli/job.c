#include "cli/job.h"

#include "cli/say.h"

#include <stdlib.h>
#include <string.h>

enum { HEADER_AND_ROW = 2 };

// Messages follow the rows that led to them, even where both go to one place.
static void show_messages(Job *job) {
    if (!*pf_log_text(job->log))
        return;
    progress_erase(&job->progress);
    output_flush(&job->output);
    say_log(job->log);
}

static bool would_replace_input(const Job *job, const char *name) {
    const char *input;
    for (size_t i = 0; job->model && (input = pf_model_file(job->model, i)); i++)
        if (output_would_replace(name, input)) {
            say_error("writing '%s' would replace '%s', which the model is read from", name, input);
            say_help("give -o another name");
            return true;
        }
    return false;
}

pf_status job_open(Job *job) {
    const char *name = arguments_flag(&job->arguments, "output");
    return !would_replace_input(job, name) && output_open(&job->output, name) ? PF_OK : PF_STOPPED;
}

static bool is_yaml_file(const char *name) {
    char path[PATH_MAX];
    const char *ending = name && realpath(name, path) ? strrchr(path, '.') : NULL;
    return ending && (strcmp(ending, ".yaml") == 0 || strcmp(ending, ".yml") == 0 ||
                      strcmp(ending, ".lock") == 0);
}

pf_status job_open_unless_yaml(Job *job) {
    const char *name = arguments_flag(&job->arguments, "output");
    bool would_replace = is_yaml_file(name);
    for (int i = 0; i < job->arguments.operand_count; i++)
        would_replace |= output_would_replace(name, job->arguments.operands[i]);
    if (!would_replace)
        return job_open(job);
    say_error("writing '%s' would replace what may be a component", name);
    say_help("give -o another name");
    return PF_STOPPED;
}

pf_status job_load(Job *job) {
    const Arguments *arguments = &job->arguments;
    pf_status status =
        pf_model_load(arguments->operands[0], arguments->options, job->log, &job->model);
    show_messages(job);
    return status == PF_OK ? job_open(job) : status;
}

bool job_watch(void *context, double done) {
    Job *job = context;
    show_messages(job);
    progress_update(&job->progress, done);
    return true;
}

pf_status job_start(Job *job, RunMaker *make) {
    pf_status status = job_load(job);
    if (status == PF_OK)
        status = make(job->model, job->log, &job->run);
    if (status != PF_OK)
        return status;
    show_messages(job);
    if (!job->writes_rows || !job->output.is_terminal)
        progress_start(&job->progress);
    pf_run_watch(job->run, job_watch, job);
    return PF_OK;
}

Status job_analyse(Job *job, Analysis *analysis) {
    pf_status status = job_load(job);
    progress_start(&job->progress);
    if (status == PF_OK)
        status = analysis(job->model, arguments_format(&job->arguments), job->log, job_watch,
                          job_write, job);
    return job_finish(job, status);
}

bool job_write(void *context, const char *text, size_t length) {
    Job *job = context;
    if (job->output.is_terminal)
        progress_erase(&job->progress);
    for (size_t i = 0; i < length && job->lines < HEADER_AND_ROW; i++)
        job->lines += text[i] == '\n';
    return output_write(&job->output, text, length);
}

static Status exit_status(pf_status status) {
    if (status == PF_OK || status == PF_DONE)
        return STATUS_DONE;
    return status == PF_ERROR_NUMERICS ? STATUS_NUMERICS : STATUS_INPUT;
}

static OutputWorth worth_of_output(const Job *job, Status status) {
    if (status == STATUS_DONE)
        return OUTPUT_WHOLE;
    bool has_rows = job->writes_rows && job->lines == HEADER_AND_ROW;
    return status == STATUS_NUMERICS && has_rows ? OUTPUT_PARTIAL : OUTPUT_USELESS;
}

Status job_finish(Job *job, pf_status status) {
    Status outcome = exit_status(status);
    progress_erase(&job->progress);
    show_messages(job);
    return output_close(&job->output, worth_of_output(job, outcome)) ? outcome : STATUS_INPUT;
}

int job_main(int count, char **words, Status (*perform)(Job *job)) {
    Job job = {.log = pf_log_new()};
    if (!job.log)
        return (int)say_out_of_memory();
    Status status = arguments_parse(&job.arguments, count, words, job.log);
    if (status == STATUS_DONE)
        status = perform(&job);
    pf_run_free(job.run);
    pf_model_free(job.model);
    arguments_free(&job.arguments);
    pf_log_free(job.log);
    return (int)status;
}
