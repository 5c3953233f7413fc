// Gives the times, conditions and actions of events their slots.
#include "assemble/lower/lower.h"

// A condition is always a comparison or made of them, so that the moment it turns is located.
static Column lower_condition(Assembler *assembler, Family *family, const Expr *expr) {
    Term *term = expr ? resolve(assembler, expr, family_context(family)) : NULL;
    return lower_column(whole_family(assembler, family), term_as_condition(assembler, term));
}

static Action lower_action(Assembler *assembler, Family *family, ActionSpec spec) {
    Action action;
    action.from = lower_stock(assembler, family, spec.from);
    action.to = lower_stock(assembler, family, spec.to);
    action.value = lower_expression(assembler, family, spec.value);
    check_units(assembler, family, action.from, action.to);
    return action;
}

static void define_event(Assembler *assembler, Family *family) {
    const EventSpec *spec = family->quantity.member->event;
    Event event = {.quantity = &family->quantity};
    for (int i = 0; i < spec->at.count; i++) {
        Column at = lower_constant(assembler, family, spec->at.items[i], "'at'");
        (void)LIST_PUSH(assembler->arena, &event.at, at);
    }
    event.every = lower_constant(assembler, family, spec->every, "'every'");
    event.until = lower_constant(assembler, family, spec->until, "'until'");
    event.when = lower_condition(assembler, family, spec->when);
    for (int i = 0; i < spec->actions.count; i++) {
        Action action = lower_action(assembler, family, spec->actions.items[i]);
        (void)LIST_PUSH(assembler->arena, &event.actions, action);
    }
    family->index = assembler->system->events.count;
    (void)LIST_PUSH(assembler->arena, &assembler->system->events, event);
}

static bool is_event(Assembler *assembler, const Family *family, const void *context) {
    (void)assembler, (void)context;
    return family->quantity.kind == MEMBER_EVENT;
}

static void add_to_order(Assembler *assembler, Family *family, int element, const void *context) {
    (void)context;
    EventInstance instance = {family->index, element};
    (void)LIST_PUSH(assembler->arena, &assembler->system->event_order, instance);
}

void define_events(Assembler *assembler) {
    for (int i = 0; i < assembler->families.count && !assembler_gave_up(assembler); i++) {
        Family *family = assembler->families.items[i];
        if (family->quantity.kind == MEMBER_EVENT && !family->is_broken)
            define_event(assembler, family);
    }
    walk_elements(assembler, is_event, add_to_order, NULL);
}
