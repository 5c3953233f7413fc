// A model's rates as a function of all its stocks: what every analysis starts from.
#ifndef ANALYSE_VECTOR_FIELD_H
#define ANALYSE_VECTOR_FIELD_H

#include "analyse/context.h"
#include "linalg/lapack.h"
#include "ode/dynamics.h"
#include "steady/newton.h"

// Its parts point to one another, so it must not be moved. The members of `problem` are the stocks,
// in order, and its guess is the start.
typedef struct {
    AnalysisContext analysis;
    const System *system;
    int count; // of stocks
    double dt; // of a discrete model, or 0
    Dynamics dynamics;
    Evaluator *evaluator; // that of the dynamics
    ProblemWorkspace workspace;
    Group group;
    Problem problem;
    ConservationLaws laws;
    Newton newton;
    Lapack lapack; // loaded by those who want eigenvalues
    double *inputs, *rates;
    bool weights_vary; // those of the totals, with the last input
    Arena arena;       // `failed` tells when memory ran out
} VectorField;

// Refuses a model that the named analysis does not apply to. It must be freed whatever this gives.
pf_status vector_field_init(VectorField *field, AnalysisContext analysis, const char *name);
// The same, for a last input that will take values between these two.
pf_status vector_field_init_varied(VectorField *field, AnalysisContext analysis, const char *name,
                                   double from, double to);
void vector_field_free(VectorField *field);

// Gives the last input a value, and the start and the totals theirs.
void vector_field_vary(VectorField *field, double value);
// Takes one step of a discrete model, and leaves the evaluator as it was before that. Gives NONE,
// or the first stock that went below zero or stopped being finite.
int vector_field_step(VectorField *field, double *state);
// An array with an entry for each stock, or NULL.
double *vector_field_new_state(const VectorField *field, Arena *arena);

static inline bool vector_field_is_signed(const VectorField *field, int stock) {
    return field->problem.is_signed[stock];
}

// True if all the stock's flows are zero when it is.
static inline bool vector_field_vanishes(const VectorField *field, int stock) {
    return field->group.members.items[stock].vanishes;
}

#endif
