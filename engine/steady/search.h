// Chooses the root that a group starts at: the positive one nearest the guess, and failing that a
// non-negative one, as stable as can be.
#ifndef STEADY_SEARCH_H
#define STEADY_SEARCH_H

#include "steady/problem.h"

// What there is to tell of a stock.
enum {
    FINDING_EXTINCT = 1,
    FINDING_FREE = 2,        // it varies along a continuum of roots
    FINDING_UNCONVERGED = 4, // there is no root, and it is to blame
};

// Leaves the problem linearised at the root, or at the guess if there is none, and sets the entries
// of `findings` for the group's stocks. False if no root was found, or memory ran out, which the
// arena says.
bool search_steady(Problem *problem, unsigned char *findings, Arena *arena);

#endif
