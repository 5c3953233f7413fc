#include "analyse/lyapunov/frame.h"

#include "base/number.h"
#include "ode/failure.h"
#include "ode/label.h"

#include <math.h>

enum { REPORT_STEPS = 64 }; // between reports of progress

static const double BLOWN_UP = 1e12; // a stock, beside its typical size

// A frame along the stocks could stay out of order, since a stock that is absent stays so.
bool frame_init(Frame *frame, VectorField *field, int count, Arena *arena) {
    int stocks = field->count;
    *frame = (Frame){
        .field = field, .time = field->system->run.start, .size = stocks + count * (stocks + 1)};
    frame->values = NEW_ARRAY(arena, double, frame->size);
    frame->scratch = vector_field_new_state(field, arena);
    if (arena->failed)
        return false;
    frame->disturbances = (Basis){frame->values + stocks, stocks, count};
    frame->logs = basis_at(&frame->disturbances, count);
    array_copy(frame->values, field->problem.guess, stocks);
    for (int i = 0; i < stocks * count; i++)
        frame->disturbances.cells[i] = problem_random(&field->problem);
    basis_orthonormalise(&frame->disturbances, NULL);
    return true;
}

void frame_multiply(Frame *frame, const double *disturbance, double *product) {
    Problem *problem = &frame->field->problem;
    problem_multiply(problem, problem->typical, disturbance, product);
}

bool frame_report(Frame *frame) {
    return ++frame->steps % REPORT_STEPS != 0 ||
           analysis_context_report(&frame->field->analysis,
                                   (frame->time - frame->since) / (frame->until - frame->since));
}

static pf_status refuse_empty(const Frame *frame, int stock) {
    const System *system = frame->field->system;
    Log *log = frame->field->analysis.log;
    log_error(
        log, system_slot_location(system, stock),
        "'lyapunov' does not apply to this model: at time %s '%s' is empty, and limits its flows",
        number_text(frame->time).text, label_slot(system, stock).text);
    log_help(log, "the rates have no derivative there: let the flows out of it fade as it empties");
    return PF_ERROR_INPUT;
}

pf_status frame_fail(Frame *frame, int stock) {
    VectorField *field = frame->field;
    Evaluator *evaluator = field->evaluator;
    Log *log = field->analysis.log;
    evaluator->values[field->system->time_slot] = frame->time;
    if (fabs(frame->values[stock]) > BLOWN_UP * field->problem.typical[stock])
        return failure_blow_up(evaluator, stock, log);
    if (!array_is_finite(evaluator->values + field->count, field->system->flow_count))
        return failure_not_finite(evaluator, log);
    return field->system->negative[stock] == NEGATIVE_PREVENT
               ? refuse_empty(frame, stock)
               : failure_negative(evaluator, stock, log);
}

pf_status frame_lose(const Frame *frame, int stock) {
    const System *system = frame->field->system;
    Log *log = frame->field->analysis.log;
    log_error(log, system_slot_location(system, stock),
              "'%s' fell too low to be followed, and would be growing again by time %s",
              label_slot(system, stock).text, number_text(frame->time).text);
    log_help(
        log,
        "crashes that deepen have no settled exponents; an earlier --stop gives those up to then");
    return PF_ERROR_NUMERICS;
}

static int find_drained(const VectorField *field) {
    for (int i = 0; field->analysis.kernel->share_slot != NONE && i < field->count; i++)
        if (problem_is_drained(&field->problem, i))
            return i;
    return NONE;
}

pf_status frame_iterate(Frame *frame, double time) {
    VectorField *field = frame->field;
    while (frame->time < time - field->dt / 2) {
        int culprit = vector_field_step(field, frame->values);
        if (culprit != NONE || (culprit = find_drained(field)) != NONE)
            return frame_fail(frame, culprit);
        jacobian_update(&field->problem.jacobian, field->evaluator);
        for (int k = 0; k < frame->disturbances.count; k++) {
            double *disturbance = basis_at(&frame->disturbances, k);
            frame_multiply(frame, disturbance, frame->scratch);
            array_combine(disturbance, 1, disturbance, field->dt, frame->scratch, field->count);
        }
        basis_orthonormalise(&frame->disturbances, frame->logs);
        if (!frame_report(frame))
            return PF_STOPPED;
        frame->time = field->system->run.start + (double)frame->steps * field->dt;
    }
    return PF_OK;
}
