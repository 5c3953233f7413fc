// What a fit file says: a model, the data, and what to estimate. It does not change once loaded.
#ifndef FIT_PROBLEM_H
#define FIT_PROBLEM_H

#include "fit/error_model.h"
#include "fit/estimate.h"
#include "fit/sensitivity/predictor.h"
#include "study/study.h"

enum { FIT_MAX_ESTIMATES = 1000 };

// The expressions of an observation. Each becomes a variable of the top component, with its `for`.
typedef enum {
    FIELD_ROWS, // counts the rows, skipped ones too
    FIELD_TIME,
    FIELD_SINCE,
    FIELD_DATA,
    FIELD_MODEL,
    FIELD_SPREAD,
    FIELD_COUNT,
} ObservationField;

typedef struct {
    Word name;
    ErrorModel error;
    int members[FIELD_COUNT];               // of the top component, or NONE
    const Quantity *variables[FIELD_COUNT]; // or NULL
    int spread_estimate;                    // or NONE
    int first, count;                       // of the data
} Observation;

typedef struct {
    int observation;
    double time, value;
    double trials;
    int model, since, spread; // probes, or NONE
} Datum;

typedef struct {
    Study file; // its name, doc, YAML and overrides; `top` has the observations' variables too
    const Component *system;    // as its own file has it
    const char *system_path;    // of that file; NULL if it is bundled or in a library
    const Expr *stated_stop;    // or NULL; only the fitted model takes it
    const Kernel *kernel;       // of that component, with the estimates of the model as inputs
    const double *start_values; // for each of its slots
    LIST(Observation) observations;
    LIST(Datum) data;
    int skipped;
    LIST(FitEstimate) estimates; // the inputs come first, in their order
    int input_count;
    bool has_steady;
    const bool *omitted; // the rules that only pass a value on to an observation
    PredictionPlan plan;
} FitProblem;

// It lives in the loader's arena, and logs to its log. `flags` is what the command line changes.
pf_status fit_problem_load(FitProblem *problem, Loader *loader, const char *name,
                           const Overrides *flags);
// The start of each slot, with these inputs or with NULL the kernel's own. NULL when memory ran
// out.
const double *fit_start_values(const Kernel *kernel, const double *inputs, Arena *arena);

#endif
