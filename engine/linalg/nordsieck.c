#include "linalg/nordsieck.h"

#include "base/vectorised.h"

enum { LEAST_ORDER = 3 };

static bool adds(const Chore *chore, const double *sum, const double *term) {
    return chore->kind == CHORE_COMBINE && chore->a == 1 && chore->b == 1 && chore->out == sum &&
           chore->x == sum && chore->y == term;
}

// The first row of the triangle adds each array to the one before it, from the last on.
static int first_row_length(const Chore *const *chores, int count) {
    ArraySet seen = 0;
    int length = 0;
    for (const double *term = chores[0]->y; length < count; term = chores[length++]->out) {
        const Chore *chore = chores[length];
        if (!adds(chore, chore->out, term) || chore->out == term || chore->writes & seen)
            break;
        seen |= chore->reads;
    }
    return length;
}

int triangle_find(Triangle *triangle, const Chore *const *chores, int count) {
    int order = first_row_length(chores, count), taken = order;
    if (order < LEAST_ORDER || order > TRIANGLE_MAX_ORDER || order * (order + 1) / 2 > count)
        return 0;
    for (int length = order - 1; length > 0; length--)
        for (int i = 0; i < length; i++)
            if (!adds(chores[taken++], chores[i]->out, chores[i]->y))
                return 0;
    *triangle = (Triangle){.last = chores[0]->y, .order = order};
    for (int j = 0; j < order; j++)
        triangle->sums[j] = chores[order - 1 - j]->out;
    return taken;
}

// The order is a constant in each call, so that all but the outer loop unroll.
INLINED void add_up(Triangle triangle, int order, int first, int count) {
    EACH_ROW_ALONE
    for (int i = first; i < first + count; i++) {
        double z[TRIANGLE_MAX_ORDER + 1];
        z[order] = triangle.last[i];
        UNROLLED
        for (int j = 0; j < order; j++)
            z[j] = triangle.sums[j][i];
        UNROLLED
        for (int k = 0; k < order; k++) {
            UNROLLED
            for (int j = order - 1; j >= k; j--)
                z[j] += z[j + 1];
            triangle.sums[k][i] = z[k];
        }
    }
}

VECTORISED void triangle_do(const Triangle *triangle, int first, int count) {
    switch (triangle->order) {
    case 3: add_up(*triangle, 3, first, count); break;
    case 4: add_up(*triangle, 4, first, count); break;
    case 5: add_up(*triangle, 5, first, count); break;
    case 6: add_up(*triangle, 6, first, count); break;
    case 7: add_up(*triangle, 7, first, count); break;
    case 8: add_up(*triangle, 8, first, count); break;
    default: add_up(*triangle, TRIANGLE_MAX_ORDER, first, count);
    }
}
