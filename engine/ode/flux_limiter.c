#include "ode/flux_limiter.h"

#include <math.h>

// Shares that feed each other in a circle are only approached, from below.
enum { VISITS_PER_RESERVOIR = 2000 };

typedef struct Tap {
    int slot;      // of the demand
    int sign;      // 1 if a positive rate fills this stock
    int other;     // the stock at the other end, or NONE
    int reservoir; // the same, among the reservoirs
} Tap;

// With `taps` NULL, only counts.
static void add_tap(Throttle *throttle, const int *reservoir_of, int stock, Tap tap) {
    if (stock == NONE || stock == tap.other || reservoir_of[stock] == NONE)
        return;
    int place = throttle->reservoirs[reservoir_of[stock]].end_tap++;
    tap.reservoir = tap.other == NONE ? NONE : reservoir_of[tap.other];
    if (throttle->taps)
        throttle->taps[place] = tap;
}

static void add_taps(Throttle *throttle, const Kernel *kernel, const int *reservoir_of) {
    for (int i = 0; i < kernel->demands.count; i++) {
        const Demand *demand = &kernel->demands.items[i];
        for (int row = 0; row < demand->count; row++) {
            int slot = column_at(demand->rate, row);
            int from = column_at(demand->from, row), to = column_at(demand->to, row);
            add_tap(throttle, reservoir_of, from, (Tap){.slot = slot, .sign = -1, .other = to});
            add_tap(throttle, reservoir_of, to, (Tap){.slot = slot, .sign = 1, .other = from});
        }
    }
}

static int make_room(Throttle *throttle) {
    int total = 0;
    for (int i = 0; i < throttle->count; i++) {
        Reservoir *reservoir = &throttle->reservoirs[i];
        int count = reservoir->end_tap;
        reservoir->first_tap = reservoir->end_tap = total;
        total += count;
    }
    return total;
}

bool throttle_init(Throttle *throttle, Machine *machine, Arena *arena) {
    const Kernel *kernel = machine->kernel;
    const System *system = kernel->system;
    *throttle = (Throttle){.ceiling = 1};
    if (kernel->share_slot == NONE)
        return true;
    int *reservoir_of = NEW_ARRAY(arena, int, system->stock_count);
    for (int stock = 0; reservoir_of && stock < system->stock_count; stock++)
        reservoir_of[stock] =
            system->negative[stock] == NEGATIVE_PREVENT ? throttle->count++ : NONE;
    throttle->shares = machine->values + kernel->share_slot;
    throttle->reservoirs = NEW_ARRAY(arena, Reservoir, throttle->count);
    throttle->queue = NEW_ARRAY(arena, int, throttle->count);
    if (!reservoir_of || !throttle->reservoirs || !throttle->queue)
        return false;
    for (int stock = 0; stock < system->stock_count; stock++)
        if (reservoir_of[stock] != NONE)
            throttle->reservoirs[reservoir_of[stock]].stock = stock;
    add_taps(throttle, kernel, reservoir_of);
    throttle->taps = NEW_ARRAY(arena, Tap, make_room(throttle));
    add_taps(throttle, kernel, reservoir_of);
    return throttle->taps != NULL;
}

void throttle_limit(Throttle *throttle, Reservoir *reservoir, bool is_limited) {
    throttle->limited_count += is_limited - reservoir->is_limited;
    reservoir->is_limited = is_limited;
    if (!is_limited)
        throttle->shares[reservoir->stock] = 1;
}

double throttle_surplus(const Throttle *throttle, const Machine *machine, Reservoir *reservoir) {
    reservoir->supply = reservoir->demand = 0;
    for (int k = reservoir->first_tap; k < reservoir->end_tap; k++) {
        const Tap *tap = &throttle->taps[k];
        double inflow = tap->sign * machine->values[tap->slot];
        if (inflow > 0)
            reservoir->supply += inflow * throttle->shares[tap->other];
        else
            reservoir->demand -= inflow;
    }
    return reservoir->supply - reservoir->demand;
}

// A ring in the throttle's `queue`.
typedef struct {
    int head, length;
} Queue;

static void enqueue(Throttle *throttle, Queue *queue, int index) {
    if (index == NONE || !throttle->reservoirs[index].is_limited ||
        throttle->reservoirs[index].is_queued)
        return;
    throttle->reservoirs[index].is_queued = true;
    throttle->queue[(queue->head + queue->length++) % throttle->count] = index;
}

static Reservoir *dequeue(Throttle *throttle, Queue *queue) {
    Reservoir *reservoir = &throttle->reservoirs[throttle->queue[queue->head]];
    queue->head = (queue->head + 1) % throttle->count;
    queue->length--;
    reservoir->is_queued = false;
    return reservoir;
}

static bool raise_share(Throttle *throttle, const Machine *machine, Reservoir *reservoir) {
    throttle_surplus(throttle, machine, reservoir);
    double available = reservoir->supply + reservoir->reserve;
    double share =
        reservoir->demand > 0 ? fmin(throttle->ceiling, available / reservoir->demand) : 1;
    bool has_risen = share > throttle->shares[reservoir->stock];
    throttle->shares[reservoir->stock] = share;
    return has_risen;
}

// Starting from nothing, no stock ever gives more than it gets, even if the visits run out.
bool throttle_update(Throttle *throttle, const Machine *machine) {
    Queue queue = {0};
    for (int i = 0; i < throttle->count; i++) {
        Reservoir *reservoir = &throttle->reservoirs[i];
        reservoir->share_before = throttle->shares[reservoir->stock];
        throttle->shares[reservoir->stock] = reservoir->is_limited ? 0 : 1;
        enqueue(throttle, &queue, i);
    }
    for (long visits = (long)VISITS_PER_RESERVOIR * queue.length; queue.length > 0; visits--) {
        Reservoir *reservoir = dequeue(throttle, &queue);
        if (!raise_share(throttle, machine, reservoir) || visits <= 0)
            continue;
        for (int k = reservoir->first_tap; k < reservoir->end_tap; k++)
            if (throttle->taps[k].sign * machine->values[throttle->taps[k].slot] < 0)
                enqueue(throttle, &queue, throttle->taps[k].reservoir);
    }
    for (int i = 0; i < throttle->count; i++)
        if (throttle->reservoirs[i].share_before != throttle->shares[throttle->reservoirs[i].stock])
            return true;
    return false;
}
