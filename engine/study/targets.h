// Which parameters and stocks the varied paths lead to.
#ifndef STUDY_TARGETS_H
#define STUDY_TARGETS_H

#include "assemble/system.h"

typedef struct {
    IntList slots;
    bool has_stocks, has_parameters;
} Targets;

// The path as a pattern for full names: without quotes in its brackets, or a stock's .initial.
// NULL when memory ran out.
const char *targets_pattern(const char *path, Arena *arena);
// Adds to the targets of each path that is not NULL.
void targets_find(const System *system, const char *const *paths, int count, Targets *targets,
                  Arena *arena);

#endif
