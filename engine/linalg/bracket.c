#include "linalg/bracket.h"

Bracket bracket_bisect(BracketFunction *function, void *context, Bracket bracket, int halvings) {
    for (int i = 0; i < halvings; i++) {
        double middle = bracket.before + (bracket.after - bracket.before) / 2;
        if (middle == bracket.before || middle == bracket.after)
            break;
        *(function(context, middle) > 0 ? &bracket.after : &bracket.before) = middle;
    }
    return bracket;
}
