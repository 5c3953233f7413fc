#include "draw/plot/orbits.h"

#include "base/random.h"
#include "draw/figure/outline.h"
#include "draw/plot/sampling.h"
#include "ode/prepare.h"
#include "read/source.h"

#include <math.h>

enum {
    MOST_POINTS = 40000, // kept of one orbit
    OTHER_ORBITS = 5,
    OTHER_STEPS = 20000,    // after which another orbit is cut short
    CANDIDATES = 12,        // starts along each axis
    POINTS_COMPARED = 2000, // more separate points are drawn as a cloud
};

static const Rect PANEL = {0, 0, 1, 1};
static const double ROWS = 20000;     // sampled along an orbit
static const double LONG_STEP = 0.08; // as a share of the panel

// Which of `count` rows to keep. At a fixed place, a cycle of two steps would look like a point.
static long pick(long window, long count) {
    return (long)(random_bits((uint64_t)count, (uint64_t)window) % (uint64_t)count);
}

static void thin_out(Trajectory *trajectory) {
    trajectory->points.count /= 2;
    for (int i = 1; i < trajectory->points.count; i++)
        trajectory->points.items[i] = trajectory->points.items[2 * i + pick(i, 2)];
    trajectory->stride *= 2;
}

static bool take_row(void *context, double time, const double *row) {
    Trajectory *trajectory = context;
    extent_add(&trajectory->x, row[0]);
    extent_add(&trajectory->y, row[1]);
    trajectory->reached = time;
    long index = trajectory->rows++;
    if (index % trajectory->stride != pick(index / trajectory->stride, trajectory->stride))
        return true;
    if (trajectory->points.count == MOST_POINTS)
        thin_out(trajectory);
    return LIST_PUSH(trajectory->arena, &trajectory->points, ((Xy){row[0], row[1]}));
}

pf_status orbits_follow(AnalysisContext analysis, Instance axes[2], Trajectory *trajectory) {
    const System *system = analysis.kernel->system;
    double rows = fmin(ROWS, fmax(1000, 1e7 / system->slot_count));
    *trajectory = (Trajectory){.stride = 1, .arena = analysis.arena};
    return sampling_run(analysis, (Sampling){sampling_spacing(&system->run, rows), axes, 2,
                                             take_row, .context = trajectory});
}

static Xy share_of(const Chart *chart, const Panel *panel, Xy point) {
    return (Xy){scale_share(&chart->figure.x, point.x), scale_share(&panel->y, point.y)};
}

static double distance(Xy a, Xy b) {
    return hypot(a.x - b.x, a.y - b.y);
}

// Lines between such points would cut across the plane where the model never goes.
static bool leaps(const Chart *chart, const Panel *panel, XyList points) {
    int long_steps = 0;
    for (int i = 1; i < points.count; i++) {
        Xy from = share_of(chart, panel, points.items[i - 1]);
        Xy to = share_of(chart, panel, points.items[i]);
        long_steps +=
            rect_holds(PANEL, from) && rect_holds(PANEL, to) && distance(from, to) > LONG_STEP;
    }
    return long_steps > points.count / 10;
}

Mark orbits_mark(const Chart *chart, const Panel *panel, const Trajectory *trajectory, Pen pen) {
    if (!leaps(chart, panel, trajectory->points))
        return (Mark){.kind = MARK_ORBIT, .pen = pen, .points = trajectory->points};
    pen.width = 2 + pen.width;
    return (Mark){.kind = trajectory->points.count > POINTS_COMPARED ? MARK_CLOUD : MARK_DOTS,
                  .pen = pen,
                  .points = trajectory->points};
}

static Word word_of(const char *name, const char *suffix, Arena *arena, Log *log) {
    const char *text = arena_printf(arena, "%s%s", name, suffix);
    const Source *source = text ? source_from_argument("--phase", text, arena, log) : NULL;
    return (Word){source ? source->text : "", {source, 0}};
}

