// Operations on long arrays, put off until a result is needed.
//
// CVODE asks for some fifty operations a step, on a dozen arrays. Done one by one, each would drag
// its arrays through the caches. The queue does them all on one short strip before it goes on to
// the next. Every entry still gets the same arithmetic in the same order.
#ifndef LINALG_VECTOR_QUEUE_H
#define LINALG_VECTOR_QUEUE_H

#include "base/thread_team.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    VECTOR_FILL,    // out = a
    VECTOR_SCALE,   // out = a x
    VECTOR_COMBINE, // out = a x + b y
    VECTOR_WEIGH,   // out = 1 / (a |x| + y)
    VECTOR_NORM,    // the largest |x y|
} VectorOpKind;

// A set of arrays, a bit for each. Arrays that share a bit are only kept in stricter order.
typedef uint64_t ArraySet;

typedef struct {
    VectorOpKind kind;
    double *out;
    double a, b;
    const double *x, *y;
    ArraySet reads, writes;
} VectorOp;

enum { VECTOR_QUEUE_CAPACITY = 160 };

// It starts with its length and its team set, and all else zero.
typedef struct {
    int length; // of every array
    ThreadTeam *team;
    VectorOp ops[VECTOR_QUEUE_CAPACITY];
    int count;
    int arrays_named;
} VectorQueue;

// Does one operation at once, on arrays of this length. Gives its norm, if it is one.
double vector_op_apply(const VectorOp *op, int length);

// Gives a number for a new array. Its bit is that number, modulo 64.
int vector_queue_name_array(VectorQueue *queue);
void vector_queue_add(VectorQueue *queue, const VectorOp *op);
// Does what has to come before these arrays are read and those are written.
void vector_queue_flush(VectorQueue *queue, ArraySet reads, ArraySet writes);
// Does this operation, and what has to come before it. Gives its norm, if it is one.
double vector_queue_finish(VectorQueue *queue, const VectorOp *op);

#endif
