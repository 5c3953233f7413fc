// What an analysis found.
#ifndef API_RESULT_H
#define API_RESULT_H

#include "analyse/continuation/scan.h"
#include "analyse/lyapunov/lyapunov.h"

typedef enum { RESULT_EQUILIBRIA, RESULT_SCAN, RESULT_LYAPUNOV } ResultKind;

struct pf_result {
    Arena arena; // holds the rest
    ResultKind kind;
    union {
        Equilibria equilibria;
        Scan scan;
        Lyapunov lyapunov;
    };
};

#endif
