// What the parts of a scan share. They are branch.c, crossing.c and scan.c.
#ifndef ANALYSE_CONTINUATION_CONTINUATION_H
#define ANALYSE_CONTINUATION_CONTINUATION_H

#include "analyse/continuation/curve.h"
#include "analyse/continuation/scan.h"
#include "linalg/lapack.h"

typedef LIST(double *) Points;

// A point of the curve, and what is known there.
typedef struct {
    double *point, *tangent;
    Spectrum spectrum;
} Station;

typedef struct {
    Field field;
    Lapack lapack;
    Curve curve;
    Scan *scan;
    Points seeds;  // equilibria that a branch is to pass through
    Points turns;  // where a branch turns back though no eigenvalue crosses
    double *peaks; // for each stock, its largest value among the first seeds
    int loose_ends;
    double done; // the share of the scan
    pf_status status;
    Arena arena;
} Surveyor;

// Follows the curve both ways from a seed and adds the branch, unless it is known.
void branch_follow(Surveyor *surveyor, const double *seed);

// Finds the spectrum at a station's point. False if that fails, which `status` then says.
bool station_examine(Surveyor *surveyor, Station *station, Arena *arena);
// Locates each change of stability between neighbouring stations, and adds it to the scan and to
// the branch. With `is_corner` they lie on either side of a kink.
void crossing_find(Surveyor *surveyor, const Station *a, const Station *b, bool is_corner,
                   Branch *branch);

// These copy the point.
void surveyor_keep(Surveyor *surveyor, Points *points, const double *point);
void surveyor_extend(Surveyor *surveyor, Branch *branch, const double *point, Verdict verdict);

#endif
