#include "analyse/bounds.h"

#include "ode/constraint.h"

static bool any_follows_stocks(const System *system) {
    for (int i = 0; i < system->constraints.count; i++)
        if (system->constraints.items[i].varies & VARIES_STATE)
            return true;
    return false;
}

static void observe(Evaluator *evaluator, const double *state) {
    evaluator_set_state(evaluator, evaluator->kernel->system->run.start, state);
    evaluator_run(evaluator, &evaluator->kernel->run, (Pass){.needed_by = NEEDED_BY_CONSTRAINTS});
}

// The values at the start give the scale of the error that is allowed.
static bool warn_of(const VectorField *field, Evaluator *evaluator, const Constraint *constraint,
                    const double *state, const char *where, Arena *scratch) {
    double *scales = NEW_ARRAY(scratch, double, constraint->count);
    if (!scales)
        return false;
    observe(evaluator, field->problem.guess);
    constraint_raise_scales(constraint, evaluator->values, scales);
    observe(evaluator, state);
    for (BoundSide side = BOUND_MIN; side < BOUND_COUNT; side++) {
        int row = constraint_find_breach(evaluator, constraint, side, scales);
        if (row != NONE) {
            constraint_warn(evaluator, constraint, side, row, where, field->analysis.log);
            return true;
        }
    }
    return false;
}

// It has an evaluator of its own, so that the analysis goes on undisturbed.
bool bounds_warn(VectorField *field, const double *state, const char *where) {
    const System *system = field->system;
    if (!any_follows_stocks(system))
        return false;
    Arena scratch = {0};
    Evaluator evaluator = {0};
    bool is_broken = false;
    if (evaluator_init(&evaluator, field->analysis.kernel, &scratch)) {
        evaluator.inputs = field->evaluator->inputs;
        evaluator_start(&evaluator, NULL);
        for (int i = 0; i < system->constraints.count && !is_broken; i++) {
            const Constraint *constraint = &system->constraints.items[i];
            is_broken = constraint->varies & VARIES_STATE &&
                        warn_of(field, &evaluator, constraint, state, where, &scratch);
        }
    }
    evaluator_free(&evaluator);
    arena_free_scratch(&scratch, &field->arena);
    return is_broken;
}
