// Checks that what is read only once does not change during a run.
#include "assemble/lower/lower.h"

enum { CHAIN_NAMES_SHOWN = 20 };

void lower_require_constant(Span span, Column column, Location at, const char *what) {
    Constant constant = {column, span.count, at, what};
    (void)LIST_PUSH(span.assembler->arena, &span.assembler->constants, constant);
}

static int first_varying(const System *system, Column column, int begin, int end) {
    if (!(column_varies(column, begin, end, system->varies) & VARIES_IN_RUN))
        return NONE;
    for (int row = begin; row < end; row++)
        if (system->varies[column_at(column, row)] & VARIES_IN_RUN)
            return column_at(column, row);
    return NONE;
}

static int varying_operand(const System *system, const Rule *rule) {
    int slot = NONE;
    for (int j = 0; j < rule_operand_count(rule) && slot == NONE; j++)
        slot = first_varying(system, rule->operands[j], rule_operand_row(rule, 0),
                             rule_operand_row(rule, rule->count));
    return slot;
}

// The slot of the named thing, or of the time, that makes this slot vary. It may be the same.
static int named_cause(const System *system, int slot) {
    for (const Rule *rule; (rule = system_rule(system, slot)) && rule->element == NONE;)
        slot = varying_operand(system, rule);
    return slot;
}

// The next in the chain, or NONE after what varies of itself.
static int next_cause(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    bool is_last =
        !rule || slot < system->stock_count + system->flow_count || rule->quantity->is_set_by_event;
    slot = is_last ? NONE : varying_operand(system, rule);
    return slot == NONE ? NONE : named_cause(system, slot);
}

static void help_with_chain(Assembler *assembler, int slot) {
    const System *system = assembler->system;
    Text chain = {0};
    int count = 0;
    for (int next; (next = next_cause(system, slot)) != NONE; slot = next)
        if (count++ < CHAIN_NAMES_SHOWN) {
            system_slot_name(system, slot, &chain);
            text_append(&chain, count < CHAIN_NAMES_SHOWN ? " -> " : " -> ... -> ");
        }
    const Rule *last = system_rule(system, slot);
    bool is_set = last && last->quantity->is_set_by_event;
    if (count > 0 || is_set)
        log_help(assembler->log, "the chain is %s%s", system_slot_name(system, slot, &chain),
                 is_set ? ", which an event sets" : "");
    text_free(&chain);
}

static void report_varying(Assembler *assembler, int slot, Location at, const char *what) {
    slot = named_cause(assembler->system, slot);
    Text name = {0};
    if (assembler_error(assembler, at,
                        "%s must be constant, but it reads '%s', which changes during the run",
                        what, system_slot_name(assembler->system, slot, &name))) {
        help_with_chain(assembler, slot);
        log_help(assembler->log, "write it in terms of parameters that do not vary");
    }
    text_free(&name);
}

void lower_check_constants(Assembler *assembler) {
    const System *system = assembler->system;
    for (int i = 0; i < assembler->constants.count; i++) {
        Constant constant = assembler->constants.items[i];
        int slot = first_varying(system, constant.column, 0, constant.count);
        if (slot != NONE)
            report_varying(assembler, slot, constant.at, constant.what);
    }
}
