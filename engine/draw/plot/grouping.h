// Which of a model's columns share a panel, and which a colour.
#ifndef DRAW_PLOT_GROUPING_H
#define DRAW_PLOT_GROUPING_H

#include "assemble/system.h"
#include "draw/figure/figure.h"

// A partition of the columns. It is given up once it has more groups than a figure has panels.
typedef struct {
    int *groups; // for each column
    const char *names[MAX_PANELS + 1];
    int count;
    Map index;
} Partition;

typedef enum {
    BY_NOTHING, // one group, with an empty name
    BY_NAME,
    // In region[Heath].foxes and in foxes[Heath] the kind is foxes, and the rest is the region.
    BY_REGION,
    BY_KIND,
    BY_PATTERN, // region[*].foxes
    BY_COUNT,
} Criterion;

typedef struct {
    Partition partitions[BY_COUNT];
    // With BY_NOTHING for the lines, the columns that share a panel are drawn as a band.
    Criterion panels, lines;
} Grouping;

// False when memory ran out.
bool grouping_choose(Grouping *grouping, const System *system, Arena *arena);
// Gives the group of that name, new or old. With more than MAX_PANELS the result means nothing.
int partition_add(Partition *partition, const char *name, Arena *arena);

#endif
