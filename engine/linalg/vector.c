#include "linalg/vector.h"

#include "base/operations/op.h"
#include "base/vectorised.h"
#include "linalg/arrays.h"
#include "linalg/sundials.h"

#include <math.h>
#include <stdlib.h>

enum {
    SHORTEST_PUT_OFF = 400, // shorter vectors all fit the first-level cache anyway
    // Long arrays tend to start alike within a page, and would then fight over the same cache sets.
    PAGE = 4096,
    STAGGER = 33 * CACHE_LINE,
};

struct VectorSpace {
    int length;
    SUNContext context;
    VectorQueue *queue; // NULL if operations are done at once
    N_Vector stand_in;
    struct _generic_N_Vector_Ops operations;
    Arena arena; // holds the vectors
};

typedef struct {
    struct _generic_N_Vector vector;
    VectorSpace *space;
    double *data;
    VectorQueue *queue; // the space's
    ArraySet self;
} Content;

static const Content *content_of(N_Vector vector) {
    return vector->content;
}

static int length_of(N_Vector vector) {
    return content_of(vector)->space->length;
}

double *vector_data(N_Vector vector) {
    const Content *content = content_of(vector);
    if (content->queue)
        vector_queue_flush(content->queue, 0, content->self);
    return content->data;
}

const double *vector_read(N_Vector vector) {
    const Content *content = content_of(vector);
    if (content->queue)
        vector_queue_flush(content->queue, content->self, 0);
    return content->data;
}

static N_Vector clone(N_Vector model) {
    VectorSpace *space = content_of(model)->space;
    N_Vector vector = vector_new(space);
    return vector ? vector : space->stand_in;
}

// After a failed set-up, CVODE destroys its vectors twice.
static void destroy(N_Vector vector) {
    (void)vector;
}

static N_Vector_ID identify(N_Vector vector) {
    (void)vector;
    return SUNDIALS_NVEC_CUSTOM;
}

static sunindextype get_length(N_Vector vector) {
    return length_of(vector);
}

static VectorOp op_on(VectorOpKind kind, N_Vector out, N_Vector x, N_Vector y) {
    return (VectorOp){.kind = kind,
                      .out = content_of(out)->data,
                      .x = content_of(x)->data,
                      .y = content_of(y)->data,
                      .reads = kind == VECTOR_FILL ? 0 : content_of(x)->self | content_of(y)->self,
                      .writes = kind == VECTOR_NORM ? 0 : content_of(out)->self};
}

static void order(N_Vector out, VectorOp op, double a, double b) {
    op.a = a;
    op.b = b;
    if (content_of(out)->queue)
        vector_queue_add(content_of(out)->queue, &op);
    else
        vector_op_apply(&op, length_of(out));
}

static double do_now(N_Vector like, VectorOp op) {
    VectorQueue *queue = content_of(like)->queue;
    return queue ? vector_queue_finish(queue, &op) : vector_op_apply(&op, length_of(like));
}

void vector_weigh(N_Vector weights, double a, N_Vector x, const double *atol) {
    VectorOp op = op_on(VECTOR_WEIGH, weights, x, x);
    op.a = a;
    op.y = atol;
    do_now(weights, op);
}

static void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector out) {
    order(out, op_on(VECTOR_COMBINE, out, x, y), a, b);
}

static void set_constant(double value, N_Vector out) {
    order(out, op_on(VECTOR_FILL, out, out, out), value, 0);
}

static void scale(double a, N_Vector x, N_Vector out) {
    order(out, op_on(VECTOR_SCALE, out, x, x), a, 0);
}

static double weighted_norm(N_Vector x, N_Vector weights) {
    return do_now(x, op_on(VECTOR_NORM, x, x, weights));
}

static double dot_product(N_Vector x, N_Vector y) {
    return array_dot(vector_read(x), vector_read(y), length_of(x));
}

// out = sum of a[k] x[k]. Only x[0] may be `out`.
static int linear_combination(int count, double *a, N_Vector *x, N_Vector out) {
    if (count == 1)
        scale(a[0], x[0], out);
    for (int k = 1; k < count; k++)
        linear_sum(k == 1 ? a[0] : 1, k == 1 ? x[0] : out, a[k], x[k], out);
    return 0;
}

// out[k] = a[k] x + y[k]
static int scale_add_multi(int count, double *a, N_Vector x, N_Vector *y, N_Vector *out) {
    for (int k = 0; k < count; k++)
        linear_sum(a[k], x, 1, y[k], out[k]);
    return 0;
}

