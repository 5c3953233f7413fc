// Prints a system's formulas as expressions, with full names and only the parentheses needed.
// What has no name is printed in place: data as its number, an aggregate as sum(a, b, c).
#ifndef REPORT_INFIX_H
#define REPORT_INFIX_H

#include "assemble/system.h"
#include "report/out.h"

typedef struct {
    Out *out;
    const System *system;
    const bool *is_shared; // see report/sharing.h
    int *labels;           // for each slot the number in its label, or 0
    IntList labelled;      // the slots printed as sum#1, sum#2..., which the caller must define
    const char **lookup_names, **lookup_docs; // for each of the system's lookups
} Infix;

// False when memory ran out.
bool infix_init(Infix *infix, const System *system, Out *out);

// Writes the slot as a formula would read it: by its name or label, and failing that in place.
void infix_slot(Infix *infix, int slot);
// Writes how the slot is computed. It must have a rule.
void infix_definition(Infix *infix, int slot);
// The name of one of the system's lookups, or of a member if it is a family. It lasts as long as
// out_scratch does.
const char *infix_lookup_name(const Infix *infix, int lookup, int member);
// True if that would be just a number.
bool infix_is_number(const Infix *infix, int slot);

#endif
