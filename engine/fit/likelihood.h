// Minus the logarithm of likelihood times priors, in the estimates' coordinates, for one thread.
#ifndef FIT_LIKELIHOOD_H
#define FIT_LIKELIHOOD_H

#include "fit/numerics/objective.h"
#include "fit/numerics/tasks.h"
#include "fit/problem.h"

// It must not move once it is set up.
typedef struct {
    const FitProblem *problem;
    Tasks *tasks; // asked at each evaluation whether to go on; or NULL
    Arena arena;
    Predictor predictor;
    Objective objective;
    double *lower, *upper;  // the objective's; equal ones hold an estimate still
    double steps_left;      // once they are spent it has no more values
    bool solves_sds;        // those that have a closed form are moved to it
    bool is_thorough;       // the information on a size is Fisher's own, however long that takes
    double *values, *seeds; // for each estimate: x and dx/dz, at the latest point
    double log_likelihood;  // there
    int *indices;           // the sparse gradient of one prediction
    double *entries;
} Likelihood;

// False when memory ran out. It must be freed either way.
bool likelihood_init(Likelihood *likelihood, const FitProblem *problem, double step_limit,
                     Tasks *tasks);
void likelihood_free(Likelihood *likelihood);
// As an Objective's; the gradient may be NULL too. The predictor's log tells why it failed.
pf_status likelihood_evaluate(void *self, double *z, double *value, double *gradient,
                              double *information);
// The model's value and the spread for a datum, at the latest point.
double likelihood_model(const Likelihood *likelihood, const Datum *datum);
double likelihood_spread(const Likelihood *likelihood, const Datum *datum);

#endif
