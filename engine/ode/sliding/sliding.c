#include "ode/sliding/sliding.h"

#include "linalg/arrays.h"

#include <math.h>

enum { MOST_SWEEPS = 200 };

// The change in a sweep, as a share of the share: at which to stop, and at which the last may.
static const double SETTLED = 1e-13, ACCEPTABLE = 1e-6;
static const double SMALL_SHARE = 1e-2; // below it, a share has the rounding errors of this one

void sliding_init(Sliding *sliding, Evaluator *evaluator, Arena *arena) {
    *sliding = (Sliding){.blends = {.evaluator = evaluator, .arena = arena},
                         .differentiator = {.evaluator = evaluator, .arena = arena}};
}

void sliding_clear(Sliding *sliding) {
    blends_clear(&sliding->blends);
    sliding->count = 0;
}

int sliding_add_surface(Sliding *sliding, int root) {
    if (sliding->count == sliding->surfaces.count &&
        !LIST_PUSH(sliding->blends.arena, &sliding->surfaces, (Surface){0}))
        return 0;
    sliding->surfaces.items[sliding->count].root = root;
    sliding->surfaces.items[sliding->count].flows.count = 0;
    return sliding->count++;
}

static const System *system_of(const Sliding *sliding) {
    return sliding->blends.evaluator->kernel->system;
}

static int end_of(const Blend *flow, Column ends) {
    return column_at(ends, flow->slot - flow->step->rule.first);
}

void sliding_prepare(Sliding *sliding) {
    Blends *blends = &sliding->blends;
    if (!sliding->net)
        sliding->net = array_new(blends->arena, (size_t)system_of(sliding)->stock_count);
    blends_spread(blends);
    for (int i = 0; i < blends->items.count; i++) {
        const Blend *blend = &blends->items.items[i];
        for (int k = 0; rule_defines(&blend->step->rule, MEMBER_FLOW) && k < blend->count; k++)
            (void)LIST_PUSH(blends->arena, &sliding->surfaces.items[blend->surfaces[k]].flows, i);
    }
    if (blends->arena->failed)
        sliding_clear(sliding);
}

// The derivative by the surface's own share of how fast its root function changes.
static double find_response(const Sliding *sliding, int index) {
    const Surface *surface = &sliding->surfaces.items[index];
    double response = 0;
    for (int i = 0; i < surface->flows.count; i++) {
        const Blend *flow = &sliding->blends.items.items[surface->flows.items[i]];
        response += blends_slope(&sliding->blends, flow, index) *
                    (root_gradient_slope(&surface->gradient, end_of(flow, flow->step->rule.to)) -
                     root_gradient_slope(&surface->gradient, end_of(flow, flow->step->rule.from)));
    }
    return response;
}

static void add_at(double *net, int stock, double change) {
    if (stock != NONE)
        net[stock] += change;
}

// Gives the change of the share, relative to its size.
static double relax(Sliding *sliding, int index, double *net) {
    Surface *surface = &sliding->surfaces.items[index];
    double *share = &sliding->blends.shares.items[index], before = *share;
    double drift = root_gradient_apply(&surface->gradient, system_of(sliding), net, 1);
    double response = find_response(sliding, index);
    surface->below = drift - before * response;
    surface->above = surface->below + response;
    double wanted = response < 0                          ? before - drift / response
                    : surface->below + surface->above > 0 ? INFINITY
                    : surface->below + surface->above < 0 ? -INFINITY
                                                          : before;
    *share = fmax(-sliding->overshoot, fmin(1 + sliding->overshoot, wanted));
    if (*share == before)
        return 0;
    for (int i = 0; i < surface->flows.count; i++) {
        const Blend *flow = &sliding->blends.items.items[surface->flows.items[i]];
        double change = (*share - before) * blends_slope(&sliding->blends, flow, index);
        add_at(net, end_of(flow, flow->step->rule.from), -change);
        add_at(net, end_of(flow, flow->step->rule.to), change);
    }
    return fabs(*share - before) / (fabs(*share) + SMALL_SHARE);
}

