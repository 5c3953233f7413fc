#include "assemble/system.h"

bool system_has_driven(const System *system, const Quantity *quantity) {
    for (int element = 0; element < quantity->domain->count; element++)
        if (system_is_driven(system, column_at(quantity->slots, element)))
            return true;
    return false;
}

bool system_has_chance(const System *system) {
    bool has = method_is(system->run.method, TRAIT_STOCHASTIC) || system->chance.randoms.count > 0;
    for (int i = 0; i < system->events.count && !has; i++)
        has = system->events.items[i].quantity->member->event->rate != NULL;
    return has;
}

bool system_is_steady(const System *system, const double *values, int stock) {
    return system->steady[stock] != NONE && values[system->steady[stock]] != 0;
}

bool system_has_steady(const System *system, const double *values) {
    for (int stock = 0; stock < system->stock_count; stock++)
        if (system_is_steady(system, values, stock))
            return true;
    return false;
}

const char *system_slot_name(const System *system, int slot, Text *name) {
    const Rule *rule = system_rule(system, slot);
    for (int i = 0; !rule && i < system->chance.randoms.count; i++) {
        const RandomInput *random = &system->chance.randoms.items[i];
        if (slot >= random->slot && slot < random->slot + random->quantity->domain->count) {
            text_append(name, "a draw of ");
            return quantity_name(random->quantity, slot - random->slot, name);
        }
    }
    if (!rule) {
        text_append(name, slot == system->time_slot           ? "time"
                          : slot == system->initializing_slot ? "initializing"
                                                              : "(missing)");
        return text_string(name);
    }
    const Quantity *quantity = rule->quantity;
    bool stands_for_all = column_is_uniform(quantity->slots) && quantity->domain->count > 1;
    bool is_named = rule->element != NONE && !stands_for_all;
    return quantity_name(quantity, is_named ? rule->element + slot - rule->first : NONE, name);
}

Location system_slot_location(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    return rule ? rule->at : (Location){0};
}

int system_lookup_member(const System *system, const Rule *rule, int row, const Node *call) {
    const Node *member = &rule->formula.nodes[call->args[1]];
    if (member->kind != NODE_OPERAND)
        return 0;
    int slot = column_at(rule->operands[member->index], row);
    const Rule *data = system_rule(system, slot);
    double number = data->data[slot - data->first];
    return number > 0 ? (int)number : 0;
}
