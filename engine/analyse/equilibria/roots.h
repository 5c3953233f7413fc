// The states at which all the rates are zero, before their stability is known.
#ifndef ANALYSE_EQUILIBRIA_ROOTS_H
#define ANALYSE_EQUILIBRIA_ROOTS_H

#include "analyse/equilibria/equilibria.h"
#include "analyse/vector_field.h"

// How far to go.
typedef struct {
    double effort;   // 1 to be thorough
    double from, to; // the shares of the analysis that are done before and after
} SearchBudget;

// The caller sets the first three, and zeroes the rest.
typedef struct {
    VectorField *field;
    SearchBudget budget;
    Arena *arena; // `failed` tells when memory ran out
    LIST(Equilibrium) found;
    IntList continua; // among those
    Coverage coverage;
    // For each stock, while roots_find runs.
    double *trial, *scratch;
    bool *is_free;
} Roots;

// PF_OK, PF_STOPPED or PF_ERROR_MEMORY.
pf_status roots_find(Roots *roots);
// Adds a copy, unless the root is known or lies on a known continuum. `is_free` may be NULL.
void roots_add(Roots *roots, const double *state, const bool *is_free);
// Runs Newton's method from the state, whose absent stocks stay so, and adds the root.
void roots_try(Roots *roots, double *state, Deflation deflation, bool is_far);
// The root nearest the start, or NONE. Each stock is measured against its largest value.
int roots_nearest(const Roots *roots);
// False if the search is to stop.
bool roots_report_progress(const Roots *roots, double done);

// Two ways to find them, each in a file of its own. A false result means "stop".
bool roots_can_enumerate(const VectorField *field);
bool roots_enumerate(Roots *roots, Arena *scratch);
bool roots_can_multistart(const VectorField *field);
bool roots_multistart(Roots *roots, Arena *scratch);

#endif
