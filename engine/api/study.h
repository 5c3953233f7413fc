// A loaded study.
#ifndef API_STUDY_H
#define API_STUDY_H

#include "api/flag.h"
#include "study/study.h"

struct pf_study {
    Arena arena; // holds the rest
    Request request;
    Study *study;
};

#endif
