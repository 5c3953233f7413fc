#include "base/map.h"
#include "draw/figure/outline.h"
#include "draw/figure/paint.h"

#include <math.h>

enum { SHADES = 64, BLANK = SHADES, CLOUD_SHADES = 4 };

static const double CLOUD_GRAIN = 1; // in pixels

// Tiles, row by row from the top. Each is a place in `colours`, or NONE.
typedef struct {
    int columns, rows;
    int *levels;
    Colour colours[SHADES + 1];
} Mosaic;

static void paint_mosaic(const Easel *easel, const Mosaic *mosaic) {
    LIST(Strip) strips[SHADES + 1] = {0};
    for (int row = 0; row < mosaic->rows; row++) {
        const int *levels = mosaic->levels + row * mosaic->columns;
        for (int start = 0, end = 0; start < mosaic->columns; start = end) {
            while (end < mosaic->columns && levels[end] == levels[start])
                end++;
            if (levels[start] != NONE)
                (void)LIST_PUSH(easel->arena, &strips[levels[start]],
                                ((Strip){start, row, end - start}));
        }
    }
    for (int i = 0; i <= SHADES; i++)
        if (strips[i].count > 0)
            easel->canvas->tiles(easel->canvas,
                                 (Tiles){easel->rect, mosaic->columns, mosaic->rows,
                                         mosaic->colours[i], strips[i].items, strips[i].count});
}

static int level_of(const Ruler *scale, double value) {
    double share = ruler_share(scale, value);
    return isnan(share) ? BLANK : (int)fmin(fmax(share * SHADES, 0), SHADES - 1);
}

static Colour colour_of(int level) {
    return level == BLANK ? COLOUR_BLANK : colour_shade(level / (SHADES - 1.0));
}

// Viewers that smooth the edges of tiles let what lies behind show in the seams, so that is the
// commonest colour rather than white.
static void paint_backing(const Easel *easel, const Mosaic *mosaic) {
    int counts[SHADES + 1] = {0}, commonest = 0;
    for (int i = 0; i < mosaic->columns * mosaic->rows; i++)
        if (++counts[mosaic->levels[i]] > counts[commonest])
            commonest = mosaic->levels[i];
    paint_rect(easel->canvas, easel->rect, (Pen){.colour = mosaic->colours[commonest]});
}

static void paint_tiles(const Easel *easel, const Shading *shading) {
    int columns = shading->columns, rows = shading->rows;
    Mosaic mosaic = {columns, rows, NEW_ARRAY(easel->arena, int, columns *rows), {0}};
    if (!mosaic.levels)
        return;
    for (int i = 0; i <= SHADES; i++)
        mosaic.colours[i] = colour_of(i);
    for (int i = 0; i < columns * rows; i++)
        mosaic.levels[(rows - 1 - i / columns) * columns + i % columns] =
            level_of(shading->scale, shading->values[i]);
    paint_backing(easel, &mosaic);
    paint_mosaic(easel, &mosaic);
}

// The highest values go on top, so that crowded sites hide no peak.
static void paint_sites(const Easel *easel, const Shading *shading) {
    double spacing = sqrt(easel->rect.width * easel->rect.height / shading->columns);
    Mark dots[SHADES + 1] = {0};
    for (int i = 0; i < shading->columns; i++)
        (void)LIST_PUSH(easel->arena, &dots[level_of(shading->scale, shading->values[i])].points,
                        shading->sites[i]);
    for (int i = 0; i <= SHADES; i++) {
        int level = (BLANK + i) % (SHADES + 1);
        dots[level].kind = MARK_DOTS;
        dots[level].pen = (Pen){colour_of(level), fmin(fmax(0.6 * spacing, 3), 13), false};
        paint_mark(easel, &dots[level]);
    }
}

void paint_shading(const Easel *easel, const Shading *shading) {
    if (shading->scale)
        (shading->sites ? paint_sites : paint_tiles)(easel, shading);
}

void paint_cloud(const Easel *easel, const Mark *mark) {
    Rect rect = easel->rect;
    int columns = (int)ceil(rect.width / CLOUD_GRAIN), rows = (int)ceil(rect.height / CLOUD_GRAIN);
    Mosaic mosaic = {columns, rows, NEW_ARRAY(easel->arena, int, columns *rows), {0}};
    if (!mosaic.levels)
        return;
    for (int i = 0; i < mark->points.count; i++) {
        Xy at = easel_place(easel, mark->points.items[i]);
        if (rect_holds(rect_grown(rect, 0.01), at))
            mosaic.levels[(int)fmin((at.y - rect.y) / rect.height * rows, rows - 1) * columns +
                          (int)fmin((at.x - rect.x) / rect.width * columns, columns - 1)]++;
    }
    for (int i = 0; i < columns * rows; i++)
        mosaic.levels[i] =
            mosaic.levels[i] ? (int)fmin(log2(mosaic.levels[i]), CLOUD_SHADES - 1) : NONE;
    for (int i = 0; i < CLOUD_SHADES; i++)
        mosaic.colours[i] = colour_tint(mark->pen.colour, 0.55 * (1 - i / (CLOUD_SHADES - 1.0)));
    paint_mosaic(easel, &mosaic);
}

// Each shade reaches up to the top, under the next, so that there are no seams.
void paint_colour_bar(Canvas *canvas, Rect rect) {
    for (int i = 0; i < SHADES; i++)
        paint_rect(canvas, (Rect){rect.x, rect.y, rect.width, rect.height * (SHADES - i) / SHADES},
                   (Pen){.colour = colour_of(i)});
}
