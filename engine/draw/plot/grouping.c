#include "draw/plot/grouping.h"

#include <string.h>

int partition_add(Partition *partition, const char *name, Arena *arena) {
    int group = partition->count > MAX_PANELS ? MAX_PANELS : map_get(&partition->index, name);
    if (group != NONE)
        return group;
    const char *copy = arena_strdup(arena, name);
    if (!copy || !map_put(&partition->index, arena, copy, partition->count))
        return 0;
    partition->names[partition->count] = copy;
    return partition->count++;
}

static void split_at_part(Instance column, Text names[BY_COUNT]) {
    const Quantity *part = column.quantity->part;
    while (part->part)
        part = part->part;
    quantity_name(part, domain_ancestor(column.quantity->domain, column.element, part->domain),
                  &names[BY_REGION]);
    if (!names[BY_NAME].failed)
        text_append(&names[BY_KIND], text_string(&names[BY_NAME]) + names[BY_REGION].length + 1);
}

static void split_at_index(Instance column, Text names[BY_COUNT]) {
    const Domain *domain = column.quantity->domain, *outer = domain;
    const char *own = column.quantity->member->name.text;
    text_append(&names[BY_KIND], own);
    if (domain->depth == 0 || names[BY_NAME].failed)
        return;
    while (outer->depth > 1)
        outer = outer->parent;
    char buffer[NUMBER_TEXT_SIZE];
    const char *row =
        domain_row_name(outer, domain_ancestor(domain, column.element, outer), buffer);
    text_append(&names[BY_REGION], row);
    text_append(&names[BY_KIND],
                text_string(&names[BY_NAME]) + strlen(own) + strlen(row) + strlen("[]"));
}

static void divide(Grouping *grouping, const System *system, Arena *arena) {
    Text names[BY_COUNT] = {0};
    for (int i = 0; i < system->columns.count && !arena->failed; i++) {
        Instance column = system->columns.items[i];
        quantity_name(column.quantity, column.element, &names[BY_NAME]);
        quantity_name(column.quantity, NONE, &names[BY_PATTERN]);
        (column.quantity->part ? split_at_part : split_at_index)(column, names);
        for (int by = 0; by < BY_COUNT; by++) {
            Partition *partition = &grouping->partitions[by];
            partition->groups[i] = partition_add(partition, text_string(&names[by]), arena);
            arena->failed |= names[by].failed;
            text_truncate(&names[by], 0);
        }
    }
    for (int by = 0; by < BY_COUNT; by++)
        text_free(&names[by]);
}

bool grouping_choose(Grouping *grouping, const System *system, Arena *arena) {
    // The first that fits is taken. Regions come first only if they have kinds in common.
    static const struct {
        Criterion panels, lines;
        bool needs_repeats;
    } CHOICES[] = {
        {BY_REGION, BY_KIND, true},   {BY_NOTHING, BY_NAME, false}, {BY_KIND, BY_REGION, true},
        {BY_NAME, BY_NOTHING, false}, {BY_KIND, BY_NOTHING, false}, {BY_PATTERN, BY_NOTHING, false},
    };
    *grouping = (Grouping){.panels = BY_NOTHING, .lines = BY_NOTHING};
    const Partition *by = grouping->partitions;
    int count = system->columns.count;
    for (int i = 0; i < BY_COUNT; i++)
        grouping->partitions[i].groups = NEW_ARRAY(arena, int, count);
    divide(grouping, system, arena);
    bool repeats = count > by[BY_KIND].count && count > by[BY_REGION].count;
    for (int i = 0; i < COUNT_OF(CHOICES); i++)
        if (by[CHOICES[i].panels].count <= MAX_PANELS &&
            by[CHOICES[i].lines].count <= COLOUR_COUNT && (repeats || !CHOICES[i].needs_repeats)) {
            grouping->panels = CHOICES[i].panels;
            grouping->lines = CHOICES[i].lines;
            break;
        }
    return !arena->failed;
}
