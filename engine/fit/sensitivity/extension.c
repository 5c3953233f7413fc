#include "fit/sensitivity/extension.h"

int extension_slot(const Extension *extension, int slot) {
    const System *base = extension->base;
    if (slot < base->stock_count)
        return slot;
    bool is_flow = slot < base->stock_count + base->flow_count;
    return slot + extension->added_stocks + (is_flow ? 0 : extension->added_flows);
}

static Column move_column(const Extension *extension, Column column, int rows) {
    if (column_is_uniform(column) || rows == 0)
        return column_same(extension_slot(extension, column.first));
    int *slots = NEW_ARRAY(extension->arena, int, rows);
    for (int row = 0; slots && row < rows; row++)
        slots[row] = extension_slot(extension, column_at(column, row));
    return slots ? column_simplify((Column){.slots = slots}, rows) : column_same(NONE);
}

static Column *move_columns(const Extension *extension, const Column *columns, int count,
                            int rows) {
    Column *moved = NEW_ARRAY(extension->arena, Column, count);
    for (int i = 0; moved && i < count; i++)
        moved[i] = move_column(extension, columns[i], rows);
    return moved;
}

int extension_new_slots(Extension *extension, int count) {
    int first = extension->varies.count;
    for (int i = 0; i < count; i++)
        (void)LIST_PUSH(extension->arena, &extension->varies, 0);
    return first;
}

int extension_add_rule(Extension *extension, Rule rule) {
    if (rule.first == NONE)
        rule.first = extension_new_slots(extension, rule.count);
    if (!extension->arena->failed && LIST_PUSH(extension->arena, &extension->system->rules, rule))
        for (int row = 0; row < rule.count; row++)
            extension->varies.items[rule.first + row] = (unsigned char)rule.varies;
    return rule.first;
}

static void move_rule(Extension *extension, Rule rule) {
    rule.operands = move_columns(extension, rule.operands, rule_operand_count(&rule),
                                 rule_operand_row(&rule, rule.count));
    rule.first = extension_slot(extension, rule.first);
    (void)LIST_PUSH(extension->arena, &extension->system->rules, rule);
}

static void move_event(const Extension *extension, Event event) {
    int rows = event_row_count(&event), count = event.actions.count;
    event.at.items = move_columns(extension, event.at.items, event.at.count, rows);
    event.every = move_column(extension, event.every, rows);
    event.until = move_column(extension, event.until, rows);
    event.when = move_column(extension, event.when, rows);
    Action *actions = NEW_ARRAY(extension->arena, Action, count);
    for (int k = 0; actions && k < count; k++) {
        Action action = event.actions.items[k];
        actions[k] = (Action){action.from, move_column(extension, action.to, rows),
                              move_column(extension, action.value, rows)};
    }
    event.actions.items = actions;
    event.actions.capacity = count;
    (void)LIST_PUSH(extension->arena, &extension->system->events, event);
}

static const Quantity *move_quantity(const Extension *extension, Quantity quantity) {
    quantity.slots = move_column(extension, quantity.slots, quantity.domain->count);
    return arena_copy(extension->arena, &quantity, 1, sizeof quantity);
}

static void move_total(const Extension *extension, Total total) {
    int count = total.flows.offsets[total.quantity->domain->count];
    int *flows = NEW_ARRAY(extension->arena, int, count);
    for (int i = 0; flows && i < count; i++)
        flows[i] = extension_slot(extension, total.flows.items[i]);
    total.flows.items = flows;
    total.quantity = move_quantity(extension, *total.quantity);
    (void)LIST_PUSH(extension->arena, &extension->system->totals, total);
}

static void move_bounds(const Extension *extension, Bounds bounds) {
    int rows = bounds.parameter->domain->count;
    bounds = (Bounds){move_quantity(extension, *bounds.parameter),
                      move_column(extension, bounds.min, rows),
                      move_column(extension, bounds.max, rows)};
    (void)LIST_PUSH(extension->arena, &extension->system->bounds, bounds);
}

