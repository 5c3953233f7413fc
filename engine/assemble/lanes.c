#include "assemble/lanes.h"

#include <string.h>

typedef struct {
    const System *narrow;
    System *wide;
    int lanes;
    Arena *arena;
    unsigned char *differs; // for each narrow slot, whether each lane needs its own
    int *slots;             // for each narrow slot, the wide one of the first lane
} Widener;

static void find_differences(const System *system, unsigned char *differs) {
    memset(differs, true, (size_t)system->stock_count + (size_t)system->flow_count);
    for (int i = 0; i < system->inputs.count; i++)
        differs[system->inputs.items[i].slot] = true;
    for (int slot = 0; slot < system->slot_count; slot++)
        differs[slot] |= (system->varies[slot] & VARIES_AT_EVENTS) != 0;
    for (int i = 0; i < system->rules.count; i++)
        if (rule_reads(&system->rules.items[i], differs))
            memset(differs + system->rules.items[i].first, true,
                   (size_t)system->rules.items[i].count);
}

// The slots that differ come first, so stocks and flows keep their places at the front.
static void lay_out(Widener *widener) {
    int count = 0;
    for (int differs = 1; differs >= 0; differs--)
        for (int slot = 0; slot < widener->narrow->slot_count; slot++)
            if (widener->differs[slot] == differs) {
                widener->slots[slot] = count;
                count += differs ? widener->lanes : 1;
            }
    widener->wide->slot_count = count;
}

static int slot_in(const Widener *widener, int slot, int lane) {
    return slot == NONE ? NONE : widener->slots[slot] + lane * widener->differs[slot];
}

static Column widen_column(const Widener *widener, Column column, int rows, int lanes) {
    if (column_is_none(column))
        return column;
    int *slots = NEW_ARRAY(widener->arena, int, rows *lanes);
    for (int i = 0; slots && i < rows * lanes; i++)
        slots[i] = slot_in(widener, column_at(column, i / lanes), i % lanes);
    return slots && rows ? column_simplify((Column){.slots = slots}, rows * lanes)
                         : column_same(NONE);
}

// It has the name of the model, and as many elements as it is told, with no indices.
static const Quantity *placeholder(const Widener *widener, const Quantity *model, int count,
                                   Column slots) {
    Domain *domain = NEW(widener->arena, Domain);
    Quantity quantity = {model->kind, model->member, .domain = domain, .slots = slots};
    if (domain)
        domain->count = count;
    return arena_copy(widener->arena, &quantity, 1, sizeof quantity);
}

static void widen_members(const Widener *widener, const Rule *narrow, int lanes, Rule *wide,
                          Column *members) {
    const int *ends = narrow->offsets;
    int *offsets = NEW_ARRAY(widener->arena, int, wide->count + 1);
    int *slots = NEW_ARRAY(widener->arena, int, (size_t)(ends[narrow->count] - ends[0]) * lanes);
    for (int i = 0, count = 0; offsets && slots && i < wide->count; i++) {
        for (int k = ends[i / lanes]; k < ends[i / lanes + 1]; k++)
            slots[count++] = slot_in(widener, column_at(narrow->operands[0], k), i % lanes);
        offsets[i + 1] = count;
    }
    wide->offsets = offsets;
    *members = (Column){.slots = slots};
}

static Rule widen_rule(const Widener *widener, const Rule *narrow) {
    int lanes = widener->differs[narrow->first] ? widener->lanes : 1;
    Column *operands = NEW_ARRAY(widener->arena, Column, rule_operand_count(narrow));
    Rule wide = *narrow;
    wide.first = widener->slots[narrow->first];
    wide.count = narrow->count * lanes;
    wide.operands = operands;
    wide.from = widen_column(widener, narrow->from, narrow->count, lanes);
    wide.to = widen_column(widener, narrow->to, narrow->count, lanes);
    wide.quantity = placeholder(widener, narrow->quantity, wide.count, column_run(wide.first));
    wide.element = narrow->element == NONE ? NONE : 0;
    if (operands && rule_is_aggregate(narrow))
        widen_members(widener, narrow, lanes, &wide, operands);
    for (int j = 0; operands && j < wide.formula.operand_count; j++)
        operands[j] = widen_column(widener, narrow->operands[j], narrow->count, lanes);
    return wide;
}

