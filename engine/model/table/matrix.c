// A table with a row for each cell of a matrix that is neither zero nor blank.
#include "model/table/form.h"
#include "model/table/read.h"

#include <math.h>

enum { ROW, COLUMN, VALUE };
static const char *const COLUMNS[] = {"row", "column", "value", NULL};

// The rows or the columns of the file that hold values.
typedef struct {
    int first, count;
    const Table *labels; // NULL if they are in the file, just before `first` of the other side
} MatrixSide;

typedef struct {
    Table table;
    const Csv *csv;
    MatrixSide sides[2];
    LIST(CellPlace) places; // in the file
} Matrix;

// `index` counts the file's rows or columns. Before its first row is its header.
static Word label_of(const Matrix *matrix, int side, int index) {
    int before = matrix->sides[side == ROW ? COLUMN : ROW].first - 1;
    if (side == ROW)
        return csv_cell(matrix->csv, index, before);
    return before < 0 ? csv_header(matrix->csv, index) : csv_cell(matrix->csv, before, index);
}

static Word word_of(const Matrix *matrix, int row, int column) {
    CellPlace place = matrix->places.items[row];
    if ((column == ROW || column == COLUMN) && !matrix->sides[column].labels)
        return label_of(matrix, column, column == ROW ? place.row : place.column);
    return csv_cell(matrix->csv, place.row, place.column);
}

static Cell value_at(const Csv *csv, CellPlace place) {
    return cell_written(csv_cell(csv, place.row, place.column).text,
                        csv_number(csv, place.row, place.column));
}

static Cell read_cell(const Table *table, int row, int column) {
    const Matrix *matrix = (const Matrix *)table;
    CellPlace place = matrix->places.items[row];
    if (column == VALUE)
        return value_at(matrix->csv, place);
    MatrixSide side = matrix->sides[column];
    if (side.labels)
        return table_row(side.labels, (column == ROW ? place.row : place.column) - side.first);
    return cell_from_text(word_of(matrix, row, column).text);
}

static Location locate(const Table *table, int row, int column) {
    return word_of((const Matrix *)table, row, column).at;
}

// Only a label can fail to be a number.
static void explain_number(const Table *table, int row, int column, Log *log) {
    char buffer[NUMBER_TEXT_SIZE];
    log_error(log, locate(table, row, column), "the %s label '%s' is not a number", COLUMNS[column],
              cell_text(read_cell(table, row, column), buffer));
    log_help(log, "the numbers of a matrix are in its column 'value'");
}

static const TableForm FORM = {read_cell, locate, explain_number, .columns = COLUMNS};

// ---- Labels in the file

static bool check_label(const Matrix *matrix, int side, int index, Map *seen, Log *log) {
    Word label = label_of(matrix, side, index);
    int earlier = map_get(seen, label.text);
    if (label.text[0] != '\0' && earlier == NONE)
        return map_put(seen, matrix->table.arena, label.text, index);
    if (earlier == NONE) {
        log_error(log, label.at, "this %s of the matrix has no label", COLUMNS[side]);
    } else {
        log_error(log, label.at, "the %s label '%s' is given twice", COLUMNS[side], label.text);
        log_note(log, label_of(matrix, side, earlier).at, "it is first given here");
    }
    log_help(log, "the first %s of a matrix gives each %s a label of its own, unless '%ss' does",
             side == ROW ? "column" : "row", COLUMNS[side], COLUMNS[side]);
    return false;
}

static bool check_labels(const Matrix *matrix, int side, Log *log) {
    MatrixSide own = matrix->sides[side];
    Arena *arena = matrix->table.arena;
    Map seen = {0};
    bool ok = true;
    for (int i = 0; !own.labels && i < own.count && (ok || !log_is_full(log)); i++)
        ok &= check_label(matrix, side, own.first + i, &seen, log);
    if (side == ROW && !own.labels && own.first == 0)
        table_warn_of_summary(matrix->csv, 0, COLUMNS[side], false, arena, log);
    else if (!own.labels && own.count > 1)
        table_warn_of_totals(label_of(matrix, side, own.first + own.count - 1), COLUMNS[side],
                             arena, log);
    return ok;
}

// ---- Labels from tables

typedef struct {
    int filled, numbers;
} LineCount;

// Of one row or column, within the other side.
static LineCount count_line(const Matrix *matrix, int side, int index) {
    MatrixSide across = matrix->sides[side == ROW ? COLUMN : ROW];
    LineCount count = {0};
    for (int i = across.first; i < across.first + across.count; i++) {
        Cell cell =
            value_at(matrix->csv, side == ROW ? (CellPlace){index, i} : (CellPlace){i, index});
        count.filled += *cell.text != '\0';
        count.numbers += !isnan(cell.number);
    }
    return count;
}

static void drop_first(MatrixSide *side, int count) {
    side->first += count;
    side->count -= count;
}

static void drop_blank_ends(Matrix *matrix, int side) {
    MatrixSide *own = &matrix->sides[side];
    while (own->count > 0 && count_line(matrix, side, own->first).filled == 0)
        drop_first(own, 1);
    while (own->count > 0 && count_line(matrix, side, own->first + own->count - 1).filled == 0)
        own->count--;
}

