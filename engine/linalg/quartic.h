// The Chebyshev interpolant (Trefethen 2013) of degree 4 through five samples, from -1 to 1.
#ifndef LINALG_QUARTIC_H
#define LINALG_QUARTIC_H

enum { QUARTIC_POINTS = 5 };

// Where the samples are taken, ascending: the Chebyshev-Lobatto points.
extern const double QUARTIC_NODES[QUARTIC_POINTS];

typedef struct {
    double terms[QUARTIC_POINTS]; // of the Chebyshev polynomials, so the last ones show the misfit
} Quartic;

Quartic quartic_fit(const double samples[QUARTIC_POINTS]);
double quartic_at(const Quartic *quartic, double x);
double quartic_mean(const Quartic *quartic);
// Where it is highest, or with `sign` -1 lowest. It must be close to a parabola.
double quartic_peak(const Quartic *quartic, double sign);
// Where it turns positive, between a place where it is not and one where it is.
double quartic_rise(const Quartic *quartic, double low, double high);

#endif
