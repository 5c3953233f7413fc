// Gauss-Jordan elimination, then the simplex method with Bland's (1977) rule, which cannot cycle.
#include "analyse/equilibria/tableau.h"

#include "base/map.h"

#include <math.h>

enum { MAX_PIVOTS = 10000 }; // in case rounding defeats the rule

static const double NOISE = 1e-13;           // of a cell, relative to the terms that made it
static const double GENERIC = 0.41421356237; // a share of an edge where nothing special happens

bool tableau_init(Tableau *tableau, int rows, int columns, Arena *arena) {
    *tableau = (Tableau){.cells = NEW_ARRAY(arena, Sized, (size_t)rows * (columns + 1)),
                         .is_signed = NEW_ARRAY(arena, bool, columns),
                         .basic = NEW_ARRAY(arena, int, rows),
                         .row_of = NEW_ARRAY(arena, int, columns),
                         .scales = NEW_ARRAY(arena, double, rows)};
    return !arena->failed;
}

Sized *tableau_row(const Tableau *tableau, int row) {
    return tableau->cells + (size_t)row * (tableau->columns + 1);
}

static double at(const Tableau *tableau, int row, int column) {
    return tableau_row(tableau, row)[column].value;
}

static double right_side(const Tableau *tableau, int row) {
    return at(tableau, row, tableau->columns);
}

static void subtract_row(Sized *row, const Sized *other, int column, int count) {
    Sized factor = row[column];
    for (int j = 0; factor.value != 0 && j < count; j++) {
        double value = row[j].value - factor.value * other[j].value;
        double size = fmax(row[j].size, fmax(fabs(factor.value) * other[j].size,
                                             factor.size * fabs(other[j].value)));
        row[j] = fabs(value) > NOISE * size ? (Sized){value, size} : (Sized){0, 0};
    }
}

static void pivot(Tableau *tableau, int row, int column) {
    Sized *cells = tableau_row(tableau, row);
    double divisor = cells[column].value;
    for (int j = 0; j <= tableau->columns; j++)
        cells[j] = (Sized){cells[j].value / divisor, cells[j].size / fabs(divisor)};
    for (int i = 0; i < tableau->rows; i++)
        if (i != row)
            subtract_row(tableau_row(tableau, i), cells, column, tableau->columns + 1);
    if (tableau->basic[row] != NONE)
        tableau->row_of[tableau->basic[row]] = NONE;
    tableau->basic[row] = column;
    tableau->row_of[column] = row;
}

static void eliminate(Tableau *tableau, int column) {
    int best = NONE;
    double largest = 0;
    for (int i = 0; i < tableau->rows; i++) {
        double size = fabs(at(tableau, i, column)) / tableau->scales[i];
        if (tableau->basic[i] == NONE && size > largest) {
            largest = size;
            best = i;
        }
    }
    if (best != NONE)
        pivot(tableau, best, column);
}

// Signed unknowns go first, so that those left over appear only in rows that have no sign to keep.
static bool reduce(Tableau *tableau) {
    for (int i = 0; i < tableau->rows; i++) {
        tableau->basic[i] = NONE;
        tableau->scales[i] = 1e-300;
        for (int j = 0; j < tableau->columns; j++)
            tableau->scales[i] = fmax(tableau->scales[i], fabs(at(tableau, i, j)));
    }
    for (int j = 0; j < tableau->columns; j++)
        tableau->row_of[j] = NONE;
    for (int pass = 0; pass < 2; pass++)
        for (int j = 0; j < tableau->columns; j++)
            if (tableau->is_signed[j] == (pass == 0))
                eliminate(tableau, j);
    for (int i = 0; i < tableau->rows; i++)
        if (tableau->basic[i] == NONE && right_side(tableau, i) != 0)
            return false;
    return true;
}

static double value_of(const Tableau *tableau, int column) {
    return tableau->row_of[column] == NONE ? 0 : right_side(tableau, tableau->row_of[column]);
}

// The first unknown now at zero whose rise would raise that of this row, or NONE.
static int find_raiser(const Tableau *tableau, int row) {
    for (int j = 0; j < tableau->columns; j++)
        if (tableau->row_of[j] == NONE && at(tableau, row, j) < 0)
            return j;
    return NONE;
}

bool tableau_solve(Tableau *tableau) {
    if (!reduce(tableau))
        return false;
    for (int j = 0, pivots = 0; j < tableau->columns; j++) {
        if (tableau->is_signed[j] || value_of(tableau, j) >= 0)
            continue;
        int raiser = find_raiser(tableau, tableau->row_of[j]);
        if (raiser == NONE || ++pivots == MAX_PIVOTS)
            return false;
        pivot(tableau, tableau->row_of[j], raiser);
        j = -1;
    }
    return true;
}

// The row that first reaches zero as this unknown rises, or NONE.
static int find_blocker(const Tableau *tableau, int column, double *room) {
    int blocker = NONE;
    *room = INFINITY;
    for (int j = 0; j < tableau->columns; j++) {
        int row = tableau->row_of[j];
        if (row != NONE && !tableau->is_signed[j] && at(tableau, row, column) > 0 &&
            right_side(tableau, row) / at(tableau, row, column) < *room) {
            *room = right_side(tableau, row) / at(tableau, row, column);
            blocker = row;
        }
    }
    return blocker;
}

typedef struct {
    double *point;
    bool *is_free;
    double weight; // of the solutions in `point` so far
} Mean;

// Adds the solution that lies this far along an edge. The weights are uneven, so that the mean has
// no symmetry that the set lacks.
static void add_to_mean(const Tableau *tableau, int column, double distance, Mean *mean) {
    double weight = 1 / sqrt(1 + mean->weight), share = weight / (mean->weight + weight);
    for (int j = 0; j < tableau->columns; j++) {
        int row = tableau->row_of[j];
        double slope = j == column ? 1 : row == NONE ? 0 : -at(tableau, row, column);
        mean->point[j] += share * (value_of(tableau, j) + distance * slope - mean->point[j]);
        mean->is_free[j] |= slope != 0;
    }
    mean->weight += weight;
}

// Looks for an edge along which the unknown rises from zero, and adds a point on it.
static void raise(Tableau *tableau, int target, const double *steps, Mean *mean) {
    for (int pivots = 0; pivots < MAX_PIVOTS; pivots++) {
        int row = tableau->row_of[target];
        int column = row == NONE ? target : find_raiser(tableau, row);
        double room = 0;
        int blocker = column == NONE ? NONE : find_blocker(tableau, column, &room);
        if (room > 0)
            add_to_mean(tableau, column, isfinite(room) ? GENERIC * room : steps[column], mean);
        if (room > 0 || blocker == NONE)
            return;
        pivot(tableau, blocker, column);
    }
}

void tableau_interior(Tableau *tableau, const double *steps, double *point, bool *is_free) {
    Mean mean = {point, is_free, 0};
    bool is_unique = true;
    for (int j = 0; j < tableau->columns; j++) {
        point[j] = value_of(tableau, j);
        is_free[j] = false;
        is_unique &= tableau->row_of[j] != NONE;
    }
    for (int j = 0; !is_unique && j < tableau->columns; j++)
        if (value_of(tableau, j) == 0)
            raise(tableau, j, steps, &mean);
}
