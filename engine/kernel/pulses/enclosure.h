// Bounds the values that could be pulses over a stretch of a run, with the modes held.
//
// A value has an excursion if its bounds go well beyond what it is at the two ends. Interval
// arithmetic overestimates, but by about half as much on half the stretch, so an excursion is taken
// to be real only if one of the halves shows most of it, or the value between them strays too.
#ifndef KERNEL_PULSES_ENCLOSURE_H
#define KERNEL_PULSES_ENCLOSURE_H

#include "base/operations/interval.h"
#include "kernel/evaluator.h"

// A value over a stretch.
typedef struct {
    double start, end;
    Interval bounds;
} ValueRange;

typedef struct {
    const Evaluator *evaluator;
    ValueRange time, *stocks; // the caller sets these
    IntList steps;            // that are enclosed
    int *firsts;              // for each of the kernel's steps, where it starts in `rows`, or NONE
    ValueRange *rows, *nodes;
    struct Mark *marks; // for each possible pulse
    // For each slot and each node of a formula: nothing that counts depends on it at present.
    bool *is_idle, *is_node_used;
    bool knows_idle;
} Enclosure;

typedef enum {
    EXCURSION_NONE,
    EXCURSION_SLIGHT,
    EXCURSION_LARGE, // beyond the value's size: even if it is overestimated, it may hide a real one
} Excursion;

// False when memory ran out.
bool enclosure_init(Enclosure *enclosure, const Evaluator *evaluator, Arena *arena);
// The gravest of all the values.
Excursion enclosure_suspect(Enclosure *enclosure);
// Over a part of the stretch that was last suspected: true if it shows most of an excursion.
bool enclosure_confirms(Enclosure *enclosure);
// Sets `knows_idle`, and while that holds, values are ignored that are multiplied by zero or lie in
// a branch that is not taken. The evaluator must have all that is needed in a run.
void enclosure_find_idle(Enclosure *enclosure);

#endif