static void widen_rules(const Widener *widener) {
    System *wide = widener->wide;
    int *owners = NEW_ARRAY(widener->arena, int, wide->slot_count);
    unsigned char *varies = NEW_ARRAY(widener->arena, unsigned char, wide->slot_count);
    for (int slot = 0; owners && varies && slot < widener->narrow->slot_count; slot++)
        for (int lane = 0; lane < widener->lanes; lane++) {
            owners[slot_in(widener, slot, lane)] = widener->narrow->owners[slot];
            varies[slot_in(widener, slot, lane)] = widener->narrow->varies[slot];
        }
    wide->owners = owners;
    wide->varies = varies;
    for (int i = 0; i < widener->narrow->rules.count; i++) {
        Rule rule = widen_rule(widener, &widener->narrow->rules.items[i]);
        (void)LIST_PUSH(widener->arena, &wide->rules, rule);
    }
}

// None is steady: that is solved for one scenario at a time.
static void widen_stocks(const Widener *widener) {
    System *wide = widener->wide;
    unsigned char *negative = NEW_ARRAY(widener->arena, unsigned char, wide->stock_count);
    int *steady = NEW_ARRAY(widener->arena, int, wide->stock_count);
    for (int stock = 0; negative && steady && stock < wide->stock_count; stock++) {
        negative[stock] = widener->narrow->negative[stock / widener->lanes];
        steady[stock] = NONE;
    }
    wide->negative = negative;
    wide->steady = steady;
}

static bool differs_in(const Widener *widener, Column column, int rows) {
    return !column_is_none(column) && column_varies(column, 0, rows, widener->differs);
}

// Those that are the same in every lane are left out.
static void widen_bounds(const Widener *widener) {
    for (int i = 0; i < widener->narrow->bounds.count; i++) {
        Bounds bounds = widener->narrow->bounds.items[i];
        const Quantity *parameter = bounds.parameter;
        int rows = parameter->domain->count, lanes = widener->lanes;
        if (!differs_in(widener, parameter->slots, rows) &&
            !differs_in(widener, bounds.min, rows) && !differs_in(widener, bounds.max, rows))
            continue;
        bounds = (Bounds){placeholder(widener, parameter, rows * lanes,
                                      widen_column(widener, parameter->slots, rows, lanes)),
                          widen_column(widener, bounds.min, rows, lanes),
                          widen_column(widener, bounds.max, rows, lanes)};
        (void)LIST_PUSH(widener->arena, &widener->wide->bounds, bounds);
    }
}

static bool widen_time(const Widener *widener, Column *times, int rows) {
    bool is_shared = !differs_in(widener, *times, rows);
    *times = widen_column(widener, *times, rows, widener->lanes);
    return is_shared;
}

static bool widen_event(const Widener *widener, Event event) {
    int rows = event.quantity->domain->count, lanes = widener->lanes;
    Arena *arena = widener->arena;
    event.quantity = placeholder(widener, event.quantity, rows * lanes, column_same(NONE));
    event.at.items = arena_copy(arena, event.at.items, (size_t)event.at.count, sizeof(Column));
    event.actions.items =
        arena_copy(arena, event.actions.items, (size_t)event.actions.count, sizeof(Action));
    event.when = widen_column(widener, event.when, rows, lanes);
    bool is_shared = !arena->failed && widen_time(widener, &event.every, rows) &&
                     widen_time(widener, &event.until, rows);
    for (int k = 0; is_shared && k < event.at.count; k++)
        is_shared = widen_time(widener, &event.at.items[k], rows);
    for (int k = 0; is_shared && k < event.actions.count; k++) {
        Action *action = &event.actions.items[k];
        *action = (Action){widen_column(widener, action->from, rows, lanes),
                           widen_column(widener, action->to, rows, lanes),
                           widen_column(widener, action->value, rows, lanes)};
    }
    return is_shared && LIST_PUSH(arena, &widener->wide->events, event);
}

static bool widen_events(const Widener *widener) {
    const System *narrow = widener->narrow;
    for (int i = 0; i < narrow->events.count; i++)
        if (!widen_event(widener, narrow->events.items[i]))
            return false;
    for (int i = 0; i < narrow->event_order.count * widener->lanes; i++) {
        EventInstance instance = narrow->event_order.items[i / widener->lanes];
        instance.element = instance.element * widener->lanes + i % widener->lanes;
        (void)LIST_PUSH(widener->arena, &widener->wide->event_order, instance);
    }
    return true;
}

