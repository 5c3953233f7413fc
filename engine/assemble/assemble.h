// Turns a component into a system.
#ifndef ASSEMBLE_ASSEMBLE_H
#define ASSEMBLE_ASSEMBLE_H

#include "assemble/system.h"

// A --set whose number each run may choose anew, without assembling again.
typedef struct {
    Word path;
    double value; // unless a run chooses another
} InputSpec;

typedef struct {
    MetricKind kind;
    const Expr *expr; // read in the top component
    const char *name; // for messages
} MetricSpec;

// What the command line or a study changes.
typedef struct {
    LIST(Assignment) assignments; // the last one wins
    LIST(InputSpec) inputs;       // these come after the assignments
    LIST(MetricSpec) metrics;
    RunSpec run;
    bool has_method;
    bool checks_units;
} Overrides;

// After errors the system is still sound, with NaN for what is broken, so that its values can be
// checked in the same go. NULL if memory ran out or a limit was passed.
const System *assemble(const Component *top, const Overrides *overrides, Arena *arena, Log *log);

#endif
