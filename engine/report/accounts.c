#include "report/accounts.h"

#include <math.h>
#include <stdlib.h>

// Compensated summation (Neumaier 1974, ZAMM 54:39), so that adding up a million stocks makes no
// imbalance of its own.
typedef struct {
    double rounded, lost;
} Sum;

typedef struct {
    const char *name;
    Sum start, sources, sinks, end;
} UnitSums;

typedef struct {
    int event; // its place in the system
    EventEntry entry;
} EventChange;

typedef struct {
    const System *system;
    const Ledger *ledger;
    Arena *arena;
    double *totals;       // for each slot
    EventChange *changes; // by event and element
    int *unit_of;         // for each stock
    LIST(UnitSums) units;
} AccountsBuilder;

static void sum_add(Sum *sum, double term) {
    double rounded = sum->rounded + term;
    sum->lost += fabs(sum->rounded) >= fabs(term) ? (sum->rounded - rounded) + term
                                                  : (term - rounded) + sum->rounded;
    sum->rounded = rounded;
}

static double sum_value(Sum sum) {
    return isfinite(sum.rounded) ? sum.rounded + sum.lost : sum.rounded;
}

// ---- By stock

static bool index_totals(AccountsBuilder *builder) {
    builder->totals = NEW_ARRAY(builder->arena, double, builder->system->slot_count);
    for (int i = 0; builder->totals && i < builder->system->flow_count; i++)
        builder->totals[builder->ledger->flows[i]] = builder->ledger->totals[i];
    return builder->totals;
}

static int compare_changes(const void *first, const void *second) {
    const EventChange *a = first, *b = second;
    return a->event != b->event ? a->event - b->event
                                : a->entry.event.element - b->entry.event.element;
}

static bool sort_changes(AccountsBuilder *builder) {
    const size_t key_size = sizeof(const Quantity *);
    const Ledger *ledger = builder->ledger;
    Map places = {0};
    for (int i = 0; i < builder->system->events.count; i++)
        map_put_bytes(&places, builder->arena, &builder->system->events.items[i].quantity, key_size,
                      i);
    if (!(builder->changes = NEW_ARRAY(builder->arena, EventChange, ledger->entry_count)))
        return false;
    for (int i = 0; i < ledger->entry_count; i++) {
        EventEntry entry = ledger->entries[i];
        builder->changes[i] =
            (EventChange){map_get_bytes(&places, &entry.event.quantity, key_size), entry};
    }
    qsort(builder->changes, (size_t)ledger->entry_count, sizeof(EventChange), compare_changes);
    return !builder->arena->failed;
}

double accounts_imbalance(const Accounts *accounts, int stock) {
    Sum left = {accounts->ledger.end[stock], 0};
    sum_add(&left, -accounts->ledger.start[stock]);
    for (const BalanceTerm *term = accounts->balances.of_stock[stock].first; term;
         term = term->next)
        sum_add(&left, -term->amount);
    return sum_value(left);
}

// ---- By unit

static bool find_units(AccountsBuilder *builder) {
    const System *system = builder->system;
    Map index = {0};
    if (!(builder->unit_of = NEW_ARRAY(builder->arena, int, system->stock_count)))
        return false;
    for (int stock = 0; stock < system->stock_count; stock++) {
        const char *name = system->units[stock] ? system->units[stock]
                           : system_rule(system, stock)->quantity->is_implicit ? "(smoothed)"
                                                                               : "";
        if (map_get(&index, name) == NONE &&
            !(map_put(&index, builder->arena, name, builder->units.count) &&
              LIST_PUSH(builder->arena, &builder->units, (UnitSums){.name = name})))
            return false;
        builder->unit_of[stock] = map_get(&index, name);
    }
    return true;
}

// NULL for NONE, the world outside the model.
static UnitSums *unit_of(const AccountsBuilder *builder, int stock) {
    return stock == NONE ? NULL : &builder->units.items[builder->unit_of[stock]];
}

static void add_flow(AccountsBuilder *builder, int slot) {
    const Rule *rule = system_rule(builder->system, slot);
    UnitSums *from = unit_of(builder, column_at(rule->from, slot - rule->first));
    UnitSums *to = unit_of(builder, column_at(rule->to, slot - rule->first));
    if (from && from != to)
        sum_add(&from->sinks, builder->totals[slot]);
    if (to && to != from)
        sum_add(&to->sources, builder->totals[slot]);
}

