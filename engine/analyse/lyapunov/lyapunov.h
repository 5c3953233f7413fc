// How fast neighbouring trajectories part: Lyapunov exponents, by the method of Benettin, Galgani,
// Giorgilli and Strelcyn (1980), with uncertainties by batch means (Schmeiser 1982).
#ifndef ANALYSE_LYAPUNOV_LYAPUNOV_H
#define ANALYSE_LYAPUNOV_LYAPUNOV_H

#include "analyse/context.h"
#include "report/out.h"

// With more stocks than the first, only so many exponents are found.
enum { LYAPUNOV_MAX_WHOLE = 30, LYAPUNOV_LEADING = 6 };

typedef struct {
    double value; // per unit of time; minus infinity if a disturbance vanishes outright
    double uncertainty;
    bool is_ignored; // it only says that a total is conserved
} Exponent;

typedef struct {
    const System *system;
    Exponent *exponents; // the largest first
    int count;
    double dimension; // of Kaplan and Yorke (1979); NaN if it needs more exponents than were found
    double from, to;  // the times that they are averaged over
    bool is_doubtful; // a warning has said why the exponents tell little
} Lyapunov;

// With `may_go_on` it runs past the stop time for better estimates. Fails as equilibria_find does,
// and with PF_ERROR_NUMERICS if the trajectory does.
pf_status lyapunov_find(AnalysisContext analysis, bool may_go_on, Lyapunov *result);
// 1 or -1, or 0 if the exponent cannot be told from zero.
int exponent_sign(Exponent exponent);
void report_lyapunov(Out *out, const Lyapunov *found, pf_format format);

#endif
