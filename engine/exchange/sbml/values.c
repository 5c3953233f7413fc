// Stocks become species, flows reactions, and everything else with a value a parameter.
#include "exchange/sbml/ids.h"
#include "exchange/sbml/math.h"
#include "exchange/sbml/parts.h"

// The stocks that one reaction has named so far.
typedef struct {
    Sbml *sbml;
    int flow;
    int *named_by; // for each stock the last flow to name it; no flow has the slot 0
} SbmlReaction;

static bool is_flow(const Sbml *sbml, int slot) {
    return sbml->slot_ids[slot] && rule_defines(system_rule(sbml->system, slot), MEMBER_FLOW);
}

static bool is_parameter(const Sbml *sbml, int slot) {
    return slot >= sbml->system->stock_count && sbml->slot_ids[slot] && !is_flow(sbml, slot);
}

static bool is_set_by_event(const Sbml *sbml, int slot) {
    const Rule *rule = system_rule(sbml->system, slot);
    return rule->element != NONE && rule->quantity->is_set_by_event;
}

// A derived parameter has a rule too. With an initial assignment, simulators would leave it behind
// when their user changes what it is derived from.
static bool has_rule(const Sbml *sbml, int slot) {
    return !is_set_by_event(sbml, slot) &&
           (sbml->system->varies[slot] & VARIES_IN_RUN || !sbml_is_literal(sbml, slot));
}

// Gives what describes the slot.
static const Member *begin_named(Sbml *sbml, const char *tag, int slot) {
    static const Member UNNAMED = {.doc = "An aggregate that several formulas share."};
    const Rule *rule = system_rule(sbml->system, slot);
    sbml_begin(sbml, tag);
    sbml_attribute(sbml, "id", sbml->slot_ids[slot]);
    if (rule->element == NONE)
        return &UNNAMED;
    sbml_attribute(sbml, "name", system_slot_name(sbml->system, slot, out_scratch(sbml->out)));
    return rule->quantity->member;
}

void sbml_write_compartment(Sbml *sbml) {
    sbml_begin(sbml, "compartment id=\"" SBML_COMPARTMENT "\" size=\"1\" constant=\"true\"");
    sbml_end(sbml);
}

void sbml_write_species(Sbml *sbml) {
    for (int stock = 0; stock < sbml->system->stock_count && out_is_ok(sbml->out); stock++) {
        const Member *member = begin_named(sbml, "species", stock);
        sbml_attribute(sbml, "initialAmount", sbml_number(sbml->values[stock]).text);
        sbml_attribute(sbml, "compartment", SBML_COMPARTMENT);
        sbml_attribute(sbml, "hasOnlySubstanceUnits", "true");
        sbml_attribute(sbml, "boundaryCondition", "false");
        sbml_attribute(sbml, "constant", "false");
        sbml_end_with_notes(sbml, "species", member->doc, sbml->system->units[stock]);
    }
}

void sbml_write_own_parameter(Sbml *sbml, const char *id, double value, const char *doc) {
    sbml_begin(sbml, "parameter");
    sbml_attribute(sbml, "id", id);
    sbml_attribute(sbml, "value", sbml_number(value).text);
    sbml_attribute(sbml, "constant", "false");
    sbml_end_with_notes(sbml, "parameter", doc, NULL);
}

void sbml_write_parameters(Sbml *sbml) {
    if (sbml->system->run.start != 0)
        sbml_write_own_parameter(sbml, SBML_TIME, sbml->system->run.start, "The model's time.");
    for (int slot = 0; slot < sbml->system->slot_count && out_is_ok(sbml->out); slot++) {
        if (!is_parameter(sbml, slot))
            continue;
        const Member *member = begin_named(sbml, "parameter", slot);
        bool is_constant = !has_rule(sbml, slot) && !is_set_by_event(sbml, slot);
        if (!has_rule(sbml, slot))
            sbml_attribute(sbml, "value", sbml_number(sbml->values[slot]).text);
        sbml_attribute(sbml, "constant", is_constant ? "true" : "false");
        sbml_end_with_notes(sbml, "parameter", member->doc, member->unit);
    }
}

