#include "draw/figure/paint.h"

#include "draw/figure/outline.h"

#include <math.h>

static const double TOLERANCE = 0.1; // in pixels
static const double FARTHEST = 1e9;  // in panels; it keeps the arithmetic of clipping exact enough
static const double ARROW_LENGTH = 13;
static const double HEAD_DISTANCE = 60; // of an orbit's arrowhead from its start

Xy easel_place(const Easel *easel, Xy value) {
    double x = ruler_share(easel->x, value.x), y = ruler_share(easel->y, value.y);
    if (isnan(x) || isnan(y))
        return (Xy){NAN, NAN};
    Rect rect = easel->rect;
    return (Xy){rect.x + rect.width * fmin(fmax(x, -FARTHEST), FARTHEST),
                rect.y + rect.height * (1 - fmin(fmax(y, -FARTHEST), FARTHEST))};
}

static void push(const Easel *easel, XyList *path, Xy point) {
    (void)LIST_PUSH(easel->arena, path, point);
}

static void show(const Easel *easel, XyList path, Pen pen) {
    if (path.count > 0)
        easel->canvas->path(easel->canvas, path.items, path.count, pen);
}

void paint_segment(Canvas *canvas, Xy from, Xy to, Pen pen) {
    canvas->path(canvas, (Xy[]){from, to}, 2, pen);
}

void paint_rect(Canvas *canvas, Rect rect, Pen pen) {
    double left = rect.x, right = left + rect.width, top = rect.y, bottom = top + rect.height;
    Xy corners[] = {{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}};
    canvas->path(canvas, corners, COUNT_OF(corners), pen);
}

static Xy heading(Xy from, Xy to) {
    double length = hypot(to.x - from.x, to.y - from.y);
    return (Xy){(to.x - from.x) / length, (to.y - from.y) / length};
}

// Moves forwards along the heading, and sideways.
static Xy step(Xy from, Xy ahead, double forwards, double sideways) {
    return (Xy){from.x + forwards * ahead.x - sideways * ahead.y,
                from.y + forwards * ahead.y + sideways * ahead.x};
}

static void paint_head(const Easel *easel, XyList path, Colour colour) {
    double left = HEAD_DISTANCE;
    for (int i = 1; i < path.count; i++) {
        Xy from = path.items[i - 1], to = path.items[i];
        double length = hypot(to.x - from.x, to.y - from.y);
        if (length > left) {
            Xy ahead = heading(from, to), at = step(from, ahead, left, 0);
            Xy head[] = {step(at, ahead, 5, 0), step(at, ahead, -4, 3.8),
                         step(at, ahead, -4, -3.8)};
            easel->canvas->path(easel->canvas, head, COUNT_OF(head), (Pen){.colour = colour});
            return;
        }
        left -= isnan(length) ? 0 : length;
    }
}

static void paint_line(const Easel *easel, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++)
        push(easel, &path, easel_place(easel, mark->points.items[i]));
    path = outline_clip(path, rect_grown(easel->rect, TOLERANCE), easel->arena);
    outline_thin(&path, TOLERANCE);
    show(easel, path, mark->pen);
    if (mark->kind == MARK_ORBIT)
        paint_head(easel, path, mark->pen.colour);
}

// What lies below the axis, as zero does on a logarithmic one, fills down to it.
static void paint_area(const Easel *easel, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++) {
        Xy value = mark->points.items[i];
        if (!isnan(value.y))
            push(easel, &path,
                 easel_place(easel,
                             (Xy){value.x, fmin(fmax(value.y, easel->y->low), easel->y->high)}));
    }
    outline_thin(&path, TOLERANCE);
    show(easel, path, (Pen){.colour = mark->pen.colour});
}

static void paint_arrows(const Easel *easel, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i + 1 < mark->points.count; i += 2) {
        Xy at = easel_place(easel, mark->points.items[i]);
        Xy ahead = heading(at, easel_place(easel, mark->points.items[i + 1]));
        Xy tip = step(at, ahead, ARROW_LENGTH / 2, 0), lift = {NAN, NAN};
        Xy arrow[] = {
            step(tip, ahead, -ARROW_LENGTH, 0), tip, lift, step(tip, ahead, -3.5, 2.2), tip,
            step(tip, ahead, -3.5, -2.2),       lift};
        for (int j = 0; j < COUNT_OF(arrow) && !isnan(tip.x); j++)
            push(easel, &path, arrow[j]);
    }
    show(easel, path, mark->pen);
}

// A dot is a stroke too short to see, and the others are regular polygons.
static void push_symbol(const Easel *easel, XyList *path, Xy at, const Mark *mark) {
    int sides = mark->kind == MARK_TRIANGLES ? 3 : mark->kind >= MARK_SQUARES ? 4 : 0;
    double turn = mark->kind == MARK_SQUARES ? M_PI / 4 : 0, radius = 0.68 * mark->pen.width;
    for (int i = 0; i < sides; i++) {
        double angle = turn + 2 * M_PI * i / sides;
        push(easel, path, (Xy){at.x + radius * sin(angle), at.y - radius * cos(angle)});
    }
    if (sides == 0) {
        push(easel, path, at);
        push(easel, path, (Xy){at.x + 0.1, at.y});
    }
    push(easel, path, (Xy){NAN, NAN});
}

static void paint_symbols(const Easel *easel, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++) {
        Xy at = easel_place(easel, mark->points.items[i]);
        if (rect_holds(rect_grown(easel->rect, 1), at))
            push_symbol(easel, &path, at, mark);
    }
    Colour colour = mark->pen.colour;
    double width = mark->pen.width;
    show(easel, path, (Pen){.colour = colour, .width = mark->kind >= MARK_SQUARES ? 0 : width});
    if (mark->kind == MARK_RINGS || mark->kind == MARK_TARGETS)
        show(easel, path, (Pen){.colour = COLOUR_PAPER, .width = width - 3});
    if (mark->kind == MARK_TARGETS)
        show(easel, path, (Pen){.colour = colour, .width = width / 3});
}

void paint_mark(const Easel *easel, const Mark *mark) {
    switch (mark->kind) {
    case MARK_LINE:
    case MARK_ORBIT: paint_line(easel, mark); break;
    case MARK_AREA: paint_area(easel, mark); break;
    case MARK_ARROWS: paint_arrows(easel, mark); break;
    case MARK_CLOUD: paint_cloud(easel, mark); break;
    default: paint_symbols(easel, mark);
    }
}

void paint_key(Canvas *canvas, Rect rect, const Mark *mark, Arena *arena) {
    const Ruler unit = {.low = 0, .high = 1};
    Xy ends[] = {{0, 0.5}, {1, 0.5}}, middle[] = {{0.5, 0.5}, {1, 0.5}};
    Mark sample = *mark;
    if (mark->kind == MARK_AREA || mark->kind == MARK_CLOUD) {
        paint_rect(canvas, rect, (Pen){.colour = mark->pen.colour});
        return;
    }
    sample.points.items = mark->kind <= MARK_ORBIT ? ends : middle;
    sample.points.count = mark->kind < MARK_DOTS ? 2 : 1;
    paint_mark(&(Easel){canvas, arena, rect, &unit, &unit}, &sample);
}
