// What a command works with, and the steps that commands share. Each step returns a status for the
// next one to test, and the last status goes to job_finish.
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/arguments.h"
#include "cli/output/output.h"
#include "cli/progress.h"
#include "patchflow.h"

struct Job {
    Arguments arguments;
    pf_log *log;
    pf_model *model;
    pf_run *run;
    Output output;
    ProgressBar progress;
    bool writes_rows; // as it goes: they show the progress themselves, and outlast a failure
    int lines;        // counted only until a row has followed the header
};

typedef pf_status RunMaker(const pf_model *model, pf_log *log, pf_run **run);
typedef pf_status Analysis(const pf_model *model, pf_format format, pf_log *log,
                           pf_progress *progress, pf_writer *write, void *context);

// Opens the output, unless that is one of the model's files.
pf_status job_open(Job *job);
// The same where no model says which files are read, so that every YAML file counts as one.
pf_status job_open_unless_yaml(Job *job);
// Loads the model that the first operand names, then does job_open.
pf_status job_load(Job *job);
// Does job_load, then begins a run that shows its progress and its warnings as it goes.
pf_status job_start(Job *job, RunMaker *make);
// All the steps, for a command that writes an analysis.
Status job_analyse(Job *job, Analysis *analysis);
// The pf_progress and the pf_writer for the result. Their context is the job.
bool job_watch(void *context, double done);
bool job_write(void *context, const char *text, size_t length);
// Shows the remaining messages, closes the output, and gives the exit status.
Status job_finish(Job *job, pf_status status);
// A program's whole life: reads the command line, performs the job, and frees it.
int job_main(int count, char **words, Status (*perform)(Job *job));

#endif
