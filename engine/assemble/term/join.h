// A quick way to what locate_element finds, for many instances at once.
#ifndef ASSEMBLE_TERM_JOIN_H
#define ASSEMBLE_TERM_JOIN_H

#include "assemble/term/term.h"

// Replaces elements of `domain` with those that the reference leads to from there. False, with
// nothing logged and the elements spoilt, if the reference is not plain or any leads nowhere.
bool join_elements(Assembler *assembler, const Reference *reference, const Domain *domain,
                   int *elements, int count);

#endif
