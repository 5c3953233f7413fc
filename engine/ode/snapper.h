// Keeps rounding from deciding which side of an edge an instant is on.
//
// The time of a row, an event or a discrete step stands for an exact one, such as the first of
// August, that a double can only come near. So each root function that reads time gets a margin: as
// much as it changes within the rounding error of that time. Within its margin of a threshold it
// counts as exactly on it, so that `floor` gives that whole number, `>=` holds and `>` does not.
#ifndef ODE_SNAPPER_H
#define ODE_SNAPPER_H

#include "kernel/evaluator.h"

typedef enum {
    SNAP_NONE,
    SNAP_AHEAD, // only to an edge that is still to come, so that nothing that has turned turns back
    SNAP_NEAREST,
} Snap;

typedef struct {
    Evaluator *evaluator;
    struct Margin *margins; // for each row of the kernel's timed switches
    int count;
    Snap applied;
} Snapper;

// False when memory ran out.
bool snapper_init(Snapper *snapper, Evaluator *evaluator, Arena *arena);
// Finds the margins at an instant, with none applied. It leaves the modes and values undefined.
void snapper_measure(Snapper *snapper, double time, const double *state);
// Moves the switches' offsets by their margins, or back.
void snapper_apply(Snapper *snapper, Snap snap);

#endif