static void move_constraint(const Extension *extension, Constraint constraint) {
    constraint.value = move_column(extension, constraint.value, constraint.count);
    constraint.min = move_column(extension, constraint.min, constraint.count);
    constraint.max = move_column(extension, constraint.max, constraint.count);
    (void)LIST_PUSH(extension->arena, &extension->system->constraints, constraint);
}

static void move_stocks(const Extension *extension) {
    const System *base = extension->base;
    System *system = extension->system;
    unsigned char *negative = NEW_ARRAY(extension->arena, unsigned char, system->stock_count);
    int *steady = NEW_ARRAY(extension->arena, int, system->stock_count);
    for (int stock = 0; negative && steady && stock < system->stock_count; stock++) {
        bool is_own = stock < base->stock_count;
        negative[stock] = is_own ? base->negative[stock] : NEGATIVE_ALLOW;
        steady[stock] = is_own ? extension_slot(extension, base->steady[stock]) : NONE;
    }
    system->negative = negative;
    system->steady = steady;
}

static void move_contents(Extension *extension, const bool *omitted) {
    const System *base = extension->base;
    for (int slot = 0; slot < base->slot_count; slot++)
        extension->varies.items[extension_slot(extension, slot)] = base->varies[slot];
    for (int i = 0; i < base->rules.count; i++)
        if (!omitted || !omitted[i])
            move_rule(extension, base->rules.items[i]);
    for (int i = 0; i < base->events.count; i++)
        move_event(extension, base->events.items[i]);
    for (int i = 0; i < base->bounds.count; i++)
        move_bounds(extension, base->bounds.items[i]);
    for (int i = 0; i < base->constraints.count; i++)
        move_constraint(extension, base->constraints.items[i]);
    for (int i = 0; i < base->totals.count; i++)
        move_total(extension, base->totals.items[i]);
    for (int i = 0; i < base->inputs.count; i++) {
        Input input = base->inputs.items[i];
        input.slot = extension_slot(extension, input.slot);
        (void)LIST_PUSH(extension->arena, &extension->system->inputs, input);
    }
    move_stocks(extension);
}

bool extension_begin(Extension *extension, const System *base, int stocks, int flows,
                     const bool *omitted, Arena *arena) {
    *extension = (Extension){base, NEW(arena, System), arena, stocks, flows, {0}};
    extension_new_slots(extension, base->slot_count + stocks + flows);
    if (arena->failed)
        return false;
    *extension->system =
        (System){.top = base->top,
                 .stock_count = base->stock_count + stocks,
                 .flow_count = base->flow_count + flows,
                 .time_slot = extension_slot(extension, base->time_slot),
                 .initializing_slot = extension_slot(extension, base->initializing_slot),
                 .missing_slot = extension_slot(extension, base->missing_slot),
                 .lookups = base->lookups,
                 .event_order = base->event_order,
                 .run = base->run};
    move_contents(extension, omitted);
    return !arena->failed;
}

void extension_select(Extension *extension, const int *slots, int count) {
    Arena *arena = extension->arena;
    Member member = {.kind = MEMBER_VARIABLE, .name = extension->base->top->name};
    Quantity quantity = {.kind = MEMBER_VARIABLE,
                         .member = arena_copy(arena, &member, 1, sizeof member),
                         .domain = arena_copy(arena, &(Domain){.count = count}, 1, sizeof(Domain)),
                         .slots = {.slots = slots}};
    const Quantity *kept = arena_copy(arena, &quantity, 1, sizeof quantity);
    for (int i = 0; i < count; i++)
        (void)LIST_PUSH(arena, &extension->system->columns, ((Instance){kept, i}));
}

System *extension_finish(Extension *extension) {
    System *system = extension->system;
    system->slot_count = extension->varies.count;
    system->varies = extension->varies.items;
    int *owners = NEW_ARRAY(extension->arena, int, system->slot_count);
    if (extension->arena->failed)
        return NULL;
    for (int slot = 0; slot < system->slot_count; slot++)
        owners[slot] = NONE;
    for (int i = 0; i < system->rules.count; i++)
        for (int row = 0; row < system->rules.items[i].count; row++)
            owners[system->rules.items[i].first + row] = i;
    system->owners = owners;
    return system;
}
