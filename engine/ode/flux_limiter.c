#include "ode/flux_limiter.h"

#include <math.h>

// Shares that feed each other in a circle are only approached, from below.
enum { VISITS_PER_LIMITED = 2000 };

typedef struct FlowEnd {
    int slot;    // of the demand
    int sign;    // 1 if a positive rate fills this stock
    int other;   // the stock at the other end, or NONE
    int limited; // the same, among the limited stocks
} FlowEnd;

// With `ends` NULL, only counts.
static void add_end(FluxLimiter *limiter, const int *limited_of, int stock, FlowEnd end) {
    if (stock == NONE || stock == end.other || limited_of[stock] == NONE)
        return;
    int place = limiter->stocks[limited_of[stock]].last++;
    end.limited = end.other == NONE ? NONE : limited_of[end.other];
    if (limiter->ends)
        limiter->ends[place] = end;
}

static void add_ends(FluxLimiter *limiter, const Kernel *kernel, const int *limited_of) {
    for (int i = 0; i < kernel->demands.count; i++) {
        const Demand *demand = &kernel->demands.items[i];
        for (int row = 0; row < demand->count; row++) {
            int slot = column_at(demand->rate, row);
            int from = column_at(demand->from, row), to = column_at(demand->to, row);
            add_end(limiter, limited_of, from, (FlowEnd){.slot = slot, .sign = -1, .other = to});
            add_end(limiter, limited_of, to, (FlowEnd){.slot = slot, .sign = 1, .other = from});
        }
    }
}

static int make_room(FluxLimiter *limiter) {
    int total = 0;
    for (int i = 0; i < limiter->count; i++) {
        LimitedStock *limited = &limiter->stocks[i];
        int count = limited->last;
        limited->first = limited->last = total;
        total += count;
    }
    return total;
}

bool flux_limiter_init(FluxLimiter *limiter, Evaluator *evaluator, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    const System *system = kernel->system;
    *limiter = (FluxLimiter){.ceiling = 1};
    if (kernel->share_slot == NONE)
        return true;
    int *limited_of = NEW_ARRAY(arena, int, system->stock_count);
    for (int stock = 0; limited_of && stock < system->stock_count; stock++)
        limited_of[stock] = system->negative[stock] == NEGATIVE_PREVENT ? limiter->count++ : NONE;
    limiter->shares = evaluator->values + kernel->share_slot;
    limiter->stocks = NEW_ARRAY(arena, LimitedStock, limiter->count);
    limiter->queue = NEW_ARRAY(arena, int, limiter->count);
    if (!limited_of || !limiter->stocks || !limiter->queue)
        return false;
    for (int stock = 0; stock < system->stock_count; stock++)
        if (limited_of[stock] != NONE)
            limiter->stocks[limited_of[stock]].stock = stock;
    add_ends(limiter, kernel, limited_of);
    limiter->ends = NEW_ARRAY(arena, FlowEnd, make_room(limiter));
    add_ends(limiter, kernel, limited_of);
    return limiter->ends != NULL;
}

void flux_limiter_set(FluxLimiter *limiter, LimitedStock *limited, bool is_limited) {
    limiter->limited_count += is_limited - limited->is_limited;
    limited->is_limited = is_limited;
    if (!is_limited)
        limiter->shares[limited->stock] = 1;
}

double flux_limiter_surplus(const FluxLimiter *limiter, const Evaluator *evaluator,
                            LimitedStock *limited) {
    limited->supply = limited->demand = 0;
    for (int k = limited->first; k < limited->last; k++) {
        const FlowEnd *end = &limiter->ends[k];
        double inflow = end->sign * evaluator->values[end->slot];
        if (inflow > 0)
            limited->supply += inflow * limiter->shares[end->other];
        else
            limited->demand -= inflow;
    }
    return limited->supply - limited->demand;
}

// A ring in the limiter's `queue`.
typedef struct {
    int head, length;
} Queue;

static void enqueue(FluxLimiter *limiter, Queue *queue, int index) {
    if (index == NONE || !limiter->stocks[index].is_limited || limiter->stocks[index].is_queued)
        return;
    limiter->stocks[index].is_queued = true;
    limiter->queue[(queue->head + queue->length++) % limiter->count] = index;
}

static LimitedStock *dequeue(FluxLimiter *limiter, Queue *queue) {
    LimitedStock *limited = &limiter->stocks[limiter->queue[queue->head]];
    queue->head = (queue->head + 1) % limiter->count;
    queue->length--;
    limited->is_queued = false;
    return limited;
}

static bool raise_share(FluxLimiter *limiter, const Evaluator *evaluator, LimitedStock *limited) {
    flux_limiter_surplus(limiter, evaluator, limited);
    double available = limited->supply + limited->reserve;
    double share = limited->demand > 0 ? fmin(limiter->ceiling, available / limited->demand) : 1;
    bool has_risen = share > limiter->shares[limited->stock];
    limiter->shares[limited->stock] = share;
    return has_risen;
}

// Starting from nothing, no stock ever gives more than it gets, even if the visits run out.
bool flux_limiter_update(FluxLimiter *limiter, const Evaluator *evaluator) {
    Queue queue = {0};
    for (int i = 0; i < limiter->count; i++) {
        LimitedStock *limited = &limiter->stocks[i];
        limited->share_before = limiter->shares[limited->stock];
        limiter->shares[limited->stock] = limited->is_limited ? 0 : 1;
        enqueue(limiter, &queue, i);
    }
    for (long visits = (long)VISITS_PER_LIMITED * queue.length; queue.length > 0; visits--) {
        LimitedStock *limited = dequeue(limiter, &queue);
        if (!raise_share(limiter, evaluator, limited) || visits <= 0)
            continue;
        for (int k = limited->first; k < limited->last; k++)
            if (limiter->ends[k].sign * evaluator->values[limiter->ends[k].slot] < 0)
                enqueue(limiter, &queue, limiter->ends[k].limited);
    }
    for (int i = 0; i < limiter->count; i++)
        if (limiter->stocks[i].share_before != limiter->shares[limiter->stocks[i].stock])
            return true;
    return false;
}