// A heading such as V1, V2... is passed over, but not one that may put the labels in another order.
static bool is_title(const Matrix *matrix, int row) {
    const Table *labels = matrix->sides[COLUMN].labels;
    LineCount count = count_line(matrix, ROW, row);
    for (int i = 0, place = 0; labels && i < csv_column_count(matrix->csv); i++) {
        const char *text = csv_cell(matrix->csv, row, i).text;
        int named = table_find_row(labels, (Cell){NAN, .text = text});
        if (named != NONE && named != place++)
            return false;
    }
    return count.numbers == 0 && count.filled > 0 && (labels || count.filled == 1);
}

static void drop_titles(Matrix *matrix) {
    MatrixSide *rows = &matrix->sides[ROW];
    for (int row = 0; row < csv_row_count(matrix->csv); row++)
        if (is_title(matrix, row))
            drop_first(rows, row + 1 - rows->first);
        else if (count_line(matrix, ROW, row).filled > 0)
            break;
}

// Blank lines at the ends may be margins or lines without links, so all or none must be needed.
static bool fit_side(Matrix *matrix, int side, Location at, Log *log) {
    MatrixSide *own = &matrix->sides[side];
    if (!own->labels || own->count != own->labels->row_count)
        drop_blank_ends(matrix, side);
    if (!own->labels || own->count == own->labels->row_count)
        return true;
    log_error(log, at, "the matrix has %d %s%s, but the table in '%ss' has %d row%s", own->count,
              COLUMNS[side], own->count == 1 ? "" : "s", COLUMNS[side], own->labels->row_count,
              own->labels->row_count == 1 ? "" : "s");
    log_help(log, "%s",
             own->count > own->labels->row_count
                 ? "if the file has labels of its own, leave out 'rows' and 'columns'"
                 : "write a 0 in a first or last row or column that is all blank");
    return false;
}

// Sets aside the line that holds the labels of the other side.
static bool take_label_line(Matrix *matrix, int side, Location at, Log *log) {
    MatrixSide *own = &matrix->sides[side];
    while (own->count > 0 && count_line(matrix, side, own->first).filled == 0)
        drop_first(own, 1);
    if (own->count == 0)
        log_error(log, at, "the file of the matrix is empty");
    drop_first(own, 1);
    return own->count >= 0;
}

static bool find_values(Matrix *matrix, Location at, Log *log) {
    int first = matrix->sides[COLUMN].labels ? ROW : COLUMN, second = first == ROW ? COLUMN : ROW;
    drop_titles(matrix);
    // A side without a table is measured first, while its labels still count.
    if (!fit_side(matrix, first, at, log))
        return false;
    return (matrix->sides[first].labels || take_label_line(matrix, second, at, log)) &&
           fit_side(matrix, second, at, log);
}

// ---- The values

static bool read_place(Matrix *matrix, CellPlace place, Log *log) {
    Cell cell = value_at(matrix->csv, place);
    if (*cell.text == '\0' || cell.number == 0)
        return true;
    if (!isnan(cell.number))
        return LIST_PUSH(matrix->table.arena, &matrix->places, place);
    csv_explain_number(matrix->csv, place.row, place.column, log);
    if (csv_is_missing(cell.text))
        log_help(log, "where there is no link, write 0 or leave the cell blank");
    return false;
}

static bool read_places(Matrix *matrix, Log *log) {
    MatrixSide rows = matrix->sides[ROW], columns = matrix->sides[COLUMN];
    bool ok = true;
    for (int row = 0; row < rows.count && (ok || !log_is_full(log)); row++)
        for (int column = 0; column < columns.count; column++)
            ok &= read_place(matrix, (CellPlace){rows.first + row, columns.first + column}, log);
    matrix->table.row_count = matrix->places.count;
    return ok;
}

Table *table_matrix(const Csv *csv, const Table *rows, const Table *columns, Location at,
                    Arena *arena, Log *log) {
    bool is_labelled = !rows && !columns;
    if (is_labelled && csv_column_count(csv) < 2) {
        log_error(log, csv_header(csv, 0).at, "the matrix has only one column");
        log_help(log, "a matrix has labels in its first row and column, and numbers in the rest");
        return NULL;
    }
    Matrix *matrix = table_new(sizeof *matrix, &FORM, arena);
    if (!matrix)
        return NULL;
    matrix->csv = csv;
    matrix->sides[ROW] = (MatrixSide){0, csv_row_count(csv), rows};
    matrix->sides[COLUMN] = (MatrixSide){is_labelled, csv_column_count(csv) - is_labelled, columns};
    if (!is_labelled && !find_values(matrix, at, log))
        return NULL;
    bool ok = check_labels(matrix, COLUMN, log);
    ok &= check_labels(matrix, ROW, log);
    ok &= read_places(matrix, log);
    return ok && table_check_size(matrix->places.count, at, log) ? &matrix->table : NULL;
}
