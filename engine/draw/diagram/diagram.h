// A system in stock-and-flow notation. What a `for` makes is drawn once, with its count.
#ifndef DRAW_DIAGRAM_DIAGRAM_H
#define DRAW_DIAGRAM_DIAGRAM_H

#include "assemble/system.h"
#include "report/out.h"

// Writes Graphviz's DOT. Parts are opened `depth` levels deep, or if that is negative as deep as
// stays readable. What a limit leaves out is told in the caption and in a warning.
void diagram_write_dot(Out *out, const System *system, int depth, Log *log);
// Writes the same as an <svg> element, laid out by the program `dot`. If that fails it writes
// nothing, logs why, and gives false.
bool diagram_write_svg(Out *out, const System *system, int depth, Log *log);

#endif