// An initial assignment also holds before the start, where a delay would see one that reads time.
static bool has_initial_assignment(const Sbml *sbml, int stock) {
    if (sbml->has_delays && system_rule(sbml->system, stock)->varies & VARIES_TIME)
        return false;
    return !system_is_steady(sbml->system, sbml->values, stock) && !sbml_is_literal(sbml, stock);
}

void sbml_write_initial_assignments(Sbml *sbml) {
    for (int stock = 0; stock < sbml->system->stock_count && out_is_ok(sbml->out); stock++)
        if (has_initial_assignment(sbml, stock))
            sbml_math(sbml, "initialAssignment", "symbol", sbml->slot_ids[stock], "$d", stock);
    for (int slot = 0; slot < sbml->system->slot_count && out_is_ok(sbml->out); slot++)
        if (is_parameter(sbml, slot) && is_set_by_event(sbml, slot) && !sbml_is_literal(sbml, slot))
            sbml_math(sbml, "initialAssignment", "symbol", sbml->slot_ids[slot], "$d", slot);
}

void sbml_write_rules(Sbml *sbml) {
    if (sbml->system->run.start != 0)
        sbml_math(sbml, "assignmentRule", "variable", SBML_TIME,
                  MATH_APPLY("plus", MATH_CLOCK "$n"), sbml->system->run.start);
    for (int slot = 0; slot < sbml->system->slot_count && out_is_ok(sbml->out); slot++)
        if (is_parameter(sbml, slot) && has_rule(sbml, slot))
            sbml_math(sbml, "assignmentRule", "variable", sbml->slot_ids[slot], "$d", slot);
        else if (is_parameter(sbml, slot) &&
                 is_set_by_event(sbml, slot)) // see sbml_write_event_rules
            sbml_math(sbml, "rateRule", "variable", sbml->slot_ids[slot], MATH_NUMBER(0));
}

static void write_end(SbmlReaction *reaction, const char *list, int stock) {
    if (stock == NONE)
        return;
    Sbml *sbml = reaction->sbml;
    reaction->named_by[stock] = reaction->flow;
    sbml_enter_list(sbml, list);
    sbml_begin(sbml, "speciesReference");
    sbml_attribute(sbml, "species", sbml->slot_ids[stock]);
    sbml_attribute(sbml, "stoichiometry", "1");
    sbml_attribute(sbml, "constant", "true");
    sbml_end(sbml);
    sbml_leave_list(sbml, list);
}

// A reaction must name every species that its rate mentions.
static void write_modifier(void *context, int slot) {
    SbmlReaction *reaction = context;
    if (slot >= reaction->sbml->system->stock_count || reaction->named_by[slot] == reaction->flow)
        return;
    reaction->named_by[slot] = reaction->flow;
    sbml_begin(reaction->sbml, "modifierSpeciesReference");
    sbml_attribute(reaction->sbml, "species", reaction->sbml->slot_ids[slot]);
    sbml_end(reaction->sbml);
}

// Any flow may run backwards, so each is reversible.
static void write_reaction(SbmlReaction *reaction) {
    Sbml *sbml = reaction->sbml;
    const Rule *rule = system_rule(sbml->system, reaction->flow);
    const Member *member = begin_named(sbml, "reaction", reaction->flow);
    sbml_attribute(sbml, "reversible", "true");
    sbml_enter_with_notes(sbml, member->doc, member->unit);
    write_end(reaction, "listOfReactants", column_at(rule->from, reaction->flow - rule->first));
    write_end(reaction, "listOfProducts", column_at(rule->to, reaction->flow - rule->first));
    sbml_enter_list(sbml, "listOfModifiers");
    sbml_visit_inputs(sbml, reaction->flow, write_modifier, reaction);
    sbml_leave_list(sbml, "listOfModifiers");
    sbml_math(sbml, "kineticLaw", NULL, NULL, "$d", reaction->flow);
    sbml_leave(sbml, "reaction");
}

void sbml_write_reactions(Sbml *sbml) {
    SbmlReaction reaction = {
        sbml, .named_by = NEW_ARRAY(&sbml->out->arena, int, sbml->system->stock_count)};
    for (; reaction.flow < sbml->system->slot_count && out_is_ok(sbml->out); reaction.flow++)
        if (is_flow(sbml, reaction.flow))
            write_reaction(&reaction);
}
