// A table with a row for each non-zero cell of a labelled matrix.
#include "model/table/form.h"
#include "model/table/read.h"

#include <math.h>

typedef struct {
    Table table;
    const Csv *csv;
    LIST(CellPlace) places;
} Matrix;

enum { ROW, COLUMN, VALUE };
static const char *const COLUMNS[] = {"row", "column", "value", NULL};

static Word word_of(const Matrix *matrix, int row, int column) {
    CellPlace place = matrix->places.items[row];
    if (column == COLUMN)
        return csv_header(matrix->csv, place.column);
    return csv_cell(matrix->csv, place.row, column == ROW ? 0 : place.column);
}

static Cell value_at(const Csv *csv, CellPlace place) {
    return cell_written(csv_cell(csv, place.row, place.column).text,
                        csv_number(csv, place.row, place.column));
}

static Cell read_cell(const Table *table, int row, int column) {
    const Matrix *matrix = (const Matrix *)table;
    if (column == VALUE)
        return value_at(matrix->csv, matrix->places.items[row]);
    return cell_from_text(word_of(matrix, row, column).text);
}

static Location locate(const Table *table, int row, int column) {
    return word_of((const Matrix *)table, row, column).at;
}

// Only a label can fail to be a number.
static void explain_number(const Table *table, int row, int column, Log *log) {
    Word label = word_of((const Matrix *)table, row, column);
    log_error(log, label.at, "the %s label '%s' is not a number", COLUMNS[column], label.text);
    log_help(log, "the numbers of a matrix are in its column 'value'");
}

static const TableForm FORM = {read_cell, locate, explain_number, COLUMNS};

static Word label_of(const Csv *csv, int side, int index) {
    return side == ROW ? csv_cell(csv, index, 0) : csv_header(csv, index + 1);
}

static bool check_label(const Csv *csv, int side, int index, Map *seen, Arena *arena, Log *log) {
    Word label = label_of(csv, side, index);
    int earlier = map_get(seen, label.text);
    if (label.text[0] != '\0' && earlier == NONE)
        return map_put(seen, arena, label.text, index);
    if (earlier == NONE) {
        log_error(log, label.at, "this %s of the matrix has no label", COLUMNS[side]);
    } else {
        log_error(log, label.at, "the %s label '%s' is given twice", COLUMNS[side], label.text);
        log_note(log, label_of(csv, side, earlier).at, "it is first given here");
    }
    log_help(log, "the first %s of a matrix gives each %s a label of its own",
             side == ROW ? "column" : "row", COLUMNS[side]);
    return false;
}

static bool check_labels(const Csv *csv, int side, Arena *arena, Log *log) {
    int count = side == ROW ? csv_row_count(csv) : csv_column_count(csv) - 1;
    Map seen = {0};
    bool ok = true;
    for (int i = 0; i < count && (ok || !log_is_full(log)); i++)
        ok &= check_label(csv, side, i, &seen, arena, log);
    if (side == ROW)
        table_warn_of_summary(csv, 0, COLUMNS[side], false, arena, log);
    else if (count > 1)
        table_warn_of_totals(label_of(csv, side, count - 1), COLUMNS[side], arena, log);
    return ok;
}

static bool read_place(Matrix *matrix, CellPlace place, Log *log) {
    const char *text = csv_cell(matrix->csv, place.row, place.column).text;
    if (text[0] == '0' && text[1] == '\0') // as most cells are
        return true;
    Cell cell = value_at(matrix->csv, place);
    if (!isnan(cell.number))
        return cell.number == 0 || LIST_PUSH(matrix->table.arena, &matrix->places, place);
    csv_explain_number(matrix->csv, place.row, place.column, log);
    if (csv_is_missing(cell.text))
        log_help(log, "every cell of a matrix needs a number: write 0 where there is no link");
    return false;
}

static bool read_places(Matrix *matrix, Log *log) {
    bool ok = true;
    for (int row = 0; row < csv_row_count(matrix->csv) && (ok || !log_is_full(log)); row++)
        for (int column = 1; column < csv_column_count(matrix->csv); column++)
            ok &= read_place(matrix, (CellPlace){row, column}, log);
    matrix->table.row_count = matrix->places.count;
    return ok;
}

Table *table_matrix(const Csv *csv, Arena *arena, Log *log) {
    Location at = csv_header(csv, 0).at;
    if (csv_column_count(csv) < 2) {
        log_error(log, at, "the matrix has only one column");
        log_help(log, "a matrix has labels in its first row and column, and numbers in the rest");
        return NULL;
    }
    Matrix *matrix = table_new(sizeof *matrix, &FORM, arena);
    if (!matrix)
        return NULL;
    matrix->csv = csv;
    bool ok = check_labels(csv, COLUMN, arena, log);
    ok &= check_labels(csv, ROW, arena, log);
    ok &= read_places(matrix, log);
    return ok && table_check_size(matrix->places.count, at, log) ? &matrix->table : NULL;
}
