#include "linalg/vector_queue.h"

#include "linalg/loops.h"
#include "linalg/nordsieck.h"

enum {
    STRIP = 256,       // a dozen of these fit the first-level cache
    SHARE = 8 * STRIP, // what a thread takes at a time
};

INLINED int64_t do_strip(const VectorOp *op, int first, int count, int64_t norm) {
    double *out = op->out ? op->out + first : NULL;
    const double *x = op->x ? op->x + first : NULL, *y = op->y ? op->y + first : NULL;
    switch (op->kind) {
    case VECTOR_FILL: loop_fill(out, op->a, count); break;
    case VECTOR_SCALE: loop_scale(out, op->a, x, count); break;
    case VECTOR_COMBINE:
        if (op->a == 1 && op->b == 1)
            loop_combine(out, 1, x, 1, y, count);
        else
            loop_combine(out, op->a, x, op->b, y, count);
        break;
    case VECTOR_WEIGH: loop_weights(out, op->a, x, y, count); break;
    case VECTOR_NORM: return loop_weighted_max(norm, x, y, count);
    }
    return norm;
}

VECTORISED double vector_op_apply(const VectorOp *op, int length) {
    return magnitude_of_bits(do_strip(op, 0, length, 0));
}

enum { MOST_PREDICTORS = 4 }; // in a round: a rejected step adds one

// The operations that are due, while they are being done. A NULL stands for the next predictor.
typedef struct {
    const VectorOp *ops[VECTOR_QUEUE_CAPACITY];
    NordsieckPredictor predictors[MOST_PREDICTORS];
    int count, length;
    struct {
        _Alignas(CACHE_LINE) int64_t bits;
    } norms[TEAM_MAX_SIZE];
} Round;

INLINED int64_t do_all(const Round *round, int first, int count, int64_t norm) {
    const NordsieckPredictor *next = round->predictors;
    for (int i = 0; i < round->count; i++)
        if (round->ops[i])
            norm = do_strip(round->ops[i], first, count, norm);
        else
            nordsieck_predict(next++, first, count);
    return norm;
}

VECTORISED static void do_share(void *context, int index, int worker) {
    Round *round = context;
    int end = round->length - index * SHARE > SHARE ? (index + 1) * SHARE : round->length;
    int64_t norm = round->norms[worker].bits;
    for (int first = index * SHARE; first < end; first += STRIP)
        norm = end - first >= STRIP ? do_all(round, first, STRIP, norm)
                                    : do_all(round, first, end - first, norm);
    round->norms[worker].bits = norm;
}

static void fuse_predictors(Round *round) {
    int kept = 0, found = 0;
    for (int i = 0; i < round->count;) {
        int taken = found < MOST_PREDICTORS ? nordsieck_find(&round->predictors[found],
                                                             round->ops + i, round->count - i)
                                            : 0;
        round->ops[kept++] = taken ? NULL : round->ops[i];
        found += taken > 0;
        i += taken ? taken : 1;
    }
    round->count = kept;
}

static double do_round(Round *round, ThreadTeam *team) {
    int workers = team_size(team);
    fuse_predictors(round);
    for (int worker = 0; worker < workers; worker++)
        round->norms[worker].bits = 0;
    team_run(team, do_share, round, round->count ? (round->length + SHARE - 1) / SHARE : 0);
    int64_t norm = 0;
    for (int worker = 0; worker < workers; worker++)
        norm = round->norms[worker].bits > norm ? round->norms[worker].bits : norm;
    return magnitude_of_bits(norm);
}

typedef struct {
    ArraySet reads, writes;
} Use;

static bool conflicts(const VectorOp *op, Use use) {
    return (op->writes & (use.reads | use.writes)) || (op->reads & use.writes);
}

static void widen(Use *use, const VectorOp *op) {
    use->reads |= op->reads;
    use->writes |= op->writes;
}

// Gives all the arrays that they and the use touch.
static ArraySet mark_due(const VectorQueue *queue, Use use, bool *is_due) {
    for (int i = queue->count - 1; i >= 0; i--) {
        is_due[i] = conflicts(&queue->ops[i], use);
        if (is_due[i])
            widen(&use, &queue->ops[i]);
    }
    return use.reads | use.writes;
}

// Operations that are not due ride along if their arrays are in the cache anyway.
static double clear_for(VectorQueue *queue, Use use) {
    bool is_due[VECTOR_QUEUE_CAPACITY];
    ArraySet touched = mark_due(queue, use, is_due);
    Round round;
    round.count = 0;
    round.length = queue->length;
    Use waiting = {0};
    for (int i = 0; i < queue->count; i++) {
        const VectorOp *op = &queue->ops[i];
        is_due[i] |= !((op->reads | op->writes) & ~touched) && !conflicts(op, waiting);
        if (is_due[i])
            round.ops[round.count++] = op;
        else
            widen(&waiting, op);
    }
    double norm = do_round(&round, queue->team);
    int kept = 0;
    for (int i = 0; i < queue->count; i++)
        if (!is_due[i])
            queue->ops[kept++] = queue->ops[i];
    queue->count = kept;
    return norm;
}

int vector_queue_name_array(VectorQueue *queue) {
    return queue->arrays_named++;
}

void vector_queue_add(VectorQueue *queue, const VectorOp *op) {
    if (queue->count == VECTOR_QUEUE_CAPACITY)
        vector_queue_flush(queue, 0, ~(ArraySet)0);
    queue->ops[queue->count++] = *op;
}

void vector_queue_flush(VectorQueue *queue, ArraySet reads, ArraySet writes) {
    clear_for(queue, (Use){reads, writes});
}

// A norm writes nothing, so it is made due by what it reads, and is sure to ride along.
double vector_queue_finish(VectorQueue *queue, const VectorOp *op) {
    vector_queue_add(queue, op);
    return clear_for(queue, (Use){op->reads, op->writes});
}
