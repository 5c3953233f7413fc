// Finds the values that the state does not act back on.
//
// A clock is a stock whose flows read only time and constants, such as an age. Whatever reads only
// clocks is as predictable as time itself, and the solver may stride over it just as easily.
#include "kernel/compiler.h"

#include <string.h>

static void spread(const System *system, unsigned char *flags) {
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (!rule_defines(rule, MEMBER_STOCK))
            memset(flags + rule->first, rule->varies & VARIES_STATE && rule_reads(rule, flags),
                   (size_t)rule->count);
    }
}

static void mark_ends(Column stocks, int count, unsigned char *flags) {
    for (int row = 0; row < count && !column_is_none(stocks); row++)
        flags[column_at(stocks, row)] = true;
}

const unsigned char *compiler_find_feedback(const System *system, Arena *arena) {
    unsigned char *flags = NEW_ARRAY(arena, unsigned char, system->slot_count);
    if (!flags)
        return NULL;
    memset(flags, true, (size_t)system->stock_count);
    spread(system, flags);
    memset(flags, false, (size_t)system->stock_count);
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (rule_defines(rule, MEMBER_FLOW) && flags[rule->first]) {
            mark_ends(rule->from, rule->count, flags);
            mark_ends(rule->to, rule->count, flags);
        }
    }
    spread(system, flags);
    return flags;
}
