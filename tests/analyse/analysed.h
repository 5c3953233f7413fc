// What the tests of the analyses share.
#ifndef TESTS_ANALYSE_ANALYSED_H
#define TESTS_ANALYSE_ANALYSED_H

#include "analyse/context.h"
#include "support/built.h"

static inline AnalysisContext analysed(const Built *built) {
    return (AnalysisContext){built->kernel, .arena = built->arena, .log = built->loading->log};
}

#endif