static void add_up(Sliding *sliding, double *net) {
    const Evaluator *evaluator = sliding->blends.evaluator;
    array_fill(net, 0, system_of(sliding)->stock_count);
    evaluator_add_net(evaluator, &evaluator->kernel->run, net);
}

// A stock that is held at a level of its own stays exactly there, not just to within rounding.
static void hold_levels(const Sliding *sliding, double *net) {
    for (int i = 0; i < sliding->count; i++) {
        const Surface *surface = &sliding->surfaces.items[i];
        if (surface->gradient.count == 1 && surface->above < surface->below &&
            fabs(sliding->blends.shares.items[i] - 0.5) < 0.5 + sliding->overshoot &&
            surface->gradient.items[0].slot != system_of(sliding)->time_slot)
            net[surface->gradient.items[0].slot] = 0;
    }
}

// The shares start afresh, so that the rates depend on the state alone.
void sliding_evaluate(Sliding *sliding, Pass pass) {
    Blends *blends = &sliding->blends;
    double *net = pass.net ? pass.net : sliding->net, change = INFINITY;
    array_fill(blends->shares.items, 0, sliding->count);
    blends_evaluate(blends, pass);
    add_up(sliding, net);
    for (Surface *each = sliding->surfaces.items; each < sliding->surfaces.items + sliding->count;
         each++)
        root_gradient_find(&sliding->differentiator, each->root, blends->index_of, &each->gradient);
    for (int sweep = 0; sweep < MOST_SWEEPS && change > SETTLED; sweep++) {
        change = 0;
        for (int i = 0; i < sliding->count; i++)
            change = fmax(change, relax(sliding, i, net));
        if (blends->has_feedback)
            blends_evaluate(blends, pass);
        else
            blends_weigh(blends);
        add_up(sliding, net);
    }
    if (!blends->has_feedback)
        blends_evaluate(blends, pass);
    hold_levels(sliding, net);
    if (change > ACCEPTABLE)
        array_fill(net, NAN, system_of(sliding)->stock_count);
}

static void add_row(const Sliding *sliding, Sparse *matrix, int row, double factor) {
    if (row == NONE)
        return;
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
        matrix->values[k] += factor * sliding->row[matrix->columns[k]];
}

// Sets `row` to the gradient times the matrix, or with a factor of 0 clears it again.
static void combine_rows(Sliding *sliding, const Gradient *gradient, const Sparse *matrix,
                         double kept) {
    for (int i = 0; i < gradient->count; i++) {
        GradientTerm term = gradient->items[i];
        if (term.slot == system_of(sliding)->time_slot)
            continue;
        for (int k = matrix->starts[term.slot]; k < matrix->starts[term.slot + 1]; k++)
            sliding->row[matrix->columns[k]] =
                kept * (sliding->row[matrix->columns[k]] + term.slope * matrix->values[k]);
    }
}

// J - b (grad g . J) / (grad g . b), where b is the derivative of the rates by the share.
void sliding_project(Sliding *sliding, Sparse *matrix, int rate_count) {
    if (sliding->count > 0 && !sliding->row)
        sliding->row = array_new(sliding->blends.arena, (size_t)matrix->size);
    for (int index = 0; sliding->row && index < sliding->count; index++) {
        const Surface *surface = &sliding->surfaces.items[index];
        double response = surface->above - surface->below;
        combine_rows(sliding, &surface->gradient, matrix, 1);
        for (int i = 0; response < 0 && i < surface->flows.count; i++) {
            const Blend *flow = &sliding->blends.items.items[surface->flows.items[i]];
            double factor = -blends_slope(&sliding->blends, flow, index) / response;
            add_row(sliding, matrix, end_of(flow, flow->step->rule.from), -factor);
            add_row(sliding, matrix, end_of(flow, flow->step->rule.to), factor);
            add_row(sliding, matrix, flow->slot < rate_count ? flow->slot : NONE, factor);
        }
        combine_rows(sliding, &surface->gradient, matrix, 0);
    }
}
