#include "stepper/stepper.h"

#define TYPE(constant, name, traits) &name##_stepper,
static const StepperType *const TYPES[] = {METHOD_TABLE(TYPE)};

bool stepper_init(Stepper *stepper, Method method, const OdeProblem *problem, Arena *arena) {
    *stepper = (Stepper){TYPES[method], TYPES[method]->create(problem, arena)};
    return stepper->self != NULL;
}

void stepper_free(Stepper *stepper) {
    if (stepper->self && stepper->type->release)
        stepper->type->release(stepper->self);
}

bool stepper_restart(const Stepper *stepper, double time, const double *state) {
    return stepper->type->restart(stepper->self, time, state);
}

StepResult stepper_step(const Stepper *stepper, double limit, double max_step, DenseOutput *taken) {
    return stepper->type->step(stepper->self, limit, max_step, taken);
}

bool stepper_turn_implicit(const Stepper *stepper) {
    return stepper->type->turn_implicit && stepper->type->turn_implicit(stepper->self);
}

void stepper_add_stats(const Stepper *stepper, RunStats *stats) {
    if (stepper->self)
        stepper->type->add_stats(stepper->self, stats);
}
