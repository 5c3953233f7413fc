// `method: auto` switches between DOP853 and BDF, as LSODA does between its two (Petzold 1983).
// DOP853 takes no step much longer than the quickest process in the model, however settled that is.
// BDF has no such limit, but a lower order and linear systems to solve. Costs are counted and not
// timed, so that a run always makes the same choices.
#include "linalg/arrays.h"
#include "stepper/cvode.h"
#include "stepper/spectral_radius.h"

#include <math.h>

enum {
    MIN_INTERVAL = 12,  // explicit steps between two tests for stiffness, at first
    MAX_INTERVAL = 96,  // and after several have found none
    BDF_INTERVAL = 40,  // steps of BDF between two tests
    BDF_START = 100,    // steps that BDF needs to reach its order and its step
    MAX_DOUBLINGS = 10, // of the wait before BDF is tried again, where it has not paid
};

// Step times spectral radius. Stiffness may hold DOP853 back from the first, by order reduction,
// and surely does from the second, which is near its limit of stability.
static const double STIFFNESS_ONSET = 0.7, STABILITY_LIMIT = 4;
// In tolerances: a second difference this small may be nothing but the stiff components' noise.
static const double DIFFERENCE_NOISE = 30;

// What a step takes, in arithmetic operations of BDF's linear algebra: fitted to timings.
typedef struct {
    double overhead, per_rate_cost, per_unknown;
} StepCost;
static const StepCost EXPLICIT_COST = {1800, 1.5, 48}, BDF_COST = {3000, 1, 20};

typedef struct {
    const OdeProblem *problem;
    Stepper explicit, bdf;
    Stepper *current, *next; // they differ from a decision until the next step or restart
    DenseOutput taken;
    SpectralRadius radius;
    double *earlier_slope; // over the step before a test
    int steps, interval;   // since the last test, and until the next
    double travelled;      // in those steps
    int failed_trials;     // of BDF, in a row
    int tests_of_bdf;      // since it was taken up
    long changes;
} AutoStepper;

static double spectral_radius(AutoStepper *self) {
    return spectral_radius_at(&self->radius, self->taken.to,
                              dense_output_at(&self->taken, self->taken.to));
}

static double cost_of(StepCost cost, const OdeProblem *problem) {
    return cost.overhead + cost.per_rate_cost * problem->rate_cost +
           cost.per_unknown * problem->size;
}

// What a step of BDF costs, in explicit steps. Until it has run, what a square landscape would.
static double bdf_cost(const AutoStepper *self) {
    double rest = cost_of(BDF_COST, self->problem), linear = cvode_linear_cost(self->bdf.self);
    if (isnan(linear))
        linear = rest * fmin(0.2 + sqrt(self->problem->coupled) / 10, 3);
    return (rest + linear) / cost_of(EXPLICIT_COST, self->problem);
}

// How much longer a step of fifth order could be if only accuracy limited it. Each derivative is
// taken to be to the one before as the second is to the first.
static double bdf_gain(const AutoStepper *self) {
    const OdeProblem *problem = self->problem;
    const DenseOutput *taken = &self->taken;
    const double *start = dense_output_at(taken, taken->from),
                 *end = dense_output_at(taken, taken->to);
    double rtol = problem->settings->rtol, step = taken->to - taken->from, first = 0, second = 0;
    for (int i = 0; i < problem->coupled; i++) {
        double weight = 1 / (rtol * fabs(end[i]) + problem->atol[i]), change = end[i] - start[i];
        double slope = weight * fabs(change),
               bend = weight * fabs(change - step * self->earlier_slope[i]);
        first = slope > first ? slope : first;
        second = bend > second ? bend : second;
    }
    double ratio = second > DIFFERENCE_NOISE ? second / first : first * rtol;
    return 0.8 * pow(first * pow(ratio, 5), -1.0 / 6);
}

