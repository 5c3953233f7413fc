// Locates a change of sign within a bracket, by bisection. It asks only on which side a point lies,
// so the function may jump, or be no more than a test.
#ifndef LINALG_BRACKET_H
#define LINALG_BRACKET_H

// The function is not positive at `before`, and is at `after`. Either end may be the lower.
typedef struct {
    double before, after;
} Bracket;

typedef double BracketFunction(void *context, double x);

enum { BRACKET_TO_ROUNDING = 60 }; // halvings that leave less than the rounding of the first width

// Halves the bracket that many times, or until no number lies within it. The ends are not
// evaluated.
Bracket bracket_bisect(BracketFunction *function, void *context, Bracket bracket, int halvings);

#endif
