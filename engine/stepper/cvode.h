// CVODE, one step at a time.
#ifndef STEPPER_CVODE_H
#define STEPPER_CVODE_H

#include "linalg/vector_queue.h"
#include "simulate/run.h"
#include "stepper/newton_matrix.h"

typedef enum { STEP_TAKEN, STEP_FAILED, STEP_NO_MEMORY } StepResult;

typedef struct {
    Tolerance *tolerance;
    Arena *arena;
    SUNContext context;
    void *cvode;
    Method method; // METHOD_ADAMS or METHOD_BDF
    VectorQueue *queue;
    N_Vector state, sample;
    SUNNonlinearSolver fixed_point;
    Implicit implicit; // laid out when BDF is first used
    bool has_implicit;

    double time;                       // where the latest step ended
    long steps[2], earlier_rejections; // by Adams and by BDF
    // The latest place in this step where a rate was not finite. The time is NaN if there was none.
    double faulty_time;
    double *faulty_state;
} Solver;

// These two give false when memory ran out.
bool solver_init(Solver *solver, Tolerance *tolerance, Arena *arena);
bool solver_restart(Solver *solver, Method method, double time, const double *state);
void solver_free(Solver *solver);

// Takes one step, of at most `longest` and not past `limit`.
StepResult solver_step(Solver *solver, double limit, double longest);
// The state at a time within the latest step. Valid until the solver is next used.
const double *solver_state_at(Solver *solver, double time);
// The size of a derivative of the state, times that power of the latest step, in units of the
// tolerance. NaN if the method's order is lower.
double solver_term(Solver *solver, int degree);
// The estimated errors of the latest step. Valid until the solver is next used.
const double *solver_errors(Solver *solver);
long solver_rejections(const Solver *solver);
void solver_add_stats(const Solver *solver, RunStats *stats);

#endif
