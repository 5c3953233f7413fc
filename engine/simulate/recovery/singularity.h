// Tells why the steps have shrunk to nothing, where that is the model's doing. `resolution` is the
// shortest stretch of time that can be resolved there.
#ifndef SIMULATE_RECOVERY_SINGULARITY_H
#define SIMULATE_RECOVERY_SINGULARITY_H

#include "ode/model_problem.h"
#include "simulate/recovery/tolerance.h"

typedef struct {
    Dynamics *dynamics;
    const Tolerance *tolerance;
    Log *log;
    double *probe, *rates, *reference; // scratch
} Singularity;

// False when memory ran out.
bool singularity_init(Singularity *singularity, Dynamics *dynamics, const Tolerance *tolerance,
                      Log *log, Arena *arena);
// True, after an error, if a rate is far larger now than on either side, and enough so to matter.
bool singularity_report_pole(Singularity *singularity, double time, const double *state,
                             double resolution);
// True if some stock is multiplying within moments, and would do so faster still if it were larger.
// One that is only leaving zero would not.
bool singularity_is_blow_up(Singularity *singularity, double time, const double *state,
                            double resolution);
// Logs why no step can be taken from here.
void singularity_report_failure(Singularity *singularity, double time, const double *state,
                                const ModelProblem *problem);

#endif