static void add_change(UnitSums *unit, double change) {
    sum_add(change < 0 ? &unit->sinks : &unit->sources, fabs(change));
}

static bool moves_between_units(const AccountsBuilder *builder, const EventChange *changes,
                                int count) {
    const UnitSums *first = NULL;
    for (int i = 0; i < count; i++) {
        const UnitSums *unit =
            changes[i].entry.moved != 0 ? unit_of(builder, changes[i].entry.stock) : NULL;
        if (first && unit && unit != first)
            return true;
        first = first ? first : unit;
    }
    return false;
}

// The changes are all those of one element of an event.
static void add_event(AccountsBuilder *builder, const EventChange *changes, int count) {
    bool crosses = moves_between_units(builder, changes, count);
    for (int i = 0; i < count; i++) {
        UnitSums *unit = unit_of(builder, changes[i].entry.stock);
        add_change(unit, changes[i].entry.set);
        add_change(unit, crosses ? changes[i].entry.moved : 0);
    }
}

static void add_up_units(AccountsBuilder *builder) {
    const Ledger *ledger = builder->ledger;
    for (int stock = 0; stock < builder->system->stock_count; stock++) {
        sum_add(&unit_of(builder, stock)->start, ledger->start[stock]);
        sum_add(&unit_of(builder, stock)->end, ledger->end[stock]);
    }
    for (int i = 0; i < builder->system->flow_count; i++)
        add_flow(builder, ledger->flows[i]);
    for (int first = 0, end = 0; first < ledger->entry_count; first = end) {
        while (end < ledger->entry_count &&
               !compare_changes(builder->changes + first, builder->changes + end))
            end++;
        add_event(builder, builder->changes + first, end - first);
    }
}

static UnitAccount close_account(UnitSums sums) {
    UnitAccount account = {sums.name, .start = sum_value(sums.start),
                           .sources = sum_value(sums.sources), .sinks = sum_value(sums.sinks),
                           .end = sum_value(sums.end)};
    account.imbalance = (account.end - account.start) - (account.sources - account.sinks);
    return account;
}

static void list_conserved(Accounts *accounts, Arena *arena) {
    const double *ends = accounts->ledger.conserved;
    for (int i = 0; i < accounts->system->totals.count; i++) {
        const Quantity *total = accounts->system->totals.items[i].quantity;
        for (int element = 0; element < total->domain->count; element++, ends += 2)
            (void)LIST_PUSH(arena, &accounts->conserved,
                            ((ConservedAccount){{total, element}, ends[0], ends[1]}));
    }
}

bool accounts_build(Accounts *accounts, const System *system, Ledger ledger, Arena *arena) {
    *accounts = (Accounts){.system = system, .ledger = ledger};
    AccountsBuilder builder = {.system = system, .ledger = &ledger, .arena = arena};
    if (!index_totals(&builder) || !sort_changes(&builder) || !find_units(&builder) ||
        !balances_of_flows(&accounts->balances, system, builder.totals, arena) ||
        !(accounts->units = NEW_ARRAY(arena, UnitAccount, builder.units.count)))
        return false;
    for (int i = 0; i < ledger.entry_count; i++) {
        EventEntry entry = builder.changes[i].entry;
        balances_add(&accounts->balances, entry.stock, entry.event, entry.moved + entry.set);
    }
    add_up_units(&builder);
    list_conserved(accounts, arena);
    for (; accounts->unit_count < builder.units.count; accounts->unit_count++)
        accounts->units[accounts->unit_count] =
            close_account(builder.units.items[accounts->unit_count]);
    return !arena->failed;
}

void accounts_append_remarks(Instance cause, Text *text) {
    const Domain *own = cause.quantity->domain;
    for (const Domain *loop = own; loop->parent && cause.element != NONE; loop = loop->parent) {
        int element = domain_ancestor(own, cause.element, loop);
        table_append_ends(loop->tables[column_at(loop->parents, element)],
                          column_at(loop->rows, element), text);
    }
    text_append(text, cause.quantity->kind == MEMBER_EVENT ? " (event)" : "");
}