static int scale_each(int count, double *a, N_Vector *x, N_Vector *out) {
    for (int k = 0; k < count; k++)
        scale(a[k], x[k], out[k]);
    return 0;
}

// CVODE insists on the rest, but uses them only to choose its first step, or not at all.

static void apply(Op op, N_Vector x, N_Vector y, N_Vector out) {
    const double *left = vector_read(x), *right = vector_read(y);
    double *result = vector_data(out);
    for (int i = 0; i < length_of(out); i++)
        result[i] = op_apply(op, left[i], right[i], 0);
}

static void multiply(N_Vector x, N_Vector y, N_Vector out) {
    apply(OP_MULTIPLY, x, y, out);
}

static void divide(N_Vector x, N_Vector y, N_Vector out) {
    apply(OP_DIVIDE, x, y, out);
}

static void absolute(N_Vector x, N_Vector out) {
    apply(OP_ABS, x, x, out);
}

static void invert(N_Vector x, N_Vector out) {
    const double *entries = vector_read(x);
    double *result = vector_data(out);
    for (int i = 0; i < length_of(out); i++)
        result[i] = 1 / entries[i];
}

static void add_constant(N_Vector x, double value, N_Vector out) {
    const double *entries = vector_read(x);
    double *result = vector_data(out);
    for (int i = 0; i < length_of(out); i++)
        result[i] = entries[i] + value;
}

static double max_norm(N_Vector x) {
    const double *entries = vector_read(x);
    double largest = 0;
    for (int i = 0; i < length_of(x); i++)
        largest = fabs(entries[i]) > largest ? fabs(entries[i]) : largest;
    return largest;
}

static double minimum(N_Vector x) {
    const double *entries = vector_read(x);
    double least = INFINITY;
    for (int i = 0; i < length_of(x); i++)
        least = entries[i] < least ? entries[i] : least;
    return least;
}

static const struct _generic_N_Vector_Ops OPERATIONS = {
    .nvgetvectorid = identify,
    .nvclone = clone,
    .nvdestroy = destroy,
    .nvgetarraypointer = vector_data,
    .nvgetlength = get_length,
    .nvlinearsum = linear_sum,
    .nvconst = set_constant,
    .nvscale = scale,
    .nvwrmsnorm = weighted_norm,
    .nvlinearcombination = linear_combination,
    .nvscaleaddmulti = scale_add_multi,
    .nvscalevectorarray = scale_each,
    .nvprod = multiply,
    .nvdiv = divide,
    .nvabs = absolute,
    .nvinv = invert,
    .nvaddconst = add_constant,
    .nvdotprod = dot_product,
    .nvmaxnorm = max_norm,
    .nvmin = minimum,
};

N_Vector vector_new(VectorSpace *space) {
    VectorQueue *queue = space->queue;
    size_t alignment = queue ? PAGE : CACHE_LINE;
    Content *content = arena_alloc(
        &space->arena, 1, sizeof *content + alignment + (size_t)space->length * sizeof(double));
    if (!content)
        return NULL;
    uintptr_t name = queue ? (uintptr_t)vector_queue_name_array(queue) : 0;
    char *room = (char *)(content + 1);
    room += (name * STAGGER - (uintptr_t)room) & (alignment - 1);
    *content = (Content){{content, &space->operations, space->context},
                         space,
                         (double *)room,
                         queue,
                         (ArraySet)1 << name % 64};
    return &content->vector;
}

VectorSpace *vector_space_new(int length, ThreadTeam *team) {
    VectorSpace *space = calloc(1, sizeof *space);
    if (!space)
        return NULL;
    *space = (VectorSpace){length, .operations = OPERATIONS};
    if (length >= SHORTEST_PUT_OFF && (space->queue = NEW(&space->arena, VectorQueue)))
        *space->queue = (VectorQueue){.length = length, .team = team};
    if (!space->arena.failed && (space->context = sundials_context_new()) &&
        (space->stand_in = vector_new(space)))
        return space;
    vector_space_free(space);
    return NULL;
}

void vector_space_free(VectorSpace *space) {
    if (!space)
        return;
    if (space->context)
        (void)SUNContext_Free(&space->context); // nothing could be done about a failure
    arena_free(&space->arena);
    free(space);
}

bool vector_space_has_failed(const VectorSpace *space) {
    return space->arena.failed;
}
