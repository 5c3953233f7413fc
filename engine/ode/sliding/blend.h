// Values that depend on which side of a threshold the state is on, while it is on neither.
//
// Such a value is worked out for each side, and its mean is weighted by the share of time that is
// spent there. With several thresholds it is worked out for each combination of sides, as if they
// took turns independently (Alexander and Seidman 1998, Houston J. Math. 24:545). A value that
// depends on too many, such as a total over regions, is worked out from the means of what it reads,
// and so is whatever an event reads.
#ifndef ODE_SLIDING_BLEND_H
#define ODE_SLIDING_BLEND_H

#include "kernel/evaluator.h"

enum { BLEND_SURFACES = 3, BLEND_CORNERS = 1 << BLEND_SURFACES };

typedef struct {
    int slot;
    const KernelRule *step;
    bool is_source; // a mode whose corners are given
    int count;      // of surfaces; 0 if it is worked out from means
    int surfaces[BLEND_SURFACES];
    double corners[BLEND_CORNERS]; // bit k of the index is set for the upper side of surface k
    double mean;
} Blend;

// All but the first two start zeroed. The arena says if memory ran out.
typedef struct {
    Evaluator *evaluator;
    Arena *arena;
    LIST(Blend) items;   // each after those that it reads
    int *index_of;       // for each slot, or NONE; NULL until there has been a source
    bool has_feedback;   // some rate depends on a value that is worked out from means
    LIST(double) shares; // for each surface, of the time on its upper side
} Blends;

void blends_clear(Blends *blends);
// Says that a mode has these values below and above a surface. Then call blends_spread.
void blends_add_source(Blends *blends, int mode, int surface, double below, double above);
// Adds everything that depends on the sources.
void blends_spread(Blends *blends);
// After a pass of the evaluator: works out the corners, and puts the means among its values.
void blends_evaluate(Blends *blends, Pass pass);
// Brings the means up to date with the shares, but not the corners.
void blends_weigh(Blends *blends);
// The derivative of a mean by the share of one of its surfaces.
double blends_slope(const Blends *blends, const Blend *blend, int surface);
// True of a mode that is not held, since its root function differs from side to side.
bool blends_is_free_mode(const Blends *blends, const Blend *blend);

static inline const Blend *blends_find(const Blends *blends, int slot) {
    return blends->items.count > 0 && blends->index_of[slot] != NONE
               ? &blends->items.items[blends->index_of[slot]]
               : NULL;
}

#endif
