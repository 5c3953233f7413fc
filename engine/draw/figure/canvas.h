// What a picture is painted on. Lengths are in CSS pixels, and y grows downwards.
#ifndef DRAW_FIGURE_CANVAS_H
#define DRAW_FIGURE_CANVAS_H

#include "base/log.h"
#include "draw/figure/colour.h"
#include "report/out.h"

typedef struct {
    double x, y;
} Xy;

typedef struct {
    double x, y, width, height;
} Rect;

// Its ends and corners are round, so a very short stroke is a dot.
typedef struct {
    Colour colour;
    double width; // 0 fills the path
    bool is_dashed;
} Pen;

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;

typedef struct {
    double size;
    Colour colour;
    Anchor anchor;
    bool is_bold, reads_upwards;
} Font;

// An exponent's size and rise, as shares of the font's size.
#define EXPONENT_SIZE 0.75
#define EXPONENT_RISE 0.4

// Tiles that lie side by side. Rows count from the top.
typedef struct {
    int column, row, length;
} Strip;

// The tiles of one colour, in a rectangle that is divided evenly.
typedef struct {
    Rect rect;
    int columns, rows;
    Colour colour;
    const Strip *strips;
    int count;
} Tiles;

typedef struct Canvas Canvas;

// Failures are left in the Out that the canvas writes to.
struct Canvas {
    // A point whose x is NaN lifts the pen.
    void (*path)(Canvas *canvas, const Xy *points, int count, Pen pen);
    // `at` is on the baseline. The exponent may be "".
    void (*text)(Canvas *canvas, Xy at, Font font, const char *text, const char *exponent);
    void (*tiles)(Canvas *canvas, Tiles tiles);
    void (*close)(Canvas *canvas);
};

// Writes an <svg> element, with no ids or style sheet, so that a page may hold several. These two
// give NULL after a failure.
Canvas *canvas_open_svg(Out *out, Xy size, const char *title);
Canvas *canvas_open_cairo(Out *out, Xy size, bool is_pdf, Log *log);
// If it is missing, the error says what to install.
pf_status canvas_check_cairo(Log *log);

#endif
