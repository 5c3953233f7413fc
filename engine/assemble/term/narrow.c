// Lets a filter such as `d.row == s` cost the rows that it matches and not the table's length. The
// rows found here are only candidates: the whole filter is still tested on each.
#include "assemble/term/evaluate.h"

// With a table this short, looking at every row is as quick.
enum { SHORT_TABLE = 8 };

static bool rows_named(Assembler *assembler, const Table *table, Cell key, RowSet *rows) {
    int row = table_find_row(table, key);
    *rows = (RowSet){arena_copy(assembler->arena, &row, 1, sizeof row), row != NONE};
    return rows->rows != NULL;
}

// `own` must be the loop's row or one of its cells, and `other` the same for every row.
static bool rows_equal(Assembler *assembler, Cursor *cursor, Term *own, Term *other, RowSet *rows) {
    bool is_own = (own->kind == TERM_ROW || own->kind == TERM_CELL) && own->range == cursor->range;
    if (!is_own || other->rows_used & (1U << cursor->range->domain.depth))
        return false;
    Cell key;
    if (!evaluate_cell(assembler, other, cursor->place, &key))
        return false;
    if (own->kind == TERM_ROW)
        return rows_named(assembler, cursor->table, key, rows);
    int column = table_match_column(cursor->table, own->text);
    return column != NONE && table_rows_like(cursor->table, column, key, rows);
}

// False if the filter may hold for any row.
static bool candidates(Assembler *assembler, Cursor *cursor, const Term *filter, RowSet *rows) {
    if (filter->kind != TERM_OP)
        return false;
    Term *left = filter->args[0], *right = filter->args[1];
    if (filter->op == OP_EQUAL)
        return rows_equal(assembler, cursor, left, right, rows) ||
               rows_equal(assembler, cursor, right, left, rows);
    if (filter->op != OP_AND && filter->op != OP_OR)
        return false;
    RowSet a, b;
    bool has_a = candidates(assembler, cursor, left, &a);
    bool has_b = candidates(assembler, cursor, right, &b);
    if (filter->op == OP_OR)
        return has_a && has_b && table_unite_rows(a, b, assembler->arena, rows);
    if (has_a || has_b)
        *rows = has_a && (!has_b || a.count <= b.count) ? a : b;
    return has_a || has_b;
}

// True if the filter can be decided for the first row. If not, the mistake would go unseen among
// candidates that happen to be none.
static bool is_decidable(Assembler *assembler, Cursor cursor) {
    cursor.count = 1;
    cursor_next(assembler, &cursor);
    return !cursor.failed;
}

void cursor_narrow(Assembler *assembler, Cursor *cursor) {
    if (cursor->count <= SHORT_TABLE)
        return;
    RowSet rows;
    assembler->quiet++;
    if (is_decidable(assembler, *cursor) &&
        candidates(assembler, cursor, cursor->range->filter, &rows)) {
        cursor->rows = (Column){.slots = rows.rows};
        cursor->count = rows.count;
    }
    assembler->quiet--;
}
