#include "report/balances.h"

static bool same_instance(Instance a, Instance b) {
    return a.quantity == b.quantity && a.element == b.element;
}

void balances_add(Balances *balances, int stock, Instance cause, double amount) {
    if (stock == NONE)
        return;
    Balance *balance = &balances->of_stock[stock];
    if (balances->is_counting)
        balance->count++;
    else if (balance->count && same_instance(balance->items[balance->count - 1].cause, cause))
        balance->items[balance->count - 1].amount += amount;
    else
        balance->items[balance->count++] = (BalanceTerm){cause, amount};
}

static void add_flow(Balances *balances, const System *system, Instance flow,
                     const double *amounts) {
    int slot = column_at(flow.quantity->slots, flow.element);
    const Rule *rule = &system->rules.items[system->owners[slot]];
    double amount = amounts ? amounts[slot] : 1;
    balances_add(balances, column_at(rule->from, slot - rule->first), flow, -amount);
    balances_add(balances, column_at(rule->to, slot - rule->first), flow, amount);
}

void balances_add_flows(Balances *balances, const System *system, const double *amounts) {
    for (int i = 0; i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        int count = quantity->kind == MEMBER_FLOW ? quantity->domain->count : 0;
        for (int element = 0; element < count; element++)
            add_flow(balances, system, (Instance){quantity, element}, amounts);
    }
}

// Gives each balance as much room as was counted for it, and empties it.
static bool make_room(Balance *of_stock, int stock_count, Arena *arena) {
    size_t total = 0;
    for (int i = 0; i < stock_count; i++)
        total += (size_t)of_stock[i].count;
    BalanceTerm *room = NEW_ARRAY(arena, BalanceTerm, total);
    for (int i = 0; room && i < stock_count; i++) {
        of_stock[i].items = room;
        room += of_stock[i].count;
        of_stock[i].count = 0;
    }
    return room;
}

bool balances_build(Balances *balances, const System *system, BalanceSource *add_terms,
                    const void *context, Arena *arena) {
    *balances = (Balances){NEW_ARRAY(arena, Balance, system->stock_count), .is_counting = true};
    if (!balances->of_stock)
        return false;
    add_terms(balances, context);
    if (!make_room(balances->of_stock, system->stock_count, arena))
        return false;
    balances->is_counting = false;
    add_terms(balances, context);
    return true;
}
