// An aggregate becomes a rule of its own, with one row for each distinct value that it can have.
#include "assemble/lower/lower.h"
#include "assemble/term/evaluate.h"

// The elements of the outer range that stand for all those with the same key.
typedef struct {
    bool *is_first;
    int *group; // for each element, the number of its group
    int count;
} Groups;

static int find_group(const Term *aggregate, int element, int next, Map *seen, Arena *arena) {
    Place place;
    AggregateKey key;
    place_set(&place, &aggregate->outer->domain, element);
    size_t size = evaluate_key(aggregate, &place, &key);
    int group = map_get_bytes(seen, &key, size);
    const void *kept = group == NONE ? arena_copy(arena, &key, 1, size) : NULL;
    if (kept)
        map_put_bytes(seen, arena, kept, size, next);
    return group == NONE ? next : group;
}

static bool form_groups(Assembler *assembler, const Term *aggregate, Groups *groups) {
    int elements = aggregate->outer->domain.count;
    groups->is_first = NEW_ARRAY(assembler->arena, bool, elements);
    groups->group = NEW_ARRAY(assembler->arena, int, elements);
    Arena scratch = {0};
    Map seen = {0};
    for (int element = 0; element < elements && !assembler->arena->failed; element++) {
        int group =
            elements == 1 ? 0 : find_group(aggregate, element, groups->count, &seen, &scratch);
        groups->group[element] = group;
        groups->is_first[element] = group == groups->count;
        groups->count += group == groups->count;
        assembler->arena->failed |= scratch.failed;
    }
    arena_free(&scratch);
    return !assembler->arena->failed;
}

static bool build_loops(Assembler *assembler, const Term *aggregate, const Groups *groups) {
    Range *outermost = aggregate->range;
    while (outermost->parent != aggregate->outer)
        outermost = outermost->parent;
    outermost->only = groups->is_first;
    return range_build(assembler, aggregate->range);
}

// Each group's members follow those of the one before, since no other element has any.
static const int *find_offsets(Span span, const Term *aggregate, const Groups *groups) {
    const Domain *outer = &aggregate->outer->domain;
    int *offsets = NEW_ARRAY(span.assembler->arena, int, groups->count + 1);
    for (int element = 0; offsets && element < outer->count; element++) {
        if (!groups->is_first[element])
            continue;
        int group = groups->group[element];
        offsets[group + 1] = domain_first_under(&aggregate->range->domain, outer, element + 1);
        if (offsets[group + 1] > offsets[group] || aggregate->aggregate == RULE_SUM)
            continue;
        Place place;
        place_set(&place, outer, element);
        if (!lower_is_unreachable(span, &place)) {
            evaluate_report_empty(span.assembler, aggregate);
            return NULL;
        }
    }
    return offsets;
}

static Column lower_members(Span span, Term *aggregate) {
    span.range = aggregate->range;
    span.first = 0;
    span.count = aggregate->range->domain.count;
    return span.count ? lower_column(span, aggregate->args[0])
                      : column_same(span.assembler->system->missing_slot);
}

// The aggregate's slot for each element of its outer range.
static Column lower_results(Span span, Term *aggregate) {
    Assembler *assembler = span.assembler;
    Groups groups = {0};
    if (!form_groups(assembler, aggregate, &groups) || !build_loops(assembler, aggregate, &groups))
        return column_same(NONE);
    Column members = lower_members(span, aggregate);
    Rule rule = unnamed_rule(span, aggregate->aggregate, aggregate->at);
    rule.count = groups.count;
    rule.offsets = find_offsets(span, aggregate, &groups);
    rule.operands = arena_copy(assembler->arena, &members, 1, sizeof members);
    Column slots = rule.offsets && !column_is_none(members) ? lower_add_rule(assembler, rule)
                                                            : column_same(NONE);
    if (column_is_none(slots))
        return slots;
    for (int element = 0; element < aggregate->outer->domain.count; element++)
        groups.group[element] += slots.first;
    return column_pack(groups.group, aggregate->outer->domain.count, assembler->arena);
}

Column lower_aggregate(Span span, Term *aggregate) {
    if (aggregate->progress == PENDING)
        aggregate->results = lower_results(span, aggregate);
    aggregate->progress = READY;
    if (span.range == aggregate->outer || column_is_uniform(aggregate->results))
        return column_from(aggregate->results, span.first);
    int *slots = assembler_scratch(span.assembler, span.count);
    for (int row = 0; slots && row < span.count; row++) {
        int outer =
            domain_ancestor(&span.range->domain, span.first + row, &aggregate->outer->domain);
        slots[row] = column_at(aggregate->results, outer);
    }
    return slots ? column_pack(slots, span.count, span.assembler->arena) : column_same(NONE);
}
