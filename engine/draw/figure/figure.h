// A picture as data: panels of marks in the model's own units. It says nothing of pixels.
#ifndef DRAW_FIGURE_FIGURE_H
#define DRAW_FIGURE_FIGURE_H

#include "draw/figure/canvas.h"
#include "draw/figure/scale.h"
#include "patchflow.h"

enum { MAX_PANELS = 24 };

typedef LIST(Xy) XyList;

typedef enum {
    MARK_LINE,   // broken wherever a point has no place on the axes
    MARK_ORBIT,  // a line with an arrowhead
    MARK_AREA,   // inside the points
    MARK_ARROWS, // short, from every other point towards the next
    MARK_CLOUD,  // very many points: darker where there are more
    // The pen's width is the symbol's.
    MARK_DOTS,
    MARK_RINGS,
    MARK_TARGETS, // a ring with a dot in it
    MARK_SQUARES,
    MARK_DIAMONDS,
    MARK_TRIANGLES,
} MarkKind;

typedef struct {
    MarkKind kind;
    Pen pen;
    const char *label; // or NULL; the legend shows the first mark with each
    XyList points;
} Mark;

// Values shown as colours: at sites, or else on tiles that fill the panel from the bottom left.
typedef struct {
    const Scale *scale; // NULL if there are none. Neighbours with the same one share a colour bar.
    const char *title;  // of the bar
    const double *values;
    const Xy *sites;
    int columns, rows; // sites are one row
} Shading;

typedef struct {
    const char *title; // or NULL
    Scale y;
    Shading shading;
    LIST(Mark) marks;
} Panel;

// Any of the texts may be NULL.
typedef struct {
    Arena *arena; // holds the rest, and records a failure to allocate
    const char *title, *subtitle;
    const char *x_title, *y_title;
    Scale x;
    Panel panels[MAX_PANELS];
    int panel_count;
    int columns;   // 0 leaves it to the layout
    double aspect; // a panel's height over its width; 0 leaves it to the layout
    LIST(const char *) notes;
} Figure;

// There must be room for another.
Panel *figure_add_panel(Figure *figure, const char *title);
// Leaves out a mark that has no points.
void figure_add_mark(Figure *figure, Panel *panel, Mark mark);
void figure_add_point(Figure *figure, Mark *mark, double x, double y);
// A sentence for the foot of the picture. NULL and a repeat are ignored.
void figure_add_note(Figure *figure, const char *note);
// Adds a note if the extent has values that a logarithmic scale cannot show.
void figure_note_log(Figure *figure, Extent extent);
// Fits each y axis to its panel's marks. With `may_share`, all get one if none is much squashed.
void figure_fit(Figure *figure, bool is_log, bool may_share);

void figure_write(Out *out, const Figure *figure, pf_picture format, Log *log);

#endif
