// Predictor-corrector continuation (Allgower and Georg 1990) of equilibria, with their bifurcations
// (Kuznetsov 2004). This is what branch.c, crossing.c, orbit.c and scan.c share.
#ifndef ANALYSE_CONTINUATION_CONTINUATION_H
#define ANALYSE_CONTINUATION_CONTINUATION_H

#include "analyse/continuation/curve.h"
#include "analyse/continuation/scan.h"

typedef LIST(double *) Points;

// A point of the curve, and what is known there.
typedef struct {
    double *point, *tangent;
    Spectrum spectrum;
    Arena arena; // for the spectrum
} BranchSample;

typedef struct {
    AnalysisContext analysis;
    VectorField field;
    EquilibriumCurve curve;
    Scan *scan;
    Points seeds;  // equilibria that a branch is to pass through
    Points turns;  // where a branch turns back though no eigenvalue crosses
    double *peaks; // for each stock, its largest value among the first seeds
    int stalled_branches;
    double done; // the share of the scan
    pf_status status;
    Arena arena;
} Continuation;

// Follows the curve both ways from a seed and adds the branch, unless it is known.
void branch_follow(Continuation *continuation, const double *seed);

// Finds the spectrum at a sample's point. False if that fails, which `status` then says.
bool continuation_examine(Continuation *continuation, BranchSample *sample);
// Locates each change of stability between neighbouring samples, and adds it to the scan and to
// the branch. With `is_corner` they lie on either side of a kink.
void crossing_find(Continuation *continuation, const BranchSample *a, const BranchSample *b,
                   bool is_corner, Branch *branch);

// Iterates a discrete model from the field's start. False when memory ran out.
bool orbit_find(VectorField *field, Orbit *orbit, Arena *arena);

// These copy the point.
void continuation_keep(Continuation *continuation, Points *points, const double *point);
void continuation_extend(Continuation *continuation, Branch *branch, const double *point,
                         Verdict verdict);

#endif
