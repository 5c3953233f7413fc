// The eigenvalues at an equilibrium, and what they say about it.
#ifndef ANALYSE_SPECTRUM_H
#define ANALYSE_SPECTRUM_H

#include "linalg/lapack.h"

enum { SPECTRUM_MAX_DENSE = 300 }; // with more stocks only the leading eigenvalues are found

// From best to worst.
typedef enum { VERDICT_STABLE, VERDICT_NEUTRAL, VERDICT_UNSTABLE } Verdict;

typedef struct {
    Complex value;   // of the rates; of a discrete model, of the map from one step to the next
    double growth;   // of a small disturbance, per unit of time; 0 if it is lost in rounding
    double period;   // with which it oscillates, or 0
    bool is_ignored; // it only says that a total is conserved, or that a stock is held empty
    Complex *vector; // an entry for each stock; of length 1
} Eigenmode;

typedef struct {
    Eigenmode *modes; // the fastest growing first
    int count;
    int unstable_count;
    Verdict verdict;
    double *jacobian; // by rows, of the rates or the map; NULL if only the leading modes are known
} Spectrum;

// "stable", "neutral" or "unstable".
const char *verdict_name(Verdict verdict);

#endif
