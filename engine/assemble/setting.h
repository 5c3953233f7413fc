// Which of the values given for an attribute holds for each element.
#ifndef ASSEMBLE_SETTING_H
#define ASSEMBLE_SETTING_H

#include "assemble/term/term.h"

void setting_add(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                 AttributeSetting setting);
// The one that wins, or NULL. The quantity's range must be built.
AttributeSetting *setting_for(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                              int element);
// The end of the run of elements from `first` that have the same setting.
int setting_run_end(Assembler *assembler, QuantityBuilder *builder, Attribute attribute, int first);
// For a port, a table or a lookup the term is a reference to what it is bound to.
Term *setting_term(Assembler *assembler, const QuantityBuilder *builder, AttributeSetting *setting);
// Logs that a port, parameter, stock, table or lookup was never given what it needs.
void setting_report_unset(Assembler *assembler, const QuantityBuilder *builder, int element);

void assign_from_part(Assembler *assembler, QuantityBuilder *part, Assignment assignment);

// The pattern with the quotes taken out of any ["..."]. NULL when memory ran out.
char *select_unquote(Assembler *assembler, const char *written);
// Offers the full names of the quantity's first elements, followed by `suffix`.
void select_offer_names(Assembler *assembler, const QuantityBuilder *builder, const char *suffix,
                        Suggestion *close);
// True if something is wrong with the model that may be why a pattern matches nothing.
bool select_lacks_names(const Assembler *assembler);
// Offers the full name of what has the word as its last name, or else what came closest.
bool select_help_with_path(Assembler *assembler, const Suggestion *close);

#endif
