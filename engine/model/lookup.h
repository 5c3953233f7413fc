// A function given by points.
#ifndef MODEL_LOOKUP_H
#define MODEL_LOOKUP_H

#include "base/arena.h"

typedef struct Lookup {
    const double *x, *y; // x never falls; an x given twice is a jump
    int count;           // at least 1; if it repeats, the last x is above the first
    bool is_step;
    bool repeats;         // with the period x[count - 1] - x[0]
    const double *slopes; // at each point, if cubics join them; otherwise NULL

    // A family is several lookups that are called as one. It has no y, and its x are all of theirs,
    // so that one piece of the family lies on one piece of each member.
    const struct Lookup *members; // or NULL. One that has all the family's x shares that array.
    int member_count;
    bool has_jumping_member;
} Lookup;

// Gives it the slopes of a monotone cubic, which never overshoots the points.
void lookup_smooth(Lookup *lookup, Arena *arena);

// The points cut the x axis into pieces, on each of which the function is one polynomial. A piece
// holds its left end. Pieces are numbered by consecutive whole numbers, through every period.
double lookup_piece(const Lookup *lookup, double x); // NaN for NaN
// Exactly the x for which lookup_piece gives `piece`: low <= x < high. Either may be infinite.
void lookup_piece_bounds(const Lookup *lookup, double piece, double *low, double *high);
// The piece's polynomial, continued beyond the piece if x lies outside.
double lookup_on_piece(const Lookup *lookup, double piece, double x);
double lookup_slope(const Lookup *lookup, double piece, double x);
// The coefficients of the piece that starts at the point, in powers of the distance from there.
void lookup_polynomial(const Lookup *lookup, int point, double coefficients[4]);

// A family gives values only through its members. These give a plain lookup and its piece back.
// NULL for NaN, which a branch that is not taken has for a member that does not exist.
const Lookup *lookup_member(const Lookup *family, double member);
double lookup_member_piece(const Lookup *family, const Lookup *member, double piece);
double lookup_member_value(const Lookup *family, double x, double member);

static inline int lookup_series_count(const Lookup *lookup) {
    return lookup->members ? lookup->member_count : 1;
}

double lookup_value(const Lookup *lookup, double x);
// True if the value jumps anywhere.
bool lookup_jumps(const Lookup *lookup);

#endif
