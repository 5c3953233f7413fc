#include "read/csv/grid.h"

#include "read/unicode.h"

#include <string.h>

static bool ends_cell(char c, char separator) {
    return c == separator || c == '\n' || c == '\0';
}

static const char *skip_padding(const char *text, char separator) {
    size_t length;
    while (!ends_cell(*text, separator) && (length = unicode_space_length(text)))
        text += length;
    return text;
}

static CsvSpan scan_plain(const char *text, char separator) {
    const char *next = text;
    while (!ends_cell(*next, separator))
        next++;
    return (CsvSpan){text, unicode_trim_end(text, next), .next = next};
}

static const char *find_closing_quote(const char *open) {
    const char *quote = strchr(open + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

// A cell such as "Big" pond is taken as it stands, if the quotes hide nothing.
static CsvSpan scan_quoted(const char *open, char separator) {
    const char *close = find_closing_quote(open);
    if (!close)
        return (CsvSpan){open, open, open, .flaw = CSV_UNCLOSED_QUOTE};
    const char *next = skip_padding(close + 1, separator);
    if (ends_cell(*next, separator)) {
        const char *start = unicode_skip_spaces(open + 1);
        return (CsvSpan){start, unicode_trim_end(start, close), next, .is_quoted = true};
    }
    CsvSpan plain = scan_plain(open, separator);
    if (plain.next > close && close[-1] != '\\')
        return plain;
    return (CsvSpan){open, open, next, .flaw = CSV_TEXT_AFTER_QUOTE};
}

CsvSpan csv_scan_cell(const char *text, char separator) {
    text = skip_padding(text, separator);
    return *text == '"' ? scan_quoted(text, separator) : scan_plain(text, separator);
}

static Location locate(const CsvGrid *grid, const char *in_source) {
    return (Location){grid->source, (int)(in_source - grid->source->text)};
}

static void report_flaw(const CsvGrid *grid, CsvSpan span, Log *log) {
    if (span.flaw == CSV_UNCLOSED_QUOTE) {
        log_error(log, locate(grid, span.start), "this quote is never closed");
    } else {
        log_error(log, locate(grid, span.next), "the cell goes on after its closing quote");
        log_note(log, locate(grid, span.start), "its opening quote is here");
    }
    log_help(log, "put quotes round the whole cell, and write each quote inside it twice: \"\"");
}

// Two stray quotes in a column, such as ditto marks, make one valid cell of the rows between them.
static void check_for_swallowed_rows(const CsvGrid *grid, const char *start, const char *end,
                                     Log *log) {
    long long lines = 0, separators = 0;
    for (const char *c = start; c < end; c++) {
        lines += *c == '\n';
        separators += *c == grid->separator;
    }
    int rows = csv_grid_rows(grid), columns = rows ? csv_grid_length(grid, rows - 1) : 1;
    if (lines == 0 || columns == 1 || separators != lines * (columns - 1))
        return;
    log_warning(log, locate(grid, start), "this quoted cell runs over lines that look like rows");
    log_help(log, "if they are rows, delete the stray quote here and the next one");
}

static bool add_cell(CsvGrid *grid, CsvSpan span, Arena *arena) {
    int offset = locate(grid, span.start).offset;
    char *out = grid->text + offset;
    for (const char *in = span.start; in < span.end; in += span.is_quoted && *in == '"' ? 2 : 1)
        *out++ = *in;
    return LIST_PUSH(arena, &grid->cells, offset);
}

// In a file of one column, a line of separators is still an empty row.
static bool is_blank(const CsvGrid *grid, CsvSpan span) {
    if (grid->separator == CSV_NO_SEPARATOR)
        return span.start + strspn(span.start, ",; \t") >= span.end;
    return span.start == span.end;
}

// A comment's quotes need not pair up, and never reach past its line.
static bool is_unsound_comment(const char *line, char separator) {
    const char *end = line + strcspn(line, "\n");
    if (!csv_starts_comment(line))
        return false;
    CsvSpan span = csv_scan_cell(line, separator);
    while (!span.flaw && span.next < end)
        span = csv_scan_cell(span.next + 1, separator);
    return span.flaw || span.next > end;
}

// Returns where the next row starts, or NULL after an error.
static const char *add_row(CsvGrid *grid, const char *text, Arena *arena, Log *log) {
    int first = grid->cells.count;
    bool is_empty = true;
    CsvSpan span;
    do {
        span = csv_scan_cell(text, grid->separator);
        if (span.flaw)
            report_flaw(grid, span, log);
        if (span.flaw || !add_cell(grid, span, arena))
            return NULL;
        if (span.is_quoted)
            check_for_swallowed_rows(grid, text, span.next, log);
        is_empty &= is_blank(grid, span);
        text = span.next + (*span.next != '\0');
    } while (*span.next != '\n' && *span.next != '\0');
    is_empty &= !grid->dialect.is_bare || grid->cells.count == first + 1;
    if (is_empty)
        grid->cells.count = first;
    return is_empty || LIST_PUSH(arena, &grid->row_starts, grid->cells.count) ? text : NULL;
}

bool csv_grid_read(CsvGrid *grid, const Source *source, CsvDialect dialect, Arena *arena,
                   Log *log) {
    const char *text = source->text;
    *grid = (CsvGrid){source, dialect, .separator = ','};
    if (!dialect.is_sheet)
        grid->separator = csv_find_separator(&text);
    grid->text = NEW_ARRAY(arena, char, source->length + 1); // zeroed, which ends every cell
    if (!grid->text || !LIST_PUSH(arena, &grid->row_starts, 0))
        return false;
    while (text && *text)
        text = *text == '#' && is_unsound_comment(text, grid->separator)
                   ? text + strcspn(text, "\n")
                   : add_row(grid, text, arena, log);
    return text != NULL;
}

int csv_grid_rows(const CsvGrid *grid) {
    return grid->row_starts.count - 1;
}

int csv_grid_length(const CsvGrid *grid, int row) {
    return grid->row_starts.items[row + 1] - grid->row_starts.items[row];
}

static int offset_of(const CsvGrid *grid, int row, int column) {
    return grid->cells.items[grid->row_starts.items[row] + column];
}

int csv_grid_width(const CsvGrid *grid, int row) {
    int width = csv_grid_length(grid, row);
    while (width > 0 && grid->text[offset_of(grid, row, width - 1)] == '\0')
        width--;
    return width;
}

Word csv_grid_cell(const CsvGrid *grid, int row, int column) {
    int length = csv_grid_length(grid, row);
    int offset = offset_of(grid, row, column < 0 ? 0 : column < length ? column : length - 1);
    if (column >= length)
        offset += (int)strcspn(grid->source->text + offset, "\n");
    return (Word){column < 0 || column >= length ? "" : grid->text + offset,
                  {grid->source, offset}};
}

bool csv_grid_is_quoted(const CsvGrid *grid, int row, int column) {
    int offset = offset_of(grid, row, column);
    return offset > 0 && grid->source->text[offset - 1] == '"';
}
