// Which parameters and stocks the varied paths lead to.
#ifndef STUDY_REACH_H
#define STUDY_REACH_H

#include "assemble/system.h"

typedef struct {
    IntList slots;
    bool has_stocks, has_parameters;
} Reach;

// The path as a pattern for full names: without quotes in its brackets, or a stock's .initial.
// NULL when memory ran out.
const char *reach_pattern(const char *path, Arena *arena);
// Adds to the reach of each path that is not NULL.
void reach_find(const System *system, const char *const *paths, int count, Reach *reaches,
                Arena *arena);

#endif
