// One declaration at one place in the tree of parts, with all the instances that `for` makes of it.
// Their names are not stored, but built when they are printed.
#ifndef ASSEMBLE_QUANTITY_H
#define ASSEMBLE_QUANTITY_H

#include "assemble/column.h"
#include "base/text.h"
#include "model/component.h"

enum { DOMAIN_MAX_DEPTH = 16 }; // loops within loops, the root included

// The elements that one loop makes. Each is an element of the enclosing domain and a row of a
// table, and they are sorted by both. The root has no loop and one element.
typedef struct Domain {
    const struct Domain *parent;
    int depth;
    const char *variable;
    int count;
    const int *children; // those of parent element p are children[p] to children[p + 1]
    Column parents, rows;
    Table *const *tables; // for each parent element
} Domain;

// The element of `ancestor` that holds this one.
int domain_ancestor(const Domain *domain, int element, const Domain *ancestor);
// The first element that lies in or after an element of `ancestor`, which may be its count.
int domain_first_under(const Domain *domain, const Domain *ancestor, int element);
// The element for a row under a parent element, or NONE if a filter left it out.
int domain_child(const Domain *domain, int parent, int row);
const char *domain_row_name(const Domain *domain, int element, char buffer[NUMBER_TEXT_SIZE]);

typedef struct Quantity {
    MemberKind
        kind; // its member's, but a conserved total and the whole of a split flow are variables
    const Member *member;
    const struct Quantity *part; // the part that it is in, or NULL at the top
    const Domain *domain;
    Column slots; // by element; of a port, its stock; NONE for tables, lookups, parts and events
    bool shapes;  // a table, a filter, an index or a run setting reads it
    bool is_set_by_event;         // a parameter
    bool is_implicit;             // nobody declared it
    const struct Quantity *whole; // of a branch of a split flow
} Quantity;

// Appends region[North Ridge].foxes, or for the element NONE the pattern region[*].foxes.
// Gives the whole text.
const char *quantity_name(const Quantity *quantity, int element, Text *name);
// The same, with * for the index of the loop `starred`.
const char *quantity_starred_name(const Quantity *quantity, int element, const Domain *starred,
                                  Text *name);
// Appends region.foxes.
void quantity_bare_name(const Quantity *quantity, Text *name);
// True for the part itself too.
bool quantity_is_within(const Quantity *quantity, const Quantity *part);

#endif
