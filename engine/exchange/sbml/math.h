// Formulas as MathML, each on one line. Truth values and numbers are never mixed, since many
// simulators keep them apart.
#ifndef EXCHANGE_SBML_MATH_H
#define EXCHANGE_SBML_MATH_H

#include "exchange/sbml/document.h"

// Pieces of a pattern.
#define MATH_APPLY(operator, operands) "<apply><" operator"/>" operands "</apply>"
#define MATH_CALL(function, operands) "<apply>" MATH_ID(function) operands "</apply>"
#define MATH_ID(id) "<ci>" id "</ci>"
#define MATH_NUMBER(digits) "<cn>" #digits "</cn>"
#define MATH_IF(condition, then, otherwise)                                                        \
    "<piecewise><piece>" then condition "</piece><otherwise>" otherwise "</otherwise></piecewise>"
// SBML's own time, which starts at 0 whatever the model's does.
#define MATH_CLOCK                                                                                 \
    "<csymbol encoding=\"text\" definitionURL=\"http://www.sbml.org/sbml/symbols/time\">time"      \
    "</csymbol>"

void sbml_enter_math(Sbml *sbml);
// Opens an element that holds only math. It has the attribute `key`, unless that is NULL.
void sbml_enter_with_math(Sbml *sbml, const char *tag, const char *key, const char *value);
// Closes the math, and the element around it.
void sbml_leave_math(Sbml *sbml, const char *tag);

// Writes a pattern of MathML, in which these stand for the arguments in turn:
//   $n  a double
//   $i  an id
//   $v  a slot's value, by its id if it has one
//   $c  whether a slot is true
//   $d  how a slot is computed
void sbml_put(Sbml *sbml, const char *pattern, ...);
// The same, as a whole element that holds only math.
void sbml_math(Sbml *sbml, const char *tag, const char *key, const char *value, const char *pattern,
               ...);

typedef void SbmlVisit(void *context, int slot);

// Visits time and each slot with an id that the definition reads, looking through those without.
void sbml_visit_inputs(const Sbml *sbml, int slot, SbmlVisit *visit, void *context);
// True if there are none, so that the slot is as good as a number.
bool sbml_is_literal(const Sbml *sbml, int slot);

#endif
