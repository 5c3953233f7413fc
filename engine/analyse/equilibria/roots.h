// The states at which all the rates are zero, before their stability is known.
#ifndef ANALYSE_EQUILIBRIA_ROOTS_H
#define ANALYSE_EQUILIBRIA_ROOTS_H

#include "analyse/equilibria/equilibria.h"
#include "analyse/vector_field.h"

// A zeroed list is empty.
typedef struct {
    LIST(Equilibrium) found;
    Coverage coverage;
    Arena *arena; // `failed` tells when memory ran out
} Roots;

// How far to go.
typedef struct {
    double effort;   // 1 to be thorough
    double from, to; // the shares of the analysis that are done before and after
} SearchBudget;

// PF_OK, PF_STOPPED or PF_ERROR_MEMORY.
pf_status roots_find(VectorField *field, SearchBudget budget, Roots *roots);
// Adds a copy, unless the root is known or lies on a known continuum. `is_free` may be NULL.
bool roots_add(VectorField *field, Roots *roots, const double *state, const bool *is_free);
// Runs Newton's method from the state, whose absent stocks stay so, and adds the root.
bool roots_try(VectorField *field, Roots *roots, double *state, Deflation deflation, bool is_far);
// The root nearest the start, or NONE. Each stock is measured against its largest value.
int roots_nearest(const VectorField *field, const Roots *roots);
// The largest difference in any stock, relative to that stock's size.
double roots_distance(const VectorField *field, const double *a, const double *b);

// The three ways to find them, each in a file of its own. A false result means "stop".
bool roots_can_enumerate(const VectorField *field);
bool roots_enumerate(VectorField *field, SearchBudget budget, Roots *roots);
bool roots_can_search(const VectorField *field);
bool roots_search(VectorField *field, SearchBudget budget, Roots *roots);

static inline bool roots_report_progress(const VectorField *field, SearchBudget budget,
                                         double done) {
    return analysis_context_report(&field->analysis,
                                   budget.from + done * (budget.to - budget.from));
}

#endif
