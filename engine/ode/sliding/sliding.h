// Motion along thresholds that the rates on both sides lead back to (Filippov 1988, Differential
// Equations with Discontinuous Righthand Sides, section 4).
//
// On a surface g(t, y) = 0, with the rates f0 below it and f1 above, the state moves at
//
//     f = (1 - s) f0 + s f1,    where the share s makes  dg/dt + grad g . f = 0.
//
// It leaves when s passes 0 or 1. Each surface has a share, and they are found together by the
// Gauss-Seidel method, which needs one sweep for surfaces that do not act on each other.
#ifndef ODE_SLIDING_SLIDING_H
#define ODE_SLIDING_SLIDING_H

#include "linalg/sparse.h"
#include "ode/sliding/blend.h"
#include "ode/sliding/root_gradient.h"

typedef struct {
    int root; // the slot of g
    Gradient gradient;
    IntList flows;       // the blends that add to a stock and depend on the side
    double below, above; // how fast g changes on each side
} Surface;

typedef struct {
    Blends blends;
    Differentiator differentiator;
    LIST(Surface) surfaces; // only the first `count` are in use; the rest keep their memory
    int count;
    double overshoot;  // how far a share may pass 0 or 1, which keeps the rates smooth at an exit
    double *net, *row; // scratch: for each stock, and for each unknown of the Jacobian
} Sliding;

void sliding_init(Sliding *sliding, Evaluator *evaluator, Arena *arena);
void sliding_clear(Sliding *sliding);
// Gives the surface's number, for blends_add_source. The arena says if memory ran out.
int sliding_add_surface(Sliding *sliding, int root);
// Call it once the surfaces have their sources.
void sliding_prepare(Sliding *sliding);

// After a pass that has computed the rates and the root functions: finds the shares, and makes the
// values and the pass's `net` those of the sliding motion.
void sliding_evaluate(Sliding *sliding, Pass pass);
// Takes the change of the shares into a Jacobian, laid out as kernel/jacobian.h says, as far as it
// has entries for that. The rest only slows Newton's method.
void sliding_project(Sliding *sliding, Sparse *matrix, int rate_count);

#endif
