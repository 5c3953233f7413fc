// How the equilibria change with one parameter.
#ifndef ANALYSE_CONTINUATION_SCAN_H
#define ANALYSE_CONTINUATION_SCAN_H

#include "analyse/equilibria/equilibria.h"
#include "report/out.h"

typedef struct {
    double parameter;
    double *state; // for each stock
    Verdict verdict;
} BranchPoint;

// The points in order along a curve, which may turn back. Each bifurcation on it is among them.
typedef LIST(BranchPoint) Branch;

// Of the stretch from this point to the next.
Verdict branch_verdict(const Branch *branch, int point);

typedef enum {
    BIFURCATION_FOLD,
    BIFURCATION_TRANSCRITICAL,
    BIFURCATION_PITCHFORK,
    BIFURCATION_HOPF,   // of a discrete model: Neimark-Sacker
    BIFURCATION_FLIP,   // a discrete model's period doubles
    BIFURCATION_BORDER, // the eigenvalues jump across, at a kink in the rates
} BifurcationKind;

typedef struct {
    BifurcationKind kind;
    double parameter;
    double *state;
    double period; // of the oscillation that begins there, or 0
} Bifurcation;

// Where a discrete model goes from its start, once transients have died down.
typedef struct {
    double parameter;
    int period;     // in steps, or 0 if none was seen
    int count;      // of states: 0 if a stock went negative or blew up
    double *states; // one after the other
} Orbit;

typedef struct {
    const System *system;
    const char *path;
    double from, to;
    Coverage coverage; // of the searches that the branches were followed from
    LIST(Branch) branches;
    LIST(Bifurcation) bifurcations; // in order from `from` to `to`
    LIST(Orbit) orbits;             // likewise; none unless the model is discrete
} Scan;

// Varies the last of the system's inputs, which messages call `path`. Fails as equilibria_find.
pf_status scan_follow(AnalysisContext analysis, Word path, double from, double to, Scan *result);

// "fold", "transcritical", "pitchfork", "hopf", "flip" or "border".
const char *bifurcation_name(BifurcationKind kind);
void report_scan(Out *out, const Scan *scan, pf_format format);

#endif
