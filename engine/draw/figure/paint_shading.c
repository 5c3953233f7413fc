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
} Raster;

static void paint_raster(const Viewport *viewport, const Raster *raster) {
    LIST(Strip) strips[SHADES + 1] = {0};
    for (int row = 0; row < raster->rows; row++) {
        const int *levels = raster->levels + row * raster->columns;
        for (int start = 0, end = 0; start < raster->columns; start = end) {
            while (end < raster->columns && levels[end] == levels[start])
                end++;
            if (levels[start] != NONE)
                (void)LIST_PUSH(viewport->arena, &strips[levels[start]],
                                ((Strip){start, row, end - start}));
        }
    }
    for (int i = 0; i <= SHADES; i++)
        if (strips[i].count > 0)
            viewport->canvas->tiles(viewport->canvas,
                                    (Tiles){viewport->rect, raster->columns, raster->rows,
                                            raster->colours[i], strips[i].items, strips[i].count});
}

static int level_of(const Scale *scale, double value) {
    double share = scale_share(scale, value);
    return isnan(share) ? BLANK : (int)fmin(fmax(share * SHADES, 0), SHADES - 1);
}

static Colour colour_of(int level) {
    return level == BLANK ? COLOUR_BLANK : colour_shade(level / (SHADES - 1.0));
}

// Viewers that smooth the edges of tiles let what lies behind show in the seams, so that is the
// commonest colour rather than white.
static void paint_backing(const Viewport *viewport, const Raster *raster) {
    int counts[SHADES + 1] = {0}, commonest = 0;
    for (int i = 0; i < raster->columns * raster->rows; i++)
        if (++counts[raster->levels[i]] > counts[commonest])
            commonest = raster->levels[i];
    paint_rect(viewport->canvas, viewport->rect, (Pen){.colour = raster->colours[commonest]});
}

static void paint_tiles(const Viewport *viewport, const Shading *shading) {
    int columns = shading->columns, rows = shading->rows;
    Raster raster = {columns, rows, NEW_ARRAY(viewport->arena, int, columns *rows), {0}};
    if (!raster.levels)
        return;
    for (int i = 0; i <= SHADES; i++)
        raster.colours[i] = colour_of(i);
    for (int i = 0; i < columns * rows; i++)
        raster.levels[(rows - 1 - i / columns) * columns + i % columns] =
            level_of(shading->scale, shading->values[i]);
    paint_backing(viewport, &raster);
    paint_raster(viewport, &raster);
}

// The highest values go on top, so that crowded sites hide no peak.
static void paint_sites(const Viewport *viewport, const Shading *shading) {
    double spacing = sqrt(viewport->rect.width * viewport->rect.height / shading->columns);
    Mark dots[SHADES + 1] = {0};
    for (int i = 0; i < shading->columns; i++)
        (void)LIST_PUSH(viewport->arena, &dots[level_of(shading->scale, shading->values[i])].points,
                        shading->sites[i]);
    for (int i = 0; i <= SHADES; i++) {
        int level = (BLANK + i) % (SHADES + 1);
        dots[level].kind = MARK_DOTS;
        dots[level].pen = (Pen){colour_of(level), fmin(fmax(0.6 * spacing, 3), 13), false};
        paint_mark(viewport, &dots[level]);
    }
}

void paint_shading(const Viewport *viewport, const Shading *shading) {
    if (shading->scale)
        (shading->sites ? paint_sites : paint_tiles)(viewport, shading);
}

void paint_cloud(const Viewport *viewport, const Mark *mark) {
    Rect rect = viewport->rect;
    int columns = (int)ceil(rect.width / CLOUD_GRAIN), rows = (int)ceil(rect.height / CLOUD_GRAIN);
    Raster raster = {columns, rows, NEW_ARRAY(viewport->arena, int, columns *rows), {0}};
    if (!raster.levels)
        return;
    for (int i = 0; i < mark->points.count; i++) {
        Xy at = paint_place(viewport, mark->points.items[i]);
        if (rect_holds(rect_grown(rect, 0.01), at))
            raster.levels[(int)fmin((at.y - rect.y) / rect.height * rows, rows - 1) * columns +
                          (int)fmin((at.x - rect.x) / rect.width * columns, columns - 1)]++;
    }
    for (int i = 0; i < columns * rows; i++)
        raster.levels[i] =
            raster.levels[i] ? (int)fmin(log2(raster.levels[i]), CLOUD_SHADES - 1) : NONE;
    for (int i = 0; i < CLOUD_SHADES; i++)
        raster.colours[i] = colour_tint(mark->pen.colour, 0.55 * (1 - i / (CLOUD_SHADES - 1.0)));
    paint_raster(viewport, &raster);
}

// Each shade reaches up to the top, under the next, so that there are no seams.
void paint_colour_bar(Canvas *canvas, Rect rect) {
    for (int i = 0; i < SHADES; i++)
        paint_rect(canvas, (Rect){rect.x, rect.y, rect.width, rect.height * (SHADES - i) / SHADES},
                   (Pen){.colour = colour_of(i)});
}
