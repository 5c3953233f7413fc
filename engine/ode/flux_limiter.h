// `negative: prevent`. While such a stock is empty, the flows that drain it share what comes in.
#ifndef ODE_FLUX_LIMITER_H
#define ODE_FLUX_LIMITER_H

#include "kernel/evaluator.h"

typedef struct {
    int stock;
    int first, last; // the flows that touch it
    bool is_limited;
    double reserve;        // what it can give beyond its supply, as a rate
    double supply, demand; // as last worked out
    double share_before;
    bool is_queued;
} LimitedStock;

typedef struct {
    LimitedStock *stocks;
    int count;
    int limited_count;
    struct FlowEnd *ends;
    int *queue;
    double *shares; // by stock, in the evaluator's values
    double ceiling; // of a share
} FluxLimiter;

bool flux_limiter_init(FluxLimiter *limiter, Evaluator *evaluator, Arena *arena);
void flux_limiter_set(FluxLimiter *limiter, LimitedStock *limited, bool is_limited);
// Works out the shares from the demands in the evaluator. True if any has changed.
bool flux_limiter_update(FluxLimiter *limiter, const Evaluator *evaluator);
// True if the stock is empty, and passes on all that it gets.
static inline bool flux_limiter_pins(const FluxLimiter *limiter, const LimitedStock *limited) {
    return limited->is_limited && limited->reserve == 0 && limited->demand > 0 &&
           limiter->shares[limited->stock] < limiter->ceiling;
}
// What comes in less what is asked for, from the values as they stand.
double flux_limiter_surplus(const FluxLimiter *limiter, const Evaluator *evaluator,
                            LimitedStock *limited);

#endif
