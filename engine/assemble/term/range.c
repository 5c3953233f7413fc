#include "assemble/term/range.h"

#include "assemble/term/evaluate.h"

void place_set(Place *place, const Domain *domain, int element) {
    for (; domain->parent; domain = domain->parent) {
        int parent = column_at(domain->parents, element);
        place->levels[domain->depth].element = element;
        place->levels[domain->depth].row = column_at(domain->rows, element);
        place->levels[domain->depth].table = domain->tables[parent];
        element = parent;
    }
    place->levels[0].element = 0;
}

Range *range_new(Assembler *assembler, NameContext context, Location at) {
    Range *parent = context.range;
    if (parent->domain.depth + 1 == DOMAIN_MAX_DEPTH) {
        assembler_error(assembler, at, "loops are nested more than %d deep, which is the limit",
                        DOMAIN_MAX_DEPTH - 1);
        return NULL;
    }
    Range *range = NEW(assembler->arena, Range);
    if (range)
        *range = (Range){.domain = {.parent = &parent->domain, .depth = parent->domain.depth + 1},
                         .parent = parent,
                         .scope = context.scope,
                         .call = context.call,
                         .at = at};
    return range;
}

Range *range_nest(Assembler *assembler, NameContext context, Loops loops) {
    for (int i = 0; i < loops.count; i++) {
        const Loop *loop = &loops.items[i];
        context.range = range_new(assembler, context, loop->variable.at);
        if (!context.range)
            return NULL;
        context.range->loop = loop;
        context.range->domain.variable = loop->variable.text;
    }
    return context.range;
}

bool range_resolve(Assembler *assembler, Range *range) {
    if (range->resolution != PENDING || !range->loop)
        return range->resolution != FAILED;
    const Loop *loop = range->loop;
    NameContext outside = {range->scope, range->parent, .call = range->call};
    NameContext inside = {range->scope, range, .call = range->call};
    range->table =
        term_reference(assembler, resolve_member(assembler, &loop->table, outside, MEMBER_TABLE));
    range->filter = loop->filter ? resolve_expr(assembler, loop->filter, inside) : NULL;
    range->resolution = range->table && (range->filter || !loop->filter) ? READY : FAILED;
    return range->resolution == READY;
}

static void open_table(Assembler *assembler, Cursor *cursor) {
    const Reference *reference = cursor->range->table->reference;
    int element = locate_element(assembler, reference, reference->selectors.count, cursor->place);
    cursor->table =
        element == NONE ? NULL : tables_instance(assembler, reference->builder, element);
    if (!cursor->table)
        return;
    cursor->rows = column_run(0);
    cursor->count = table_row_count(cursor->table);
    if (cursor->range->filter && cursor->count > 0)
        cursor_narrow(assembler, cursor);
}

static void open_mirror(Assembler *assembler, Cursor *cursor) {
    const Range *range = cursor->range;
    Range *mirrored = range->mirrored->selectors.items[range->star].range;
    int parent = locate_element(assembler, range->mirrored, range->star, cursor->place);
    if (parent == NONE || !range_build(assembler, mirrored))
        return;
    const Domain *domain = &mirrored->domain;
    cursor->table = domain->tables[parent];
    cursor->rows = column_from(domain->rows, domain->children[parent]);
    cursor->count = domain->children[parent + 1] - domain->children[parent];
}

Cursor cursor_open(Assembler *assembler, Range *range, Place *place) {
    Cursor cursor = {.range = range, .place = place};
    if (range->mirrored)
        open_mirror(assembler, &cursor);
    else if (range_resolve(assembler, range))
        open_table(assembler, &cursor);
    cursor.failed = !cursor.table;
    return cursor;
}

static bool count_rejection(Assembler *assembler, const Range *range) {
    if (assembler->rejections++ < MAX_REJECTIONS)
        return true;
    if (!assembler->is_over_limit) {
        log_error(assembler->log, range->at,
                  "filters turn down more than %d rows, which is the limit", MAX_REJECTIONS);
        log_help(assembler->log, "a filter of the form 'column == something' needs no search, nor "
                                 "does a table with 'within'");
    }
    assembler->is_over_limit = true;
    return false;
}

static bool lacks_required(const Loop *loop, const Table *table, int row) {
    for (int i = 0; loop && i < loop->required.count; i++) {
        int column = table_match_column(table, loop->required.items[i]);
        if (column != NONE && table_cell_is_missing(table, row, column))
            return true;
    }
    return false;
}

