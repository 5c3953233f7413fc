#include "draw/figure/axis.h"

#include "draw/figure/text_metrics.h"

#include <math.h>

enum { TICK_LENGTH = 4, LABEL_GAP = 10 };

static const Font FONT = {.size = 11, .colour = COLOUR_MUTED};

static double width_of(const Tick *tick) {
    return text_metrics_width(tick->text, FONT) +
           EXPONENT_SIZE * text_metrics_width(tick->exponent, FONT);
}

double axis_label_width(const PlotAxis *axis) {
    double widest = 0;
    for (int i = 0; i < axis->ticks.count; i++)
        widest = fmax(widest, width_of(&axis->ticks.items[i]));
    return widest;
}

double axis_overhang(const PlotAxis *axis, int end) {
    double most = 0;
    for (int i = 0; i < axis->ticks.count; i++) {
        const Tick *tick = &axis->ticks.items[i];
        most = fmax(most, width_of(tick) / 2 - fabs(end - tick->share) * axis->rect.width);
    }
    return most;
}

static bool is_crowded(const PlotAxis *axis) {
    bool is_level = axis->side == SIDE_BOTTOM;
    double need = is_level ? (axis_label_width(axis) + LABEL_GAP) / axis->rect.width
                           : (TICK_LABEL_HEIGHT + 2) / axis->rect.height;
    for (int i = 1; i < axis->ticks.count; i++)
        if (axis->ticks.items[i].share - axis->ticks.items[i - 1].share < need)
            return true;
    return false;
}

void axis_init(PlotAxis *axis, Side side, Rect rect, const Scale *scale) {
    axis->side = side;
    axis->rect = rect;
    int most = 2 + (int)(side == SIDE_BOTTOM ? rect.width / 70 : rect.height / 45);
    do
        scale_ticks(scale, most, &axis->ticks);
    while (is_crowded(axis) && --most > 0);
    // What is still crowded keeps its first and last labels, or failing that its first.
    while (is_crowded(axis)) {
        if (axis->ticks.count > 2)
            axis->ticks.items[1] = axis->ticks.items[axis->ticks.count - 1];
        axis->ticks.count = axis->ticks.count > 2 ? 2 : 1;
    }
}

// The point at this distance outwards from a tick's foot.
static Xy beside(const PlotAxis *axis, int tick, double distance) {
    Rect rect = axis->rect;
    double share = axis->ticks.items[tick].share, y = rect.y + (1 - share) * rect.height;
    if (axis->side == SIDE_BOTTOM)
        return (Xy){rect.x + share * rect.width, rect.y + rect.height + distance};
    return (Xy){axis->side == SIDE_LEFT ? rect.x - distance : rect.x + rect.width + distance, y};
}

static void paint_rules(const PlotAxis *axis, Canvas *canvas, double length, Colour colour) {
    Xy path[3 * MAX_TICKS];
    for (int i = 0; i < axis->ticks.count; i++) {
        path[3 * i] = beside(axis, i, 0);
        path[3 * i + 1] = beside(axis, i, length);
        path[3 * i + 2] = (Xy){NAN, NAN};
    }
    if (axis->ticks.count > 0)
        canvas->path(canvas, path, 3 * axis->ticks.count, (Pen){.colour = colour, .width = 0.8});
}

void axis_paint_grid(const PlotAxis *axis, Canvas *canvas) {
    paint_rules(axis, canvas, axis->side == SIDE_BOTTOM ? -axis->rect.height : -axis->rect.width,
                COLOUR_GRID);
}

void axis_paint_ticks(const PlotAxis *axis, Canvas *canvas, bool has_labels) {
    static const Anchor ANCHORS[] = {
        [SIDE_BOTTOM] = ANCHOR_MIDDLE, [SIDE_LEFT] = ANCHOR_END, [SIDE_RIGHT] = ANCHOR_START};
    Font font = FONT;
    font.anchor = ANCHORS[axis->side];
    paint_rules(axis, canvas, TICK_LENGTH, COLOUR_FRAME);
    for (int i = 0; has_labels && i < axis->ticks.count; i++) {
        Xy at = beside(axis, i, TICK_ROOM);
        at.y += font.size * (axis->side == SIDE_BOTTOM ? 0.95 : 0.35);
        canvas->text(canvas, at, font, axis->ticks.items[i].text, axis->ticks.items[i].exponent);
    }
}
