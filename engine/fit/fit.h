// A fit: the search for the best estimates, and what is then learnt about their uncertainty.
#ifndef FIT_FIT_H
#define FIT_FIT_H

#include "batch/communicator.h"
#include "fit/likelihood.h"
#include "fit/numerics/diagnostics.h"
#include "report/out.h"

typedef struct {
    int starts; // 0 for the default
    uint64_t seed;
    bool profiles;
    int chains, draws; // no chains, no posterior
} FitSettings;

#define PROFILE_DROP 1.920729410347062 // of the log-likelihood, at the end of an interval
enum { PROFILE_POINTS = 40 };          // at most, on each side

// One side of a profile, in the order of its search.
typedef struct {
    double values[PROFILE_POINTS], drops[PROFILE_POINTS];
    int count;
} ProfileSide;

// NaN stands for what is not known.
typedef struct {
    double value, se, low, high;
    ProfileSide profile[2]; // below and above
    DrawSummary posterior;
} FittedValue;

// It must not move once it is set up.
typedef struct {
    const FitProblem *problem;
    FitSettings settings;
    Tasks tasks;
    Communicator ranks;
    Log *log;
    Arena arena;
    double step_limit; // of one run

    double *best; // coordinates; NULL until some start has succeeded
    double best_value, log_likelihood;
    int starts, failed_starts, at_best;
    bool is_converged;
    FittedValue *values; // for each estimate
    double *information; // on the coordinates
    double *covariance;  // of the coordinates; NaN for estimates that cannot be told apart
    bool has_profiles;
    double *draws; // NULL, or for each chain and iteration the value of each estimate
} Fit;

// With PF_STOPPED the fit has the best found so far, if `values` is set.
pf_status fit_run(Fit *fit);
// Leaves the likelihood at the best estimates. It must be freed either way.
pf_status fit_open_best(const Fit *fit, Likelihood *likelihood);

// ---- Its steps, each in a file of its name

pf_status fit_multistart(Fit *fit);
pf_status fit_standard_errors(Fit *fit);
pf_status fit_profile(Fit *fit);
pf_status fit_posterior(Fit *fit);

// ---- report.c

double fit_aic(const Fit *fit);
// Appends two lines on how good the fit is, and how sure the search.
void fit_describe(const Fit *fit, Text *text);
void fit_write(const Fit *fit, pf_format format, Out *out);
void fit_write_draws(const Fit *fit, Out *out);

// ---- fitted_model.c

// `path` is where the model will lie, from which it must find its system and any tables.
void fit_write_model(const Fit *fit, const char *path, Out *out);

#endif
