// Correlates the rows of a random input as exp(-distance / range), along the innermost loop whose
// table has coordinates. Elements that differ in any other loop are independent.
#include "assemble/lower/lower.h"
#include "assemble/term/evaluate.h"
#include "linalg/cholesky.h"
#include "model/table/places.h"

#include <math.h>
#include <string.h>

enum { MAX_CORRELATED_ROWS = 5000 }; // a factor then takes 100 MB, and some seconds

typedef struct {
    Table *table;
    IntList elements, rows;
    double range;
} Group;

typedef struct {
    Assembler *assembler;
    QuantityBuilder *builder;
    Location at;
    int depth; // of the loop over places
    LIST(Group) groups;
    Map group_index; // by the rows of the other loops
} Grouper;

// NONE if there is no such loop.
static int find_depth(const Domain *domain) {
    Place place;
    place_set(&place, domain, 0);
    int depth = domain->depth;
    while (depth > 0 && places_coordinates(place.levels[depth].table).x == NONE)
        depth--;
    return depth > 0 ? depth : NONE;
}

static Group *group_at(Grouper *grouper, const Place *place, double range) {
    Arena *arena = grouper->assembler->arena;
    int depth = grouper->builder->quantity.domain->depth, key[DOMAIN_MAX_DEPTH] = {0};
    for (int level = 1; level <= depth; level++)
        key[level] = level == grouper->depth ? 0 : place->levels[level].row;
    size_t size = (size_t)(depth + 1) * sizeof *key;
    int index = map_get_bytes(&grouper->group_index, key, size);
    if (index != NONE)
        return &grouper->groups.items[index];
    const int *kept = arena_copy(arena, key, 1, size);
    Group group = {place->levels[grouper->depth].table, .range = range};
    bool is_added =
        kept && map_put_bytes(&grouper->group_index, arena, kept, size, grouper->groups.count) &&
        LIST_PUSH(arena, &grouper->groups, group);
    return is_added ? &grouper->groups.items[grouper->groups.count - 1] : NULL;
}

static bool add_element(Grouper *grouper, Term *term, int element) {
    Assembler *assembler = grouper->assembler;
    Place place;
    place_set(&place, grouper->builder->quantity.domain, element);
    double range;
    if (!evaluate_number(assembler, term, &place, &range))
        return false;
    Group *group = group_at(grouper, &place, range);
    if (!group)
        return false;
    if (!(range >= 0))
        assembler_error(assembler, grouper->at, "'range' is %s, but it must be 0 or more",
                        number_text(range).text);
    else if (range != group->range)
        assembler_error(assembler, grouper->at, "'range' must be the same at every place");
    else if (group->elements.count == MAX_CORRELATED_ROWS)
        assembler_error(assembler, grouper->at, "'range' has a limit of %d places",
                        MAX_CORRELATED_ROWS);
    else
        return LIST_PUSH(assembler->arena, &group->elements, element) &&
               LIST_PUSH(assembler->arena, &group->rows, place.levels[grouper->depth].row);
    return false;
}

static const double *factor_of(const Grouper *grouper, const Group *group) {
    Assembler *assembler = grouper->assembler;
    size_t count = (size_t)group->rows.count;
    Places places;
    double *factor = NEW_ARRAY(assembler->arena, double, count *(count + 1) / 2), *next = factor;
    if (!factor || !places_read(&places, group->table, (Word){"range", grouper->at},
                                assembler->arena, assembler->log))
        return NULL;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++) {
            double distance = places_distance(&places, group->rows.items[i], group->rows.items[j]);
            *next++ = i == j ? 1 : exp(-distance / group->range);
        }
    cholesky_factor(factor, group->rows.count);
    return factor;
}

static bool are_alike(const Group *a, const Group *b) {
    return a->table == b->table && a->range == b->range && a->rows.count == b->rows.count &&
           memcmp(a->rows.items, b->rows.items, (size_t)a->rows.count * sizeof(int)) == 0;
}

static void add_groups(const Grouper *grouper, RandomInput *random) {
    const double *factor = NULL;
    for (int i = 0; i < grouper->groups.count; i++) {
        const Group *group = &grouper->groups.items[i];
        if (group->range == 0)
            continue;
        if (i == 0 || !are_alike(group, group - 1))
            factor = factor_of(grouper, group);
        CorrelatedRows rows = {group->elements.items, group->elements.count, factor};
        if (!factor || !LIST_PUSH(grouper->assembler->arena, &random->groups, rows))
            return;
    }
}

void lower_correlation(Assembler *assembler, QuantityBuilder *builder, RandomInput *random) {
    const Expr *range = builder->quantity.member->random->range;
    Term *term = resolve_own(assembler, builder, range);
    if (!term || element_count(builder) == 0)
        return;
    Grouper grouper = {assembler, builder, range->at,
                       .depth = find_depth(builder->quantity.domain)};
    if (grouper.depth == NONE) {
        if (assembler_error(assembler, range->at, "'range' needs rows that have places"))
            log_help(assembler->log, "give the random input a 'for' over a table with the columns "
                                     "'x' and 'y', or a longitude and a latitude");
        return;
    }
    for (int element = 0; element < element_count(builder); element++)
        if (!add_element(&grouper, term, element))
            return;
    add_groups(&grouper, random);
}
