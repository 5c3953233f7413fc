// Checks that parameters, and whatever else is read only once, do not change during a run.
#include "assemble/lower/lower.h"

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

// The rule of the named thing that makes this slot vary, with `slot` moved there. NULL for time.
static const Rule *trace_cause(const System *system, int *slot) {
    const Rule *rule;
    while ((rule = system_rule(system, *slot)) && rule->element == NONE)
        *slot = varying_operand(system, rule);
    return rule;
}

static void report_varying(Assembler *assembler, int slot, Location at, const char *what,
                           const char *remedy) {
    const Rule *cause = trace_cause(assembler->system, &slot);
    if (cause && cause->quantity->kind == MEMBER_PARAMETER)
        return; // that parameter has an error of its own
    Text name = {0};
    if (assembler_error(assembler, at,
                        "%s must be constant, but it reads '%s', which changes during the run",
                        what, system_slot_name(assembler->system, slot, &name)))
        log_help(assembler->log, "%s", remedy);
    text_free(&name);
}

static void check_parameter(Assembler *assembler, const Rule *rule) {
    Text what = {0};
    text_printf(&what, "the parameter '%s'", rule->quantity->member->name.text);
    report_varying(
        assembler, varying_operand(assembler->system, rule), rule->at, text_string(&what),
        "put what changes in a variable or in a flow's rate, or pass a stock through a port");
    text_free(&what);
}

void lower_check_constants(Assembler *assembler) {
    const System *system = assembler->system;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (rule_defines(rule, MEMBER_PARAMETER) && rule->varies & VARIES_IN_RUN)
            check_parameter(assembler, rule);
    }
    for (int i = 0; i < assembler->constants.count; i++) {
        Constant constant = assembler->constants.items[i];
        int slot = first_varying(system, constant.column, 0, constant.count);
        if (slot != NONE)
            report_varying(assembler, slot, constant.at, constant.what,
                           "write it in terms of parameters");
    }
}
