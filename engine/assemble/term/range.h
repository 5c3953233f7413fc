// Loops: which rows they run over, and the elements that they make.
#ifndef ASSEMBLE_TERM_RANGE_H
#define ASSEMBLE_TERM_RANGE_H

#include "assemble/term/term.h"

struct Range {
    Domain domain; // empty until it is built
    Range *parent;
    Scope *scope;
    Location at;
    const Loop *loop;
    const Call *call; // of the function that the loop is in
    bool is_aggregated;

    BuildState resolution; // of `table` and `filter`
    Term *table, *filter;
    // The * of an aggregate has no loop. It runs over the rows that exist for the selector
    // `star` of the reference `mirrored`.
    const Reference *mirrored;
    int star;

    const bool *only; // if set, the parent elements that get any children
    BuildState progress;
};

// Where every loop stands, by depth. The element is NONE in a loop that is not built.
typedef struct {
    struct {
        int element, row;
        Table *table;
    } levels[DOMAIN_MAX_DEPTH];
} Place;

void place_set(Place *place, const Domain *domain, int element);

// NULL if loops are nested too deeply.
Range *range_new(Assembler *assembler, NameContext context, Location at);
// A range for each loop; gives the innermost, or the context's own if there are none.
Range *range_nest(Assembler *assembler, NameContext context, Loops loops);
bool range_resolve(Assembler *assembler, Range *range);
// Fills in the domain, and those around it. It stays empty if this fails.
bool range_build(Assembler *assembler, Range *range);

// Goes through the rows of one loop, moving `place` to each that passes the filter.
typedef struct {
    Range *range;
    Place *place;
    Table *table;
    Column rows;
    int count, next;
    bool failed;
} Cursor;

Cursor cursor_open(Assembler *assembler, Range *range, Place *place);
bool cursor_next(Assembler *assembler, Cursor *cursor);
// Narrows a cursor's rows by the equalities in its filter, through the table's indices.
void cursor_narrow(Assembler *assembler, Cursor *cursor);

// The table that a table's quantity has for one element, or NULL.
Table *tables_instance(Assembler *assembler, QuantityBuilder *builder, int element);

#endif
