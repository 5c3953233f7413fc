// The direction field: the rates of two stocks over the plane that they span.
#ifndef DRAW_PLOT_DIRECTION_FIELD_H
#define DRAW_PLOT_DIRECTION_FIELD_H

#include "draw/figure/figure.h"
#include "ode/dynamics.h"

typedef struct {
    Dynamics dynamics;
    int stocks[2]; // along x and along y
    double *state, *rates;
    Arena *arena;
} DirectionField;

// True if the rates of the two stocks depend on nothing that moves but those two. Only then do
// orbits follow the field.
bool direction_field_is_closed(const Kernel *kernel, const int stocks[2], Arena *arena);

// Time and the other stocks are held where they start. `inputs` may be NULL. False when memory ran
// out; free the field in any case.
bool direction_field_init(DirectionField *field, const Kernel *kernel, const double *inputs,
                          const int stocks[2], Arena *arena);
void direction_field_free(DirectionField *field);

// NaN if either is not finite, or a stock that may not be negative is.
Xy direction_field_rates(DirectionField *field, Xy at);
// For each place on an even grid, that place and one a little way along the flow from it.
XyList direction_field_arrows(DirectionField *field, const Scale *x, const Scale *y, int columns,
                              int rows);
// Where the rate of the first (0) or second (1) stock is zero: pairs of points, each followed by
// NaN.
XyList direction_field_nullcline(DirectionField *field, const Scale *x, const Scale *y, int which);

#endif
