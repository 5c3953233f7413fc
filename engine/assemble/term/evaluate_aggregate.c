// Aggregates that are needed during assembly, such as a mean in a filter.
#include "assemble/term/evaluate.h"

#include <string.h>

size_t evaluate_key(const Term *aggregate, const Place *place, AggregateKey *key) {
    int depths = aggregate->outer->domain.depth + 1;
    size_t size = (size_t)depths * sizeof key->levels[0];
    memset(key, 0, size);
    for (int depth = 0; depth < depths; depth++) {
        if (aggregate->elements_used & (1U << depth))
            key->levels[depth].element = place->levels[depth].element;
        if (aggregate->rows_used & (1U << depth)) {
            key->levels[depth].table = place->levels[depth].table;
            key->levels[depth].row = place->levels[depth].row;
        }
    }
    return size;
}

void evaluate_report_empty(Assembler *assembler, const Term *aggregate) {
    const char *name = rule_aggregate_name(aggregate->aggregate);
    if (assembler_error(assembler, aggregate->at, "this %s can have no rows, and then has no value",
                        name))
        log_help(assembler->log, "guard it with if(sum(1 for ...) > 0, %s(...), 0)", name);
}

typedef struct {
    double value;
    int count;
} Accumulator;

static bool add_member(Assembler *assembler, Term *aggregate, const Place *place,
                       Accumulator *total) {
    double member;
    if (!evaluate_number(assembler, aggregate->args[0], place, &member))
        return false;
    Op op = aggregate->aggregate == RULE_MIN   ? OP_MIN
            : aggregate->aggregate == RULE_MAX ? OP_MAX
                                               : OP_ADD;
    total->value = total->count++ ? op_apply(op, total->value, member, 0) : member;
    return true;
}

// Runs the aggregate's loops from this depth inwards.
static bool run_loops(Assembler *assembler, Term *aggregate, int depth, Place *place,
                      Accumulator *total) {
    Range *range = aggregate->range;
    if (depth > range->domain.depth)
        return add_member(assembler, aggregate, place, total);
    while (range->domain.depth > depth)
        range = range->parent;
    Cursor cursor = cursor_open(assembler, range, place);
    while (cursor_next(assembler, &cursor))
        if (!run_loops(assembler, aggregate, depth + 1, place, total))
            return false;
    return !cursor.failed;
}

static bool combine(Assembler *assembler, Term *aggregate, Place place, double *number) {
    Accumulator total = {0};
    if (!run_loops(assembler, aggregate, aggregate->outer->domain.depth + 1, &place, &total))
        return false;
    if (total.count == 0 && aggregate->aggregate != RULE_SUM) {
        evaluate_report_empty(assembler, aggregate);
        return false;
    }
    *number = aggregate->aggregate == RULE_MEAN ? total.value / total.count : total.value;
    return true;
}

bool evaluate_aggregate(Assembler *assembler, Term *aggregate, const Place *place, double *number) {
    AggregateKey key;
    size_t size = evaluate_key(aggregate, place, &key);
    int known = map_get_bytes(&aggregate->memo, &key, size);
    if (known != NONE) {
        *number = aggregate->memo_values.items[known];
        return true;
    }
    if (!combine(assembler, aggregate, *place, number))
        return false;
    Arena *arena = assembler->arena;
    const void *kept = arena_copy(arena, &key, 1, size);
    return kept && LIST_PUSH(arena, &aggregate->memo_values, *number) &&
           map_put_bytes(&aggregate->memo, arena, kept, size, aggregate->memo_values.count - 1);
}
