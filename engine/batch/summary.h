// The mean, spread and quantiles of each metric.
#ifndef BATCH_SUMMARY_H
#define BATCH_SUMMARY_H

#include "report/out.h"

typedef struct Summary Summary;

// The names must outlive it. NULL when memory ran out.
Summary *summary_new(const char *const *names, int count);
void summary_free(Summary *summary);
// Takes one scenario's metrics, but for those that are not finite. False when memory ran out.
bool summary_add(Summary *summary, const double *metrics);
void summary_write(const Summary *summary, pf_format format, Out *out);
// Forgets what it has taken.
void summary_clear(Summary *summary);
// As cells of a CSV row, each after a comma. They include the standard error of the mean.
void summary_append_headings(Text *line);
void summary_append_figures(const Summary *summary, int metric, Text *line);

#endif
