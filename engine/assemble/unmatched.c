// A filter such as `d.row == s` passes over a misspelt name without a word, and a sum then comes
// out too small. A name that is a row of some other table is taken to be meant for that.
#include "assemble/term/evaluate.h"
#include "read/date.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { MOST_WARNINGS = 5 }; // for one comparison
enum { MOST_KINDS = 1000 }; // of text in a column; more are names, among which many are alike
enum { SHORTEST_WORD = 3 }; // in bytes; below it, a letter or a sign more is another word

typedef struct NameComparison {
    const Term *name, *other; // the sides
    const Table *cells;       // of the side that is a column, if one is
    int column;
    const Table *rows;  // if `other` is a row
    bool checks_cells;  // the names in question are those in the column
    bool is_label;      // `name` is an index of the matrix `cells`
    const char *absent; // what that index came to, which is no label of the matrix
} NameComparison;

void unmatched_note(Assembler *assembler, Term *comparison, const Place *place,
                    const Cell sides[2]) {
    for (int side = 0; side < 2; side++) {
        const Term *name = comparison->args[side], *other = comparison->args[1 - side];
        const Table *rows = sides[1 - side].table;
        const Term *cell = rows ? name : other;
        bool is_written = name->kind == TERM_TEXT && (rows || other->kind == TERM_CELL);
        if (!is_written && !(rows && name->kind == TERM_CELL && !sides[side].table))
            continue;
        const Table *cells =
            cell->kind == TERM_CELL ? place->levels[cell->range->domain.depth].table : NULL;
        if (comparison->table == (cells ? cells : rows))
            return;
        comparison->table = cells ? cells : rows;
        NameComparison *match = arena_copy(assembler->arena,
                                           &(NameComparison){name, other, cells, cell->column, rows,
                                                             name->kind == TERM_CELL, false, NULL},
                                           1, sizeof(NameComparison));
        (void)(match && LIST_PUSH(assembler->arena, &assembler->matches, match));
        return;
    }
}

void unmatched_check_key(Assembler *assembler, const Table *table, Cell name, Location used_at) {
    if (!table_likely_key_differs(table, name))
        return;
    const char *column = table_column_name(table, table_likely_key(table));
    log_warning(assembler->log, used_at,
                "this finds a row by its place in the table, and not by the column '%s'", column);
    log_help(assembler->log,
             "if '%s' names the rows, give the table 'key: %s' or call the column 'name'", column,
             column);
}

void unmatched_note_label(Assembler *assembler, const Term *index, const Table *matrix, int column,
                          Cell label) {
    if (!label.table && index->kind != TERM_TEXT)
        return;
    const Term *heading = term_new(
        assembler, (Term){TERM_TEXT, index->at, .text = table_column_name(matrix, column)});
    NameComparison match = {index, heading, matrix, column, label.table, label.table != NULL,
                            true,  NULL};
    NameComparison *kept = heading ? arena_copy(assembler->arena, &match, 1, sizeof match) : NULL;
    (void)(kept && LIST_PUSH(assembler->arena, &assembler->matches, kept));
}

void unmatched_note_absent(Assembler *assembler, const Term *index, const Table *matrix,
                           Cell label) {
    if (index->kind != TERM_CELL || !label.text || label.table)
        return;
    NameComparison match = {index, .cells = matrix, .absent = label.text};
    NameComparison *kept = arena_copy(assembler->arena, &match, 1, sizeof match);
    (void)(kept && LIST_PUSH(assembler->arena, &assembler->matches, kept));
}

typedef LIST(const Table *) Tables;

static bool is_a_row(Cell name, const NameComparison *match, Tables all) {
    bool is_found = match->rows && table_find_row(match->rows, name) != NONE;
    for (int i = 0; i < all.count && !is_found; i++)
        is_found = all.items[i] != match->cells && table_find_row(all.items[i], name) != NONE;
    return is_found;
}

static void warn_of_name(Assembler *assembler, const NameComparison *match, Cell name,
                         Location at) {
    char buffer[NUMBER_TEXT_SIZE];
    const char *text = cell_text(name, buffer);
    log_warning(assembler->log, at.source ? at : match->name->at,
                "no table has a row '%s', so it matches nothing", text);
    if (at.source)
        log_note(assembler->log, match->name->at, "it is compared with a row here");
    locate_suggest_row(assembler, match->rows, text);
}

static void check_cells(Assembler *assembler, const NameComparison *match, Tables all) {
    for (int row = 0, told = 0; row < table_row_count(match->cells) && told < MOST_WARNINGS;
         row++) {
        Cell name = table_cell(match->cells, row, match->column);
        unmatched_check_key(assembler, match->rows, name, match->name->at);
        if (table_cell_is_missing(match->cells, row, match->column) || is_a_row(name, match, all))
            continue;
        warn_of_name(assembler, match, name, table_cell_location(match->cells, row, match->column));
        told++;
    }
}

// True if a letter was added, dropped or swapped with the next. A changed letter or digit more
// often makes another word: mouse and moose.
static bool is_slip(const char *a, const char *b) {
    for (; *a && *a == *b; a++)
        b++;
    if (unicode_is_digit(*a) || unicode_is_digit(*b))
        return false;
    return (*a ? strcmp(a + 1, b) == 0 : !*b) || (*b && strcmp(a, b + 1) == 0) ||
           (*a && *b && a[0] == b[1] && a[1] == b[0] && strcmp(a + 2, b + 2) == 0);
}

