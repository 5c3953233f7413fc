// Chooses the root that a group starts at: the positive one nearest the guess, and failing that a
// non-negative one, as stable as can be. The method is multistart (Rinnooy Kan and Timmer 1987).
#ifndef STEADY_SEARCH_H
#define STEADY_SEARCH_H

#include "steady/problem.h"

typedef enum {
    STEADY_BALANCED,
    STEADY_EXTINCT,
    STEADY_FREE,        // it varies along a continuum of roots
    STEADY_UNCONVERGED, // no root was found, and its net flow is among those that do not balance
} SteadyStatus;

// Leaves the problem linearised at the root, or else at the guess, and sets `statuses` for the
// group's stocks. False if no root was found, or memory ran out, which the arena says.
bool search_steady(Problem *problem, SteadyStatus *statuses, Arena *arena);

#endif
