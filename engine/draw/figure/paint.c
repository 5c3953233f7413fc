#include "draw/figure/paint.h"

#include "draw/figure/outline.h"

#include <math.h>

static const double TOLERANCE = 0.1; // in pixels
static const double FARTHEST = 1e9;  // in panels; it keeps the arithmetic of clipping exact enough
static const double ARROW_LENGTH = 13;  // in pixels
static const double HEAD_DISTANCE = 60; // of an orbit's arrowhead from its start

Xy paint_place(const Viewport *viewport, Xy value) {
    double x = scale_share(viewport->x, value.x), y = scale_share(viewport->y, value.y);
    if (isnan(x) || isnan(y))
        return (Xy){NAN, NAN};
    Rect rect = viewport->rect;
    return (Xy){rect.x + rect.width * fmin(fmax(x, -FARTHEST), FARTHEST),
                rect.y + rect.height * (1 - fmin(fmax(y, -FARTHEST), FARTHEST))};
}

static void push(const Viewport *viewport, XyList *path, Xy point) {
    (void)LIST_PUSH(viewport->arena, path, point);
}

static void show(const Viewport *viewport, XyList path, Pen pen) {
    if (path.count > 0)
        viewport->canvas->path(viewport->canvas, path.items, path.count, pen);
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

static void paint_head(const Viewport *viewport, XyList path, Colour colour) {
    double left = HEAD_DISTANCE;
    for (int i = 1; i < path.count; i++) {
        Xy from = path.items[i - 1], to = path.items[i];
        double length = hypot(to.x - from.x, to.y - from.y);
        if (length > left) {
            Xy ahead = heading(from, to), at = step(from, ahead, left, 0);
            Xy head[] = {step(at, ahead, 5, 0), step(at, ahead, -4, 3.8),
                         step(at, ahead, -4, -3.8)};
            viewport->canvas->path(viewport->canvas, head, COUNT_OF(head), (Pen){.colour = colour});
            return;
        }
        left -= isnan(length) ? 0 : length;
    }
}

static void paint_line(const Viewport *viewport, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++)
        push(viewport, &path, paint_place(viewport, mark->points.items[i]));
    path = outline_clip(path, rect_grown(viewport->rect, TOLERANCE), viewport->arena);
    outline_thin(&path, TOLERANCE);
    show(viewport, path, mark->pen);
    if (mark->kind == MARK_ORBIT)
        paint_head(viewport, path, mark->pen.colour);
}

// What lies below the axis, as zero does on a logarithmic one, fills down to it.
static void paint_area(const Viewport *viewport, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++) {
        Xy value = mark->points.items[i];
        if (!isnan(value.y))
            push(viewport, &path,
                 paint_place(viewport, (Xy){value.x, fmin(fmax(value.y, viewport->y->low),
                                                          viewport->y->high)}));
    }
    outline_thin(&path, TOLERANCE);
    show(viewport, path, (Pen){.colour = mark->pen.colour});
}

static void paint_arrows(const Viewport *viewport, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i + 1 < mark->points.count; i += 2) {
        Xy at = paint_place(viewport, mark->points.items[i]);
        Xy ahead = heading(at, paint_place(viewport, mark->points.items[i + 1]));
        Xy tip = step(at, ahead, ARROW_LENGTH / 2, 0), lift = {NAN, NAN};
        Xy arrow[] = {
            step(tip, ahead, -ARROW_LENGTH, 0), tip, lift, step(tip, ahead, -3.5, 2.2), tip,
            step(tip, ahead, -3.5, -2.2),       lift};
        for (int j = 0; j < COUNT_OF(arrow) && !isnan(tip.x); j++)
            push(viewport, &path, arrow[j]);
    }
    show(viewport, path, mark->pen);
}

// A dot is a stroke too short to see, and the others are regular polygons.
static void push_symbol(const Viewport *viewport, XyList *path, Xy at, const Mark *mark) {
    int sides = mark->kind == MARK_TRIANGLES ? 3 : mark->kind >= MARK_SQUARES ? 4 : 0;
    double turn = mark->kind == MARK_SQUARES ? M_PI / 4 : 0, radius = 0.68 * mark->pen.width;
    for (int i = 0; i < sides; i++) {
        double angle = turn + 2 * M_PI * i / sides;
        push(viewport, path, (Xy){at.x + radius * sin(angle), at.y - radius * cos(angle)});
    }
    if (sides == 0) {
        push(viewport, path, at);
        push(viewport, path, (Xy){at.x + 0.1, at.y});
    }
    push(viewport, path, (Xy){NAN, NAN});
}

static void paint_symbols(const Viewport *viewport, const Mark *mark) {
    XyList path = {0};
    for (int i = 0; i < mark->points.count; i++) {
        Xy at = paint_place(viewport, mark->points.items[i]);
        if (rect_holds(rect_grown(viewport->rect, 1), at))
            push_symbol(viewport, &path, at, mark);
    }
    Colour colour = mark->pen.colour;
    double width = mark->pen.width;
    show(viewport, path, (Pen){.colour = colour, .width = mark->kind >= MARK_SQUARES ? 0 : width});
    if (mark->kind == MARK_RINGS || mark->kind == MARK_TARGETS)
        show(viewport, path, (Pen){.colour = COLOUR_PAPER, .width = width - 3});
    if (mark->kind == MARK_TARGETS)
        show(viewport, path, (Pen){.colour = colour, .width = width / 3});
}

void paint_mark(const Viewport *viewport, const Mark *mark) {
    switch (mark->kind) {
    case MARK_LINE:
    case MARK_ORBIT: paint_line(viewport, mark); break;
    case MARK_AREA: paint_area(viewport, mark); break;
    case MARK_ARROWS: paint_arrows(viewport, mark); break;
    case MARK_CLOUD: paint_cloud(viewport, mark); break;
    default: paint_symbols(viewport, mark);
    }
}

void paint_key(Canvas *canvas, Rect rect, const Mark *mark, Arena *arena) {
    const Scale unit = {.low = 0, .high = 1};
    Xy ends[] = {{0, 0.5}, {1, 0.5}}, middle[] = {{0.5, 0.5}, {1, 0.5}};
    Mark sample = *mark;
    if (mark->kind == MARK_AREA || mark->kind == MARK_CLOUD) {
        paint_rect(canvas, rect, (Pen){.colour = mark->pen.colour});
        return;
    }
    sample.points.items = mark->kind <= MARK_ORBIT ? ends : middle;
    sample.points.count = mark->kind < MARK_DOTS ? 2 : 1;
    paint_mark(&(Viewport){canvas, arena, rect, &unit, &unit}, &sample);
}
