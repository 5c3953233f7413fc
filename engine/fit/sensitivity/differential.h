// The differential of a formula, by forward accumulation (Griewank and Walther 2008).
#ifndef FIT_SENSITIVITY_DIFFERENTIAL_H
#define FIT_SENSITIVITY_DIFFERENTIAL_H

#include "assemble/formula.h"

// `changes` has for each operand the column of its differential, or NONE where that is zero. Jumps
// count as flat, and the lag of a delay and the argument of a lookup as fixed.
FormulaBuilder differential_of(Formula formula, const Column *operands, const Column *changes,
                               Arena *arena);

#endif
