// Finds the header under any title lines. Where the signs are weak it warns of what it passed over,
// so that no row of data is dropped in silence.
#include "base/map.h"
#include "read/csv/csv.h"
#include "read/csv/grid.h"
#include "read/csv/numeral.h"

#include <string.h>

// Rows that give the typical size, that a title may have, and that are searched for numbers.
enum { SAMPLE_ROWS = 200, MAX_TITLE_ROWS = 50, EVIDENCE_ROWS = 3 };

static const char *text_of(const CsvGrid *grid, int row, int column) {
    bool exists = row < csv_grid_rows(grid) && column < csv_grid_length(grid, row);
    return exists ? csv_grid_cell(grid, row, column).text : "";
}

static bool is_number(const char *text) {
    return csv_is_numeral(text, text + strlen(text));
}

static bool is_word(const char *text) {
    return !csv_is_missing(text) && !is_number(text);
}

bool csv_is_name_heading(const char *text) {
    return strlen(text) == 4 && strchr("nN", text[0]) && strchr("aA", text[1]) &&
           strchr("mM", text[2]) && strchr("eE", text[3]);
}

static bool is_filled(const char *text) {
    return *text != '\0';
}

static int count_cells(const CsvGrid *grid, int row, bool (*test)(const char *)) {
    int count = 0;
    for (int i = grid->row_starts.items[row]; i < grid->row_starts.items[row + 1]; i++)
        count += test(grid->text + grid->cells.items[i]);
    return count;
}

static int first_filled(const CsvGrid *grid, int row) {
    int column = 0;
    while (!*text_of(grid, row, column))
        column++;
    return column;
}

// ---- Signs that a row is the header

static bool has_word_over_number(const CsvGrid *grid, int row) {
    for (int below = row + 1; below <= row + EVIDENCE_ROWS && below < csv_grid_rows(grid); below++)
        for (int column = 0; column < csv_grid_length(grid, below); column++)
            if (is_number(text_of(grid, below, column)) && is_word(text_of(grid, row, column)))
                return true;
    return false;
}

static bool has_empty_corner(const CsvGrid *grid, int row) {
    return row + 1 < csv_grid_rows(grid) && first_filled(grid, row + 1) < first_filled(grid, row);
}

// A square matrix with something written in its corner.
static bool repeats_row_labels(const CsvGrid *grid, int row) {
    int corner = first_filled(grid, row), labels = csv_grid_width(grid, row) - corner - 1;
    for (int i = 1; i <= labels; i++)
        if (strcmp(text_of(grid, row, corner + i), text_of(grid, row + i, corner)) != 0)
            return false;
    return labels >= 2 && is_word(text_of(grid, row, corner));
}

// site,2020,2021
static bool lists_years(const CsvGrid *grid, int row) {
    int corner = first_filled(grid, row), width = csv_grid_width(grid, row);
    const char *before = "1599";
    for (int column = corner + 1; column < width; column++) {
        const char *year = text_of(grid, row, column);
        if (strlen(year) != 4 || strspn(year, "0123456789") != 4 || strcmp(year, before) <= 0)
            return false;
        before = year;
    }
    return width - corner > 2 && strcmp(before, "2200") <= 0 && is_word(text_of(grid, row, corner));
}

static bool is_labelled_as_header(const CsvGrid *grid, int row) {
    return count_cells(grid, row, csv_is_name_heading) || has_empty_corner(grid, row) ||
           repeats_row_labels(grid, row) || lists_years(grid, row);
}

static bool is_surely_header(const CsvGrid *grid, int row) {
    return is_labelled_as_header(grid, row) || has_word_over_number(grid, row);
}

// ---- Titles

typedef struct {
    int width, filled; // 0 if no row has two cells
} Size;

static void insert_sorted(int *values, int count, int value) {
    for (; count > 0 && values[count - 1] > value; count--)
        values[count] = values[count - 1];
    values[count] = value;
}

// The median over the later half of the rows of two cells or more, which is clear of any titles.
static Size typical_size(const CsvGrid *grid) {
    int rows[SAMPLE_ROWS], widths[SAMPLE_ROWS] = {0}, filled[SAMPLE_ROWS] = {0}, count = 0;
    for (int row = 0; row < SAMPLE_ROWS && row < csv_grid_rows(grid); row++)
        if (count_cells(grid, row, is_filled) > 1)
            rows[count++] = row;
    int half = count / 2;
    for (int i = half; i < count; i++) {
        insert_sorted(widths, i - half, csv_grid_width(grid, rows[i]));
        insert_sorted(filled, i - half, count_cells(grid, rows[i], is_filled));
    }
    int median = (count - half - 1) / 2;
    return (Size){widths[median], filled[median]};
}

// A header may leave out the name of its first column.
static bool is_full(const CsvGrid *grid, int row, Size typical) {
    return csv_grid_width(grid, row) >= typical.width &&
           count_cells(grid, row, is_filled) + 1 >= typical.filled;
}

