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

bool wind_is_closed(const Kernel *kernel, const int stocks[2], Arena *arena) {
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

bool wind_init(Wind *wind, const Kernel *kernel, const double *inputs, const int stocks[2],
               Arena *arena) {
    int count = kernel->system->stock_count;
    *wind = (Wind){.stocks = {stocks[0], stocks[1]},
                   .state = NEW_ARRAY(arena, double, count),
                   .rates = NEW_ARRAY(arena, double, count),
                   .arena = arena};
    if (!wind->state || !wind->rates || !dynamics_init(&wind->dynamics, kernel, false, arena))
        return false;
    wind->dynamics.evaluator.inputs = inputs;
    evaluator_start(&wind->dynamics.evaluator, NULL);
    array_copy(wind->state, wind->dynamics.evaluator.values, count);
    return true;
}

void wind_free(Wind *wind) {
    dynamics_free(&wind->dynamics);
}

Xy wind_rates(Wind *wind, Xy at) {
    Dynamics *dynamics = &wind->dynamics;
    const double *lowest = dynamics->kernel->lowest;
    int a = wind->stocks[0], b = wind->stocks[1];
    double time = dynamics->settings->start;
    if (!(at.x >= lowest[a] && at.y >= lowest[b]))
        return (Xy){NAN, NAN};
    wind->state[a] = at.x;
    wind->state[b] = at.y;
    if (dynamics->settings->method == METHOD_EULER) {
        dynamics_step_rates(dynamics, time, wind->state, wind->rates);
    } else {
        dynamics_update_modes(dynamics, time, wind->state);
        dynamics_rates(dynamics, time, wind->state, wind->rates);
    }
    Xy rates = {wind->rates[a], wind->rates[b]};
    return isfinite(rates.x) && isfinite(rates.y) ? rates : (Xy){NAN, NAN};
}

// In lengths of the axis.
static double speed_along(const Ruler *ruler, double value, double rate) {
    return ruler->is_log ? rate / value / (log(ruler->high) - log(ruler->low))
                         : rate / (ruler->high - ruler->low);
}

XyList wind_arrows(Wind *wind, const Ruler *x, const Ruler *y, int columns, int rows) {
    const double stride = 1e-3;
    XyList arrows = {0};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            Xy share = {(column + 0.5) / columns, (row + 0.5) / rows};
            Xy at = {ruler_value(x, share.x), ruler_value(y, share.y)};
            Xy rates = wind_rates(wind, at);
            Xy speed = {speed_along(x, at.x, rates.x), speed_along(y, at.y, rates.y)};
            double size = hypot(speed.x, speed.y);
            Xy next = {ruler_value(x, share.x + stride * speed.x / size),
                       ruler_value(y, share.y + stride * speed.y / size)};
            if (size > 0 && isfinite(size) && LIST_PUSH(wind->arena, &arrows, at))
                (void)LIST_PUSH(wind->arena, &arrows, next);
        }
    return arrows;
}
