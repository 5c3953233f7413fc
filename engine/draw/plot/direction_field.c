#include "draw/plot/direction_field.h"

#include "linalg/arrays.h"

#include <math.h>

// A flow out of an empty stock may be held back, and so depends on that stock.
static void mark_flow(const System *system, const Rule *rule, int row, const int stocks[2],
                      bool *is_read) {
    int from = column_at(rule->from, row), to = column_at(rule->to, row);
    if (from != stocks[0] && from != stocks[1] && to != stocks[0] && to != stocks[1])
        return;
    is_read[rule->first + row] = true;
    if (from != NONE && system->negative[from] == NEGATIVE_PREVENT)
        is_read[from] = true;
}

static void mark_operands(const Rule *rule, int row, bool *is_read) {
    for (int i = 0; i < rule_operand_count(rule); i++)
        for (int j = rule_operand_row(rule, row); j < rule_operand_row(rule, row + 1); j++)
            is_read[column_at(rule->operands[i], j)] = true;
}

bool direction_field_is_closed(const Kernel *kernel, const int stocks[2], Arena *arena) {
    const System *system = kernel->system;
    bool *is_read = NEW_ARRAY(arena, bool, system->slot_count);
    if (!is_read || kernel->delays.count > 0)
        return false;
    for (int i = system->rules.count - 1; i >= 0; i--) {
        const Rule *rule = &system->rules.items[i];
        for (int row = rule->count - 1; row >= 0 && rule->first >= system->stock_count; row--) {
            if (rule_defines(rule, MEMBER_FLOW))
                mark_flow(system, rule, row, stocks, is_read);
            if (is_read[rule->first + row])
                mark_operands(rule, row, is_read);
        }
    }
    for (int i = 0; i < system->stock_count; i++)
        if (is_read[i] && i != stocks[0] && i != stocks[1])
            return false;
    return !is_read[system->time_slot];
}

bool direction_field_init(DirectionField *field, const Kernel *kernel, const double *inputs,
                          const int stocks[2], Arena *arena) {
    int count = kernel->system->stock_count;
    *field = (DirectionField){.stocks = {stocks[0], stocks[1]},
                              .state = NEW_ARRAY(arena, double, count),
                              .rates = NEW_ARRAY(arena, double, count),
                              .arena = arena};
    if (!field->state || !field->rates || !dynamics_init(&field->dynamics, kernel, false, arena))
        return false;
    field->dynamics.evaluator.inputs = inputs;
    evaluator_start(&field->dynamics.evaluator, NULL);
    array_copy(field->state, field->dynamics.evaluator.values, count);
    return true;
}

void direction_field_free(DirectionField *field) {
    dynamics_free(&field->dynamics);
}

Xy direction_field_rates(DirectionField *field, Xy at) {
    Dynamics *dynamics = &field->dynamics;
    const double *lowest = dynamics->kernel->lowest;
    int a = field->stocks[0], b = field->stocks[1];
    double time = dynamics->settings->start;
    if (!(at.x >= lowest[a] && at.y >= lowest[b]))
        return (Xy){NAN, NAN};
    field->state[a] = at.x;
    field->state[b] = at.y;
    if (method_is(dynamics->settings->method, TRAIT_DISCRETE)) {
        dynamics_step_rates(dynamics, time, field->state, field->rates);
    } else {
        dynamics_update_modes(dynamics, time, field->state);
        dynamics_rates(dynamics, time, field->state, field->rates);
    }
    Xy rates = {field->rates[a], field->rates[b]};
    return isfinite(rates.x) && isfinite(rates.y) ? rates : (Xy){NAN, NAN};
}

// In lengths of the axis.
static double speed_along(const Scale *scale, double value, double rate) {
    return scale->is_log ? rate / value / (log(scale->high) - log(scale->low))
                         : rate / (scale->high - scale->low);
}

XyList direction_field_arrows(DirectionField *field, const Scale *x, const Scale *y, int columns,
                              int rows) {
    const double stride = 1e-3;
    XyList arrows = {0};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            Xy share = {(column + 0.5) / columns, (row + 0.5) / rows};
            Xy at = {scale_value(x, share.x), scale_value(y, share.y)};
            Xy rates = direction_field_rates(field, at);
            Xy speed = {speed_along(x, at.x, rates.x), speed_along(y, at.y, rates.y)};
            double size = hypot(speed.x, speed.y);
            Xy next = {scale_value(x, share.x + stride * speed.x / size),
                       scale_value(y, share.y + stride * speed.y / size)};
            if (size > 0 && isfinite(size) && LIST_PUSH(field->arena, &arrows, at))
                (void)LIST_PUSH(field->arena, &arrows, next);
        }
    return arrows;
}
