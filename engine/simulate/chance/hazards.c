#include "simulate/chance/hazards.h"

#include "base/sampling/variates.h"
#include "ode/failure.h"
#include "ode/label.h"
#include "ode/reactions.h"

// A rate that is all rounding noise never fits a quartic, so the splitting has to end somewhere.
enum { SPLITS_PER_STEP = 256, SPLITS_PER_RUN = 1000000, MOST_NEWTON_STEPS = 60 };

static const double MOST_FIRINGS = 1e9; // of one event, were its rate to last for the whole run

static const System *system_of(const Hazards *hazards) {
    return hazards->dynamics->kernel->system;
}

static Instance event_of(const Hazards *hazards, int instance) {
    EventInstance found = system_of(hazards)->event_order.items[instance];
    return (Instance){system_of(hazards)->events.items[found.event].quantity, found.element};
}

static void add(Hazards *hazards, Hazard hazard, Arena *arena) {
    hazard.left = variate_exponential(&hazard.stream);
    hazard.due = INFINITY;
    hazards->any_varies |= hazard.varies;
    (void)LIST_PUSH(arena, &hazards->all, hazard);
}

bool hazards_init(Hazards *hazards, Dynamics *dynamics, RunSeed seed, bool are_held,
                  bool has_reactions, Log *log, Arena *arena) {
    *hazards = (Hazards){dynamics, log, .next_time = INFINITY};
    const System *system = system_of(hazards);
    Text name = {0};
    for (int instance = 0; instance < system->event_order.count; instance++) {
        EventInstance found = system->event_order.items[instance];
        const Event *event = &system->events.items[found.event];
        int slot = column_at(event->rate, found.element);
        if (slot == NONE)
            continue;
        text_truncate(&name, 0);
        uint64_t key =
            run_seed_key(seed, random_name(quantity_name(event->quantity, found.element, &name)));
        bool varies = !are_held && system->varies[slot] & (VARIES_TIME | VARIES_STATE);
        add(hazards, (Hazard){instance, slot, varies, .stream.key = key}, arena);
    }
    if (has_reactions)
        add(hazards,
            (Hazard){NONE, NONE, true, .stream.key = run_seed_key(seed, random_name("#waits"))},
            arena);
    arena->failed |= name.failed;
    text_free(&name);
    return !arena->failed;
}

// ---- At a break

bool hazards_take(Hazard *hazard, double latest) {
    if (hazard->due > latest)
        return false;
    hazard->left = variate_exponential(&hazard->stream);
    hazard->due = hazard->varies ? INFINITY : hazard->due + hazard->left / hazard->rate;
    return true;
}

static pf_status refuse_rate(const Hazards *hazards, const Hazard *hazard, double rate) {
    Evaluator *evaluator = &hazards->dynamics->evaluator;
    const System *system = system_of(hazards);
    if (hazard->instance == NONE) {
        dynamics_evaluate_outputs(hazards->dynamics, evaluator->values[system->time_slot],
                                  evaluator->values);
        return failure_not_finite(evaluator, hazards->log);
    }
    Instance event = event_of(hazards, hazard->instance);
    log_error(hazards->log, event.quantity->member->event->rate->at,
              "at time %s the rate of the event '%s' is %s",
              label_time(system, evaluator->values).text, label_instance(event).text,
              isfinite(rate) ? number_text(rate).text : label_fault(rate));
    log_help(hazards->log,
             rate > 0
                 ? "an event may fire a billion times in a run; what happens so often is a flow"
                 : "it must be 0 or more, as max(0, ...) is");
    return PF_ERROR_NUMERICS;
}

// With held modes a rate may stray below zero by rounding, at the very end of a step.
static pf_status read_rate(const Hazards *hazards, const Hazard *hazard, double *rate) {
    const Dynamics *dynamics = hazards->dynamics;
    const RunSettings *settings = dynamics->settings;
    if (hazard->instance == NONE) {
        *rate = reactions_total(dynamics->reactions);
        return isfinite(*rate) ? PF_OK : refuse_rate(hazards, hazard, *rate);
    }
    double given = dynamics->evaluator.values[hazard->slot];
    double expected = given * (settings->stop - settings->start);
    *rate = fmax(given, 0);
    return expected >= -settings->rtol && expected <= MOST_FIRINGS
               ? PF_OK
               : refuse_rate(hazards, hazard, given);
}

pf_status hazards_rearm(Hazards *hazards, double time) {
    hazards->next_time = INFINITY;
    for (int i = 0; i < hazards->all.count; i++) {
        Hazard *hazard = &hazards->all.items[i];
        double rate;
        if (read_rate(hazards, hazard, &rate) != PF_OK)
            return PF_ERROR_NUMERICS;
        if (!hazard->varies && rate != hazard->rate) {
            hazard->left =
                hazard->due < INFINITY ? (hazard->due - time) * hazard->rate : hazard->left;
            hazard->due = time + hazard->left / rate;
        }
        hazard->rate = rate;
        hazards->next_time = fmin(hazards->next_time, hazard->due);
    }
    return PF_OK;
}

