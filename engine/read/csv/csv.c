#include "read/csv/csv.h"

#include "base/map.h"
#include "base/number.h"
#include "read/csv/table.h"

#include <string.h>

int csv_row_count(const Csv *csv) {
    return csv_grid_rows(&csv->grid) - csv->first_row;
}

int csv_column_count(const Csv *csv) {
    return csv->columns.count;
}

Word csv_header(const Csv *csv, int column) {
    if (csv->header == NONE)
        return (Word){"", {csv->grid.source, 0}};
    int position = csv->columns.items[column].position - csv->header_shift;
    return csv_grid_cell(&csv->grid, csv->header, position);
}

Word csv_cell(const Csv *csv, int row, int column) {
    return csv_grid_cell(&csv->grid, csv->first_row + row, csv->columns.items[column].position);
}

static bool is_whole_number(const char *text) {
    return *text && text[strspn(text, "0123456789")] == '\0';
}

// True if two cells of the row could be the halves of a number such as 0,5.
static bool may_hold_decimal_comma(const CsvGrid *grid, int row) {
    for (int i = 1; grid->separator == ',' && i < csv_grid_length(grid, row); i++) {
        const char *before = csv_grid_cell(grid, row, i - 1).text;
        if (is_whole_number(before + (*before == '-')) && !csv_grid_is_quoted(grid, row, i - 1) &&
            is_whole_number(csv_grid_cell(grid, row, i).text))
            return true;
    }
    return false;
}

// R's write.table gives the row names no heading, so every row has one cell more than the header.
// It quotes both by default; without the quotes, a simpler reason for the extra cell must be
// absent.
static bool has_unheaded_row_names(const CsvGrid *grid, int header, int first_row) {
    int length = csv_grid_length(grid, header) + 1;
    bool uses_last = false, is_quoted = csv_grid_is_quoted(grid, header, 0), may_be_cut = true;
    for (int row = first_row; row < csv_grid_rows(grid); row++) {
        if (csv_grid_length(grid, row) != length)
            return false;
        uses_last |= csv_grid_width(grid, row) == length;
        is_quoted &= csv_grid_is_quoted(grid, row, 0);
        may_be_cut = may_be_cut && may_hold_decimal_comma(grid, row);
    }
    if (!uses_last || is_quoted)
        return uses_last;
    bool is_numbered = strcmp(csv_grid_cell(grid, first_row, 0).text, "1") == 0;
    return !may_be_cut &&
           (is_numbered || !csv_is_name_heading(csv_grid_cell(grid, header, 0).text));
}

static int header_length(const Csv *csv) {
    return csv_grid_length(&csv->grid, csv->header) + csv->header_shift;
}

static void report_long_row(const Csv *csv, int row, Log *log) {
    const CsvGrid *grid = &csv->grid;
    log_error(log, csv_grid_cell(grid, row, header_length(csv)).at,
              "this row has %d cells, but the header has %d", csv_grid_width(grid, row),
              header_length(csv));
    if (may_hold_decimal_comma(grid, row))
        log_help(log, "between commas, write decimals with a point (0.5) and no grouping (1000)");
    log_help(log, "put quotes round a cell that holds the separator, or name the extra column");
}

static bool check_long_rows(const Csv *csv, Log *log) {
    bool is_good = true;
    for (int row = csv->first_row; row < csv_grid_rows(&csv->grid); row++) {
        if (csv_grid_width(&csv->grid, row) <= header_length(csv))
            continue;
        report_long_row(csv, row, log);
        is_good = false;
        if (log_is_full(log))
            break;
    }
    return is_good;
}

// A row of another length than the rest may have its cells under the wrong names. A separator at
// the end of every row, or of the header alone, moves nothing.
static void warn_of_ragged_rows(const Csv *csv, Log *log) {
    const CsvGrid *grid = &csv->grid;
    int named = csv_grid_width(grid, csv->header) + csv->header_shift, first = NONE, count = 0;
    bool has_fitting_row = false;
    for (int row = csv->first_row; row < csv_grid_rows(grid); row++)
        has_fitting_row |= csv_grid_length(grid, row) == header_length(csv);
    for (int row = csv->first_row; row < csv_grid_rows(grid); row++) {
        int length = csv_grid_length(grid, row);
        bool is_pushed = has_fitting_row && length > header_length(csv) &&
                         csv_grid_width(grid, row) == header_length(csv);
        if ((length < named || is_pushed) && count++ == 0)
            first = row;
    }
    if (count == 0)
        return;
    int length = csv_grid_length(grid, first);
    log_warning(log, csv_grid_cell(grid, first, length).at,
                "this row has %d cell%s, but the header has %d", length, length == 1 ? "" : "s",
                named);
    log_help(log, "cells are matched to columns from the left; give the row one for each column");
    if (count > 1)
        log_note(log, (Location){0}, "%d rows differ from the header in length", count);
}

