// Random values for some parameters. The same seed gives the same bits on every machine.
#ifndef STUDY_SAMPLE_H
#define STUDY_SAMPLE_H

#include "base/sampling/distribution.h"
#include "study/sobol.h"

typedef enum { SAMPLE_RANDOM, SAMPLE_LATIN, SAMPLE_SOBOL } SampleMethod;

// Each point has two coordinates for each parameter: one of its own, and after all of those a
// second, independent one, which only a sensitivity analysis uses.
typedef struct {
    SampleMethod method;
    uint32_t count;
    uint64_t seed;
    const SobolDimension *dimensions; // for SAMPLE_SOBOL
} Sample;

// Strictly between 0 and 1.
double sample_coordinate(const Sample *sample, uint32_t point, int dimension);

#endif