// ---- Within a step, which is cut into segments on which a quartic fits each rate

typedef struct {
    double from, to;
} Stretch;

static double time_at(Stretch stretch, double x) {
    return x == 1 ? stretch.to : stretch.from + (x + 1) / 2 * (stretch.to - stretch.from);
}

// From -1 to x, by the three-point Gauss-Legendre rule, which is exact for it.
static double integral_to(const Quartic *fit, double x) {
    double half = (x + 1) / 2, middle = half - 1, side = half * sqrt(0.6);
    return half *
           (8 * quartic_at(fit, middle) +
            5 * (quartic_at(fit, middle - side) + quartic_at(fit, middle + side))) /
           9;
}

// Where the integral reaches `target`, by Newton's method within a bracket.
static double reach(const Quartic *fit, double target) {
    double low = -1, high = 1, x = target / quartic_mean(fit) - 1;
    for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
        x = x >= low && x <= high ? x : (low + high) / 2;
        double excess = integral_to(fit, x) - target;
        if (fabs(excess) <= 1e-13 * target)
            break;
        *(excess > 0 ? &high : &low) = x;
        x -= excess / quartic_at(fit, x);
    }
    return fmax(low, fmin(x, high));
}

static pf_status sample(Hazards *hazards, const DenseOutput *step, Stretch stretch) {
    for (int point = 0; point < QUARTIC_POINTS; point++) {
        double time = time_at(stretch, QUARTIC_NODES[point]);
        dynamics_observe(hazards->dynamics, time, dense_output_at(step, time), NEEDED_BY_HAZARDS);
        for (int i = 0; i < hazards->all.count; i++) {
            Hazard *hazard = &hazards->all.items[i];
            if (hazard->varies && read_rate(hazards, hazard, &hazard->samples[point]) != PF_OK)
                return PF_ERROR_NUMERICS;
        }
    }
    return PF_OK;
}

// The terms of a smooth rate fall off so fast that with the last two small, the rest are below
// rtol. A misfit that changes the integral by less than that does not matter either.
static bool fit_all(Hazards *hazards, Stretch stretch) {
    double rtol = hazards->dynamics->settings->rtol;
    bool fits = true;
    for (int i = 0; i < hazards->all.count; i++) {
        Hazard *hazard = &hazards->all.items[i];
        if (!hazard->varies)
            continue;
        hazard->fit = quartic_fit(hazard->samples);
        const double *terms = hazard->fit.terms;
        double allowed = sqrt(rtol) * terms[0] + rtol / (stretch.to - stretch.from);
        fits &= fabs(terms[3]) <= allowed && fabs(terms[4]) <= allowed / 50;
    }
    return fits;
}

static void integrate(Hazards *hazards, Stretch stretch) {
    double half = (stretch.to - stretch.from) / 2, end = 1;
    Hazard *first = NULL, *all = hazards->all.items;
    for (int i = 0; i < hazards->all.count; i++)
        if (all[i].varies && half * integral_to(&all[i].fit, end) >= all[i].left) {
            first = &all[i];
            end = fmin(end, reach(&first->fit, first->left / half));
        }
    for (int i = 0; i < hazards->all.count; i++)
        all[i].left -= all[i].varies ? half * integral_to(&all[i].fit, end) : 0;
    if (first)
        hazards->next_time = first->due = time_at(stretch, end);
}

static pf_status follow_stretch(Hazards *hazards, const DenseOutput *step, Stretch stretch) {
    pf_status status = sample(hazards, step, stretch);
    if (status != PF_OK)
        return status;
    double middle = time_at(stretch, 0);
    if (fit_all(hazards, stretch) || hazards->splits_left < 1 || middle <= stretch.from ||
        middle >= stretch.to) {
        integrate(hazards, stretch);
        return PF_OK;
    }
    hazards->splits_left--;
    status = follow_stretch(hazards, step, (Stretch){stretch.from, middle});
    return status != PF_OK || hazards->next_time <= middle
               ? status
               : follow_stretch(hazards, step, (Stretch){middle, stretch.to});
}

pf_status hazards_follow(Hazards *hazards, const DenseOutput *step, double *until) {
    const RunSettings *settings = hazards->dynamics->settings;
    for (int i = 0; hazards->any_varies && i < hazards->all.count; i++)
        hazards->all.items[i].left_before = hazards->all.items[i].left;
    if (!hazards->any_varies || *until <= step->from)
        return PF_OK;
    hazards->splits_left = SPLITS_PER_STEP + SPLITS_PER_RUN * (*until - step->from) /
                                                 (settings->stop - settings->start);
    pf_status status = follow_stretch(hazards, step, (Stretch){step->from, *until});
    *until = fmin(*until, hazards->next_time);
    return status;
}

void hazards_retract(Hazards *hazards) {
    for (int i = 0; i < hazards->all.count; i++) {
        Hazard *hazard = &hazards->all.items[i];
        if (hazard->varies) {
            hazard->left = hazard->left_before;
            hazard->due = INFINITY;
        }
    }
}
