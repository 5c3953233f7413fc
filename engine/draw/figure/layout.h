// Where the panels of a figure go, and their axes.
#ifndef DRAW_FIGURE_LAYOUT_H
#define DRAW_FIGURE_LAYOUT_H

#include "draw/figure/figure.h"

enum { FIGURE_WIDTH = 720, FIGURE_MARGIN = 14 };

typedef struct {
    const Figure *figure;
    int columns, rows;
    Rect first; // the top left panel
    Xy pitch;   // from one panel to the next
    bool shares_y;
    double y_title_x, bar_labels; // the latter is the width of a colour bar's labels
    double right, bottom;         // of all that layout_paint paints
} Layout;

Layout layout_arrange(const Figure *figure, double top);
void layout_paint(const Layout *layout, Canvas *canvas, Arena *arena);

#endif
