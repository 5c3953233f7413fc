// A model's rates as a function of all its stocks: what every analysis starts from.
#ifndef ANALYSE_FIELD_H
#define ANALYSE_FIELD_H

#include "analyse/context.h"
#include "ode/dynamics.h"
#include "steady/newton.h"

// Its parts point to one another, so it must not be moved. The members of `problem` are the stocks,
// in order, and its guess is the start.
typedef struct {
    Subject subject;
    const System *system;
    int count; // of stocks
    double dt; // of a discrete model, or 0
    Dynamics dynamics;
    Workbench bench;
    Group group;
    Problem problem;
    Totals totals;
    Newton newton;
    double *inputs;
    bool weights_vary; // those of the totals, with the last input
    Arena arena;       // `failed` tells when memory ran out
} Field;

// Refuses a model that `analysis` does not apply to. It must be freed whatever this gives.
pf_status field_init(Field *field, Subject subject, const char *analysis);
// The same, for a last input that will take values between these two.
pf_status field_init_varied(Field *field, Subject subject, const char *analysis, double from,
                            double to);
void field_free(Field *field);

// Gives the last input a value, and the start and the totals theirs.
void field_vary(Field *field, double value);
// Evaluates the rates and their Jacobian. False if a rate is not finite.
bool field_linearise(Field *field, const double *state);
// The Jacobian last computed, times a vector.
void field_multiply(Field *field, const double *vector, double *product);
// An array with an entry for each stock, or NULL.
double *field_new_state(const Field *field, Arena *arena);

static inline bool field_is_signed(const Field *field, int stock) {
    return field->problem.is_signed[stock];
}

// True if all the stock's flows are zero when it is.
static inline bool field_vanishes(const Field *field, int stock) {
    return field->group.members.items[stock].vanishes;
}

#endif
