// A small system of linear equations whose unknowns may have to be non-negative. Each cell carries
// the size of the terms that made it, so that zero is told from rounding in any units.
#ifndef ANALYSE_EQUILIBRIA_TABLEAU_H
#define ANALYSE_EQUILIBRIA_TABLEAU_H

#include "base/arena.h"

typedef struct {
    double value, size;
} Sized;

typedef struct {
    int rows, columns;
    Sized *cells;    // by rows, each ending with its right-hand side
    bool *is_signed; // for each column
    int *basic;      // for each row, the column that it solves for, or NONE
    int *row_of;     // for each column, its row, or NONE
    double *scales;  // for each row
} Tableau;

// With room for this many of each. False when memory ran out.
bool tableau_init(Tableau *tableau, int rows, int columns, Arena *arena);
Sized *tableau_row(const Tableau *tableau, int row);

// Once the caller has set the counts, the cells and `is_signed`: finds one solution. False if there
// is none.
bool tableau_solve(Tableau *tableau);
// Afterwards: sets `point` to a solution in which as few as can be are zero, and flags the unknowns
// that differ between solutions. `steps` says for each how far to go along a ray.
void tableau_interior(Tableau *tableau, const double *steps, double *point, bool *is_free);

#endif
