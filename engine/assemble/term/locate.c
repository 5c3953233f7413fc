// Finds the rows that indices name, and the columns that cells name.
#include "assemble/term/evaluate.h"

#include <math.h>

enum { ROWS_OFFERED = 10000 };

static const char *table_name(const Range *range) {
    const Path *path = &range->loop->table;
    return path->steps[path->count - 1].name.text;
}

bool locate_suggest_row(Assembler *assembler, const Table *table, const char *name) {
    Suggestion close = {.word = name};
    char buffer[NUMBER_TEXT_SIZE];
    for (int row = 0; row < table_row_count(table) && row < ROWS_OFFERED; row++)
        suggest_offer(&close, table_row_name(table, row, buffer));
    return suggest_help(&close, assembler->log);
}

int locate_column(Assembler *assembler, Term *cell, const Table *table) {
    if (cell->table != table) {
        cell->table = table;
        cell->column = table_match_column(table, cell->text);
    }
    if (cell->column == NONE &&
        assembler_error(assembler, cell->at, "the table '%s' has no column '%s'",
                        cell->range ? table_name(cell->range) : cell->cell->table, cell->text))
        table_help_column(table, cell->text, assembler->log);
    return cell->column;
}

// Where the name of the row came from: the cell in its file, or nowhere.
static Location cell_location(const Term *term, const Place *place) {
    if (!term || (term->kind != TERM_CELL && term->kind != TERM_ROW))
        return (Location){0};
    int depth = term->range->domain.depth;
    return table_cell_location(place->levels[depth].table, place->levels[depth].row,
                               term->kind == TERM_CELL ? term->column : NONE);
}

static void report_no_row(Assembler *assembler, const Selector *selector, const Table *table,
                          Cell name, const Place *place) {
    char buffer[NUMBER_TEXT_SIZE];
    const char *text = cell_text(name, buffer);
    Location used_at = selector->written->text.at, cell_at = cell_location(selector->term, place);
    if (!assembler_error(assembler, cell_at.source ? cell_at : used_at,
                         "the table '%s' has no row '%s'",
                         selector->range ? table_name(selector->range) : selector->table, text))
        return;
    if (cell_at.source)
        log_note(assembler->log, used_at, "it is used as an index here");
    if (table_likely_key_differs(table, name))
        log_help(assembler->log, "its rows are numbered from 1; to name them, give it 'key: %s'",
                 table_column_name(table, table_likely_key(table)));
    else if (!name.text && !name.table)
        log_help(assembler->log, "leave that instance out with a filter, 'for: a in ages if a < "
                                 "10', or guard it with if(...)");
    else if (!locate_suggest_row(assembler, table, text))
        log_help(assembler->log, "row names match exactly, letter case included");
}

// An index that is more than a name was meant as an expression, so its own error is the one to
// give.
static bool report_as_expression(Assembler *assembler, const Selector *selector,
                                 NameContext context) {
    const Expr *expr = selector->written->expr;
    return expr && !expr_is_name(expr) && !assembler->quiet &&
           !resolve_expr(assembler, expr, context);
}

bool locate_name(Assembler *assembler, const Selector *selector, NameContext context,
                 const Place *place, Cell *name) {
    *name = (Cell){.number = NAN, .text = selector->written->text.text};
    return selector->term ? evaluate_cell(assembler, selector->term, place, name)
                          : !report_as_expression(assembler, selector, context);
}

int locate_row(Assembler *assembler, const Selector *selector, const Table *table,
               NameContext context, const Place *place) {
    Cell name = {.number = NAN, .text = selector->written->text.text};
    int row = selector->tries_name ? table_find_row(table, name) : NONE;
    if (row != NONE)
        return row;
    if (!locate_name(assembler, selector, context, place, &name))
        return NONE;
    row = table_find_row(table, name);
    if (row == NONE)
        report_no_row(assembler, selector, table, name, place);
    else if (selector->term && selector->term->kind == TERM_CELL)
        unmatched_check_key(assembler, table, name, selector->written->text.at);
    return row;
}

static void report_filtered(Assembler *assembler, const Selector *selector, const Table *table,
                            int row) {
    char buffer[NUMBER_TEXT_SIZE];
    if (assembler_error(assembler, selector->written->text.at,
                        "there is no instance for the row '%s'",
                        table_row_name(table, row, buffer)))
        log_note(assembler->log, selector->range->at, "the filter of this loop leaves it out");
}

int locate_element(Assembler *assembler, const Reference *reference, int selector_count,
                   const Place *place) {
    int element = place->levels[reference->context.scope->range->domain.depth].element;
    for (int i = 0; i < selector_count && element != NONE; i++) {
        const Selector *selector = &reference->selectors.items[i];
        if (!range_build(assembler, selector->range))
            return NONE;
        const Table *table = selector->range->domain.tables[element];
        int row = locate_row(assembler, selector, table, reference->context, place);
        element = row == NONE ? NONE : domain_child(&selector->range->domain, element, row);
        if (row != NONE && element == NONE)
            report_filtered(assembler, selector, table, row);
    }
    return element;
}
