// `negative: prevent`. While such a stock is empty, the flows that drain it share what comes in.
#ifndef ODE_FLUX_LIMITER_H
#define ODE_FLUX_LIMITER_H

#include "kernel/evaluator.h"

typedef struct {
    int stock;
    int first_tap, end_tap; // the flows that touch it
    bool is_limited;
    double reserve;        // what it can give beyond its supply, as a rate
    double supply, demand; // as last worked out
    double share_before;
    bool is_queued;
} Reservoir;

typedef struct {
    Reservoir *reservoirs;
    int count;
    int limited_count;
    struct Tap *taps;
    int *queue;
    double *shares; // by stock, in the machine's values
    double ceiling; // of a share
} Throttle;

bool throttle_init(Throttle *throttle, Machine *machine, Arena *arena);
void throttle_limit(Throttle *throttle, Reservoir *reservoir, bool is_limited);
// Works out the shares from the demands in the machine. True if any has changed.
bool throttle_update(Throttle *throttle, const Machine *machine);
// What comes in less what is asked for, from the values as they stand.
double throttle_surplus(const Throttle *throttle, const Machine *machine, Reservoir *reservoir);

#endif