// "# made by hand, 2024" or "Survey, 2024" over a header with no space after its separators.
static bool is_prose(const CsvGrid *grid, int row) {
    const char *first = text_of(grid, row, first_filled(grid, row));
    if (csv_grid_length(grid, row) == 1)
        return *first == '#' || strchr(first, ' ');
    Location second = csv_grid_cell(grid, row, 1).at;
    return strncmp(first, "# ", 2) == 0 || second.source->text[second.offset - 1] == ' ';
}

static bool follows_empty_line(const CsvGrid *grid, int row) {
    const char *text = grid->source->text;
    int line_ends = 0;
    for (int i = csv_grid_cell(grid, row, 0).at.offset - 1; i >= 0; i--) {
        if (!strchr("\n \t\"", text[i]) && text[i] != grid->separator)
            break;
        line_ends += text[i] == '\n';
    }
    return line_ends > 1;
}

// A title may by chance have as many cells as the table. The header is then the first row that is
// unlike those above: not prose, or set apart by an empty line, and with names over numbers.
static int pass_full_titles(const CsvGrid *grid, int first, Size typical) {
    bool is_all_prose = true;
    for (int row = first + 1; row < first + MAX_TITLE_ROWS && row + 1 < csv_grid_rows(grid);
         row++) {
        if (count_cells(grid, row - 1, csv_is_name_heading))
            break;
        is_all_prose &= is_prose(grid, row - 1);
        bool is_apart = follows_empty_line(grid, row) && !follows_empty_line(grid, row + 1);
        bool is_named = csv_is_name_heading(text_of(grid, row, first_filled(grid, row)));
        bool is_new = is_apart || is_named || (is_all_prose && !is_prose(grid, row));
        bool is_all_words = count_cells(grid, row, is_word) == count_cells(grid, row, is_filled);
        if (is_new && is_all_words && is_full(grid, row, typical) &&
            (is_named || has_word_over_number(grid, row)))
            return row;
        if (count_cells(grid, row, is_number) > 0)
            break;
    }
    return first;
}

// R's write.table quotes the header and the row names, and gives the latter no heading.
static bool is_written_by_r(const CsvGrid *grid, int row) {
    return row + 1 < csv_grid_rows(grid) && csv_grid_is_quoted(grid, row, 0) &&
           csv_grid_is_quoted(grid, row + 1, 0) &&
           csv_grid_length(grid, row) + 1 == csv_grid_length(grid, row + 1);
}

bool csv_has_number(const CsvGrid *grid, int row) {
    return count_cells(grid, row, is_number) > 0;
}

bool csv_looks_like_data(const CsvGrid *grid, int row) {
    return csv_has_number(grid, row) && !is_labelled_as_header(grid, row);
}

// For the row above the first full one: a header that lacks some names, or the end of the title?
static bool is_short_header(const CsvGrid *grid, int row) {
    int below = row + 1;
    if (count_cells(grid, row, is_filled) == 1)
        return is_written_by_r(grid, row) && !is_prose(grid, row) &&
               csv_looks_like_data(grid, below);
    if (is_written_by_r(grid, row))
        return !is_labelled_as_header(grid, below);
    bool is_named = csv_is_name_heading(text_of(grid, row, 0));
    return count_cells(grid, row, is_number) == 0 &&
           (csv_looks_like_data(grid, below) || (is_named && !is_surely_header(grid, below)));
}

// No title is just "name".
static int guess_header(const CsvGrid *grid, Size typical) {
    int row = 0;
    for (; row + 1 < csv_grid_rows(grid) && !is_full(grid, row, typical); row++)
        if (count_cells(grid, row, is_filled) == 1 && count_cells(grid, row, csv_is_name_heading))
            return row;
    if (row > 0 && is_short_header(grid, row - 1))
        return row - 1;
    return pass_full_titles(grid, row, typical);
}

static bool passes_over_doubtful_rows(const CsvGrid *grid, int header, Size typical) {
    bool has_several_cells = false, has_full_row = false;
    for (int row = 0; row < header; row++) {
        has_several_cells |= count_cells(grid, row, is_filled) > 1;
        has_full_row |= is_full(grid, row, typical) && *text_of(grid, row, 0) != '#';
    }
    if (has_full_row)
        return !count_cells(grid, header, csv_is_name_heading);
    return (has_several_cells || header > 1) && !is_surely_header(grid, header);
}

int csv_find_header(const CsvGrid *grid, Log *log) {
    if (csv_grid_rows(grid) == 0) {
        log_error(log, (Location){grid->source, 0}, "the file is empty");
        log_help(log, "a table is a line of column names, then a line for each row");
        return NONE;
    }
    Size typical = typical_size(grid);
    int header = guess_header(grid, typical);
    Location at = csv_grid_cell(grid, header, 0).at;
    if (csv_looks_like_data(grid, header) && !has_word_over_number(grid, header) &&
        !is_written_by_r(grid, header)) {
        log_error(log, at, "the table has no header: its first row holds numbers, not names");
        log_help(log, "add a line of column names above it; in a matrix, leave the corner empty, "
                      "or label it with 'rows' and 'columns'");
        return NONE;
    }
    if (passes_over_doubtful_rows(grid, header, typical)) {
        log_warning(log, at, "this line is taken for the header, and all above it for a title");
        log_help(log, "if that is right, delete the title to be rid of this warning; if not, "
                      "give each row as many cells as the header");
    }
    return header;
}
