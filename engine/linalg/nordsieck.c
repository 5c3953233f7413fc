#include "linalg/nordsieck.h"

#include "base/vectorised.h"

enum { LEAST_ORDER = 3 }; // below it, there is no store to save

static bool adds(const VectorOp *op, const double *sum, const double *term) {
    return op->kind == VECTOR_COMBINE && op->a == 1 && op->b == 1 && op->out == sum &&
           op->x == sum && op->y == term;
}

// The first row of the triangle adds each array to the one before it, from the last on.
static int first_row_length(const VectorOp *const *ops, int count) {
    ArraySet seen = 0;
    int length = 0;
    for (const double *term = ops[0]->y; length < count; term = ops[length++]->out) {
        const VectorOp *op = ops[length];
        if (!adds(op, op->out, term) || op->out == term || op->writes & seen)
            break;
        seen |= op->reads;
    }
    return length;
}

int nordsieck_find(NordsieckPredictor *predictor, const VectorOp *const *ops, int count) {
    int order = first_row_length(ops, count), taken = order;
    if (order < LEAST_ORDER || order > NORDSIECK_MAX_ORDER || order * (order + 1) / 2 > count)
        return 0;
    for (int length = order - 1; length > 0; length--)
        for (int i = 0; i < length; i++)
            if (!adds(ops[taken++], ops[i]->out, ops[i]->y))
                return 0;
    *predictor = (NordsieckPredictor){.last = ops[0]->y, .order = order};
    for (int j = 0; j < order; j++)
        predictor->sums[j] = ops[order - 1 - j]->out;
    return taken;
}

// The order is a constant in each call, so that all but the outer loop unroll.
INLINED void add_up(NordsieckPredictor predictor, int order, int first, int count) {
    EACH_ROW_ALONE
    for (int i = first; i < first + count; i++) {
        double z[NORDSIECK_MAX_ORDER + 1];
        z[order] = predictor.last[i];
        UNROLLED
        for (int j = 0; j < order; j++)
            z[j] = predictor.sums[j][i];
        UNROLLED
        for (int k = 0; k < order; k++) {
            UNROLLED
            for (int j = order - 1; j >= k; j--)
                z[j] += z[j + 1];
            predictor.sums[k][i] = z[k];
        }
    }
}

VECTORISED void nordsieck_predict(const NordsieckPredictor *predictor, int first, int count) {
    switch (predictor->order) {
    case 3: add_up(*predictor, 3, first, count); break;
    case 4: add_up(*predictor, 4, first, count); break;
    case 5: add_up(*predictor, 5, first, count); break;
    case 6: add_up(*predictor, 6, first, count); break;
    case 7: add_up(*predictor, 7, first, count); break;
    case 8: add_up(*predictor, 8, first, count); break;
    default: add_up(*predictor, NORDSIECK_MAX_ORDER, first, count);
    }
}
