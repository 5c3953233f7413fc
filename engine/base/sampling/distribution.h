// The distributions of a study's samples and a model's random inputs.
#ifndef BASE_SAMPLING_DISTRIBUTION_H
#define BASE_SAMPLING_DISTRIBUTION_H

#include <stdbool.h>

typedef enum {
    DISTRIBUTION_UNIFORM,    // lowest, highest
    DISTRIBUTION_LOGUNIFORM, // lowest, highest
    DISTRIBUTION_NORMAL,     // mean, standard deviation
    DISTRIBUTION_LOGNORMAL,  // those of the logarithm
    DISTRIBUTION_TRIANGULAR, // lowest, likeliest, highest
    DISTRIBUTION_BETA,       // a, b
    DISTRIBUTION_GAMMA,      // shape, scale
} DistributionKind;

enum { DISTRIBUTION_MAX_NUMBERS = 3 };

typedef struct {
    DistributionKind kind;
    double numbers[DISTRIBUTION_MAX_NUMBERS];
} Distribution;

// By kind, and then NULL.
extern const char *const DISTRIBUTION_NAMES[];

int distribution_number_count(DistributionKind kind);
// What its numbers are, as they are written: "[lowest, highest]".
const char *distribution_form(DistributionKind kind);
// What is wrong with its numbers, or NULL. A NaN passes, since it comes of an earlier error.
const char *distribution_fault(const Distribution *distribution, bool may_lack_spread);

// The value that the share `p` of it lies below, for 0 < p < 1: the same bits on every machine.
double distribution_quantile(const Distribution *distribution, double p);
// The value that is as far up in it as `z` is in the standard normal distribution.
double distribution_at_normal(const Distribution *distribution, double z);

#endif
