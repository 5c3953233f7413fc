// What the MathML for a slot mentions.
#include "exchange/sbml/math.h"

static void visit_input(const Sbml *sbml, int input, SbmlVisit *visit, void *context) {
    if (sbml->slot_ids[input] || input == sbml->system->time_slot)
        visit(context, input);
    else
        sbml_visit_inputs(sbml, input, visit, context);
}

void sbml_visit_inputs(const Sbml *sbml, int slot, SbmlVisit *visit, void *context) {
    const Rule *rule = system_rule(sbml->system, slot);
    if (!rule)
        return;
    int row = slot - rule->first;
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int i = rule_operand_row(rule, row); i < rule_operand_row(rule, row + 1); i++)
            visit_input(sbml, column_at(rule->operands[j], i), visit, context);
}

static void deny(void *is_literal, int slot) {
    (void)slot;
    *(bool *)is_literal = false;
}

bool sbml_is_literal(const Sbml *sbml, int slot) {
    bool is_literal = true;
    sbml_visit_inputs(sbml, slot, deny, &is_literal);
    return is_literal;
}
