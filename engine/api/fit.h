// A loaded fit.
#ifndef API_FIT_H
#define API_FIT_H

#include "api/flag.h"
#include "fit/fit.h"

struct pf_fit {
    Arena arena; // holds the request and the problem
    Request request;
    FitProblem problem;
    Fit fit;
    bool has_run;
};

#endif
