// The exact derivatives of one root function by the stocks and by time, with the modes held:
// reverse-mode differentiation through only the values that it reads.
#ifndef ODE_SLIDING_ROOT_GRADIENT_H
#define ODE_SLIDING_ROOT_GRADIENT_H

#include "kernel/evaluator.h"

typedef struct {
    int slot; // a stock, or time
    double slope;
} GradientTerm;

// By ascending slot, and without zeros. It has no terms if the gradient is not known.
typedef LIST(GradientTerm) Gradient;

// All but the first two start zeroed.
typedef struct {
    Evaluator *evaluator;
    Arena *arena;
    double *adjoints; // for each slot
    bool *is_listed;
    LIST(struct Upstream) upstream;
    LIST(double) partials;
} Differentiator;

// At the values as they stand. `blend_of` is NULL, or not NONE for each slot whose derivatives are
// unknown. The arena says if memory ran out.
void root_gradient_find(Differentiator *differentiator, int root, const int *blend_of,
                        Gradient *gradient);
// How much the root function changes when the stocks and time change by so much.
double root_gradient_apply(const Gradient *gradient, const System *system, const double *stocks,
                           double time);
// The most that it changes when each stock changes by its own size.
double root_gradient_size(const Gradient *gradient, const Evaluator *evaluator);
double root_gradient_slope(const Gradient *gradient, int slot);

#endif
