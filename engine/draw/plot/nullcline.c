// Marching squares, with each crossing found by bisection. Places are shares of the axes.
#include "draw/plot/direction_field.h"

#include "linalg/bracket.h"

#include <math.h>

enum { CELLS = 96, NODES = CELLS + 1, BISECTIONS = 12 };

// The outermost nodes lie this far inside, since an axis is often a nullcline itself.
static const double INSET = 1e-6;

typedef struct {
    DirectionField *field;
    const Scale *x, *y;
    int which;
    XyList segments;
} Contour;

typedef struct {
    Xy at;
    double rate;
} Probe;

static Xy value_at(const Contour *contour, Xy at) {
    return (Xy){scale_value(contour->x, at.x), scale_value(contour->y, at.y)};
}

static Probe probe(const Contour *contour, Xy at) {
    Xy rates = direction_field_rates(contour->field, value_at(contour, at));
    return (Probe){at, contour->which ? rates.y : rates.x};
}

static void add_segment(Contour *contour, Xy from, Xy to) {
    Xy points[] = {value_at(contour, from), value_at(contour, to), {NAN, NAN}};
    for (int i = 0; i < COUNT_OF(points); i++)
        (void)LIST_PUSH(contour->field->arena, &contour->segments, points[i]);
}

typedef struct {
    const Contour *contour;
    Xy from, to;
} CellSide;

static Xy along(const CellSide *side, double share) {
    return (Xy){side->from.x + share * (side->to.x - side->from.x),
                side->from.y + share * (side->to.y - side->from.y)};
}

static double rate_along(void *context, double share) {
    const CellSide *side = context;
    return probe(side->contour, along(side, share)).rate;
}

// False if the rate keeps its sign, or changes it by way of infinity.
static bool find_crossing(const Contour *contour, Probe a, Probe b, Xy *crossing) {
    double size = fabs(a.rate) + fabs(b.rate);
    if (isnan(size) || (a.rate > 0) == (b.rate > 0))
        return false;
    CellSide side = {contour, a.at, b.at};
    Bracket ends = bracket_bisect(rate_along, &side, (Bracket){a.rate > 0, b.rate > 0}, BISECTIONS);
    *crossing = along(&side, fmin(ends.before, ends.after));
    return fabs(rate_along(&side, ends.before)) + fabs(rate_along(&side, ends.after)) <= 2 * size;
}

// The corners are in order round the cell. With four crossings, its centre decides how they pair.
static void trace_cell(Contour *contour, const Probe corners[4]) {
    Xy crossings[4];
    int count = 0, first = 0;
    for (int i = 0; i < 4; i++)
        count += find_crossing(contour, corners[i], corners[(i + 1) % 4], &crossings[count]);
    if (count == 4) {
        Xy centre = {(corners[0].at.x + corners[2].at.x) / 2,
                     (corners[0].at.y + corners[2].at.y) / 2};
        first = (probe(contour, centre).rate > 0) != (corners[0].rate > 0);
    }
    for (int i = 0; i + 1 < count; i += 2)
        add_segment(contour, crossings[first + i], crossings[(first + i + 1) % 4]);
}

// Adds the left or the bottom edge if the rate is zero all along it.
static void trace_edge(Contour *contour, Xy end) {
    for (int i = 0; i < CELLS; i++) {
        double share = (i + 0.5) / CELLS;
        if (probe(contour, (Xy){share * end.x, share * end.y}).rate != 0)
            return;
    }
    add_segment(contour, (Xy){0, 0}, end);
}

static double node_share(int node) {
    return fmin(fmax((double)node / CELLS, INSET), 1 - INSET);
}

XyList direction_field_nullcline(DirectionField *field, const Scale *x, const Scale *y, int which) {
    Contour contour = {.field = field, .x = x, .y = y, .which = which};
    Probe below[NODES];
    for (int row = 0; row < NODES; row++) {
        Probe left = {0}, below_left = {0};
        for (int column = 0; column < NODES; column++) {
            Probe here = probe(&contour, (Xy){node_share(column), node_share(row)});
            if (row > 0 && column > 0)
                trace_cell(&contour, (Probe[]){below_left, below[column], here, left});
            below_left = row > 0 ? below[column] : here;
            below[column] = left = here;
        }
    }
    trace_edge(&contour, (Xy){1, 0});
    trace_edge(&contour, (Xy){0, 1});
    return contour.segments;
}
