// The states at which all the rates are zero, before their stability is known.
#ifndef ANALYSE_EQUILIBRIA_ROOTS_H
#define ANALYSE_EQUILIBRIA_ROOTS_H

#include "analyse/equilibria/equilibria.h"
#include "analyse/field.h"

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
} Quest;

// PF_OK, PF_STOPPED or PF_ERROR_MEMORY.
pf_status roots_find(Field *field, Quest quest, Roots *roots);
// Adds a copy, unless the root is known or lies on a known continuum. `is_free` may be NULL.
bool roots_add(Field *field, Roots *roots, const double *state, const bool *is_free);
// Runs Newton's method from the state, whose absent stocks stay so, and adds the root.
bool roots_try(Field *field, Roots *roots, double *state, Division division, bool is_far);
// The root nearest the start, or NONE. Each stock is measured against its largest value.
int roots_nearest(const Field *field, const Roots *roots);
// The largest difference in any stock, relative to that stock's size.
double roots_distance(const Field *field, const double *a, const double *b);

// The three ways to find them, each in a file of its own. A false result means "stop".
bool roots_can_enumerate(const Field *field);
bool roots_enumerate(Field *field, Quest quest, Roots *roots);
bool roots_can_search(const Field *field);
bool roots_search(Field *field, Quest quest, Roots *roots);

static inline bool quest_report(const Field *field, Quest quest, double done) {
    return subject_report(&field->subject, quest.from + done * (quest.to - quest.from));
}

#endif
