#include "simulate/chance/pace.h"

#include <math.h>

static const double MOST_JUMPS = 1e9, MOST_SLOW_JUMPS = 2e7; // each takes about a minute
static const double REVIEW_SHARE = 1.0 / 256;                // of the limit, between two reviews
// A forecast may be of a burst that will pass. So one that is n times the limit is believed only
// once this share of the limit, over n, is done.
static const double PATIENCE = 0.05;

JumpPace pace_begin(const RunSettings *settings, bool are_slow) {
    return (JumpPace){
        .most = are_slow ? MOST_SLOW_JUMPS : MOST_JUMPS, .time = settings->start, .pace = NAN};
}

// At the latest pace. If that is falling, as where a stock runs down, only until it would be zero.
static double jumps_left(const JumpPace *last, double pace, double jumps, double time_left) {
    if (isnan(last->pace))
        return 0;
    double left = time_left > 0 ? pace * time_left : 0;
    return pace < last->pace ? fmin(left, (jumps - last->jumps) * pace / (last->pace - pace))
                             : left;
}

pf_status pace_review(JumpPace *pace, const System *system, double time, double jumps, Log *log) {
    if (jumps - pace->jumps < REVIEW_SHARE * pace->most)
        return PF_OK;
    double latest = (jumps - pace->jumps) / (time - pace->time);
    double forecast = jumps + jumps_left(pace, latest, jumps, system->run.stop - time);
    *pace = (JumpPace){pace->most, jumps, time, latest};
    if (forecast <= pace->most || jumps * forecast < PATIENCE * pace->most * pace->most)
        return PF_OK;
    log_error(log, system->top->name.at,
              "at time %s the method gillespie has made %s jumps, and at this pace would need too "
              "many: the limit is %s",
              calendar_text(&system->run.calendar, time, NUMBER_MESSAGE_DIGITS).text,
              number_text_digits(jumps, 2).text, number_text(pace->most).text);
    log_help(log, "use 'method: leap' with a 'dt', or give the largest stocks 'continuous: true'");
    return PF_ERROR_NUMERICS;
}
