#include "draw/figure/axis.h"

#include "draw/figure/paint.h"
#include "draw/figure/text_metrics.h"

#include <math.h>

enum { TICK_LENGTH = 4, LABEL_GAP = 10 };

static const Font FONT = {.size = 11, .colour = COLOUR_MUTED};

static double width_of(const Tick *tick) {
    return lettering_width(tick->text, FONT) +
           EXPONENT_SIZE * lettering_width(tick->exponent, FONT);
}

double edge_label_width(const Edge *edge) {
    double widest = 0;
    for (int i = 0; i < edge->ticks.count; i++)
        widest = fmax(widest, width_of(&edge->ticks.items[i]));
    return widest;
}

double edge_overhang(const Edge *edge, int end) {
    double most = 0;
    for (int i = 0; i < edge->ticks.count; i++) {
        const Tick *tick = &edge->ticks.items[i];
        most = fmax(most, width_of(tick) / 2 - fabs(end - tick->share) * edge->rect.width);
    }
    return most;
}

static bool is_crowded(const Edge *edge) {
    bool is_level = edge->side == SIDE_BOTTOM;
    double need = is_level ? (edge_label_width(edge) + LABEL_GAP) / edge->rect.width
                           : (TICK_LABEL_HEIGHT + 2) / edge->rect.height;
    for (int i = 1; i < edge->ticks.count; i++)
        if (edge->ticks.items[i].share - edge->ticks.items[i - 1].share < need)
            return true;
    return false;
}

void edge_init(Edge *edge, Side side, Rect rect, const Ruler *ruler) {
    edge->side = side;
    edge->rect = rect;
    int most = 2 + (int)(side == SIDE_BOTTOM ? rect.width / 70 : rect.height / 45);
    do
        ruler_ticks(ruler, most, &edge->ticks);
    while (is_crowded(edge) && --most > 0);
    // What is still crowded keeps its first and last labels, or failing that its first.
    while (is_crowded(edge)) {
        if (edge->ticks.count > 2)
            edge->ticks.items[1] = edge->ticks.items[edge->ticks.count - 1];
        edge->ticks.count = edge->ticks.count > 2 ? 2 : 1;
    }
}

// The point at this distance outwards from a tick's foot.
static Xy beside(const Edge *edge, int tick, double distance) {
    Rect rect = edge->rect;
    double share = edge->ticks.items[tick].share, y = rect.y + (1 - share) * rect.height;
    if (edge->side == SIDE_BOTTOM)
        return (Xy){rect.x + share * rect.width, rect.y + rect.height + distance};
    return (Xy){edge->side == SIDE_LEFT ? rect.x - distance : rect.x + rect.width + distance, y};
}

static void paint_rules(const Edge *edge, Canvas *canvas, double length, Colour colour) {
    Xy path[3 * MAX_TICKS];
    for (int i = 0; i < edge->ticks.count; i++) {
        path[3 * i] = beside(edge, i, 0);
        path[3 * i + 1] = beside(edge, i, length);
        path[3 * i + 2] = (Xy){NAN, NAN};
    }
    if (edge->ticks.count > 0)
        canvas->path(canvas, path, 3 * edge->ticks.count, (Pen){.colour = colour, .width = 0.8});
}

void edge_paint_grid(const Edge *edge, Canvas *canvas) {
    paint_rules(edge, canvas, edge->side == SIDE_BOTTOM ? -edge->rect.height : -edge->rect.width,
                COLOUR_GRID);
}

void edge_paint_ticks(const Edge *edge, Canvas *canvas, bool has_labels) {
    static const Anchor ANCHORS[] = {
        [SIDE_BOTTOM] = ANCHOR_MIDDLE, [SIDE_LEFT] = ANCHOR_END, [SIDE_RIGHT] = ANCHOR_START};
    Font font = FONT;
    font.anchor = ANCHORS[edge->side];
    paint_rules(edge, canvas, TICK_LENGTH, COLOUR_FRAME);
    for (int i = 0; has_labels && i < edge->ticks.count; i++) {
        Xy at = beside(edge, i, TICK_ROOM);
        at.y += font.size * (edge->side == SIDE_BOTTOM ? 0.95 : 0.35);
        canvas->text(canvas, at, font, edge->ticks.items[i].text, edge->ticks.items[i].exponent);
    }
}
