// Finds the separator: each candidate cuts the first rows, and the one that cuts them best wins.
#include "read/csv/grid.h"
#include "read/csv/numeral.h"
#include "read/unicode.h"

#include <string.h>

enum { SAMPLE_ROWS = 200 }; // on which each candidate is tried

// A tie goes to the earlier, which is the rarer in text.
static const char CANDIDATES[] = "\t;,";

typedef struct {
    int cells;
    bool is_empty, is_flawed;
    bool is_clean;  // no cell looks as if another separator should have cut it
    bool is_number; // the whole line is one
} RowShape;

typedef struct {
    int score;
    int rows, cut_rows; // from the first row that the separator cuts
    int rows_above;
    bool cuts_only_numbers;
} SeparatorScore;

// A comma or semicolon before a space may be prose, and one in a number a decimal mark.
static bool is_clean(CsvSpan span) {
    if (span.is_quoted)
        return true;
    for (const char *c = span.start; c < span.end; c++)
        if (*c == '\t' || *c == '"' || ((*c == ';' || *c == ',') && c[1] != ' '))
            return csv_is_numeral(span.start, span.end);
    return true;
}

static RowShape scan_row(const char **text, char separator) {
    RowShape shape = {.is_empty = true, .is_clean = true};
    CsvSpan line = csv_scan_cell(*text, CSV_NO_SEPARATOR), span;
    shape.is_number = csv_is_numeral(line.start, line.end) && line.end[-1] != separator;
    do {
        span = csv_scan_cell(*text, separator);
        shape.cells++;
        shape.is_empty &= span.start == span.end;
        shape.is_clean &= is_clean(span);
        shape.is_flawed = span.flaw != CSV_SOUND;
        *text = span.next + (*span.next != '\0');
    } while (!shape.is_flawed && *span.next != '\n' && *span.next != '\0');
    return shape;
}

// A row scores if it is cut cleanly, and again if it has as many cells as the row before.
static SeparatorScore try_separator(const char *text, char separator) {
    SeparatorScore trial = {.cuts_only_numbers = true};
    for (int cells_before = 0; *text && trial.rows_above + trial.rows < SAMPLE_ROWS;) {
        if (csv_starts_comment(text) && !unicode_is_digit(text[2])) {
            text += strcspn(text, "\n");
            continue;
        }
        RowShape shape = scan_row(&text, separator);
        if (shape.is_flawed)
            break;
        if (shape.is_empty)
            continue;
        if (shape.cells > 1) {
            trial.cut_rows++;
            trial.score += shape.is_clean ? 1 + (shape.cells == cells_before) : 0;
            trial.cuts_only_numbers &= shape.is_number;
        }
        ++*(trial.cut_rows ? &trial.rows : &trial.rows_above);
        cells_before = shape.cells;
    }
    return trial;
}

// Under a header of one cell, commas that are all in numbers or only in a few rows cut nothing.
static bool makes_table(SeparatorScore trial) {
    if (trial.cut_rows == 0 || trial.rows_above == 0)
        return trial.cut_rows > 0;
    return !trial.cuts_only_numbers && trial.cut_rows >= 2 && 2 * trial.cut_rows > trial.rows;
}

// R's write.table separates by spaces unless told otherwise, and quotes the header.
static bool is_spaced_and_quoted(const char *text) {
    CsvSpan first = csv_scan_cell(text, ' ');
    if (!first.is_quoted || !*first.next)
        return false;
    CsvSpan second = csv_scan_cell(first.next + 1, ' ');
    return second.is_quoted && (*first.next == ' ' || *second.next == ' ');
}

static char guess_separator(const char *text) {
    char best = CSV_NO_SEPARATOR;
    int best_score = -1;
    for (const char *candidate = CANDIDATES; *candidate; candidate++) {
        if (!strchr(text, *candidate))
            continue;
        SeparatorScore trial = try_separator(text, *candidate);
        if (makes_table(trial) && trial.score > best_score) {
            best = *candidate;
            best_score = trial.score;
        }
    }
    if (best_score <= 0 && is_spaced_and_quoted(text))
        return ' ';
    return best;
}

char csv_find_separator(const char **text) {
    const char *line = *text + (**text == '"');
    bool is_declared = strncmp(line, "sep=", 4) == 0 || strncmp(line, "SEP=", 4) == 0;
    if (!is_declared || !line[4] || !strchr("\t;,|: ", line[4]))
        return guess_separator(*text);
    *text = line + strcspn(line, "\n");
    return line[4];
}
