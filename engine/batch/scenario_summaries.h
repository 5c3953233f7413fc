// A summary of each scenario over its replicates, made from the rows of results as they are
// written.
#ifndef BATCH_SCENARIO_SUMMARIES_H
#define BATCH_SCENARIO_SUMMARIES_H

#include "report/out.h"

typedef struct ScenarioSummaries ScenarioSummaries;

// For rows under this header, which ends in the metrics and `status`. NULL when memory ran out.
ScenarioSummaries *scenario_summaries_new(const char *header, int metric_count);
void scenario_summaries_free(ScenarioSummaries *summaries);
// Takes the next row, and the metrics that it has. False when memory ran out.
bool scenario_summaries_add(ScenarioSummaries *summaries, const char *line, const double *metrics);
// CSV: a row for each scenario and metric.
void scenario_summaries_write(ScenarioSummaries *summaries, Out *out);

#endif
