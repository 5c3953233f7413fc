#include "fit/sensitivity/tangent.h"

#include "fit/sensitivity/differential.h"
#include "fit/sensitivity/extension.h"

// ---- What the solution and the columns depend on

static bool mark(bool *needed, const System *system, Column column, int rows) {
    bool has_grown = false;
    for (int row = 0; row < rows; row++) {
        int rule = system->owners[column_at(column, row)];
        has_grown |= rule != NONE && !needed[rule];
        if (rule != NONE)
            needed[rule] = true;
    }
    return has_grown;
}

// For each rule. NULL when memory ran out.
static bool *find_needed(const System *system, Arena *arena) {
    bool *needed = NEW_ARRAY(arena, bool, system->rules.count);
    if (!needed)
        return NULL;
    mark(needed, system, column_run(0), system->stock_count + system->flow_count);
    mark(needed, system, system->columns.items[0].quantity->slots, system->columns.count);
    for (int i = 0; i < system->events.count; i++) {
        const Event *event = &system->events.items[i];
        for (int k = 0; k < event->actions.count; k++) {
            mark(needed, system, event->actions.items[k].value, event_row_count(event));
            mark(needed, system, event->actions.items[k].to, event_row_count(event));
        }
    }
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (int i = system->rules.count - 1; i >= 0; i--) {
            const Rule *rule = &system->rules.items[i];
            for (int j = 0; needed[i] && j < rule_operand_count(rule); j++)
                has_grown |=
                    mark(needed, system, rule->operands[j], rule_operand_row(rule, rule->count));
        }
    }
    return needed;
}

// ---- Obstacles

enum { MOVES = 1, FLOWS = 2 }; // a node changes with the inputs, or as time passes

static bool is_jump(Op op) {
    return op_is_comparison(op) || op == OP_FLOOR || op == OP_CEIL || op == OP_ROUND ||
           op == OP_MOD;
}

static const char *obstacle_in_formula(const System *system, const Influence *influence,
                                       const Rule *rule, unsigned char *traits) {
    bool is_discrete = method_is(system->run.method, TRAIT_DISCRETE);
    for (int i = 0; i < rule->formula.count; i++) {
        const Node *node = &rule->formula.nodes[i];
        for (int k = 0; k < node_arity(node); k++)
            traits[i] |= traits[node->args[k]];
        if (node->kind == NODE_OPERAND) {
            Column column = rule->operands[node->index];
            bool flows = column_varies(column, 0, rule->count, system->varies) &
                         (VARIES_TIME | VARIES_STATE);
            traits[i] = (influence_reaches(influence, NONE, column, rule->count) ? MOVES : 0) |
                        (flows ? FLOWS : 0);
        }
        if (node->kind == NODE_LOOKUP && traits[i] & MOVES)
            return "the argument of a lookup";
        if (node->kind == NODE_DELAY && traits[node->args[1]] & MOVES)
            return "the length of a delay";
        if (node->kind == NODE_OP && is_jump(node->op) && traits[i] == (MOVES | FLOWS) &&
            !is_discrete)
            return "the time of a jump";
    }
    return NULL;
}

static const char *obstacle_in_rule(const System *system, const Influence *influence,
                                    const Rule *rule, Arena *arena) {
    if (!influence_reaches(influence, NONE, column_run(rule->first), rule->count))
        return NULL;
    if (rule->kind == RULE_MIN || rule->kind == RULE_MAX)
        return "a min or max over rows";
    for (int row = 0; rule->first < system->stock_count && row < rule->count; row++)
        if (system->negative[rule->first + row] == NEGATIVE_PREVENT)
            return "a stock with 'negative: prevent'";
    unsigned char *traits = NEW_ARRAY(arena, unsigned char, rule->formula.count);
    return traits && rule->kind == RULE_FORMULA
               ? obstacle_in_formula(system, influence, rule, traits)
               : NULL;
}

static bool has_moving_time(const Event *event, const Influence *influence) {
    int rows = event_row_count(event);
    bool moves = influence_reaches(influence, NONE, event->when, rows) ||
                 influence_reaches(influence, NONE, event->every, rows);
    for (int k = 0; k < event->at.count; k++)
        moves |= influence_reaches(influence, NONE, event->at.items[k], rows);
    return moves;
}

Word tangent_find_obstacle(const System *system, const Influence *influence, bool has_steady,
                           Arena *arena) {
    if (has_steady)
        return (Word){.text = "a model that starts steady"};
    for (int i = 0; i < system->events.count; i++)
        if (!method_is(system->run.method, TRAIT_DISCRETE) &&
            has_moving_time(&system->events.items[i], influence))
            return (Word){"the time of an event",
                          system->events.items[i].quantity->member->name.at};
    const bool *needed = find_needed(system, arena);
    for (int i = 0; needed && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        const char *what = needed[i] ? obstacle_in_rule(system, influence, rule, arena) : NULL;
        if (what)
            return (Word){what, rule->at};
    }
    return (Word){0};
}

// ---- The system

typedef struct {
    Extension extension;
    const System *base;
    const Influence *influence;
    const bool *needed;
    int zero;      // a slot
    int direction; // being written
    int *changes;  // for each of the base's slots, that of its differential
} TangentBuilder;

