#include "simulate/contacts/approach.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <math.h>

// The solver's error in a stock: in tolerances, and at most as a share of the stock.
static const double ERROR_TOLERANCES = 10, MOST_ERROR = 1e-3;
static const double CLEAR_SWEEP = 10; // so many of those errors in one step are real motion

static double error_share(const Contacts *contacts) {
    return fmin(ERROR_TOLERANCES * contacts->dynamics->settings->rtol, MOST_ERROR);
}

static double error_of(const Contacts *contacts, const Gradient *gradient) {
    return error_share(contacts) * root_gradient_size(gradient, &contacts->dynamics->evaluator);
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
                value + copysign(error_share(contacts) * value, way * term.slope);
    }
}

// Drops those that moved well beyond their errors in the step, and sets up the probe for the rest.
static void keep_slow(Contacts *contacts, const DenseOutput *step, double time) {
    const Dynamics *dynamics = contacts->dynamics;
    double *moved = contacts->rates;
    array_copy(moved, dense_output_at(step, step->to), dynamics->size);
    array_combine(moved, 1, moved, -1, dense_output_at(step, step->from), dynamics->size);
    array_copy(contacts->probe, dense_output_at(step, time), dynamics->size);
    int kept = 0;
    for (int i = 0; i < contacts->doubtful.count; i++) {
        const Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        const Gradient *gradient = contact_gradient(contacts, contact);
        double sweep =
            root_gradient_apply(gradient, dynamics->kernel->system, moved, step->to - step->from);
        if (fabs(sweep) < CLEAR_SWEEP * error_of(contacts, gradient)) {
            displace(contacts, contact, gradient);
            contacts->doubtful.items[kept++] = contacts->doubtful.items[i];
        }
    }
    contacts->doubtful.count = kept;
}

// It has not crossed if, one error past the threshold, it would not get as far again in all the
// run.
void approach_hold_back(Contacts *contacts, const DenseOutput *step, double time) {
    Dynamics *dynamics = contacts->dynamics;
    keep_slow(contacts, step, time);
    if (contacts->doubtful.count == 0 ||
        !dynamics_rates(dynamics, time, contacts->probe, contacts->rates))
        return;
    dynamics_observe(dynamics, time, dense_output_at(step, time), NEEDED_BY_ROOTS);
    double span = dynamics->settings->stop - dynamics->settings->start;
    for (int i = 0; i < contacts->doubtful.count; i++) {
        Contact *contact = &contacts->touching.items[contacts->doubtful.items[i]];
        const Gradient *gradient = contact_gradient(contacts, contact);
        double side = contact_side(contacts, contact), error = error_of(contacts, gradient);
        double speed = root_gradient_apply(gradient, dynamics->kernel->system, contacts->rates, 1);
        if (-side * speed * span >= error)
            continue;
        warn(contacts, contact, time);
        contact_shift(contacts, *contact, side, fmax(error, fabs(contact->level - contact->edge)));
        contact->level = NAN;
    }
}
