// Gives the times, conditions and actions of events their slots.
#include "assemble/lower/lower.h"

#include <stdlib.h>

static Action lower_action(Assembler *assembler, QuantityBuilder *builder, ActionSpec spec) {
    Action action;
    action.from = lower_stock(assembler, builder, spec.from);
    action.to = lower_set_parameter(builder, spec) ? lower_expression(assembler, builder, spec.to)
                                                   : lower_stock(assembler, builder, spec.to);
    action.value = lower_expression(assembler, builder, spec.value);
    ports_check_units(assembler, builder, action.from, action.to);
    return action;
}

Column lower_every(Assembler *assembler, QuantityBuilder *builder, const Expr *every,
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
    event.rate = lower_expression(assembler, builder, spec->rate);
    // A condition is always a comparison or made of them, so that the moment it turns is located.
    Term *when = resolve_own(assembler, builder, spec->when);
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

static int compare_by_event(const void *first, const void *second) {
    const EventInstance *a = first, *b = second;
    return a->event != b->event ? a->event - b->event : a->element - b->element;
}

// The outermost part with `for` that holds the event, or NULL.
static const Quantity *repeated_part(const System *system, EventInstance instance) {
    const Quantity *found = NULL;
    for (const Quantity *part = system->events.items[instance.event].quantity->part;
         part && part->domain->depth > 0; part = part->part)
        found = part;
    return found;
}

// Rows can only fire together if they follow each other. So the instances of a part with such an
// event fire event by event.
static void bring_rows_together(System *system) {
    EventInstance *order = system->event_order.items;
    for (int first = 0, end; first < system->event_order.count; first = end) {
        const Quantity *part = repeated_part(system, order[first]);
        bool has_together = false;
        for (end = first;
             end < system->event_order.count && repeated_part(system, order[end]) == part; end++)
            has_together |=
                system->events.items[order[end].event].quantity->member->event->together ==
                TOGETHER_TRUE;
        if (part && has_together)
            qsort(order + first, (size_t)(end - first), sizeof *order, compare_by_event);
    }
}

void lower_events(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.kind == MEMBER_EVENT && !builder->is_broken)
            define_event(assembler, builder);
    }
    walk_elements(assembler, is_event, add_to_order, NULL);
    bring_rows_together(assembler->system);
}
