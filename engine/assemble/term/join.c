// Follows the commonest references, such as region[e.from], for many instances at once. Each
// column of names is looked up in each table once, and kept as a join index (Valduriez 1987).
#include "assemble/term/join.h"

#include "assemble/term/evaluate.h"

#include <math.h>

enum { MAX_JOINS = 64 }; // indices that are kept, and searched one by one

// An index is made only for a loop over at least this share of the table's rows.
static const double LEAST_SHARE = 0.25;

typedef struct JoinIndex {
    const Table *table, *target;
    int column; // or NONE for the rows' names
    int *rows;  // for each row of `table`, the one of `target` that it names, or NONE
} JoinIndex;

// The table that the loop runs over, or NULL if that differs from one parent element to another.
static const Table *only_table(const Domain *domain) {
    const Table *table = NULL;
    for (int parent = 0; parent < domain->parent->count; parent++) {
        if (domain->children[parent] == domain->children[parent + 1])
            continue;
        if (table && table != domain->tables[parent])
            return NULL;
        table = domain->tables[parent];
    }
    return table;
}

static const int *find_index(Assembler *assembler, JoinIndex key, int uses) {
    for (int i = 0; i < assembler->joins.count; i++) {
        const JoinIndex *known = &assembler->joins.items[i];
        if (known->table == key.table && known->target == key.target && known->column == key.column)
            return known->rows;
    }
    int count = table_row_count(key.table);
    if (uses < LEAST_SHARE * count || !(key.rows = NEW_ARRAY(assembler->arena, int, count)))
        return NULL;
    for (int row = 0; row < count && key.rows; row++) {
        Cell name =
            key.column == NONE ? table_row(key.table, row) : table_cell(key.table, row, key.column);
        key.rows[row] = table_find_row(key.target, name);
        if (table_likely_key_differs(key.target, name))
            key.rows = NULL; // looking the rows up one by one warns of it
    }
    if (assembler->joins.count < MAX_JOINS)
        (void)LIST_PUSH(assembler->arena, &assembler->joins, key);
    return key.rows;
}

// NULL unless the index is a loop's row or one of its cells, in one table for all the instances.
static const int *index_for(Assembler *assembler, const Selector *selector, int uses) {
    const Term *term = selector->term;
    if (!term || (term->kind != TERM_ROW && term->kind != TERM_CELL) ||
        selector->range->progress != READY || selector->range->domain.parent->count != 1 ||
        uses < term->range->domain.parent->count)
        return NULL;
    JoinIndex key = {only_table(&term->range->domain), selector->range->domain.tables[0], NONE,
                     NULL};
    Cell written = {.number = NAN, .text = selector->written->text.text};
    if (!key.table || !key.target ||
        (selector->tries_name && table_find_row(key.target, written) != NONE))
        return NULL;
    if (term->kind == TERM_CELL && (key.column = table_match_column(key.table, term->text)) == NONE)
        return NULL;
    return find_index(assembler, key, uses);
}

// Moves elements of `domain` to those of `ancestor` that hold them.
static void climb(const Domain *domain, const Domain *ancestor, int *elements, int count) {
    for (; domain != ancestor; domain = domain->parent)
        for (int i = 0; i < count; i++)
            elements[i] = column_at(domain->parents, elements[i]);
}

static bool follow(const int *index, Column rows, const Domain *target, int *elements, int count) {
    bool is_whole = target->count == table_row_count(target->tables[0]);
    for (int i = 0; i < count; i++) {
        int row = index[column_at(rows, elements[i])];
        elements[i] = is_whole || row == NONE ? row : domain_child(target, 0, row);
        if (elements[i] == NONE)
            return false;
    }
    return true;
}

bool join_elements(Assembler *assembler, const Reference *reference, const Domain *domain,
                   int *elements, int count) {
    if (reference->selectors.count == 0) {
        climb(domain, &reference->context.scope->range->domain, elements, count);
        return true;
    }
    const Selector *selector = reference->selectors.items;
    const int *index =
        reference->selectors.count == 1 ? index_for(assembler, selector, count) : NULL;
    if (!index)
        return false;
    const Domain *loop = &selector->term->range->domain;
    climb(domain, loop, elements, count);
    return follow(index, loop->rows, &selector->range->domain, elements, count);
}
