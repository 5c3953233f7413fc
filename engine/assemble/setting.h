// Which of the values given for an attribute holds for each element.
#ifndef ASSEMBLE_SETTING_H
#define ASSEMBLE_SETTING_H

#include "assemble/term/term.h"

void setting_add(Assembler *assembler, Family *family, Attribute attribute, Setting setting);
// The one that wins, or NULL. The family's range must be built.
Setting *setting_for(Assembler *assembler, Family *family, Attribute attribute, int element);
// The end of the run of elements from `first` that have the same setting.
int setting_run_end(Assembler *assembler, Family *family, Attribute attribute, int first);
// For a port, a table or a lookup the term is a reference to what it is bound to.
Term *setting_term(Assembler *assembler, const Family *family, Setting *setting);
// Logs that a port, parameter, stock, table or lookup was never given what it needs.
void report_unset(Assembler *assembler, const Family *family, int element);

void assign_from_part(Assembler *assembler, Family *part, Assignment assignment);

// The pattern with the quotes taken out of any ["..."]. NULL when memory ran out.
char *pattern_unquote(Assembler *assembler, const char *written);
// Offers the full names of the family's first elements, followed by `suffix`.
void offer_names(Assembler *assembler, const Family *family, const char *suffix, Suggestion *close);
// True if something is wrong with the model that may be why a pattern matches nothing.
bool names_are_missing(const Assembler *assembler);
// Offers the full name of what has the word as its last name, or else what came closest.
bool help_with_path(Assembler *assembler, const Suggestion *close);

#endif
