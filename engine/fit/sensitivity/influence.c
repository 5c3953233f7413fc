#include "fit/sensitivity/influence.h"

enum { WORD_BITS = 64 };

typedef struct {
    Influence *influence;
    const System *system;
    bool has_steady, has_grown;
} Spread;

static uint64_t *set_of(const Influence *influence, uint64_t *sets, int index) {
    return sets + (size_t)index * (size_t)influence->words;
}

static bool has(const uint64_t *set, int input) {
    return set[input / WORD_BITS] >> input % WORD_BITS & 1;
}

static void add(uint64_t *set, int input) {
    set[input / WORD_BITS] |= UINT64_C(1) << input % WORD_BITS;
}

static bool overlap(const uint64_t *a, const uint64_t *b, int words) {
    for (int w = 0; w < words; w++)
        if (a[w] & (b ? b[w] : UINT64_MAX))
            return true;
    return false;
}

static void pass_on(Spread *spread, int from, int to) {
    if (from == NONE || to == NONE)
        return;
    const Influence *influence = spread->influence;
    uint64_t *source = set_of(influence, influence->sets, from);
    uint64_t *target = set_of(influence, influence->sets, to);
    for (int w = 0; w < influence->words; w++) {
        spread->has_grown |= (source[w] & ~target[w]) != 0;
        target[w] |= source[w];
    }
}

// A stock acts on a transfer that does not read it if it can run empty, or through a total that a
// steady start conserves.
static void transfer(Spread *spread, int amount, int stock) {
    pass_on(spread, amount, stock);
    if (stock != NONE && stock < spread->system->stock_count &&
        (spread->has_steady || spread->system->negative[stock] == NEGATIVE_PREVENT))
        pass_on(spread, stock, amount);
}

static void follow_rule(Spread *spread, const Rule *rule) {
    for (int row = 0; row < rule->count; row++) {
        for (int j = 0; j < rule_operand_count(rule); j++)
            for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
                pass_on(spread, column_at(rule->operands[j], k), rule->first + row);
        transfer(spread, rule->first + row, column_at(rule->from, row));
        transfer(spread, rule->first + row, column_at(rule->to, row));
    }
}

static void follow_firing(Spread *spread, const Event *event, int row, int target) {
    pass_on(spread, column_at(event->when, row), target);
    pass_on(spread, column_at(event->every, row), target);
    pass_on(spread, column_at(event->until, row), target);
    for (int k = 0; k < event->at.count; k++)
        pass_on(spread, column_at(event->at.items[k], row), target);
}

static void follow_event(Spread *spread, const Event *event) {
    for (int row = 0; row < event_row_count(event); row++)
        for (int k = 0; k < event->actions.count; k++) {
            const Action *action = &event->actions.items[k];
            int ends[] = {column_at(action->from, row), column_at(action->to, row)};
            for (int end = 0; end < 2; end++) {
                pass_on(spread, column_at(action->value, row), ends[end]);
                follow_firing(spread, event, row, ends[end]);
                if (ends[0] != NONE && spread->system->negative[ends[end]] == NEGATIVE_PREVENT)
                    pass_on(spread, ends[end], ends[!end]);
            }
        }
}

static void spread_inputs(Influence *influence, const System *system, bool has_steady) {
    for (int i = 0; i < system->inputs.count; i++)
        add(set_of(influence, influence->sets, system->inputs.items[i].slot), i);
    for (Spread spread = {influence, system, has_steady, true}; spread.has_grown;) {
        spread.has_grown = false;
        for (int i = 0; i < system->rules.count; i++)
            follow_rule(&spread, &system->rules.items[i]);
        for (int i = 0; i < system->events.count; i++)
            follow_event(&spread, &system->events.items[i]);
    }
}

// Also notes for each input those that it meets in some column.
static void list_inputs(Influence *influence, const System *system, uint64_t *met, Arena *arena) {
    int *offsets = NEW_ARRAY(arena, int, system->columns.count + 1);
    IntList items = {0};
    for (int c = 0; offsets && c < system->columns.count; c++) {
        Instance column = system->columns.items[c];
        const uint64_t *set =
            set_of(influence, influence->sets, column_at(column.quantity->slots, column.element));
        for (int i = 0; i < system->inputs.count; i++)
            if (has(set, i) && LIST_PUSH(arena, &items, i))
                for (int w = 0; w < influence->words; w++)
                    set_of(influence, met, i)[w] |= set[w];
        offsets[c + 1] = items.count;
    }
    influence->inputs = (RowLists){offsets, items.items};
}

bool influence_find(Influence *influence, const System *system, bool has_steady, Arena *arena) {
    int count = system->inputs.count, words = count / WORD_BITS + 1;
    *influence = (Influence){words, NEW_ARRAY(arena, uint64_t, (size_t)system->slot_count * words),
                             .directions = NEW_ARRAY(arena, int, count),
                             .members = NEW_ARRAY(arena, uint64_t, count * words)};
    uint64_t *met = NEW_ARRAY(arena, uint64_t, count * words);
    if (arena->failed)
        return false;
    spread_inputs(influence, system, has_steady);
    list_inputs(influence, system, met, arena);
    for (int i = 0; i < count; i++) {
        int direction = 0;
        while (overlap(set_of(influence, met, i), set_of(influence, influence->members, direction),
                       words))
            direction++;
        add(set_of(influence, influence->members, direction), i);
        influence->directions[i] = direction;
        influence->direction_count += direction == influence->direction_count;
    }
    return !arena->failed;
}

bool influence_reaches(const Influence *influence, int direction, Column column, int rows) {
    const uint64_t *members =
        direction == NONE ? NULL : set_of(influence, influence->members, direction);
    for (int row = 0; row < rows && !column_is_none(column); row++)
        if (overlap(set_of(influence, influence->sets, column_at(column, row)), members,
                    influence->words))
            return true;
    return false;
}
