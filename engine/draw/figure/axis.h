// The ticks of an axis, with as many labels as there is room for.
#ifndef DRAW_FIGURE_AXIS_H
#define DRAW_FIGURE_AXIS_H

#include "draw/figure/figure.h"

enum { TICK_ROOM = 7, TICK_LABEL_HEIGHT = 12 }; // the former lies between an axis and its labels

typedef enum { SIDE_BOTTOM, SIDE_LEFT, SIDE_RIGHT } Side;

typedef struct {
    Side side;
    Rect rect;
    Ticks ticks;
} PlotAxis;

void axis_init(PlotAxis *axis, Side side, Rect rect, const Scale *scale);
double axis_label_width(const PlotAxis *axis);
// How far the labels of a bottom axis reach past its start (0) or its end (1).
double axis_overhang(const PlotAxis *axis, int end);
void axis_paint_grid(const PlotAxis *axis, Canvas *canvas);
void axis_paint_ticks(const PlotAxis *axis, Canvas *canvas, bool has_labels);

#endif
