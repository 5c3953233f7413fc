// Gives the system its lookups. Those with `for` or `where` become families, whose members are
// numbered as the elements of the declaration are, so that one rule can call them all.
#ifndef ASSEMBLE_LOOKUP_LOOKUPS_H
#define ASSEMBLE_LOOKUP_LOOKUPS_H

#include "assemble/term/range.h"

// What the assembler knows of one of the system's lookups.
struct LookupUse {
    const QuantityBuilder *owner;    // NULL if it is built in
    const DataSeries *const *series; // one, or for a family one for each element
    int series_count;
    bool is_called_with_time;
    double low, high; // bound its other arguments; `low` is above `high` if there are none
};

// ---- resolve_lookup.c

// Adds the lookup to the system, and gives its place there. NONE when memory ran out.
int lookups_add(Assembler *assembler, const Lookup *lookup, LookupSource source, LookupUse use);
// The place of a declared lookup in the system, or NONE.
int lookups_resolve(Assembler *assembler, QuantityBuilder *builder);
// Completes the call of the lookup that the reference leads to. `call` has its argument.
Term *lookups_call(Assembler *assembler, Term *call, Reference *reference);
// The member of its family that the reference leads to, through any replacements, or NONE.
int lookups_member(Assembler *assembler, const Reference *reference, const Place *place);

// ---- family.c

// Reads the series of each element, and adds the family. NONE after an error.
int lookups_add_family(Assembler *assembler, QuantityBuilder *builder);

// ---- seasons.c

// The built-in names day_of_year and month_of_year, which are lookups of time.
bool lookups_is_season(const char *name);
Term *lookups_season(Assembler *assembler, Word name);

#endif
