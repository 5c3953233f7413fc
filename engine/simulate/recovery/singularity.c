#include "simulate/recovery/singularity.h"

#include "linalg/arrays.h"
#include "ode/failure.h"

#include <float.h>
#include <math.h>

static const double POLE_DISTANCE = 1e5; // in resolutions: from where a pole is looked at
static const double POLE_TICKS = 1e5;    // and at least, in rounding errors of the clock
static const double POLE_HEIGHT = 10;    // of its rate, over the rates at that distance
static const double SLOW_CHANGE = 0.01;  // relative: of a stock that is moved over that distance
static const double FAST_GROWTH = 1e-6;  // relative, within the resolution
static const double SUPERLINEAR = 1.01;  // how a relative rate rises, at least, as a stock doubles

bool singularity_init(Singularity *singularity, Dynamics *dynamics, const Tolerance *tolerance,
                      Log *log, Arena *arena) {
    size_t size = (size_t)dynamics->size;
    *singularity = (Singularity){dynamics,
                                 tolerance,
                                 log,
                                 array_new(arena, size),
                                 array_new(arena, size),
                                 array_new(arena, size)};
    return !arena->failed;
}

// The rates a moment before or after. Only stocks that change little in it, as clocks do, are
// moved.
static void rates_beside(Singularity *singularity, double time, const double *state, double moment,
                         double *rates) {
    Dynamics *dynamics = singularity->dynamics;
    dynamics_rates(dynamics, time, state, rates);
    for (int i = 0; i < dynamics->size; i++) {
        double change = moment * rates[i];
        singularity->probe[i] =
            state[i] + (fabs(change) < SLOW_CHANGE * fabs(state[i]) ? change : 0);
    }
    dynamics_rates(dynamics, time + moment, singularity->probe, rates);
}

bool singularity_report_pole(Singularity *singularity, double time, const double *state,
                             double resolution) {
    Dynamics *dynamics = singularity->dynamics;
    const double *peaks = singularity->tolerance->peaks;
    double *around = singularity->reference, *rates = singularity->rates;
    double moment = fmax(POLE_DISTANCE * resolution, POLE_TICKS * DBL_EPSILON * fabs(time));
    rates_beside(singularity, time, state, -moment, around);
    rates_beside(singularity, time, state, moment, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        around[stock] = fmax(fabs(around[stock]), fabs(rates[stock]));
    dynamics_rates(dynamics, time, state, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (fabs(rates[stock]) > POLE_HEIGHT * around[stock] &&
            fabs(rates[stock]) * moment > dynamics->settings->rtol * peaks[stock]) {
            failure_pole(&dynamics->evaluator, stock, singularity->log);
            return true;
        }
    return false;
}

bool singularity_is_blow_up(Singularity *singularity, double time, const double *state,
                            double resolution) {
    Dynamics *dynamics = singularity->dynamics;
    double *doubled = singularity->probe, *growth = singularity->reference,
           *rates = singularity->rates;
    array_copy(doubled, state, dynamics->size);
    dynamics_rates(dynamics, time, state, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++) {
        growth[stock] = state[stock] == 0 ? 0 : rates[stock] / state[stock];
        doubled[stock] *= growth[stock] * resolution > FAST_GROWTH ? 2 : 1;
    }
    dynamics_rates(dynamics, time, doubled, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (doubled[stock] != state[stock] &&
            rates[stock] / doubled[stock] > SUPERLINEAR * growth[stock])
            return true;
    return false;
}

// The stock that changes fastest for its tolerance is to blame.
void singularity_report_failure(Singularity *singularity, double time, const double *state,
                                const ModelProblem *problem) {
    Dynamics *dynamics = singularity->dynamics;
    const Tolerance *tolerance = singularity->tolerance;
    double *rates = singularity->rates, *weights = singularity->probe;
    if (!dynamics_rates(dynamics, time, state, rates) ||
        (!isnan(problem->fault_time) &&
         !dynamics_rates(dynamics, problem->fault_time, problem->fault_state, rates))) {
        failure_not_finite(&dynamics->evaluator, singularity->log);
        return;
    }
    array_weights(weights, tolerance->rtol, state, tolerance->atol, dynamics->stock_count);
    int worst = 0;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (fabs(rates[stock]) * weights[stock] > fabs(rates[worst]) * weights[worst])
            worst = stock;
    if (rates[worst] * state[worst] > 0 && fabs(state[worst]) >= tolerance->peaks[worst] / 2)
        failure_blow_up(&dynamics->evaluator, worst, singularity->log);
    else
        failure_stuck(&dynamics->evaluator, worst, singularity->log);
}