// Only R's quotes, or rows that are counted, show that it is the first column that lacks a name.
static void warn_of_short_header(const Csv *csv, Log *log) {
    const CsvGrid *grid = &csv->grid;
    bool is_quoted = csv_grid_is_quoted(grid, csv->header, 0), is_counted = true;
    for (int row = csv->first_row; csv->header_shift && row < csv_grid_rows(grid); row++) {
        double number;
        is_quoted &= csv_grid_is_quoted(grid, row, 0);
        is_counted &= number_parse(csv_grid_cell(grid, row, 0).text, &number) &&
                      number == row - csv->first_row + 1;
    }
    if (is_quoted || is_counted)
        return;
    Word first = csv_grid_cell(grid, csv->header, 0);
    log_warning(log, first.at,
                "every row has one cell more than the header, so '%s' is taken for the name of "
                "the second column",
                first.text);
    log_help(log, "give the header a name for each column; that of the row names may be empty");
}

// A column with neither a name nor a value is left out.
static bool list_columns(Csv *csv, Arena *arena) {
    const CsvGrid *grid = &csv->grid;
    int length = header_length(csv);
    bool *is_used = NEW_ARRAY(arena, bool, length);
    if (!is_used)
        return false;
    for (int row = csv->header; row < csv_grid_rows(grid); row++) {
        int shift = row < csv->first_row ? csv->header_shift : 0;
        for (int i = 0; i < csv_grid_length(grid, row) && i + shift < length; i++)
            is_used[i + shift] = is_used[i + shift] || *csv_grid_cell(grid, row, i).text;
    }
    for (int i = 0; i < length; i++)
        if (is_used[i] && !LIST_PUSH(arena, &csv->columns, (CsvColumn){.position = i}))
            return false;
    return true;
}

// A row that is shorter than the others may have its cells in the wrong columns.
static const Csv *finish_bare(Csv *csv, Arena *arena, Log *log) {
    const CsvGrid *grid = &csv->grid;
    csv->header = NONE;
    for (int row = 0; row < csv_grid_rows(grid); row++)
        while (csv->columns.count < csv_grid_length(grid, row))
            if (!LIST_PUSH(arena, &csv->columns, (CsvColumn){.position = csv->columns.count}))
                return NULL;
    int row = 0;
    while (row < csv_grid_rows(grid) &&
           (csv_grid_length(grid, row) == csv->columns.count || !csv_has_number(grid, row)))
        row++;
    if (row < csv_grid_rows(grid)) {
        log_warning(log, csv_grid_cell(grid, row, 0).at,
                    "this row has %d cells, but another has %d", csv_grid_length(grid, row),
                    csv->columns.count);
        log_help(log, "cells are matched to columns from the left; give the row one for each");
    }
    csv_decide_marks(csv);
    return csv;
}

const Csv *csv_read(const Source *source, Arena *arena, Log *log) {
    return csv_read_as(source, (CsvDialect){0}, arena, log);
}

const Csv *csv_read_as(const Source *source, CsvDialect dialect, Arena *arena, Log *log) {
    Csv *csv = NEW(arena, Csv);
    if (!csv || !csv_grid_read(&csv->grid, source, dialect, arena, log))
        return NULL;
    csv_drop_comments(&csv->grid, log);
    if (dialect.is_bare)
        return finish_bare(csv, arena, log);
    csv->header = csv_find_header(&csv->grid, log);
    if (csv->header == NONE)
        return NULL;
    csv->first_row = csv->header + 1 + csv_is_unit_row(&csv->grid, csv->header + 1);
    csv->header_shift = has_unheaded_row_names(&csv->grid, csv->header, csv->first_row);
    if (!check_long_rows(csv, log) || !list_columns(csv, arena))
        return NULL;
    warn_of_ragged_rows(csv, log);
    warn_of_short_header(csv, log);
    csv_decide_marks(csv);
    return csv;
}

const Csv *csv_with_unit_row(const Csv *csv, Arena *arena) {
    Csv *whole = csv->first_row > csv->header + 1 ? arena_copy(arena, csv, 1, sizeof *csv) : NULL;
    if (whole)
        whole->first_row = csv->header + 1;
    return whole;
}
