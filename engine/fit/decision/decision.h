// The best decision in a study: `choose`, `maximize` or `minimize`, and `subject_to`.
#ifndef FIT_DECISION_DECISION_H
#define FIT_DECISION_DECISION_H

#include "fit/numerics/tasks.h"
#include "report/out.h"
#include "study/study.h"

typedef struct {
    Word path;
    double min, max;
} DecisionChoice;

// It holds where sign * (metric - limit) <= 0, or for an equality where that is 0.
typedef struct {
    Word written;
    int metric;
    double sign, limit;
    bool is_equality;
} DecisionLimit;

typedef struct {
    Study study; // a copy whose first inputs are the choices
    LIST(DecisionChoice) choices;
    int goal;         // a metric
    double goal_sign; // -1 to maximise
    LIST(DecisionLimit) limits;
} Decision;

// False after an error.
bool decision_read(Decision *decision, const Study *study, Arena *arena, Log *log);
// `shares` places each choice between its bounds.
void decision_write(const Decision *decision, const double *shares, const double *metrics,
                    pf_format format, Out *out);
// Searches from `starts` points, or 0 for the default, and writes the best.
void decision_optimise(const Decision *decision, Tasks *tasks, int starts, uint64_t seed,
                       pf_format format, Out *out, Log *log);

#endif
