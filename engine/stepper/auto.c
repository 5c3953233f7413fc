// `method: auto` switches between Adams and BDF, as LSODA does (Petzold 1983). Adams takes cheap
// steps, but none much longer than the quickest process in the model, however settled that is. BDF
// takes dearer steps without that limit. Costs are counted and not timed, so that a run always
// makes the same choices.
#include "stepper/cvode.h"
#include "stepper/spectral_radius.h"

#include <math.h>

enum {
    MIN_INTERVAL = 40,  // steps between two tests for stiffness, at first
    MAX_INTERVAL = 320, // and after several have found none
    MAX_DOUBLINGS = 10, // of the wait before BDF is tried again, where it has not paid
};

// Step times spectral radius: where stability starts to limit Adams, and where it surely does.
static const double STABILITY_ONSET = 0.4, STABILITY_LIMIT = 0.85;
// In tolerances: a second derivative this small may be nothing but the stiff components' noise.
static const double DERIVATIVE_NOISE = 30;
// Arithmetic operations in a step of Adams, beside the rates: in all, and for each unknown.
static const double STEP_OVERHEAD = 3000, UNKNOWN_COST = 20;

typedef struct {
    const OdeProblem *problem;
    Stepper adams, bdf;
    Stepper *current, *next; // they differ from a decision until the next step or restart
    DenseOutput taken;
    SpectralRadius radius;
    int steps, interval; // since the last test, and until the next
    double travelled;    // in those steps
    int failed_trials;   // of BDF, in a row
    int tests_of_bdf;    // since it was taken up
    long changes;
} AutoStepper;

static double spectral_radius(AutoStepper *self) {
    return spectral_radius_at(&self->radius, self->taken.to,
                              dense_output_at(&self->taken, self->taken.to));
}

// What a step of BDF costs, in steps of Adams. Until it has run, what a square landscape would.
static double bdf_cost(const AutoStepper *self) {
    const OdeProblem *problem = self->problem;
    double linear = cvode_linear_cost(self->bdf.self);
    if (isnan(linear))
        return fmin(1.2 + sqrt(problem->coupled) / 10, 4);
    return 1 + linear / (STEP_OVERHEAD + problem->rate_cost + UNKNOWN_COST * problem->size);
}

// How much longer a step of fifth order could be if only accuracy limited it. Each derivative is
// taken to be to the one before as the second is to the first.
static double bdf_gain(const AutoStepper *self) {
    double first = cvode_derivative_norm(self->adams.self, 1),
           second = cvode_derivative_norm(self->adams.self, 2);
    double ratio =
        second > DERIVATIVE_NOISE ? second / first : first * self->problem->settings->rtol;
    return 0.8 * pow(first * pow(ratio, 5), -1.0 / 6);
}

static bool bdf_is_worth_a_try(AutoStepper *self, double step) {
    double steps_left = (self->problem->settings->stop - self->taken.to) / step;
    double cost = bdf_cost(self);
    if (steps_left < MIN_INTERVAL * cost)
        return false;
    bool is_promising = bdf_gain(self) > cost;
    // The estimate can be too low, so now and then a short step is reason enough.
    if (!is_promising && (self->interval < MAX_INTERVAL || steps_left < MAX_INTERVAL * cost))
        return false;
    return step * spectral_radius(self) > (is_promising ? STABILITY_ONSET : STABILITY_LIMIT);
}

static void test_adams(AutoStepper *self, double step) {
    if (bdf_is_worth_a_try(self, step)) {
        self->interval = MIN_INTERVAL;
        self->tests_of_bdf = 0;
        self->next = &self->bdf;
    } else {
        self->interval = self->interval < MAX_INTERVAL ? 2 * self->interval : MAX_INTERVAL;
    }
}

// The first test is skipped, since BDF starts with short steps. Changing has its price, so BDF is
// kept until it costs twice what Adams would.
static void test_bdf(AutoStepper *self, double step) {
    bool pays = step * spectral_radius(self) > STABILITY_LIMIT * bdf_cost(self) / 2;
    if (++self->tests_of_bdf == 1 || pays) {
        self->failed_trials = pays && self->tests_of_bdf > 2 ? 0 : self->failed_trials;
        return;
    }
    self->failed_trials += self->failed_trials < MAX_DOUBLINGS;
    self->interval = (int)(MIN_INTERVAL * fmin(bdf_cost(self), 100)) << self->failed_trials;
    self->next = &self->adams;
}

static void test_stiffness(AutoStepper *self) {
    double step = self->taken.to - self->taken.from;
    self->travelled += step;
    if (++self->steps < self->interval)
        return;
    double mean_step = self->travelled / self->steps;
    self->travelled = 0;
    self->steps = 0;
    if (self->current == &self->adams)
        test_adams(self, fmin(2 * step, mean_step));
    else
        test_bdf(self, fmax(step, mean_step));
}

static void *create(const OdeProblem *problem, Arena *arena) {
    AutoStepper *self = NEW(arena, AutoStepper);
    if (!self)
        return NULL;
    *self = (AutoStepper){problem, .current = &self->adams, .next = &self->adams,
                          .interval = MIN_INTERVAL};
    bool is_ready = stepper_init(&self->adams, METHOD_ADAMS, problem, arena) &&
                    stepper_init(&self->bdf, METHOD_BDF, problem, arena) &&
                    spectral_radius_init(&self->radius, problem, arena);
    return is_ready ? self : NULL;
}

// The state may be the current stepper's own, so that is released last.
static bool restart(void *context, double time, const double *state) {
    AutoStepper *self = context;
    bool is_ready = stepper_restart(self->next, time, state);
    if (self->next != self->current) {
        stepper_free(self->current);
        self->current = self->next;
        self->changes++;
    }
    return is_ready;
}

static StepResult step(void *context, double limit, double max_step, DenseOutput *taken) {
    AutoStepper *self = context;
    if (self->next != self->current &&
        !restart(self, self->taken.to, dense_output_at(&self->taken, self->taken.to)))
        return STEP_NO_MEMORY;
    StepResult result = stepper_step(self->current, limit, max_step, &self->taken);
    if (result == STEP_TAKEN) {
        *taken = self->taken;
        test_stiffness(self);
    }
    return result;
}

static const double *local_error(void *context) {
    const Stepper *current = ((AutoStepper *)context)->current;
    return current->type->local_error(current->self);
}

static bool turn_implicit(void *context) {
    AutoStepper *self = context;
    self->next = &self->bdf;
    return self->current != self->next;
}

static void add_stats(const void *context, RunStats *stats) {
    const AutoStepper *self = context;
    stepper_add_stats(&self->adams, stats);
    stepper_add_stats(&self->bdf, stats);
    stats->method_changes += self->changes;
}

static void release(void *context) {
    stepper_free(((AutoStepper *)context)->current);
}

const StepperType auto_stepper = {create,        restart,   step,   local_error,
                                  turn_implicit, add_stats, release};
