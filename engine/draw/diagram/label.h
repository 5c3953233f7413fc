// The nodes of a diagram in the DOT language, and the pieces of their HTML-like labels.
#ifndef DRAW_DIAGRAM_LABEL_H
#define DRAW_DIAGRAM_LABEL_H

#include "draw/diagram/graph.h"
#include "report/out.h"

typedef struct {
    Out *out;
    const System *system;
    Diagram diagram;
    int nesting; // of clusters
    Text piece;  // of users' text, on its way to being escaped
} Dot;

// Begins a line, and gives the text to go on with.
Text *dot_line(Dot *dot);
// Writes the line for a symbol. The node is named by the prefix and the index.
void dot_node(Dot *dot, const char *prefix, int index);

// A part with stocks of its own is a region, and a cluster. Any other is an effect on stocks
// elsewhere. A frame round that would tangle the pipes, so its name goes into its members' labels.
// NULL if the symbol is directly in a region, or at the top.
const Symbol *dot_effect_around(const Dot *dot, const Symbol *symbol);
// Writes the name within its region, and gives whether a `for` is among the steps.
bool dot_path(Dot *dot, const Symbol *symbol);
// Writes the path, and if it has a `for` the count.
void dot_name(Dot *dot, const Symbol *symbol);
// These two add a line in small grey type, and nothing for NULL.
void dot_aside(Dot *dot, const char *text);
void dot_component(Dot *dot, const Symbol *part);
void dot_tooltip(Dot *dot, const Quantity *quantity);

#endif
