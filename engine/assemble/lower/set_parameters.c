// A parameter that an event sets keeps its slot's value until then. If it follows something that
// varies, it becomes if(p#is_set, p#set_to, what it follows), and the event sets those two.
#include "assemble/lower/lower.h"

QuantityBuilder *lower_set_parameter(const QuantityBuilder *event, ActionSpec spec) {
    if (spec.from || spec.to->kind != EXPR_PATH)
        return NULL;
    QuantityBuilder *target = resolve_peek(event->scope, &spec.to->path, &(int){0});
    return target && target->quantity.kind == MEMBER_PARAMETER ? target : NULL;
}

void lower_mark_set_parameters(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        const EventSpec *spec = builder->quantity.member->event;
        for (int k = 0; spec && k < spec->actions.count; k++) {
            QuantityBuilder *parameter = lower_set_parameter(builder, spec->actions.items[k]);
            if (parameter)
                parameter->quantity.is_set_by_event = true;
        }
    }
}

// The first slots of three parameters that have the same elements.
typedef struct {
    int driven, is_set, set_to;
    int count;
} Latch;

// Gives its first slot, or NONE.
static int declare_beside(Assembler *assembler, const QuantityBuilder *driven, const char *suffix) {
    Word name = driven->quantity.member->name;
    name.text = arena_printf(assembler->arena, "%s#%s", name.text, suffix);
    QuantityBuilder *builder =
        expand_implicit(assembler, builder_context(driven),
                        (Member){MEMBER_PARAMETER, name, .loops = driven->quantity.member->loops});
    Rule rule;
    if (!builder ||
        !lower_rule(whole_span(assembler, builder), term_number(assembler, 0, name.at), &rule))
        return NONE;
    rule.element = 0;
    builder->quantity.is_set_by_event = true;
    builder->quantity.slots = lower_add_rule(assembler, rule);
    return builder->quantity.slots.first;
}

static void latch_rule(Rule *rule, Latch latch, Arena *arena) {
    FormulaBuilder formula = {.arena = arena};
    for (int j = 0; j < rule->formula.operand_count; j++)
        (void)LIST_PUSH(arena, &formula.operands, rule->operands[j]);
    for (int k = 0; k < rule->formula.count; k++)
        formula_add(&formula, rule->formula.nodes[k]);
    int is_set = formula_operand(&formula, NODE_OPERAND, column_run(latch.is_set + rule->element));
    int set_to = formula_operand(&formula, NODE_OPERAND, column_run(latch.set_to + rule->element));
    formula_op(&formula, OP_IF, is_set, set_to, rule->formula.count - 1);
    rule->formula = formula_finish(&formula);
    rule->operands = formula.operands.items;
}

static Column shifted(Assembler *assembler, Column column, int count, int shift) {
    int *slots = assembler_scratch(assembler, count);
    for (int row = 0; slots && row < count; row++)
        slots[row] = column_at(column, row) + shift;
    return slots ? column_pack(slots, count, assembler->arena) : column_same(NONE);
}

static void latch_event(Assembler *assembler, QuantityBuilder *builder, Latch latch) {
    Event *event = &assembler->system->events.items[builder->index];
    int rows = element_count(builder), count = event->actions.count;
    for (int k = 0; k < count && rows > 0; k++) {
        Column to = event->actions.items[k].to;
        if (column_at(to, 0) < latch.driven || column_at(to, 0) >= latch.driven + latch.count)
            continue;
        event->actions.items[k].to = shifted(assembler, to, rows, latch.set_to - latch.driven);
        Term *yes = term_number(assembler, 1, builder->quantity.member->name.at);
        Action closing = {column_same(NONE),
                          shifted(assembler, to, rows, latch.is_set - latch.driven),
                          lower_column(whole_span(assembler, builder), yes)};
        (void)LIST_PUSH(assembler->arena, &event->actions, closing);
    }
}

static void add_latch(Assembler *assembler, QuantityBuilder *driven) {
    System *system = assembler->system;
    Latch latch = {driven->quantity.slots.first, .count = element_count(driven)};
    latch.is_set = declare_beside(assembler, driven, "is_set");
    latch.set_to = declare_beside(assembler, driven, "set_to");
    driven->quantity.is_set_by_event = false;
    for (int i = 0; i < system->rules.count && !assembler_gave_up(assembler); i++)
        if (system->rules.items[i].quantity == &driven->quantity &&
            system->rules.items[i].element != NONE)
            latch_rule(&system->rules.items[i], latch, assembler->arena);
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++)
        if (assembler->builders.items[i]->quantity.member->event &&
            !assembler->builders.items[i]->is_broken)
            latch_event(assembler, assembler->builders.items[i], latch);
}

// What varies is known only once the rules are in order, so they are then ordered again.
void lower_latch_parameters(Assembler *assembler) {
    int count = assembler->builders.count;
    for (int i = 0; i < count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.is_set_by_event && !builder->is_broken &&
            system_has_driven(assembler->system, &builder->quantity))
            add_latch(assembler, builder);
    }
    if (assembler->builders.count > count && !assembler_gave_up(assembler))
        order_rules(assembler);
}
