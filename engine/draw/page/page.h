// One self-contained HTML page about a model. Its size is bounded however large the model is.
#ifndef DRAW_PAGE_PAGE_H
#define DRAW_PAGE_PAGE_H

#include "assemble/assemble.h"
#include "kernel/kernel.h"
#include "model/loader.h"
#include "report/out.h"

// A model, and how it was asked for.
typedef struct {
    const char *name;
    const Kernel *kernel;
    const Loader *loader;
    const Overrides *overrides;
    const char *const *folders; // in which components were looked for
    int folder_count;
} PageTopic;

// Gives how the model's run ended. The page is whole even if that failed.
pf_status page_write(Out *out, const PageTopic *topic, Log *log);

#endif
