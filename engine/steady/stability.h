// Whether a root is stable, without computing eigenvalues.
#ifndef STEADY_STABILITY_H
#define STEADY_STABILITY_H

#include "steady/newton.h"

enum { STABILITY_MAX_COUNT = 10 };

// From best to worst.
typedef enum {
    STABILITY_HOLDS,     // stable or neutral
    STABILITY_UNSETTLED, // those who are absent stay so, but the survivors move away
    STABILITY_INVADED,   // some who are absent would grow
} Stability;

// With more than STABILITY_MAX_COUNT members, only invasion is tested. `is_rare` is scratch, with
// an entry for each member.
Stability stability_of(Newton *newton, const double *root, bool *is_rare);

#endif
