// Where a model can rest, and whether it stays there.
#ifndef ANALYSE_EQUILIBRIA_EQUILIBRIA_H
#define ANALYSE_EQUILIBRIA_EQUILIBRIA_H

#include "analyse/context.h"
#include "analyse/spectrum.h"
#include "report/out.h"

typedef struct {
    double *state;  // for each stock
    bool *is_free;  // NULL unless it stands for a continuum; then, which stocks vary along that
    bool is_kinked; // the rates have no derivative there, and the verdict is that of the worst side
    Spectrum spectrum;
} Equilibrium;

typedef enum {
    COVERAGE_COMPLETE, // the formulas prove that there are no others
    COVERAGE_SEARCHED, // each set of survivors was searched from many starts
    COVERAGE_NEAREST,  // the model is too large for that
} Coverage;

typedef struct {
    const System *system;
    Equilibrium *items; // those with the fewest survivors first
    int count;
    int nearest;     // to the start, or NONE
    int total_count; // of the sums of stocks that the flows conserve
    Coverage coverage;
} Equilibria;

// PF_ERROR_INPUT, with the reason in the log, if the model has events, delays or rates that depend
// on time. Running out of memory is not logged.
pf_status equilibria_find(AnalysisContext analysis, Equilibria *result);
// The same, but only the first `most` have their stability worked out.
pf_status equilibria_find_first(AnalysisContext analysis, int most, Equilibria *result);
// Says whether there may be others.
const char *coverage_sentence(Coverage coverage);
void report_equilibria(Out *out, const Equilibria *found, pf_format format);

#endif
