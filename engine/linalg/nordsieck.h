// CVODE predicts a step of order q with q (q + 1) / 2 additions among q + 1 arrays, in the pattern
// of Pascal's triangle (Nordsieck 1962). Done together they stay in registers, and each array is
// stored once.
#ifndef LINALG_NORDSIECK_H
#define LINALG_NORDSIECK_H

#include "linalg/vector_queue.h"

enum { NORDSIECK_MAX_ORDER = 9 };

typedef struct {
    double *sums[NORDSIECK_MAX_ORDER];
    const double *last; // the array after those, which is only read
    int order;
} NordsieckPredictor;

// How many of the operations, from the first on, make a predictor. 0 if they do not.
int nordsieck_find(NordsieckPredictor *predictor, const VectorOp *const *ops, int count);
void nordsieck_predict(const NordsieckPredictor *predictor, int first, int count);

#endif
