// Sobol indices, estimated as the scenarios of a crossed study go by: first-order ones after
// Saltelli and others (2010), and total ones after Jansen (1999). The intervals come from the delta
// method, and treat the points as independent; stratified points do better than they say.
#ifndef BATCH_INDICES_H
#define BATCH_INDICES_H

#include "report/out.h"
#include "study/study.h"

typedef struct Indices Indices;

// NaN throughout if it cannot be told.
typedef struct {
    double value, low, high; // with 95% confidence
} Estimate;

typedef struct {
    Estimate first, total;
} SobolIndices;

typedef struct {
    int points; // those at which all the scenarios gave the metric a value
    double mean, sd;
} Spread;

// A metric whose standard deviation is below `noise` times its mean counts as constant.
// NULL when memory ran out.
Indices *indices_new(int metric_count, int factor_count, double noise, Arena *arena);
// Takes the metrics of each scenario in turn.
void indices_add(Indices *indices, const double *metrics);
Spread indices_spread(const Indices *indices, int metric);
SobolIndices indices_of_factor(const Indices *indices, int metric, int factor);

// ---- sensitivity.c

// Makes `crossed` the study with the scenarios that the indices need. It shares all else with the
// original. NULL after an error, or when memory ran out.
Indices *sensitivity_begin(const Study *study, Study *crossed, Arena *arena, Log *log);
void sensitivity_write(const Study *crossed, const Indices *indices, pf_format format, Out *out,
                       Log *log);

#endif