static bool bdf_is_worth_a_try(AutoStepper *self, double step) {
    double steps_left = (self->problem->settings->stop - self->taken.to) / step;
    double cost = bdf_cost(self);
    if (steps_left < BDF_START * cost)
        return false;
    bool is_promising = bdf_gain(self) > cost;
    // The estimate can be too low, so now and then a short step is reason enough.
    if (!is_promising && (self->interval < MAX_INTERVAL || steps_left < 4 * BDF_START * cost))
        return false;
    return step * spectral_radius(self) > (is_promising ? STIFFNESS_ONSET : STABILITY_LIMIT);
}

static void test_explicit(AutoStepper *self, double step) {
    if (bdf_is_worth_a_try(self, step))
        self->next = &self->bdf;
    else
        self->interval = self->interval < MAX_INTERVAL ? 2 * self->interval : MAX_INTERVAL;
}

// The first test is skipped, since BDF starts with short steps. Changing has its price, so BDF is
// kept until it costs twice what explicit steps at their limit would.
static void test_bdf(AutoStepper *self, double step) {
    bool pays = step * spectral_radius(self) > STABILITY_LIMIT * bdf_cost(self) / 2;
    if (++self->tests_of_bdf == 1 || pays) {
        self->failed_trials = pays && self->tests_of_bdf > 2 ? 0 : self->failed_trials;
        return;
    }
    self->failed_trials += self->failed_trials < MAX_DOUBLINGS;
    self->next = &self->explicit;
}

static void test_stiffness(AutoStepper *self) {
    const DenseOutput *taken = &self->taken;
    double step = taken->to - taken->from;
    bool is_explicit = self->current == &self->explicit;
    self->travelled += step;
    if (++self->steps == self->interval - 1 && is_explicit)
        array_combine(self->earlier_slope, 1 / step, dense_output_at(taken, taken->to), -1 / step,
                      dense_output_at(taken, taken->from), self->problem->coupled);
    if (self->steps < self->interval)
        return;
    double mean_step = self->travelled / self->steps;
    self->travelled = 0;
    self->steps = 0;
    if (is_explicit)
        test_explicit(self, fmin(2 * step, mean_step));
    else
        test_bdf(self, fmax(step, mean_step));
}

static void *create(const OdeProblem *problem, Arena *arena) {
    AutoStepper *self = NEW(arena, AutoStepper);
    if (!self)
        return NULL;
    *self = (AutoStepper){problem, .current = &self->explicit, .next = &self->explicit,
                          .earlier_slope = array_new(arena, (size_t)problem->size),
                          .interval = MIN_INTERVAL};
    bool is_ready = stepper_init(&self->explicit, METHOD_DOP853, problem, arena) &&
                    stepper_init(&self->bdf, METHOD_BDF, problem, arena) &&
                    spectral_radius_init(&self->radius, problem, arena);
    return is_ready ? self : NULL;
}

static void change_method(AutoStepper *self) {
    stepper_free(self->current);
    self->current = self->next;
    self->changes++;
    self->travelled = 0;
    self->steps = self->tests_of_bdf = 0;
    self->interval = self->current == &self->bdf
                         ? BDF_INTERVAL
                         : (int)(BDF_INTERVAL * fmax(1, fmin(bdf_cost(self), 100)))
                               << self->failed_trials;
}

// The state may be the current stepper's own, so that is released last.
static bool restart(void *context, double time, const double *state) {
    AutoStepper *self = context;
    bool is_ready = stepper_restart(self->next, time, state);
    if (self->next != self->current)
        change_method(self);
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
    stepper_add_stats(&self->explicit, stats);
    stepper_add_stats(&self->bdf, stats);
    stats->method_changes += self->changes;
}

static void release(void *context) {
    stepper_free(((AutoStepper *)context)->current);
}

const StepperType auto_stepper = {create,    restart,           step, local_error, turn_implicit,
                                  add_stats, .release = release};
