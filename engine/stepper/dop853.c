// DOP853: Dormand and Prince's explicit Runge-Kutta method of order 8, with the error estimate and
// dense output of Hairer, Norsett and Wanner (1993). The worst unknown decides the step.
//
// ARKODE's explicit stepper has neither of those, and spends more on vector operations than a
// model does on its rates.
#include "linalg/arrays.h"
#include "stepper/dop853_stages.h"
#include "stepper/stepper.h"

#include <math.h>

enum { MAX_REJECTIONS = 100 }; // in one step: it may have to shrink a long way to leave zero

// The next step over the last: a margin below what the error allows, and the least and the most.
static const double SAFETY = 0.85, MIN_FACTOR = 0.1, MAX_FACTOR = 6;
static const double FIRST_CHANGE = 0.05; // relative, of the quickest unknown in the first step

typedef struct {
    Dop853Stages stages;
    double from, to; // of the latest step; equal after a restart
    int evaluated;   // of its stages
    double proposal; // for the next step, or 0; a restart keeps it
    long steps, rejections;
} Dop853;

static void *create(const OdeProblem *problem, Arena *arena) {
    Dop853 *self = NEW(arena, Dop853);
    return self && dop853_stages_init(&self->stages, problem, arena) ? self : NULL;
}

static bool restart(void *context, double time, const double *state) {
    Dop853 *self = context;
    array_copy(self->stages.start, state, self->stages.problem->size);
    self->from = self->to = time;
    self->evaluated = 0;
    return true;
}

// What cannot be interpolated must not pass for a number.
static const double *state_at(void *context, double time) {
    Dop853 *self = context;
    Dop853Stages *stages = &self->stages;
    if (time >= self->to || time <= self->from)
        return time >= self->to ? stages->end : stages->start;
    if (self->evaluated < DENSE_STAGES && !dop853_stages_extend(stages, self->from)) {
        array_fill(stages->input, NAN, stages->problem->size);
        return stages->input;
    }
    self->evaluated = DENSE_STAGES;
    return dop853_stages_interpolate(stages, (time - self->from) / stages->step);
}

// An empty unknown says nothing of the scale of time, and the error test will see to it.
static double first_step(const Dop853Stages *stages) {
    const OdeProblem *problem = stages->problem;
    double step = INFINITY;
    for (int i = 0; i < problem->size; i++) {
        double size = fabs(stages->start[i]) + problem->atol[i] / problem->settings->rtol;
        if (stages->start[i] != 0 && step * fabs(stages->rates[0][i]) > FIRST_CHANGE * size)
            step = FIRST_CHANGE * size / fabs(stages->rates[0][i]);
    }
    return step;
}

// The rates at the end of one step are the first stage of the next, if dense output needed them.
static bool begin_step(Dop853 *self) {
    if (self->to > self->from) {
        dop853_stages_advance(&self->stages);
        self->evaluated = self->evaluated > STAGES;
        self->from = self->to;
    }
    if (!dop853_stages_evaluate(&self->stages, self->from, self->evaluated, 1))
        return false;
    self->evaluated = 1;
    if (self->proposal == 0)
        self->proposal = first_step(&self->stages);
    return true;
}

static double step_factor(double error) {
    double factor = SAFETY / sqrt(sqrt(sqrt(error)));
    return factor > MAX_FACTOR ? MAX_FACTOR : factor > MIN_FACTOR ? factor : MIN_FACTOR;
}

// Two equal steps before the limit are safer than a long one and a short one.
static double choose_end(const Dop853 *self, double limit, double max_step) {
    double step = self->proposal < max_step ? self->proposal : max_step, left = limit - self->from;
    return left <= step ? limit : self->from + (left < 2 * step ? left / 2 : step);
}

static StepResult step(void *context, double limit, double max_step, DenseOutput *taken) {
    Dop853 *self = context;
    Dop853Stages *stages = &self->stages;
    bool has_rates = begin_step(self);
    for (int rejections = 0; has_rates && rejections < MAX_REJECTIONS; rejections++) {
        double end = choose_end(self, limit, max_step);
        if ((stages->step = end - self->from) <= 0)
            break;
        double error = dop853_stages_evaluate(stages, self->from, 1, STAGES)
                           ? dop853_stages_finish(stages)
                           : NAN;
        double factor = step_factor(error), next = stages->step * factor;
        if (!(error <= 1)) {
            self->proposal = next;
            self->rejections++;
            continue;
        }
        // A step that was cut short says little against a longer one.
        if (factor < MAX_FACTOR || next > self->proposal || isinf(self->proposal))
            self->proposal = rejections > 0 && factor > 1 ? stages->step : next;
        self->to = end;
        self->evaluated = STAGES;
        self->steps++;
        *taken = (DenseOutput){self->from, end, METHOD_DOP853, state_at, self};
        return STEP_TAKEN;
    }
    self->proposal = 0;
    return STEP_FAILED;
}

static const double *local_error(void *context) {
    return dop853_stages_errors(&((Dop853 *)context)->stages);
}

static void add_stats(const void *context, RunStats *stats) {
    const Dop853 *self = context;
    stats->steps[METHOD_DOP853] += self->steps;
    stats->rejected_steps += self->rejections;
}

const StepperType dop853_stepper = {create, restart, step, local_error, .add_stats = add_stats};
