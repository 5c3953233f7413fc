// The equilibria as a curve through the stocks and the parameter, with Keller's (1977) pseudo-
// arclength corrector. A point has each stock and then the parameter. Absent stocks stay so.
#ifndef ANALYSE_CONTINUATION_CURVE_H
#define ANALYSE_CONTINUATION_CURVE_H

#include "analyse/vector_field.h"

#define CURVE_SAME_POINT 1e-6 // the distance within which two points count as one

typedef struct {
    VectorField *field;
    Newton *newton;
    int size;         // of a point
    double low, high; // the parameter's range
    double *floors;   // a value smaller than this is measured against this
    double *weights;  // of the squares that make up a length
    double *step, *slope;
    double *scratch; // a point, for callers
    bool is_flat;    // the parameter has made no difference so far
} EquilibriumCurve;

// False when memory ran out. The caller may then set the stocks' floors.
bool curve_init(EquilibriumCurve *curve, VectorField *field, double from, double to, Arena *arena);
double *curve_new_point(const EquilibriumCurve *curve, Arena *arena);

// From now on lengths are relative to the sizes at this point.
void curve_measure_at(EquilibriumCurve *curve, const double *point);
double curve_scale(const EquilibriumCurve *curve, const double *point, int i);
double curve_dot(const EquilibriumCurve *curve, const double *a, const double *b);
double curve_distance(const EquilibriumCurve *curve, const double *a, const double *b);
void curve_normalise(const EquilibriumCurve *curve, double *direction);

// Moves the point onto the curve at right angles to `normal`, or if that is NULL with the parameter
// held. False if it does not converge, or leaves the range, or a stock would not stay positive.
bool curve_correct(EquilibriumCurve *curve, double *point, const double *normal);
// The unit tangent, pointing the way of `guide`, or if that is NULL of a rising parameter. False
// where there is none.
bool curve_tangent(EquilibriumCurve *curve, const double *point, const double *guide,
                   double *tangent);
// True if the stretch of the curve between two points that are near each other passes through a
// third.
bool curve_passes(EquilibriumCurve *curve, const double *a, const double *b, const double *point,
                  Arena *arena);

#endif
