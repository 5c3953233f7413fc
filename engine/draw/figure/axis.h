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
} Edge;

void edge_init(Edge *edge, Side side, Rect rect, const Ruler *ruler);
double edge_label_width(const Edge *edge);
// How far the labels of a bottom edge reach past its start (0) or its end (1).
double edge_overhang(const Edge *edge, int end);
void edge_paint_grid(const Edge *edge, Canvas *canvas);
void edge_paint_ticks(const Edge *edge, Canvas *canvas, bool has_labels);

#endif