static Column change_of(const TangentBuilder *builder, Column column, int rows) {
    if (column_is_none(column))
        return column;
    int *slots = NEW_ARRAY(builder->extension.arena, int, rows);
    for (int row = 0; slots && row < rows; row++) {
        int slot = column_at(column, row);
        slots[row] = slot == NONE ? NONE : builder->changes[slot];
    }
    return slots && rows ? column_simplify((Column){.slots = slots}, rows)
                         : column_same(builder->zero);
}

// Stocks, flows and what events set have a differential even where it stays zero.
static void place_changes(TangentBuilder *builder, int first_seed) {
    const System *base = builder->base;
    int lane = builder->direction + 1, first_flow = builder->extension.system->stock_count;
    for (int slot = 0; slot < base->slot_count; slot++) {
        int flow = slot - base->stock_count;
        builder->changes[slot] = flow < 0 ? lane * base->stock_count + slot
                                 : flow < base->flow_count
                                     ? first_flow + lane * base->flow_count + flow
                                     : builder->zero;
    }
    for (int i = 0; i < base->inputs.count; i++)
        if (builder->influence->directions[i] == builder->direction)
            builder->changes[base->inputs.items[i].slot] = first_seed + i;
    for (int i = 0; i < base->rules.count; i++) {
        const Rule *rule = &base->rules.items[i];
        if (!builder->needed[i] || builder->changes[rule->first] != builder->zero ||
            !(rule->varies & VARIES_AT_EVENTS ||
              influence_reaches(builder->influence, builder->direction, column_run(rule->first),
                                rule->count)))
            continue;
        int first = extension_new_slots(&builder->extension, rule->count);
        for (int row = 0; row < rule->count; row++)
            builder->changes[rule->first + row] = first + row;
    }
}

// `moved` is the base's rule as the extension has it.
static void add_rule(TangentBuilder *builder, const Rule *rule, Rule moved) {
    Arena *arena = builder->extension.arena;
    int rows = rule_operand_row(rule, rule->count);
    Column *changes = NEW_ARRAY(arena, Column, rule_operand_count(rule));
    if (!changes)
        return;
    for (int j = 0; j < rule_operand_count(rule); j++)
        changes[j] =
            rule_is_aggregate(rule) || influence_reaches(builder->influence, builder->direction,
                                                         rule->operands[j], rows)
                ? change_of(builder, rule->operands[j], rows)
                : column_same(NONE);
    if (rule->kind == RULE_FORMULA) {
        FormulaBuilder formula = differential_of(moved.formula, moved.operands, changes, arena);
        moved.formula = formula_finish(&formula);
        moved.operands = formula.operands.items;
    } else if (rule->kind == RULE_DATA) {
        moved.data = NEW_ARRAY(arena, double, rule->count);
    } else {
        moved.operands = changes;
    }
    moved.first = builder->changes[rule->first];
    moved.from = change_of(builder, rule->from, rule->count);
    moved.to = change_of(builder, rule->to, rule->count);
    extension_add_rule(&builder->extension, moved);
}

static void add_actions(TangentBuilder *builder, const Event *event, Event *moved) {
    int rows = event_row_count(event);
    for (int k = 0; k < event->actions.count; k++) {
        Action action = event->actions.items[k];
        action =
            (Action){change_of(builder, action.from, rows), change_of(builder, action.to, rows),
                     change_of(builder, action.value, rows)};
        (void)LIST_PUSH(builder->extension.arena, &moved->actions, action);
    }
}

static void add_direction(TangentBuilder *builder, int first_seed) {
    const System *base = builder->base;
    System *system = builder->extension.system;
    place_changes(builder, first_seed);
    for (int i = 0; i < base->rules.count; i++)
        if (builder->changes[base->rules.items[i].first] != builder->zero)
            add_rule(builder, &base->rules.items[i], system->rules.items[i]);
    for (int i = 0; i < base->events.count; i++)
        add_actions(builder, &base->events.items[i], &system->events.items[i]);
}

// Gives the slot of the first. They are followed by an input that is always zero.
static int add_seeds(Extension *extension) {
    int count = extension->base->inputs.count + 1, first = extension_new_slots(extension, count);
    for (int i = 0; i < count; i++)
        (void)LIST_PUSH(extension->arena, &extension->system->inputs, ((Input){.slot = first + i}));
    return first;
}

const System *tangent_system(const System *system, const Influence *influence, Arena *arena) {
    int directions = influence->direction_count, columns = system->columns.count;
    TangentBuilder builder = {.base = system,
                              .influence = influence,
                              .needed = find_needed(system, arena),
                              .changes = NEW_ARRAY(arena, int, system->slot_count)};
    int *slots = NEW_ARRAY(arena, int, (size_t)columns *(directions + 1));
    if (!extension_begin(&builder.extension, system, directions * system->stock_count,
                         directions * system->flow_count, NULL, arena))
        return NULL;
    int first_seed = add_seeds(&builder.extension);
    builder.zero = first_seed + system->inputs.count;
    Column selected = system->columns.items[0].quantity->slots;
    for (int c = 0; c < columns; c++)
        slots[c] = extension_slot(&builder.extension, column_at(selected, c));
    for (; builder.direction < directions && !arena->failed; builder.direction++) {
        add_direction(&builder, first_seed);
        for (int c = 0; c < columns; c++)
            slots[(builder.direction + 1) * columns + c] = builder.changes[column_at(selected, c)];
    }
    extension_select(&builder.extension, slots, columns * (directions + 1));
    builder.extension.system->has_lanes = true;
    builder.extension.system->sensitivity_count = directions * system->stock_count;
    return extension_finish(&builder.extension);
}
