// Operations on long arrays, put off until a result is needed.
//
// CVODE asks for some fifty operations a step, on a dozen arrays. Done one by one, each would drag
// its arrays through the caches. The backlog does them all on one short strip before it goes on to
// the next. Every entry still gets the same arithmetic in the same order.
#ifndef LINALG_VECTOR_QUEUE_H
#define LINALG_VECTOR_QUEUE_H

#include "base/thread_team.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    CHORE_FILL,    // out = a
    CHORE_SCALE,   // out = a x
    CHORE_COMBINE, // out = a x + b y
    CHORE_WEIGH,   // out = 1 / (a |x| + y)
    CHORE_NORM,    // the largest |x y|
} ChoreKind;

// A set of arrays, a bit for each. Arrays that share a bit are only kept in stricter order.
typedef uint64_t ArraySet;

typedef struct {
    ChoreKind kind;
    double *out;
    double a, b;
    const double *x, *y;
    ArraySet reads, writes;
} Chore;

enum { BACKLOG_CAPACITY = 160 };

// It starts with its length and its crew set, and all else zero.
typedef struct {
    int length; // of every array
    Crew *crew;
    Chore chores[BACKLOG_CAPACITY];
    int count;
    int arrays_named;
} Backlog;

// Does one chore at once, on arrays of this length. Gives its norm, if it is one.
double chore_do(const Chore *chore, int length);

// Gives a number for a new array. Its bit is that number, modulo 64.
int backlog_name_array(Backlog *backlog);
void backlog_add(Backlog *backlog, const Chore *chore);
// Does what has to come before these arrays are read and those are written.
void backlog_settle(Backlog *backlog, ArraySet reads, ArraySet writes);
// Does this chore, and what has to come before it. Gives its norm, if it is one.
double backlog_finish(Backlog *backlog, const Chore *chore);

#endif
