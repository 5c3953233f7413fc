// What the commands that search share.
#ifndef CLI_FIT_JOB_H
#define CLI_FIT_JOB_H

#include "cli/batch_job.h"

extern const Flag SEARCH_FLAGS[];

// Reads those of the flags that the command has. False after saying what is wrong.
bool fit_job_read_search(Job *job, pf_search *search);
// Loads the fit that the first operand names, unless an output would replace one of its files.
pf_status fit_job_load(Job *job, pf_fit **fit);
pf_status fit_job_join(pf_fit *fit, const Ranks *ranks, pf_search *search);
// Loads and runs a fit for a picture or a page, and opens the output. Its warnings stay in the log.
pf_status fit_job_run(Job *job, bool profiles, pf_fit **fit);

// The command. `ranks` may be NULL.
Status fit_perform(Job *job, const Ranks *ranks);

#endif
