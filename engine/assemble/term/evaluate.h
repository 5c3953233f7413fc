// Works out terms during assembly, for what shapes the model: tables, filters and indices.
// Everything here gives false or NONE after an error.
#ifndef ASSEMBLE_TERM_EVALUATE_H
#define ASSEMBLE_TERM_EVALUATE_H

#include "assemble/term/range.h"

bool evaluate_cell(Assembler *assembler, Term *term, const Place *place, Cell *value);
bool evaluate_number(Assembler *assembler, Term *term, const Place *place, double *number);
bool evaluate_truth(Assembler *assembler, Term *term, const Place *place, bool *truth);

// The element that the first `selector_count` selectors of the reference lead to.
int locate_element(Assembler *assembler, const Reference *reference, int selector_count,
                   const Place *place);
// What the index comes to here, and the row that it names.
bool locate_name(Assembler *assembler, const Selector *selector, NameContext context,
                 const Place *place, Cell *name);
int locate_row(Assembler *assembler, const Selector *selector, const Table *table,
               NameContext context, const Place *place);
// The column of a TERM_CELL or TERM_TABLE_CELL in its table.
int locate_column(Assembler *assembler, Term *cell, const Table *table);

// The row is NONE where a matrix has no cell.
typedef struct {
    Table *table;
    int row, column;
} TableCell;

bool locate_table_cell(Assembler *assembler, Term *term, const Place *place, TableCell *cell);
// Adds the closest of the table's row names to the latest message.
bool locate_suggest_row(Assembler *assembler, const Table *table, const char *name);
// Warns if a cell is taken for the number of a row, where it looks meant for a column of ids.
void unmatched_check_key(Assembler *assembler, const Table *table, Cell name, Location used_at);
// Keeps a comparison of text, whose sides have these values here, for unmatched_warn.
void unmatched_note(Assembler *assembler, Term *comparison, const Place *place,
                    const Cell sides[2]);

// The same for an index of a matrix, which is looked for among the labels in that column.
void unmatched_note_label(Assembler *assembler, const Term *index, const Table *matrix, int column,
                          Cell label);
// For an index whose value, in one row, is no label of the matrix.
void unmatched_note_absent(Assembler *assembler, const Term *index, const Table *matrix,
                           Cell label);

// All that an aggregate's value depends on. Places with equal keys share one value, which is what
// keeps `n[s] / sum(n[*])` linear.
typedef struct {
    struct {
        const Table *table;
        int element, row;
    } levels[DOMAIN_MAX_DEPTH];
} AggregateKey;

// Gives the number of bytes in use.
size_t evaluate_key(const Term *aggregate, const Place *place, AggregateKey *key);
bool evaluate_aggregate(Assembler *assembler, Term *aggregate, const Place *place, double *number);
void evaluate_report_empty(Assembler *assembler, const Term *aggregate);

#endif
