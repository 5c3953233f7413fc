#include "analyse/lyapunov/saltation.h"

#include "linalg/bracket.h"
#include "ode/failure.h"

#include <math.h>

enum { MAX_QUICK_JUMPS = 100 }; // in a row, beyond which the rates chatter

static const double QUICK = 1e-6; // the time between two jumps, beside the longest step
// The relative step of a difference, and the least size of a stock there, beside its typical one.
static const double DIFFERENCE_STEP = 1e-6, SMALL = 1e-3;

static void evaluate(const Saltation *saltation, const double *state, bool holds_modes) {
    Evaluator *evaluator = saltation->evaluator;
    evaluator_set_state(evaluator, saltation->frame->time, state);
    evaluator_run(evaluator, &evaluator->kernel->run,
                  (Pass){.needed_by = NEEDED_BY_RATES, .holds_modes = holds_modes});
}

// Compares the evaluator's modes with those that are held, and makes one side like the other.
static bool match_modes(Saltation *saltation, bool keeps_new) {
    Evaluator *evaluator = saltation->evaluator;
    double *held = saltation->modes;
    bool differ = false;
    for (int s = 0; s < evaluator->kernel->switches.count; s++) {
        const Switch *each = &evaluator->kernel->switches.items[s];
        double *modes = evaluator->values + each->mode;
        for (int row = 0; row < each->count; row++)
            if (modes[row] != held[row] && !isnan(modes[row])) {
                differ = true;
                saltation->source = each;
                saltation->row = row;
            }
        array_copy(keeps_new ? held : modes, keeps_new ? modes : held, each->count);
        held += each->count;
    }
    return differ;
}

bool saltation_init(Saltation *saltation, Frame *frame, Arena *arena) {
    const Kernel *kernel = frame->field->analysis.kernel;
    *saltation = (Saltation){.frame = frame,
                             .evaluator = frame->field->evaluator,
                             .before = vector_field_new_state(frame->field, arena),
                             .after = vector_field_new_state(frame->field, arena),
                             .moved = vector_field_new_state(frame->field, arena),
                             .last_time = -INFINITY};
    for (int s = 0; s < kernel->switches.count; s++)
        saltation->count += kernel->switches.items[s].count;
    saltation->modes = NEW_ARRAY(arena, double, saltation->count);
    if (arena->failed)
        return false;
    evaluator_start(saltation->evaluator, frame->values);
    evaluate(saltation, frame->values, false);
    match_modes(saltation, true);
    return true;
}

bool saltation_is_due(Saltation *saltation) {
    if (saltation->count == 0)
        return false;
    evaluate(saltation, saltation->frame->values, false);
    return match_modes(saltation, false);
}

typedef struct {
    Saltation *saltation;
    const DenseOutput *step;
} Trajectory;

// Moves the frame's values to that time.
static double is_due_at(void *context, double time) {
    Trajectory *path = context;
    Frame *frame = path->saltation->frame;
    array_copy(frame->values, dense_output_at(path->step, time), frame->size);
    return saltation_is_due(path->saltation);
}

// The derivative of the root function along a direction, which is in the stocks' own units.
static double root_slope(Saltation *saltation, const double *direction) {
    const Frame *frame = saltation->frame;
    const VectorField *field = frame->field;
    double longest = 0, roots[2] = {0};
    for (int i = 0; i < field->count; i++)
        longest = fmax(longest, fabs(direction[i]) / fmax(fabs(frame->values[i]),
                                                          SMALL * field->problem.typical[i]));
    for (int side = 0; side < 2 && longest > 0; side++) {
        array_combine(saltation->moved, 1, frame->values,
                      (side ? DIFFERENCE_STEP : -DIFFERENCE_STEP) / longest, direction,
                      field->count);
        evaluate(saltation, saltation->moved, true);
        roots[side] =
            saltation->evaluator->values[column_at(saltation->source->root, saltation->row)];
    }
    return longest > 0 ? (roots[1] - roots[0]) * longest / (2 * DIFFERENCE_STEP) : 0;
}

static void apply_saltation(Saltation *saltation, double *disturbance, double approach) {
    Frame *frame = saltation->frame;
    const double *typical = frame->field->problem.typical;
    for (int i = 0; i < frame->field->count; i++)
        frame->scratch[i] = disturbance[i] * typical[i];
    double lead = root_slope(saltation, frame->scratch) / approach;
    for (int i = 0; isfinite(lead) && i < frame->field->count; i++)
        disturbance[i] += (saltation->after[i] - saltation->before[i]) * lead / typical[i];
}

// As when the rates on both sides push towards the jump.
static bool chatters(Saltation *saltation, double step) {
    double time = saltation->frame->time;
    saltation->last_step = fmax(saltation->last_step, step);
    bool is_quick = time - saltation->last_time < QUICK * saltation->last_step;
    saltation->quick_jumps = is_quick ? saltation->quick_jumps + 1 : 0;
    saltation->last_time = time;
    return saltation->quick_jumps > MAX_QUICK_JUMPS;
}

pf_status saltation_cross(Saltation *saltation, const DenseOutput *step) {
    Frame *frame = saltation->frame;
    Dynamics *dynamics = &frame->field->dynamics;
    Trajectory path = {saltation, step};
    frame->time =
        bracket_bisect(is_due_at, &path, (Bracket){step->from, frame->time}, BRACKET_TO_ROUNDING)
            .after;
    is_due_at(&path, frame->time);
    dynamics_rates(dynamics, frame->time, frame->values, saltation->before);
    double approach = root_slope(saltation, saltation->before);
    evaluate(saltation, frame->values, false);
    match_modes(saltation, true);
    dynamics_rates(dynamics, frame->time, frame->values, saltation->after);
    if (chatters(saltation, step->to - step->from))
        return failure_chatter(saltation->evaluator, saltation->source, saltation->row,
                               frame->field->analysis.log);
    basis_orthonormalise(&frame->disturbances, NULL);
    for (int k = 0; k < frame->disturbances.count; k++)
        apply_saltation(saltation, basis_at(&frame->disturbances, k), approach);
    basis_orthonormalise(&frame->disturbances, frame->logs);
    return PF_OK;
}
