// Paths in pixels, cut to a rectangle and thinned to what can be seen.
#ifndef DRAW_FIGURE_OUTLINE_H
#define DRAW_FIGURE_OUTLINE_H

#include "draw/figure/figure.h"

// A point whose x is NaN lifts the pen. Both give fewer points when memory ran out.

// The parts inside the rectangle (Liang and Barsky 1984, ACM Trans. Graph. 3:1). A point that
// stands alone becomes a stroke too short to see.
XyList outline_clip(XyList path, Rect rect, Arena *arena);
// Leaves out points while the path stays within `tolerance` of each. Works in place, in one pass,
// by cone intersection (Sklansky and Gonzalez 1980, Pattern Recognition 12:327).
void outline_thin(XyList *path, double tolerance);

bool rect_holds(Rect rect, Xy point);
// Grown by `margin` on every side.
Rect rect_grown(Rect rect, double margin);

#endif
