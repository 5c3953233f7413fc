#include "simulate/contacts/approach.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <float.h>
#include <math.h>

// The solver's error in a stock: in tolerances, and at most as a share of the stock.
static const double ERROR_TOLERANCES = 10, MOST_ERROR = 1e-3;
static const double CLEAR_SWEEP = 10; // so many of those errors in one step are real motion
static const double ROUNDING =
    1e3 * DBL_EPSILON; // of the stocks: less motion in a run may be noise

static double error_share(const Contacts *contacts) {
    return fmin(ERROR_TOLERANCES * contacts->dynamics->settings->rtol, MOST_ERROR);
}

// A stock that may not be negative reads as zero there, whether it has run out or only faded, so
// its absolute tolerance cannot tell the two apart.
static double stock_error(const Contacts *contacts, int stock) {
    const Dynamics *dynamics = contacts->dynamics;
    double atol = dynamics->kernel->lowest[stock] < 0 ? contacts->atol[stock] : UNDERFLOW_LIMIT;
    return error_share(contacts) * fabs(dynamics->evaluator.values[stock]) +
           ERROR_TOLERANCES * atol;
}

static double error_of(const Contacts *contacts, const Gradient *gradient) {
    double error = 0;
    for (int i = 0; i < gradient->count; i++)
        if (gradient->items[i].slot != contacts->dynamics->kernel->system->time_slot)
            error +=
                fabs(gradient->items[i].slope) * stock_error(contacts, gradient->items[i].slot);
    return error;
}

static void warn(Contacts *contacts, const Contact *contact, double time) {
    const Rule *origin = contact->source->origin;
    if (contacts->has_warned || !contact_is_of_event(contact))
        return;
    contacts->has_warned = true;
    log_warning(contacts->log, origin->at,
                "at time %s the condition of '%s' settles nearer to its threshold than the solver "
                "can tell, and is taken not to cross it",
                number_text(time).text, label_row(origin, contact->row).text);
    log_help(contacts->log,
             "if it is meant to, put the threshold short of where the stocks settle");
}

// Moves the stocks of the probe past the threshold by their errors.
static void displace(Contacts *contacts, const Contact *contact, const Gradient *gradient) {
    const Evaluator *evaluator = &contacts->dynamics->evaluator;
    double way = -contact_side(contacts, contact);
    for (int i = 0; i < gradient->count; i++) {
        GradientTerm term = gradient->items[i];
        double value = evaluator->values[term.slot];
        if (term.slot != evaluator->kernel->system->time_slot)
            contacts->probe[term.slot] =
                value + copysign(stock_error(contacts, term.slot), way * term.slope);
    }
}

// Adds how far each root function is, at one end of the step, from where it crossed.
static void add_sweeps(Contacts *contacts, const DenseOutput *step, double end) {
    dynamics_observe(contacts->dynamics, end, dense_output_at(step, end), NEEDED_BY_ROOTS);
    for (int i = 0; i < contacts->doubtful.count; i++) {
        Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        contact->sweep += fabs(contact_level(contacts, contact) - contact->level);
    }
}

// Drops those that moved well beyond their errors in the step, and sets up the probe for the rest.
static void keep_slow(Contacts *contacts, const DenseOutput *step, double time) {
    Dynamics *dynamics = contacts->dynamics;
    add_sweeps(contacts, step, step->from);
    add_sweeps(contacts, step, step->to);
    array_copy(contacts->probe, dense_output_at(step, time), dynamics->size);
    dynamics_observe(dynamics, time, contacts->probe, NEEDED_BY_ROOTS);
    int kept = 0;
    for (int i = 0; i < contacts->doubtful.count; i++) {
        const Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        const Gradient *gradient = contact_gradient(contacts, contact);
        if (contact->sweep < CLEAR_SWEEP * error_of(contacts, gradient)) {
            displace(contacts, contact, gradient);
            contacts->doubtful.items[kept++] = contacts->doubtful.items[i];
        }
    }
    contacts->doubtful.count = kept;
}

static double speed_by(const Contacts *contacts, const Gradient *gradient, const double *rates) {
    return root_gradient_apply(gradient, contacts->dynamics->kernel->system, rates, 1);
}

// Motion that would keep half of its speed for the whole run is not settling, however slow it is
// beside the size of the stocks. The other rates are those of a time `apart`.
static bool is_steady(const Contacts *contacts, const Gradient *gradient, double speed,
                      double apart) {
    const Dynamics *dynamics = contacts->dynamics;
    double span = dynamics->settings->stop - dynamics->settings->start;
    double other = speed_by(contacts, gradient, contacts->other_rates);
    return fabs(speed) * span > ROUNDING * root_gradient_size(gradient, &dynamics->evaluator) &&
           fabs(other - speed) * span < fabs(speed) * apart / 2;
}

// Notes the speeds on the thresholds themselves. False if there are no rates there.
static bool note_speeds(Contacts *contacts, double time, const double *state) {
    if (!dynamics_rates(contacts->dynamics, time, state, contacts->rates))
        return false;
    dynamics_observe(contacts->dynamics, time, state, NEEDED_BY_ROOTS);
    for (int i = 0; i < contacts->doubtful.count; i++) {
        Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        contact->speed = speed_by(contacts, contact_gradient(contacts, contact), contacts->rates);
    }
    return true;
}

// Absolute tolerances count only where the error itself slows the motion. Elsewhere a small motion
// about zero may gather speed, as that of a ball does.
static bool goes_on(const Contacts *contacts, const Contact *contact, const Gradient *gradient) {
    const Dynamics *dynamics = contacts->dynamics;
    double onward = -contact_side(contacts, contact);
    double speed = onward * speed_by(contacts, gradient, contacts->rates);
    double error =
        speed < onward * contact->speed
            ? error_of(contacts, gradient)
            : error_share(contacts) * root_gradient_size(gradient, &dynamics->evaluator) +
                  ERROR_TOLERANCES * UNDERFLOW_LIMIT;
    return contact->sweep >= CLEAR_SWEEP * error ||
           speed * (dynamics->settings->stop - dynamics->settings->start) >= error;
}

// It has not crossed if, one error past the threshold, it would not get as far again in all the
// run.
void approach_hold_back(Contacts *contacts, const DenseOutput *step, double time) {
    Dynamics *dynamics = contacts->dynamics;
    keep_slow(contacts, step, time);
    if (contacts->doubtful.count == 0 ||
        !note_speeds(contacts, time, dense_output_at(step, time)) ||
        !dynamics_rates(dynamics, time, contacts->probe, contacts->rates))
        return;
    double far_end = time - step->from > step->to - time ? step->from : step->to;
    bool has_other =
        dynamics_rates(dynamics, far_end, dense_output_at(step, far_end), contacts->other_rates);
    dynamics_observe(dynamics, time, dense_output_at(step, time), NEEDED_BY_ROOTS);
    for (int i = 0; i < contacts->doubtful.count; i++) {
        Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        const Gradient *gradient = contact_gradient(contacts, contact);
        double side = contact_side(contacts, contact), error = error_of(contacts, gradient);
        double speed = speed_by(contacts, gradient, contacts->rates);
        if (goes_on(contacts, contact, gradient) ||
            (has_other && side * speed < 0 &&
             is_steady(contacts, gradient, speed, fabs(far_end - time))))
            continue;
        warn(contacts, contact, time);
        contact_shift(contacts, *contact, side, fmax(error, fabs(contact->level - contact->edge)));
        contact->level = NAN;
    }
}