bool cursor_next(Assembler *assembler, Cursor *cursor) {
    int depth = cursor->range->domain.depth;
    while (!cursor->failed && cursor->next < cursor->count) {
        cursor->place->levels[depth].element = NONE;
        cursor->place->levels[depth].row = column_at(cursor->rows, cursor->next++);
        cursor->place->levels[depth].table = cursor->table;
        if (lacks_required(cursor->range->loop, cursor->table, cursor->place->levels[depth].row))
            continue;
        bool passes = true;
        if (cursor->range->filter)
            cursor->failed =
                !evaluate_truth(assembler, cursor->range->filter, cursor->place, &passes);
        if (passes && !cursor->failed)
            return true;
        cursor->failed = cursor->failed || !count_rejection(assembler, cursor->range);
    }
    return false;
}

typedef struct {
    Arena arena;
    IntList parents, rows;
} Elements;

static bool check_count(Assembler *assembler, const Range *range, int count) {
    if (count <= MAX_ELEMENTS)
        return true;
    assembler_error(assembler, range->at,
                    "this loop makes more than %d instances, which is the limit", MAX_ELEMENTS);
    assembler->is_over_limit = true;
    return false;
}

static bool add_children(Assembler *assembler, Cursor *cursor, int parent, Elements *elements) {
    while (cursor_next(assembler, cursor)) {
        if (!check_count(assembler, cursor->range, elements->rows.count + 1))
            return false;
        int row = cursor->place->levels[cursor->range->domain.depth].row;
        if (!LIST_PUSH(&elements->arena, &elements->parents, parent) ||
            !LIST_PUSH(&elements->arena, &elements->rows, row))
            return false;
    }
    return !cursor->failed;
}

static bool list_elements(Assembler *assembler, Range *range, Elements *elements) {
    const Domain *outer = range->domain.parent;
    int *children = NEW_ARRAY(assembler->arena, int, outer->count + 1);
    Table **tables = NEW_ARRAY(assembler->arena, Table *, outer->count);
    if (!children || !tables)
        return false;
    for (int parent = 0; parent < outer->count; parent++) {
        if (!range->only || range->only[parent]) {
            Place place;
            place_set(&place, outer, parent);
            Cursor cursor = cursor_open(assembler, range, &place);
            tables[parent] = cursor.table;
            if (!add_children(assembler, &cursor, parent, elements))
                return false;
        }
        children[parent + 1] = elements->rows.count;
    }
    range->domain.children = children;
    range->domain.tables = tables;
    return true;
}

// A loop with no filter and one parent needs no list of its rows.
static bool take_whole_table(Assembler *assembler, Range *range) {
    Place place;
    place_set(&place, range->domain.parent, 0);
    Cursor cursor = cursor_open(assembler, range, &place);
    if (cursor.failed || !check_count(assembler, range, cursor.count))
        return false;
    range->domain.children = arena_copy(assembler->arena, (int[]){0, cursor.count}, 2, sizeof(int));
    range->domain.tables = arena_copy(assembler->arena, &cursor.table, 1, sizeof(Table *));
    range->domain.parents = column_same(0);
    range->domain.rows = cursor.rows;
    range->domain.count = assembler->arena->failed ? 0 : cursor.count;
    return !assembler->arena->failed;
}

static bool fill_domain(Assembler *assembler, Range *range) {
    bool has_gaps = range->loop && range->loop->required.count > 0;
    if (!range->filter && !range->only && !has_gaps && range->domain.parent->count == 1)
        return take_whole_table(assembler, range);
    Elements elements = {0};
    bool is_listed = list_elements(assembler, range, &elements);
    if (is_listed) {
        int count = elements.rows.count;
        range->domain.parents = column_pack(elements.parents.items, count, assembler->arena);
        range->domain.rows = column_pack(elements.rows.items, count, assembler->arena);
        range->domain.count = assembler->arena->failed ? 0 : count;
    }
    assembler->arena->failed |= elements.arena.failed;
    arena_free(&elements.arena);
    return is_listed && !assembler->arena->failed;
}

bool range_build(Assembler *assembler, Range *range) {
    if (range->progress == UNDER_WAY)
        assembler_error(assembler, range->at, "the rows of this loop depend on the loop itself");
    if (range->progress != PENDING || !assembler_enter(assembler, range->at))
        return range->progress == READY;
    int quiet = assembler->quiet;
    assembler->quiet = 0; // the outcome is remembered, so its errors must be told now
    bool is_sound = range_resolve(assembler, range);
    is_sound &= range_build(assembler, range->parent);
    if (range->progress == PENDING) { // building the parent may have needed this one
        range->progress = UNDER_WAY;
        range->progress = is_sound && fill_domain(assembler, range) ? READY : FAILED;
    }
    assembler->quiet = quiet;
    assembler_leave(assembler);
    return range->progress == READY;
}

// Tables are built even if no loop reads them, so that their mistakes are found.
void range_build_all(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        builder->is_broken |= !range_build(assembler, builder->range);
        if (builder->quantity.kind != MEMBER_TABLE)
            continue;
        int element = 0;
        while (element < element_count(builder) && tables_instance(assembler, builder, element))
            element++;
    }
}
