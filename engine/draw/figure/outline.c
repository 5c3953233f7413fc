#include "draw/figure/outline.h"

#include <math.h>

static const Xy LIFT = {NAN, NAN};

bool rect_holds(Rect rect, Xy point) {
    return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
           point.y <= rect.y + rect.height;
}

Rect rect_grown(Rect rect, double margin) {
    return (Rect){rect.x - margin, rect.y - margin, rect.width + 2 * margin,
                  rect.height + 2 * margin};
}

// The part of a segment that is kept, as shares of its length.
typedef struct {
    double from, to;
} Portion;

// Keeps what lies from `low` to `high` along one axis.
static void narrow(Portion *portion, double a, double b, double low, double high) {
    if (a == b) {
        portion->to = a < low || a > high ? -1 : portion->to;
        return;
    }
    double at_low = (low - a) / (b - a), at_high = (high - a) / (b - a);
    portion->from = fmax(portion->from, fmin(at_low, at_high));
    portion->to = fmin(portion->to, fmax(at_low, at_high));
}

static Xy between(Xy a, Xy b, double share) {
    return (Xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

XyList outline_clip(XyList path, Rect rect, Arena *arena) {
    XyList kept = {0};
    bool is_down = false;
    for (int i = 0; i < path.count; i++) {
        Xy a = path.items[i], b = i + 1 < path.count ? path.items[i + 1] : LIFT;
        if (isnan(b.x) && (i == 0 || isnan(path.items[i - 1].x)))
            b = (Xy){a.x + 0.1, a.y};
        Portion portion = {0, 1};
        narrow(&portion, a.x, b.x, rect.x, rect.x + rect.width);
        narrow(&portion, a.y, b.y, rect.y, rect.y + rect.height);
        bool is_seen = !isnan(a.x) && !isnan(b.x) && portion.from <= portion.to;
        if (is_seen && !is_down)
            (void)(LIST_PUSH(arena, &kept, LIFT) &&
                   LIST_PUSH(arena, &kept, between(a, b, portion.from)));
        if (is_seen)
            (void)LIST_PUSH(arena, &kept, between(a, b, portion.to));
        is_down = is_seen && portion.to == 1;
    }
    return kept;
}

// The directions in which a stroke from `origin` passes close to every point so far.
typedef struct {
    Xy origin;
    double heading;     // of the first point that is not close to the origin
    double left, right; // relative to the heading
    double reach;       // the distance of the farthest point; 0 before there is a heading
} Sector;

// False if the point lies outside the sector, or turns back.
static bool admit(Sector *sector, Xy point, double tolerance) {
    double dx = point.x - sector->origin.x, dy = point.y - sector->origin.y;
    double distance = hypot(dx, dy);
    if (distance < sector->reach)
        return false;
    if (distance <= tolerance)
        return true;
    if (sector->reach == 0)
        *sector = (Sector){sector->origin, atan2(dy, dx), -M_PI, M_PI, 0};
    double angle = remainder(atan2(dy, dx) - sector->heading, 2 * M_PI);
    if (angle < sector->left || angle > sector->right)
        return false;
    sector->left = fmax(sector->left, angle - tolerance / distance);
    sector->right = fmin(sector->right, angle + tolerance / distance);
    sector->reach = distance;
    return true;
}

void outline_thin(XyList *path, double tolerance) {
    Xy *points = path->items;
    Sector sector = {0};
    int kept = 0, stroke = 0; // the latter counts the points kept since the pen came down
    for (int i = 0; i < path->count; i++) {
        Xy point = points[i];
        if (!isnan(point.x) && stroke >= 2 && admit(&sector, point, tolerance)) {
            points[kept - 1] = point;
            continue;
        }
        if (!isnan(point.x) && stroke > 0) {
            sector = (Sector){.origin = points[kept - 1]};
            admit(&sector, point, tolerance);
        }
        stroke = isnan(point.x) ? 0 : stroke + 1;
        points[kept++] = point;
    }
    path->count = kept;
}
