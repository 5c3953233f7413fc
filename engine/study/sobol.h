// The sequence of Sobol (1967), with the nested uniform scrambling of Owen (1995).
#ifndef STUDY_SOBOL_H
#define STUDY_SOBOL_H

#include <stdint.h>

enum { SOBOL_BITS = 32 };

typedef struct {
    uint32_t directions[SOBOL_BITS];
} SobolDimension;

// Sets up the first `count` dimensions.
void sobol_init(SobolDimension *dimensions, int count);
// A coordinate of a point before scrambling, as a binary fraction.
uint32_t sobol_plain(const SobolDimension *dimension, uint32_t index);
// The same, scrambled by the key. Strictly between 0 and 1.
double sobol_scrambled(const SobolDimension *dimension, uint32_t index, uint64_t key);

#endif
