// Values of a model at given times, with their derivatives by its inputs.
#ifndef FIT_SENSITIVITY_PREDICTOR_H
#define FIT_SENSITIVITY_PREDICTOR_H

#include "fit/sensitivity/influence.h"
#include "simulate/run.h"

typedef struct {
    double time;
    int slot;         // of the model's system
    bool is_integral; // of the slot, from the start
    int column;       // of the plan's kernels; the plan fills it in
} Probe;

// It does not change once it is made, so threads share it.
typedef struct {
    const Probe *probes;
    int probe_count;
    int *order; // of the probes, by time
    const Kernel *plain;
    const Kernel *tangent; // NULL where there is an obstacle, and central differences stand in
    Word obstacle;
    Influence influence;
} PredictionPlan;

// There is at least one probe, and none before the start. `omitted` marks rules that nothing reads.
// False when memory ran out.
bool prediction_plan_init(PredictionPlan *plan, const System *system, Probe *probes, int count,
                          const bool *omitted, bool has_steady, Arena *arena);

// What one thread predicts with.
typedef struct {
    const PredictionPlan *plan;
    Log *log; // has the messages of the latest run
    Run *plain, *tangent;
    double step_limit;
    double steps; // of the latest prediction's longest run
    double *inputs;
    double *values; // for each probe
    double *slopes; // for each direction, for each probe
    double *above, *below;
} Predictor;

// False when memory ran out. It must be freed either way.
bool predictor_init(Predictor *predictor, const PredictionPlan *plan, double step_limit,
                    Arena *arena);
void predictor_free(Predictor *predictor);
// Gives the values. With `seeds`, a change for each input over which the model is far from linear,
// it gives the slopes too: in an input's direction, the derivative by it times its seed.
pf_status predictor_run(Predictor *predictor, const double *inputs, const double *seeds);

#endif
