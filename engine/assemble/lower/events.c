// Gives the times, conditions and actions of events their slots.
#include "assemble/lower/lower.h"

static Action lower_action(Assembler *assembler, QuantityBuilder *builder, ActionSpec spec) {
    Action action;
    action.from = lower_stock(assembler, builder, spec.from);
    action.to = lower_stock(assembler, builder, spec.to);
    action.value = lower_expression(assembler, builder, spec.value);
    ports_check_units(assembler, builder, action.from, action.to);
    return action;
}

static Column lower_every(Assembler *assembler, QuantityBuilder *builder, const Expr *every,
                          Period *period) {
    Span span = whole_span(assembler, builder);
    Column column = lower_column(
        span, every ? resolve_every(assembler, every, builder_context(builder), period) : NULL);
    if (every && !column_is_none(column))
        lower_require_constant(span, column, every->at, "'every'");
    return column;
}

static void define_event(Assembler *assembler, QuantityBuilder *builder) {
    const EventSpec *spec = builder->quantity.member->event;
    Event event = {.quantity = &builder->quantity};
    for (int i = 0; i < spec->at.count; i++) {
        Column at = lower_constant(assembler, builder, spec->at.items[i], "'at'");
        (void)LIST_PUSH(assembler->arena, &event.at, at);
    }
    event.every = lower_every(assembler, builder, spec->every, &event.period);
    event.until = lower_constant(assembler, builder, spec->until, "'until'");
    // A condition is always a comparison or made of them, so that the moment it turns is located.
    Term *when = spec->when ? resolve_expr(assembler, spec->when, builder_context(builder)) : NULL;
    event.when = lower_column(whole_span(assembler, builder), term_as_condition(assembler, when));
    for (int i = 0; i < spec->actions.count; i++) {
        Action action = lower_action(assembler, builder, spec->actions.items[i]);
        (void)LIST_PUSH(assembler->arena, &event.actions, action);
    }
    builder->index = assembler->system->events.count;
    (void)LIST_PUSH(assembler->arena, &assembler->system->events, event);
}

static bool is_event(Assembler *assembler, const QuantityBuilder *builder, const void *context) {
    (void)assembler, (void)context;
    return builder->quantity.kind == MEMBER_EVENT;
}

static void add_to_order(Assembler *assembler, QuantityBuilder *builder, int element,
                         const void *context) {
    (void)context;
    EventInstance instance = {builder->index, element};
    (void)LIST_PUSH(assembler->arena, &assembler->system->event_order, instance);
}

void lower_events(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.kind == MEMBER_EVENT && !builder->is_broken)
            define_event(assembler, builder);
    }
    walk_elements(assembler, is_event, add_to_order, NULL);
}