// Of two bare words.
static bool is_respelling(const char *a, const char *b) {
    return strlen(a) >= SHORTEST_WORD && strlen(b) >= SHORTEST_WORD && unicode_name_length(a) &&
           is_slip(a, b);
}

// A spelling that the model asks for too is a value of its own.
static bool is_asked_for(const Assembler *assembler, const NameComparison *match,
                         const char *text) {
    for (int i = 0; i < assembler->matches.count; i++) {
        const NameComparison *other = assembler->matches.items[i];
        if (other->cells == match->cells && other->column == match->column &&
            other->name->kind == TERM_TEXT && strcmp(other->name->text, text) == 0)
            return true;
    }
    return false;
}

static void warn_of_spelling(Assembler *assembler, const NameComparison *match, const char *cell) {
    log_warning(assembler->log, match->name->at, "the column '%s' has '%s', which is not '%s'",
                match->other->text, cell, match->name->text);
    log_help(assembler->log, "text matches only if it is spelt the same, capitals too");
}

static void warn_if_quoted_date(Assembler *assembler, const NameComparison *match) {
    if (isnan(date_parse_iso(match->name->text)))
        return;
    log_warning(assembler->log, match->name->at, "no cell of the column '%s' is spelt '%s'",
                match->other->text, match->name->text);
    log_help(assembler->log, "without quotes it is a date, which matches in any spelling");
}

// A value that no cell has is no mistake in itself, but one that a cell nearly has is likely to be.
// Where some cells have it, the others must be nearer still.
static void check_value(Assembler *assembler, const NameComparison *match, Cell value) {
    Suggestion close = {.word = value.text};
    Arena scratch = {0};
    Map seen = {0};
    const char *bare = unicode_bare_word(value.text, &scratch);
    bool is_found = false;
    for (int row = 0, told = 0; row < table_row_count(match->cells); row++) {
        char buffer[NUMBER_TEXT_SIZE];
        Cell cell = table_cell(match->cells, row, match->column);
        const char *text = cell_text(cell, buffer);
        is_found |= cell_equals(cell, value);
        if (cell.text && map_get(&seen, text) != NONE)
            continue;
        suggest_offer(&close, text);
        if (cell.text && seen.count < MOST_KINDS && map_put(&seen, &scratch, text, row) &&
            told < MOST_WARNINGS && is_respelling(unicode_bare_word(text, &scratch), bare) &&
            !is_asked_for(assembler, match, text)) {
            warn_of_spelling(assembler, match, text);
            told++;
        }
    }
    if (close.best[0] && (!is_found || close.distance == 0))
        warn_of_spelling(assembler, match, close.best);
    else if (!is_found && assembler->system->run.calendar.has_dates)
        warn_if_quoted_date(assembler, match);
    arena_free_scratch(&scratch, assembler->arena);
}

// A written label that is a row of some table may well have only zeros, which a matrix leaves out.
static bool can_find_label(const NameComparison *match, Tables all) {
    Cell written = {NAN, .text = match->name->text};
    for (int row = 0; row < table_row_count(match->cells); row++) {
        Cell label = table_cell(match->cells, row, match->column);
        if (match->rows ? table_find_row(match->rows, label) != NONE : cell_equals(label, written))
            return true;
    }
    return table_row_count(match->cells) == 0 || (!match->rows && is_a_row(written, match, all));
}

static void check_label(Assembler *assembler, const NameComparison *match, Tables all) {
    if (can_find_label(match, all))
        return;
    char buffer[NUMBER_TEXT_SIZE];
    const char *side = match->other->text;
    log_warning(assembler->log, match->name->at,
                "this index names no %s of the matrix, so it always gives 0", side);
    log_help(assembler->log, "write MATRIX[ROW][COLUMN]; its first %s is '%s'", side,
             cell_text(table_cell(match->cells, 0, match->column), buffer));
}

// True if it warned.
static bool check_absent(Assembler *assembler, const NameComparison *match, Tables all) {
    if (is_a_row((Cell){NAN, .text = match->absent}, match, all))
        return false;
    log_warning(assembler->log, match->name->at,
                "'%s' is no label of the matrix, nor a row of any table, so it gives 0",
                match->absent);
    return true;
}

void unmatched_warn(Assembler *assembler) {
    Tables all = {0};
    for (int i = 0; assembler->matches.count > 0 && i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->tables && element_count(builder) > 0 && builder->tables[0])
            (void)LIST_PUSH(assembler->arena, &all, builder->tables[0]);
    }
    for (int i = 0, told = 0; i < assembler->matches.count && !log_is_full(assembler->log); i++) {
        const NameComparison *match = assembler->matches.items[i];
        if (match->absent) {
            told += told < MOST_WARNINGS && check_absent(assembler, match, all);
            continue;
        }
        Cell written = {NAN, .text = match->name->text};
        if (match->is_label)
            check_label(assembler, match, all);
        if (match->checks_cells)
            check_cells(assembler, match, all);
        else if (!match->rows)
            check_value(assembler, match, written);
        else if (!is_a_row(written, match, all))
            warn_of_name(assembler, match, written, (Location){0});
    }
}