// The model again, with the two starting values as its inputs. NULL if it cannot be had.
static const Kernel *kernel_with_free_start(Chart *chart, const Instance axes[2], Log *log) {
    Arena *arena = &chart->arena;
    Overrides overrides = {.run = chart->overrides->run,
                           .has_method = chart->overrides->has_method};
    for (int i = 0; i < chart->overrides->assignments.count; i++)
        (void)LIST_PUSH(arena, &overrides.assignments, chart->overrides->assignments.items[i]);
    for (int i = 0; i < 2; i++) {
        const char *name = chart_name(chart, axes[i]);
        Assignment unsteady = {word_of(name, ".steady", arena, log),
                               word_of("false", "", arena, log)};
        InputSpec start = {word_of(name, ".initial", arena, log), 1};
        (void)(LIST_PUSH(arena, &overrides.assignments, unsteady) &&
               LIST_PUSH(arena, &overrides.inputs, start));
    }
    const Kernel *kernel = NULL;
    const Component *top = chart->analysis.kernel->system->top;
    return prepare_kernel(top, &overrides, 0, arena, log, &kernel) == PF_OK ? kernel : NULL;
}

// For each possible start, how far it is from every orbit so far.
typedef struct {
    double room[CANDIDATES * CANDIDATES];
} Clearance;

static Xy candidate(int index) {
    int row = index / CANDIDATES;
    return (Xy){(index % CANDIDATES + 0.5) / CANDIDATES, (row + 0.5) / CANDIDATES};
}

static void occupy(Clearance *clearance, const Chart *chart, const Panel *panel, XyList points) {
    Xy last = {INFINITY, INFINITY};
    for (int i = 0; i < points.count; i++) {
        Xy share = share_of(chart, panel, points.items[i]);
        if (!rect_holds(PANEL, share) || distance(share, last) < 0.02)
            continue;
        last = share;
        for (int j = 0; j < COUNT_OF(clearance->room); j++)
            clearance->room[j] = fmin(clearance->room[j], distance(share, candidate(j)));
    }
}

static Xy take_farthest(Clearance *clearance) {
    int best = 0;
    for (int i = 1; i < COUNT_OF(clearance->room); i++)
        best = clearance->room[i] > clearance->room[best] ? i : best;
    clearance->room[best] = 0;
    return candidate(best);
}

static bool count_step(void *context, double done) {
    (void)done;
    int *steps = context;
    return ++*steps < OTHER_STEPS;
}

static void scatter(Chart *chart, Panel *panel, Instance axes[2], AnalysisContext analysis,
                    Clearance *clearance) {
    for (int i = 0; i < OTHER_ORBITS; i++) {
        Xy share = take_farthest(clearance);
        double start[] = {scale_value(&chart->figure.x, share.x), scale_value(&panel->y, share.y)};
        int steps = 0;
        Trajectory trajectory;
        analysis.inputs = start;
        analysis.context = &steps;
        chart->arena.failed |= orbits_follow(analysis, axes, &trajectory) == PF_ERROR_MEMORY;
        Mark mark =
            orbits_mark(chart, panel, &trajectory, (Pen){.colour = COLOUR_FRAME, .width = 1});
        mark.label = "other starts";
        figure_add_mark(&chart->figure, panel, mark);
        occupy(clearance, chart, panel, trajectory.points);
    }
}

void orbits_scatter(Chart *chart, Panel *panel, Instance axes[2], const Trajectory *own) {
    Log *quiet = log_new();
    const Kernel *kernel = quiet ? kernel_with_free_start(chart, axes, quiet) : NULL;
    chart->arena.failed |= !quiet;
    // A start near an edge soon leaves the picture, so the edges count as half taken.
    Clearance clearance;
    for (int i = 0; i < COUNT_OF(clearance.room); i++) {
        Xy at = candidate(i);
        clearance.room[i] = 2 * fmin(fmin(at.x, 1 - at.x), fmin(at.y, 1 - at.y));
    }
    occupy(&clearance, chart, panel, own->points);
    if (kernel)
        scatter(
            chart, panel, axes,
            (AnalysisContext){kernel, .arena = &chart->arena, .log = quiet, .progress = count_step},
            &clearance);
    log_free(quiet);
}
