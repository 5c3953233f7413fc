#include "simulate/rescue.h"

#include "linalg/arrays.h"
#include "ode/failure.h"

#include <math.h>

enum { MOST_RESCUES = 3 };

static const double BLUR_GROWTH = 30; // from one rescue to the next
static const double ASIDE = 1e5;      // blurs, from where a pole is looked at
static const double POLE = 10;        // a rate's size there, beside that on either side
static const double RACING = 1e-6;    // relative growth within the shortest step

// The stock that changes fastest for its tolerance is to blame.
static pf_status report_stuck(Pace *pace, double time, const double *state) {
    Solver *solver = pace->solver;
    Tolerance *tolerance = solver->tolerance;
    Dynamics *dynamics = tolerance->dynamics;
    double *rates = dynamics->spare_rates, *weights = tolerance->probe;
    if (!dynamics_rates(dynamics, time, state, rates) ||
        (!isnan(solver->faulty_time) &&
         !dynamics_rates(dynamics, solver->faulty_time, solver->faulty_state, rates)))
        return failure_not_finite(&dynamics->evaluator, pace->log);
    tolerance_weights(tolerance, state, weights);
    int worst = 0;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (fabs(rates[stock]) * weights[stock] > fabs(rates[worst]) * weights[worst])
            worst = stock;
    bool is_growing =
        rates[worst] * state[worst] > 0 && fabs(state[worst]) >= tolerance->peaks[worst] / 2;
    return is_growing ? failure_blow_up(&dynamics->evaluator, worst, pace->log)
                      : failure_stuck(&dynamics->evaluator, worst, pace->log);
}

// True if some stock is multiplying within a few blurs of time, and would do so faster still if it
// were larger. One that is only leaving zero would not.
static bool is_blowing_up(Pace *pace, double time, const double *state, double blur) {
    Tolerance *tolerance = pace->solver->tolerance;
    Dynamics *dynamics = tolerance->dynamics;
    double *doubled = tolerance->probe, *growth = tolerance->gross, *rates = dynamics->spare_rates;
    array_copy(doubled, state, dynamics->size);
    dynamics_rates(dynamics, time, state, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++) {
        growth[stock] = state[stock] == 0 ? 0 : rates[stock] / state[stock];
        doubled[stock] *= growth[stock] * blur > RACING ? 2 : 1;
    }
    dynamics_rates(dynamics, time, doubled, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (doubled[stock] != state[stock] && rates[stock] / doubled[stock] > 1.01 * growth[stock])
            return true;
    return false;
}

// The rates a moment before or after. Only stocks that change little in it, as clocks do, are
// moved.
static void look_aside(Pace *pace, double time, const double *state, double moment, double *rates) {
    Tolerance *tolerance = pace->solver->tolerance;
    Dynamics *dynamics = tolerance->dynamics;
    double *beside = tolerance->probe;
    dynamics_rates(dynamics, time, state, rates);
    for (int i = 0; i < dynamics->size; i++)
        beside[i] =
            state[i] + (fabs(moment * rates[i]) < 0.01 * fabs(state[i]) ? moment * rates[i] : 0);
    dynamics_rates(dynamics, time + moment, beside, rates);
}

// A stock whose rate is far larger now than on either side, and large enough to matter, or NONE.
static int find_pole(Pace *pace, double time, const double *state, double blur) {
    Tolerance *tolerance = pace->solver->tolerance;
    Dynamics *dynamics = tolerance->dynamics;
    double *around = tolerance->gross, *rates = dynamics->spare_rates, moment = ASIDE * blur;
    look_aside(pace, time, state, -moment, rates);
    array_copy(around, rates, dynamics->stock_count);
    look_aside(pace, time, state, moment, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        around[stock] = fmax(fabs(around[stock]), fabs(rates[stock]));
    dynamics_rates(dynamics, time, state, rates);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (fabs(rates[stock]) > POLE * around[stock] &&
            fabs(rates[stock]) * moment > dynamics->settings->rtol * tolerance->peaks[stock])
            return stock;
    return NONE;
}

static double blur_at(const Pace *pace, double time) {
    const RunSettings *settings = pace->solver->tolerance->dynamics->settings;
    return SHORTEST_STEP * fmax(fabs(time), DBL_EPSILON * (settings->stop - settings->start));
}

// Relative control fails where a stock reaches or leaves zero in finite time. It is then enough to
// be right about when. False if that has been tried.
static bool rescue(Pace *pace, double time, const double *state) {
    const RunSettings *settings = pace->solver->tolerance->dynamics->settings;
    double blur = blur_at(pace, time);
    if (time - pace->rescue_time > blur / settings->rtol)
        pace->rescues = 0;
    if (pace->rescues++ == MOST_RESCUES || is_blowing_up(pace, time, state, blur))
        return false;
    pace->rescue_time = time;
    if (settings->method == METHOD_AUTO && pace->rescues > 1)
        pace->method = METHOD_BDF;
    tolerance_blur(pace->solver->tolerance, time, state, blur * pow(BLUR_GROWTH, pace->rescues));
    return true;
}

// A rescue would carry the run across a pole, to values that mean nothing.
pf_status rescue_or_report(Pace *pace, double time, const double *state) {
    int pole = find_pole(pace, time, state, blur_at(pace, time));
    if (pole != NONE)
        return failure_pole(&pace->solver->tolerance->dynamics->evaluator, pole, pace->log);
    return rescue(pace, time, state) ? PF_OK : report_stuck(pace, time, state);
}
