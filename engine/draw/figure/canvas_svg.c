#include "draw/figure/canvas.h"
#include "report/markup.h"

#include <math.h>

enum { LENGTH_DIGITS = 7 };

typedef struct {
    Canvas canvas;
    Out *out;
} Svg;

static Out *out_of(Canvas *canvas) {
    return ((Svg *)canvas)->out;
}

// Lengths are whole tenths of a pixel, so that relative moves gather no error.
static long tenths(double length) {
    return lround(10 * length);
}

static void put_tenths(Out *out, const char *before, long length) {
    out_put(out, length < 0 && *before == ' ' ? "" : before);
    out_number(out, (double)length / 10, LENGTH_DIGITS);
}

static void put_attribute(Out *out, const char *name, double length) {
    text_printf(&out->text, " %s=\"", name);
    put_tenths(out, "", tenths(length));
    out_put(out, "\"");
}

static void put_colour(Out *out, const char *name, Colour colour) {
    text_printf(&out->text, " %s=\"#%06x\"", name, colour);
}

static void put_steps(Out *out, const Xy *points, int count) {
    long x = 0, y = 0;
    int stroke = 0; // the points since the pen came down
    for (int i = 0; i < count; i++) {
        if (isnan(points[i].x)) {
            stroke = 0;
            continue;
        }
        put_tenths(out, stroke == 0 ? "m" : " ", tenths(points[i].x) - x);
        put_tenths(out, " ", tenths(points[i].y) - y);
        x = tenths(points[i].x);
        y = tenths(points[i].y);
        stroke++;
    }
}

static void draw_path(Canvas *canvas, const Xy *points, int count, Pen pen) {
    Out *out = out_of(canvas);
    out_put(out, "<path");
    put_colour(out, pen.width > 0 ? "stroke" : "fill", pen.colour);
    if (pen.width > 0)
        put_attribute(out, "stroke-width", pen.width);
    out_put(out, pen.is_dashed ? " stroke-dasharray=\"4 5\" d=\"" : " d=\"");
    put_steps(out, points, count);
    out_put(out, "\"/>\n");
}

static void put_exponent(Out *out, Font font, const char *exponent) {
    out_put(out, "<tspan");
    put_attribute(out, "dy", -EXPONENT_RISE * font.size);
    put_attribute(out, "font-size", EXPONENT_SIZE * font.size);
    out_put(out, ">");
    markup_append(&out->text, exponent);
    out_put(out, "</tspan>");
}

static void draw_text(Canvas *canvas, Xy at, Font font, const char *text, const char *exponent) {
    static const char *const ANCHORS[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    Out *out = out_of(canvas);
    out_put(out, font.reads_upwards ? "<text transform=\"rotate(-90)\"" : "<text");
    put_attribute(out, "x", font.reads_upwards ? -at.y : at.x);
    put_attribute(out, "y", font.reads_upwards ? at.x : at.y);
    put_attribute(out, "font-size", font.size);
    put_colour(out, "fill", font.colour);
    out_put(out, ANCHORS[font.anchor]);
    out_put(out, font.is_bold ? " font-weight=\"bold\">" : ">");
    markup_append(&out->text, text);
    if (*exponent)
        put_exponent(out, font, exponent);
    out_put(out, "</text>\n");
}

// A strip is a stroke one tile wide, which takes the fewest bytes.
static void draw_tiles(Canvas *canvas, Tiles tiles) {
    Out *out = out_of(canvas);
    Rect rect = tiles.rect;
    double matrix[] = {rect.width / tiles.columns, 0, 0, rect.height / tiles.rows, rect.x, rect.y};
    out_put(out, "<path stroke-linecap=\"butt\" shape-rendering=\"crispEdges\"");
    put_colour(out, "stroke", tiles.colour);
    for (int i = 0; i < COUNT_OF(matrix); i++) {
        out_put(out, i ? " " : " transform=\"matrix(");
        out_number(out, matrix[i], LENGTH_DIGITS);
    }
    out_put(out, ")\" d=\"M0 .5");
    for (int i = 0, column = 0, row = 0; i < tiles.count; i++) {
        Strip strip = tiles.strips[i];
        text_printf(&out->text, "m%d %dh%d", strip.column - column, strip.row - row, strip.length);
        column = strip.column + strip.length;
        row = strip.row;
    }
    out_put(out, "\"/>\n");
}

static void finish(Canvas *canvas) {
    out_put(out_of(canvas), "</svg>\n");
}

Canvas *canvas_open_svg(Out *out, Xy size, const char *title) {
    Svg *svg = NEW(&out->arena, Svg);
    if (!svg)
        return NULL;
    *svg = (Svg){{draw_path, draw_text, draw_tiles, finish}, out};
    long width = lround(size.x), height = lround(size.y);
    text_printf(&out->text,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" "
                "viewBox=\"0 0 %ld %ld\" role=\"img\" fill=\"none\" stroke-linecap=\"round\" "
                "stroke-linejoin=\"round\" font-family=\"Helvetica, Arial, sans-serif\">\n<title>",
                width, height, width, height);
    markup_append(&out->text, title);
    text_printf(&out->text, "</title>\n<rect width=\"%ld\" height=\"%ld\" fill=\"#%06x\"/>\n",
                width, height, (Colour)COLOUR_PAPER);
    return &svg->canvas;
}
