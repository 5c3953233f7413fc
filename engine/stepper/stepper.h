// A method of integration, one step at a time. It knows nothing of events, delays or output.
//
// To add one, define `NAME_stepper` in a file of this folder, and give it a row in model/method.h.
#ifndef STEPPER_STEPPER_H
#define STEPPER_STEPPER_H

#include "ode/problem.h"

// The solution over one step. It is valid until the stepper is next restarted or stepped.
typedef struct {
    double from, to;
    Method method; // that took the step
    // The state at a time within the step. Valid until the stepper is next used.
    const double *(*at)(void *self, double time);
    void *self;
} DenseOutput;

typedef enum { STEP_TAKEN, STEP_FAILED, STEP_NO_MEMORY } StepResult;

typedef struct {
    long steps[METHOD_COUNT];
    long rejected_steps;
    long evaluations; // of the rates
    long jacobians, factorings, iterations;
    const char *linear_solver; // NULL if none was needed
    long method_changes;
    long jumps, events;
    long occurrences; // of reactions, one at a time
    double seconds;
} RunStats;

// Whatever gives NULL or false has run out of memory. Those marked "optional" may be NULL.
typedef struct {
    // The problem must outlive the stepper. Restart it before the first step.
    void *(*create)(const OdeProblem *problem, Arena *arena);
    bool (*restart)(void *self, double time, const double *state);
    // Takes one step, not past `limit` and, if it is adaptive, of at most `max_step`.
    StepResult (*step)(void *self, double limit, double max_step, DenseOutput *taken);
    // Optional: the estimated errors of the latest step. Valid until the stepper is next used.
    const double *(*local_error)(void *self);
    // Optional: takes up an implicit method from the next restart. False if it already has one.
    bool (*turn_implicit)(void *self);
    void (*add_stats)(const void *self, RunStats *stats);
    // Optional: frees what is not in the arena. A restart makes the stepper usable again.
    void (*release)(void *self);
    // Optional: makes in `state` the jump that is due at this time, if one is.
    void (*jump)(void *self, double time, double *state);
} StepperType;

#define STEPPER_DECLARATION(constant, name, traits) extern const StepperType name##_stepper;
METHOD_TABLE(STEPPER_DECLARATION)

// A zeroed Stepper has no steps, and may be freed.
typedef struct {
    const StepperType *type;
    void *self;
} Stepper;

// False when memory ran out.
bool stepper_init(Stepper *stepper, Method method, const OdeProblem *problem, Arena *arena);
void stepper_free(Stepper *stepper);
bool stepper_restart(const Stepper *stepper, double time, const double *state);
StepResult stepper_step(const Stepper *stepper, double limit, double max_step, DenseOutput *taken);
// False if it cannot, or is implicit already.
bool stepper_turn_implicit(const Stepper *stepper);
void stepper_add_stats(const Stepper *stepper, RunStats *stats);

static inline const double *dense_output_at(const DenseOutput *step, double time) {
    return step->at(step->self, time);
}

#endif
