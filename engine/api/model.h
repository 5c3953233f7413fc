// A loaded model.
#ifndef API_MODEL_H
#define API_MODEL_H

#include "api/flag.h"
#include "kernel/kernel.h"
#include "model/loader.h"
#include "patchflow.h"

struct pf_model {
    Arena arena; // holds the rest
    Request request;
    Loader *loader;
    const System *system;
    const Kernel *kernel;
    const Kernel *input_kernel; // with the request's inputs; `kernel` if it has none
    double *defaults;           // for each of those
};

#endif
