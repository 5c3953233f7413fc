#include "report/balances.h"

void balances_add(Balances *balances, int stock, Instance cause, double amount) {
    if (stock == NONE)
        return;
    Balance *balance = &balances->of_stock[stock];
    BalanceTerm *last = balance->last, term = {cause, amount, NULL};
    if (last && last->cause.quantity == cause.quantity && last->cause.element == cause.element) {
        last->amount += amount;
    } else if ((balance->last = arena_copy(balances->arena, &term, 1, sizeof term))) {
        *(last ? &last->next : &balance->first) = balance->last;
    }
}

static void add_flow(Balances *balances, const System *system, Instance flow,
                     const double *amounts) {
    int slot = column_at(flow.quantity->slots, flow.element);
    const Rule *rule = system_rule(system, slot);
    double amount = amounts ? amounts[slot] : 1;
    if (amounts && flow.quantity->whole)
        flow.quantity = flow.quantity->whole;
    balances_add(balances, column_at(rule->from, slot - rule->first), flow, -amount);
    balances_add(balances, column_at(rule->to, slot - rule->first), flow, amount);
}

bool balances_of_flows(Balances *balances, const System *system, const double *amounts,
                       Arena *arena) {
    *balances = (Balances){NEW_ARRAY(arena, Balance, system->stock_count), arena};
    for (int i = 0; !arena->failed && i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        int count = quantity->kind == MEMBER_FLOW ? quantity->domain->count : 0;
        for (int element = 0; element < count; element++)
            add_flow(balances, system, (Instance){quantity, element}, amounts);
    }
    return !arena->failed;
}
