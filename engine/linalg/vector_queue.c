#include "linalg/vector_queue.h"

#include "linalg/loops.h"
#include "linalg/nordsieck.h"

enum {
    STRIP = 256,       // a dozen of these fit the first-level cache
    SHARE = 8 * STRIP, // what a thread takes at a time
};

INLINED int64_t do_strip(const Chore *chore, int first, int count, int64_t norm) {
    double *out = chore->out ? chore->out + first : NULL;
    const double *x = chore->x ? chore->x + first : NULL, *y = chore->y ? chore->y + first : NULL;
    switch (chore->kind) {
    case CHORE_FILL: loop_fill(out, chore->a, count); break;
    case CHORE_SCALE: loop_scale(out, chore->a, x, count); break;
    case CHORE_COMBINE:
        if (chore->a == 1 && chore->b == 1)
            loop_combine(out, 1, x, 1, y, count);
        else
            loop_combine(out, chore->a, x, chore->b, y, count);
        break;
    case CHORE_WEIGH: loop_weights(out, chore->a, x, y, count); break;
    case CHORE_NORM: return loop_weighted_max(norm, x, y, count);
    }
    return norm;
}

VECTORISED double chore_do(const Chore *chore, int length) {
    return magnitude_of_bits(do_strip(chore, 0, length, 0));
}

enum { MOST_TRIANGLES = 4 }; // in a round: a rejected step adds one

// The chores that are due, while they are being done. A NULL stands for the next triangle.
typedef struct {
    const Chore *chores[BACKLOG_CAPACITY];
    Triangle triangles[MOST_TRIANGLES];
    int count, length;
    struct {
        _Alignas(CACHE_LINE) int64_t bits;
    } norms[CREW_MAX_SIZE];
} Round;

INLINED int64_t do_all(const Round *round, int first, int count, int64_t norm) {
    const Triangle *next = round->triangles;
    for (int i = 0; i < round->count; i++)
        if (round->chores[i])
            norm = do_strip(round->chores[i], first, count, norm);
        else
            triangle_do(next++, first, count);
    return norm;
}

VECTORISED static void do_share(void *context, int index, int hand) {
    Round *round = context;
    int end = round->length - index * SHARE > SHARE ? (index + 1) * SHARE : round->length;
    int64_t norm = round->norms[hand].bits;
    for (int first = index * SHARE; first < end; first += STRIP)
        norm = end - first >= STRIP ? do_all(round, first, STRIP, norm)
                                    : do_all(round, first, end - first, norm);
    round->norms[hand].bits = norm;
}

static void fuse_triangles(Round *round) {
    int kept = 0, found = 0;
    for (int i = 0; i < round->count;) {
        int taken = found < MOST_TRIANGLES ? triangle_find(&round->triangles[found],
                                                           round->chores + i, round->count - i)
                                           : 0;
        round->chores[kept++] = taken ? NULL : round->chores[i];
        found += taken > 0;
        i += taken ? taken : 1;
    }
    round->count = kept;
}

static double do_round(Round *round, Crew *crew) {
    int hands = crew_size(crew);
    fuse_triangles(round);
    for (int hand = 0; hand < hands; hand++)
        round->norms[hand].bits = 0;
    crew_run(crew, do_share, round, round->count ? (round->length + SHARE - 1) / SHARE : 0);
    int64_t norm = 0;
    for (int hand = 0; hand < hands; hand++)
        norm = round->norms[hand].bits > norm ? round->norms[hand].bits : norm;
    return magnitude_of_bits(norm);
}

typedef struct {
    ArraySet reads, writes;
} Use;

static bool conflicts(const Chore *chore, Use use) {
    return (chore->writes & (use.reads | use.writes)) || (chore->reads & use.writes);
}

static void widen(Use *use, const Chore *chore) {
    use->reads |= chore->reads;
    use->writes |= chore->writes;
}

// Gives all the arrays that they and the use touch.
static ArraySet mark_due(const Backlog *backlog, Use use, bool *is_due) {
    for (int i = backlog->count - 1; i >= 0; i--) {
        is_due[i] = conflicts(&backlog->chores[i], use);
        if (is_due[i])
            widen(&use, &backlog->chores[i]);
    }
    return use.reads | use.writes;
}

// Chores that are not due ride along if their arrays are in the cache anyway.
static double clear_for(Backlog *backlog, Use use) {
    bool is_due[BACKLOG_CAPACITY];
    ArraySet touched = mark_due(backlog, use, is_due);
    Round round;
    round.count = 0;
    round.length = backlog->length;
    Use waiting = {0};
    for (int i = 0; i < backlog->count; i++) {
        const Chore *chore = &backlog->chores[i];
        is_due[i] |= !((chore->reads | chore->writes) & ~touched) && !conflicts(chore, waiting);
        if (is_due[i])
            round.chores[round.count++] = chore;
        else
            widen(&waiting, chore);
    }
    double norm = do_round(&round, backlog->crew);
    int kept = 0;
    for (int i = 0; i < backlog->count; i++)
        if (!is_due[i])
            backlog->chores[kept++] = backlog->chores[i];
    backlog->count = kept;
    return norm;
}

int backlog_name_array(Backlog *backlog) {
    return backlog->arrays_named++;
}

void backlog_add(Backlog *backlog, const Chore *chore) {
    if (backlog->count == BACKLOG_CAPACITY)
        backlog_settle(backlog, 0, ~(ArraySet)0);
    backlog->chores[backlog->count++] = *chore;
}

void backlog_settle(Backlog *backlog, ArraySet reads, ArraySet writes) {
    clear_for(backlog, (Use){reads, writes});
}

// A norm writes nothing, so it is made due by what it reads, and is sure to ride along.
double backlog_finish(Backlog *backlog, const Chore *chore) {
    backlog_add(backlog, chore);
    return clear_for(backlog, (Use){chore->reads, chore->writes});
}
