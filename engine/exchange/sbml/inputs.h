// What the MathML for a slot mentions.
#ifndef EXCHANGE_SBML_INPUTS_H
#define EXCHANGE_SBML_INPUTS_H

#include "exchange/sbml/document.h"

typedef void SbmlVisit(void *context, int slot);

// Visits time and each slot with an id that the definition reads, looking through those without.
void sbml_visit_inputs(const Sbml *sbml, int slot, SbmlVisit *visit, void *context);
// True if there are none, so that the slot is as good as a number.
bool sbml_is_literal(const Sbml *sbml, int slot);

#endif
