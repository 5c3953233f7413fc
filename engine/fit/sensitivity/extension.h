// A copy of a system with room for more stocks and flows, to which rules can be added.
#ifndef FIT_SENSITIVITY_EXTENSION_H
#define FIT_SENSITIVITY_EXTENSION_H

#include "assemble/system.h"

// The added stocks follow the base's own, and so do the added flows. The base has no chance. The
// copy has no columns or metrics.
typedef struct {
    const System *base;
    System *system;
    Arena *arena;
    int added_stocks, added_flows;
    LIST(unsigned char) varies;
} Extension;

// `omitted` is NULL, or marks rules that nothing reads. False when memory ran out.
bool extension_begin(Extension *extension, const System *base, int stocks, int flows,
                     const bool *omitted, Arena *arena);
// Where one of the base's slots lies in the copy.
int extension_slot(const Extension *extension, int slot);
int extension_new_slots(Extension *extension, int count);
// Gives the rule's first slot, which is a fresh one if it had NONE.
int extension_add_rule(Extension *extension, Rule rule);
// Makes these slots the columns of the copy, each under the name of the model's file.
void extension_select(Extension *extension, const int *slots, int count);
// NULL when memory ran out.
System *extension_finish(Extension *extension);

#endif
