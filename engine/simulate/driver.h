// Integrates with CVODE from one jump or event to the next.
#ifndef SIMULATE_DRIVER_H
#define SIMULATE_DRIVER_H

#include "simulate/course.h"
#include "simulate/pace.h"
#include "simulate/root_finder.h"
#include "simulate/step_limiter.h"

typedef struct {
    Course *course;
    Tolerance tolerance;
    Solver solver;
    Pace pace;
    StepLimiter limiter;
    RootFinder jumps;
    double step_start; // the state is known from here to the course's time
    bool is_at_break;  // a jump or an event waits at the course's time
    bool is_at_jump;
    bool needs_restart;
    int negative_stock; // one that reaches zero at the course's time, or NONE
    bool has_warned_of_equality;
    long jump_count;
} Continuous;

// False when memory ran out.
bool continuous_init(Continuous *continuous, Course *course);
void continuous_free(Continuous *continuous);
// Gives the state at a time, after any events there. Times must not go back.
pf_status continuous_state_at(Continuous *continuous, double time, const double **state);
void continuous_add_stats(const Continuous *continuous, RunStats *stats);

#endif
