// Lines that start with #. Most are comments, but a site may be called #3, a header may be
// commented out, as NumPy writes it, and a spreadsheet's errors start in the same way.
#include "base/map.h"
#include "read/csv/csv.h"
#include "read/csv/grid.h"
#include "read/csv/numeral.h"
#include "read/unicode.h"

#include <string.h>

bool csv_starts_comment(const char *text) {
    size_t marks = strspn(text, "#");
    return marks > 0 && (text[marks] == ' ' || (marks > 1 && unicode_name_length(text + marks)));
}

static const char *first_cell(const CsvGrid *grid, int row) {
    return csv_grid_cell(grid, row, 0).text;
}

static bool is_marked(const CsvGrid *grid, int row) {
    return *first_cell(grid, row) == '#';
}

// The unmarked rows, against which the marked ones are judged.
typedef struct {
    int first;
    int length, width; // of the last
    bool has_labels;   // its first cell is a word
} PlainRows;

static bool is_error_value(const char *text) {
    return csv_is_missing(text) || (!strchr(text, ' ') && strchr("!?", text[strlen(text) - 1]));
}

static bool is_comment(const CsvGrid *grid, int row, PlainRows plain) {
    const char *text = first_cell(grid, row), *rest = text + 1 + (text[1] == ' ');
    int length = csv_grid_length(grid, row);
    bool is_alone = csv_grid_width(grid, row) == 1;
    if (is_error_value(text) || (csv_grid_is_quoted(grid, row, 0) && !is_alone))
        return false;
    bool is_numbered = *rest && !rest[strspn(rest, "0123456789")];
    if (is_numbered && row > plain.first && plain.has_labels && length == plain.length)
        return false;
    bool is_header = !grid->dialect.is_bare && row + 1 == plain.first &&
                     length == csv_grid_length(grid, plain.first) &&
                     csv_looks_like_data(grid, plain.first);
    if (is_header)
        return false;
    return csv_starts_comment(text) || (is_alone && (plain.width > 1 || !plain.has_labels)) ||
           (row > plain.first && length != plain.length && !is_numbered);
}

// Among rows that do not start so, #Holm,15 may be one that was commented out.
static void warn_if_commented_out(const CsvGrid *grid, int row, PlainRows plain, Log *log) {
    Word cell = csv_grid_cell(grid, row, 0);
    if (row < plain.first || !unicode_name_length(cell.text + 1) || is_error_value(cell.text) ||
        csv_grid_is_quoted(grid, row, 0))
        return;
    log_warning(log, cell.at, "'%s' counts as a row like any other", cell.text);
    log_help(log, "put a space after the # if this is a comment, and quotes round the cell if not");
}

static PlainRows find_plain_rows(const CsvGrid *grid) {
    int first = 0, last = csv_grid_rows(grid) - 1;
    while (first <= last && is_marked(grid, first))
        first++;
    while (last > first && is_marked(grid, last))
        last--;
    if (first > last)
        return (PlainRows){.first = NONE};
    const char *label = first_cell(grid, last);
    return (PlainRows){first, csv_grid_length(grid, last), csv_grid_width(grid, last),
                       !csv_is_numeral(label, label + strlen(label))};
}

// Rows move only towards the start, so those still to be judged stay as they were.
void csv_drop_comments(CsvGrid *grid, Log *log) {
    PlainRows plain = find_plain_rows(grid);
    if (plain.first == NONE)
        return;
    int *cells = grid->cells.items, *starts = grid->row_starts.items, kept = 0, end = 0;
    for (int row = 0; row < csv_grid_rows(grid); row++) {
        if (is_marked(grid, row) && is_comment(grid, row, plain))
            continue;
        if (is_marked(grid, row))
            warn_if_commented_out(grid, row, plain, log);
        int length = csv_grid_length(grid, row);
        memmove(cells + end, cells + starts[row], (size_t)length * sizeof *cells);
        starts[kept++] = end;
        end += length;
    }
    starts[kept] = grid->cells.count = end;
    grid->row_starts.count = kept + 1;
}