static void widen_constraint(const Widener *widener, Constraint constraint) {
    int rows = constraint.count, lanes = widener->lanes;
    constraint.element = NONE;
    constraint.count = rows * lanes;
    constraint.value = widen_column(widener, constraint.value, rows, lanes);
    constraint.min = widen_column(widener, constraint.min, rows, lanes);
    constraint.max = widen_column(widener, constraint.max, rows, lanes);
    (void)LIST_PUSH(widener->arena, &widener->wide->constraints, constraint);
}

// Flows have the slots after the stocks, so they are numbered like events: by item, then by lane.
static RowLists widen_lists(const Widener *widener, RowLists lists, int rows) {
    int lanes = widener->lanes;
    int *offsets = NEW_ARRAY(widener->arena, int, rows *lanes + 1);
    int *items = NEW_ARRAY(widener->arena, int, lists.offsets[rows] * lanes);
    for (int i = 0, count = 0; offsets && items && i < rows * lanes; i++) {
        for (int k = lists.offsets[i / lanes]; k < lists.offsets[i / lanes + 1]; k++)
            items[count++] = lists.items[k] * lanes + i % lanes;
        offsets[i + 1] = count;
    }
    return (RowLists){offsets, items};
}

static void widen_promises(const Widener *widener) {
    const System *narrow = widener->narrow;
    for (int i = 0; i < narrow->constraints.count; i++)
        widen_constraint(widener, narrow->constraints.items[i]);
    for (int i = 0; i < narrow->totals.count; i++) {
        Total total = narrow->totals.items[i];
        int rows = total.quantity->domain->count, lanes = widener->lanes;
        Column slots = widen_column(widener, total.quantity->slots, rows, lanes);
        total = (Total){placeholder(widener, total.quantity, rows * lanes, slots),
                        widen_lists(widener, total.flows, rows),
                        widen_lists(widener, total.events, rows)};
        (void)LIST_PUSH(widener->arena, &widener->wide->totals, total);
    }
}

static void widen_inputs_and_results(const Widener *widener) {
    const System *narrow = widener->narrow;
    System *wide = widener->wide;
    int lanes = widener->lanes;
    for (int i = 0; i < narrow->inputs.count * lanes; i++) {
        Input input = narrow->inputs.items[i / lanes];
        input.slot = slot_in(widener, input.slot, i % lanes);
        (void)LIST_PUSH(widener->arena, &wide->inputs, input);
    }
    for (int i = 0; i < narrow->metrics.count * lanes; i++) {
        Metric metric = narrow->metrics.items[i / lanes];
        metric.slot = slot_in(widener, metric.slot, i % lanes);
        metric.curve = slot_in(widener, metric.curve, i % lanes);
        (void)LIST_PUSH(widener->arena, &wide->metrics, metric);
    }
    for (int i = 0; i < narrow->columns.count; i++) {
        Instance column = narrow->columns.items[i];
        Column slot = column_same(column_at(column.quantity->slots, column.element));
        const Quantity *quantity =
            placeholder(widener, column.quantity, lanes, widen_column(widener, slot, 1, lanes));
        for (int lane = 0; lane < lanes; lane++)
            (void)LIST_PUSH(widener->arena, &wide->columns, ((Instance){quantity, lane}));
    }
}

const System *system_in_lanes(const System *system, int lanes, Arena *arena) {
    System *wide = NEW(arena, System);
    Widener widener = {system,
                       wide,
                       lanes,
                       arena,
                       NEW_ARRAY(arena, unsigned char, system->slot_count),
                       NEW_ARRAY(arena, int, system->slot_count)};
    if (arena->failed)
        return NULL;
    *wide = (System){.top = system->top,
                     .stock_count = system->stock_count * lanes,
                     .flow_count = system->flow_count * lanes,
                     .lookups = system->lookups,
                     .run = system->run,
                     .has_lanes = true};
    find_differences(system, widener.differs);
    lay_out(&widener);
    wide->time_slot = widener.slots[system->time_slot];
    wide->initializing_slot = widener.slots[system->initializing_slot];
    wide->missing_slot = widener.slots[system->missing_slot];
    widen_rules(&widener);
    widen_stocks(&widener);
    widen_bounds(&widener);
    widen_promises(&widener);
    widen_inputs_and_results(&widener);
    return widen_events(&widener) && !arena->failed ? wide : NULL;
}
