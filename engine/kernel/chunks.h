// The loops of the evaluator. They go a chunk of rows at a time, so that a register may be either
// an array or one value, and end with a chunk that overlaps the one before it.
#ifndef KERNEL_CHUNKS_H
#define KERNEL_CHUNKS_H

#include "base/operations/op_compute.h"
#include "kernel/execute.h"

enum { CHUNK = CACHE_LINE / sizeof(double) }; // rows that are computed together

// What one loop computes. Each call passes constants, so each gets a loop of its own.
typedef struct {
    Fusion fusion;
    NodeKind kind;
    Op op;
} Form;

INLINED double compute(Form form, double a, double b, double c) {
    switch (form.fusion) {
    case FUSED_PRODUCT: return a * b * c;
    case FUSED_GAP_TIMES: return (a - b) * c;
    case FUSED_TIMES_PLUS: return a * b + c;
    case FUSED_NOT: break;
    }
    if (form.kind == NODE_TIMES)
        return a == 0 || b == 0 ? 0 : a * b;
    return form.kind == NODE_OP ? op_compute(form.op, a, b, c) : a;
}

INLINED const double *at(Register source, ptrdiff_t row) {
    return source.data + (row & source.mask);
}

INLINED void compute_chunk(Form form, double *restrict out, const double *a, const double *b,
                           const double *c) {
    for (int k = 0; k < CHUNK; k++)
        out[k] = compute(form, a[k], b[k], c[k]);
}

// `out` is none of the arguments, so the last chunk can overlap the one before it.
INLINED void loop(Form form, double *out, const Register *args, int count) {
    Register a = args[0], b = args[1], c = args[2];
    int last = count - CHUNK;
    for (int i = 0; last < 0 && i < count; i++)
        out[i] = compute(form, *at(a, i), *at(b, i), *at(c, i));
    for (int i = 0; i < last; i += CHUNK)
        compute_chunk(form, out + i, at(a, i), at(b, i), at(c, i));
    if (last >= 0)
        compute_chunk(form, out + last, at(a, last), at(b, last), at(c, last));
}

INLINED void sum_chunk(Form form, double *restrict sums, const double *totals, double sign,
                       const Register *args, int row) {
    const double *a = at(args[0], row), *b = at(args[1], row), *c = at(args[2], row);
    for (int k = 0; k < CHUNK; k++)
        sums[k] = totals[row + k] + sign * compute(form, a[k], b[k], c[k]);
}

INLINED void store_chunk(double *restrict out, const double *chunk) {
    UNROLLED
    for (int k = 0; k < CHUNK; k++)
        out[k] = chunk[k];
}

// Needs a whole chunk of rows. The last is summed first and stored last, so no row is added twice.
INLINED void loop_adding(Form form, double *totals, double sign, const Register *args, int count) {
    double sums[CHUNK], last_sums[CHUNK];
    int last = count - CHUNK;
    sum_chunk(form, last_sums, totals, sign, args, last);
    for (int i = 0; i < last; i += CHUNK) {
        sum_chunk(form, sums, totals, sign, args, i);
        store_chunk(totals + i, sums);
    }
    store_chunk(totals + last, last_sums);
}

#endif
