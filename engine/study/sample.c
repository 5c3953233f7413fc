#include "study/sample.h"

#include "base/random.h"

#include <math.h>

static const double BELOW_ONE = 1 - 0x1p-53;

// Latin hypercube sampling (McKay, Beckman and Conover 1979): one point in each of `count` equal
// strata, at a random place within it.
static double latin_coordinate(uint64_t key, uint32_t point, uint32_t count) {
    uint32_t stratum = random_shuffle(random_bits(key, count), point, count);
    return fmin((stratum + random_fraction(random_bits(key, point))) / count, BELOW_ONE);
}

double sample_coordinate(const Sample *sample, uint32_t point, int dimension) {
    uint64_t key = random_bits(random_bits(sample->seed, 0), dimension);
    switch (sample->method) {
    case SAMPLE_LATIN: return latin_coordinate(key, point, sample->count);
    case SAMPLE_SOBOL: return sobol_scrambled(&sample->dimensions[dimension], point, key);
    default: return random_fraction(random_bits(key, point));
    }
}
