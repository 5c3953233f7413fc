#include "stepper/local_time.h"

#include "linalg/arrays.h"

#include <math.h>

enum { MAX_STEPS_IN_A_TICK = 20000 }; // enough to climb from the smallest double

// Of a stretch of time, over `rtol`: an error in time so small need not be made good.
static const double NEGLIGIBLE = 0.1;

typedef struct {
    const OdeProblem *problem;
    OdeProblem local; // the same in local time
    RunSettings settings;
    Stepper method;
    double origin;     // of local time, on the clock
    double time;       // where the latest step ended, on the clock
    DenseOutput taken; // the method's latest step
    bool has_own_end;  // `end` is the state at `time`, and the method's is not
    double *end, *other_rates;
} LocalTime;

static bool is_negligible(const LocalTime *self, double error, double stretch) {
    return fabs(error) <= NEGLIGIBLE * self->settings.rtol * stretch;
}

// Rates can read the time only at ticks. Taken from the nearest, they would rise in stairs.
static bool rates(void *context, double local, const double *state, double *out) {
    const LocalTime *self = context;
    const OdeProblem *problem = self->problem;
    double time = self->origin + local, beyond = local - (time - self->origin);
    if (!problem->reads_time || is_negligible(self, beyond, local))
        return problem->rates(problem->context, time, state, out);
    double other = nextafter(time, copysign(INFINITY, beyond));
    if (!problem->rates(problem->context, other, state, self->other_rates) ||
        !problem->rates(problem->context, time, state, out))
        return false;
    double share = beyond / (other - time);
    for (int i = 0; i < problem->size; i++)
        out[i] += share * (self->other_rates[i] - out[i]);
    return true;
}

static bool open_jacobian(void *context, OdeJacobian *jacobian, Arena *arena) {
    const OdeProblem *problem = ((LocalTime *)context)->problem;
    return problem->open_jacobian(problem->context, jacobian, arena);
}

static bool update_jacobian(void *context, double local, const double *state) {
    const LocalTime *self = context;
    return self->problem->update_jacobian(self->problem->context, self->origin + local, state);
}

static bool restart(void *context, double time, const double *state) {
    LocalTime *self = context;
    self->origin = self->time = time;
    self->settings.start = self->problem->settings->start - time;
    self->settings.stop = self->problem->settings->stop - time;
    return stepper_restart(&self->method, 0, state);
}

static const double *state_at(void *context, double time) {
    const LocalTime *self = context;
    const DenseOutput *taken = &self->taken;
    if (time >= self->time)
        return self->has_own_end ? self->end : dense_output_at(taken, taken->to);
    return dense_output_at(taken, fmin(fmax(time - self->origin, taken->from), taken->to));
}

static double last_tick(const LocalTime *self, double local) {
    double time = self->origin + local;
    return time - self->origin > local ? nextafter(time, -INFINITY) : time;
}

static void end_at(LocalTime *self, double time) {
    const DenseOutput *taken = &self->taken;
    double local = fmax(time - self->origin, taken->from);
    self->time = time;
    self->has_own_end = !is_negligible(self, taken->to - local, taken->to - taken->from);
    if (self->has_own_end)
        array_copy(self->end, dense_output_at(taken, local), self->problem->size);
}

static StepResult step(void *context, double limit, double max_step, DenseOutput *taken) {
    LocalTime *self = context;
    const DenseOutput *own = &self->taken;
    double local_limit = limit - self->origin;
    for (int steps = 0; steps < MAX_STEPS_IN_A_TICK; steps++) {
        StepResult result = stepper_step(&self->method, local_limit, max_step, &self->taken);
        if (result != STEP_TAKEN)
            return result;
        bool is_last = own->to >= local_limit;
        if (!is_last && own->to - own->from <= SHORTEST_STEP * own->to)
            break;
        double time = is_last ? limit : fmin(last_tick(self, own->to), limit);
        if (time > self->time) {
            *taken = (DenseOutput){self->time, time, own->method, state_at, self};
            end_at(self, time);
            return STEP_TAKEN;
        }
    }
    return STEP_FAILED;
}

static const double *local_error(void *context) {
    const Stepper *method = &((LocalTime *)context)->method;
    return method->type->local_error(method->self);
}

static bool turn_implicit(void *context) {
    return stepper_turn_implicit(&((LocalTime *)context)->method);
}

static void add_stats(const void *context, RunStats *stats) {
    stepper_add_stats(&((const LocalTime *)context)->method, stats);
}

static void release(void *context) {
    stepper_free(&((LocalTime *)context)->method);
}

static const StepperType LOCAL_TIME = {
    NULL, restart, step, local_error, turn_implicit, add_stats, .release = release};

bool local_time_init(Stepper *stepper, Method method, const OdeProblem *problem, Arena *arena) {
    if (!method_is(method, TRAIT_ADAPTIVE))
        return stepper_init(stepper, method, problem, arena);
    LocalTime *self = NEW(arena, LocalTime);
    *stepper = (Stepper){&LOCAL_TIME, self};
    if (!self)
        return false;
    *self = (LocalTime){problem, *problem, *problem->settings,
                        .end = array_new(arena, (size_t)problem->size),
                        .other_rates = array_new(arena, (size_t)problem->size)};
    self->local.settings = &self->settings;
    self->local.context = self;
    self->local.rates = rates;
    self->local.open_jacobian = problem->open_jacobian ? open_jacobian : NULL;
    self->local.update_jacobian = update_jacobian;
    return !arena->failed && stepper_init(&self->method, method, &self->local, arena);
}
