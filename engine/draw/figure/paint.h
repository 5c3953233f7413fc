// Puts marks and shading on a canvas.
#ifndef DRAW_FIGURE_PAINT_H
#define DRAW_FIGURE_PAINT_H

#include "draw/figure/figure.h"

// Where a panel's values go.
typedef struct {
    Canvas *canvas;
    Arena *arena;
    Rect rect;
    const Scale *x, *y;
} Viewport;

// NaN if the value has no place on the axes.
Xy paint_place(const Viewport *viewport, Xy value);

void paint_mark(const Viewport *viewport, const Mark *mark);
// A sample of the mark, for the legend.
void paint_key(Canvas *canvas, Rect rect, const Mark *mark, Arena *arena);
void paint_rect(Canvas *canvas, Rect rect, Pen pen);

void paint_shading(const Viewport *viewport, const Shading *shading);
void paint_cloud(const Viewport *viewport, const Mark *mark);
// Every shade, with the highest at the top.
void paint_colour_bar(Canvas *canvas, Rect rect);

#endif
