// TABLE[row].column and MATRIX[row][column]. A matrix is any table with the columns `row`, `column`
// and `value`.
#include "assemble/term/evaluate.h"
#include "read/unicode.h"

#include <math.h>

static bool check_form(Assembler *assembler, const Path *path, int step) {
    const PathStep *table = &path->steps[step];
    bool is_cell = table->index_count == 1 && step + 2 == path->count && table[1].index_count == 0;
    bool is_entry = table->index_count == 2 && step + 1 == path->count;
    const char *name = table->name.text;
    if (!is_cell && !is_entry &&
        assembler_error(assembler, table->name.at, "this names no cell of the table '%s'", name))
        log_help(assembler->log, "write %s[ROW].COLUMN, or for a matrix %s[ROW][COLUMN]", name,
                 name);
    return is_cell || is_entry;
}

static Reference *resolve_table(Assembler *assembler, const Path *path, int step,
                                NameContext context) {
    PathStep *steps = arena_copy(assembler->arena, path->steps, (size_t)step + 1, sizeof *steps);
    if (!steps)
        return NULL;
    steps[step].index_count = 0;
    return resolve_path(assembler, &(Path){steps, step + 1}, context, false);
}

static bool refuse_star(Assembler *assembler, const Index *index, const char *table) {
    if (index->is_star && assembler_error(assembler, index->text.at, "a table's row cannot be [*]"))
        log_help(assembler->log, "write a loop: sum(r.COLUMN for r in %s)", table);
    return index->is_star;
}

Term *resolve_table_cell(Assembler *assembler, const Path *path, int step, NameContext context) {
    const PathStep *table = &path->steps[step];
    if (!check_form(assembler, path, step))
        return NULL;
    Term *term = term_reference(assembler, resolve_table(assembler, path, step, context));
    Selector *selectors = NEW_ARRAY(assembler->arena, Selector, table->index_count);
    if (!term || !selectors)
        return NULL;
    for (int i = 0; i < table->index_count; i++) {
        if (!context.rows && refuse_star(assembler, &table->indices[i], table->name.text))
            return NULL;
        selectors[i] = resolve_selector(assembler, &table->indices[i], context);
        selectors[i].table = table->name.text;
    }
    if (context.rows && !resolve_stars(assembler, selectors, table->index_count, context))
        return NULL;
    for (int i = 0; i < table->index_count; i++) {
        Word written = table->indices[i].text;
        term_adopt(term, i,
                   selectors[i].term
                       ? selectors[i].term
                       : term_new(assembler, (Term){TERM_TEXT, written.at, .text = written.text}));
    }
    term->kind = TERM_TABLE_CELL;
    term->cell = selectors;
    if (table->index_count == 1)
        term->text = unicode_column_key(table[1].name.text, assembler->arena);
    return assembler_gave_up(assembler) ? NULL : term;
}

// ---- Matrices

enum { ROW, COLUMN, VALUE, MATRIX_COLUMNS };

static bool find_columns(Assembler *assembler, const Term *term, const Table *table,
                         int columns[MATRIX_COLUMNS]) {
    static const char *const NAMES[] = {"row", "column", "value"};
    for (int i = 0; i < MATRIX_COLUMNS; i++) {
        columns[i] = table_match_column(table, NAMES[i]);
        if (columns[i] != NONE)
            continue;
        const char *name = term->cell->table;
        if (assembler_error(assembler, term->at, "the table '%s' is not a matrix", name))
            log_help(assembler->log, "write %s[ROW].COLUMN, or declare it as {matrix: FILE}", name);
        return false;
    }
    return true;
}

// One of the two indices, with the table's rows that may have its label.
typedef struct {
    int column;
    Cell label;
    RowSet rows;
} Side;

// As with rows, a label that is written as the index is comes first.
static bool find_side(Assembler *assembler, const Term *term, int index, const Place *place,
                      Table *table, Side *side) {
    const Selector *selector = &term->cell[index];
    if (selector->tries_name) {
        side->label = (Cell){.number = NAN, .text = selector->written->text.text};
        if (!table_rows_like(table, side->column, side->label, &side->rows))
            return false;
        if (side->rows.count > 0 &&
            cell_equals(table_cell(table, side->rows.rows[0], side->column), side->label))
            return true;
    }
    return locate_name(assembler, selector, term->reference->context, place, &side->label) &&
           table_rows_like(table, side->column, side->label, &side->rows);
}

// Drops the rows before this one.
static void skip_to(RowSet *set, int row) {
    int low = 0, high = set->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (set->rows[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    *set = (RowSet){set->rows + low, set->count - low};
}

// The next row that has both labels, or NONE. Each set skips ahead to the other's first row, so a
// matrix that is listed by rows or by columns takes a few searches.
static int next_match(const Table *table, Side sides[2]) {
    while (sides[ROW].rows.count > 0 && sides[COLUMN].rows.count > 0) {
        int row = sides[ROW].rows.rows[0], other = sides[COLUMN].rows.rows[0];
        if (row != other) {
            skip_to(&sides[row < other ? ROW : COLUMN].rows, row < other ? other : row);
            continue;
        }
        skip_to(&sides[ROW].rows, row + 1);
        if (cell_equals(table_cell(table, row, sides[ROW].column), sides[ROW].label) &&
            cell_equals(table_cell(table, row, sides[COLUMN].column), sides[COLUMN].label))
            return row;
    }
    return NONE;
}

static bool locate_entry(Assembler *assembler, Term *term, const Place *place, Table *table,
                         TableCell *cell) {
    int columns[MATRIX_COLUMNS];
    if (!find_columns(assembler, term, table, columns))
        return false;
    Side sides[] = {{.column = columns[ROW]}, {.column = columns[COLUMN]}};
    for (int i = ROW; i <= COLUMN; i++)
        if (!find_side(assembler, term, i, place, table, &sides[i]))
            return false;
    for (int i = ROW; i <= COLUMN && term->table != table; i++)
        unmatched_note_label(assembler, term->args[i], table, columns[i], sides[i].label);
    for (int i = ROW; i <= COLUMN; i++)
        if (sides[i].rows.count == 0)
            unmatched_note_absent(assembler, term->args[i], table, sides[i].label);
    term->table = table;
    *cell = (TableCell){table, next_match(table, sides), columns[VALUE]};
    int again = next_match(table, sides);
    if (again != NONE &&
        assembler_error(assembler, term->at, "the matrix '%s' gives this cell twice",
                        term->cell->table))
        log_note(assembler->log, table_cell_location(table, again, columns[ROW]),
                 "here is the second");
    return again == NONE;
}

bool locate_table_cell(Assembler *assembler, Term *term, const Place *place, TableCell *cell) {
    const Reference *reference = term->reference;
    int element = locate_element(assembler, reference, reference->selectors.count, place);
    Table *table = element == NONE ? NULL : tables_instance(assembler, reference->builder, element);
    if (!table)
        return false;
    if (!term->text)
        return locate_entry(assembler, term, place, table, cell);
    *cell = (TableCell){table, locate_row(assembler, term->cell, table, reference->context, place),
                        locate_column(assembler, term, table)};
    return cell->row != NONE && cell->column != NONE;
}
