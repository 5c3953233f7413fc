// Bifurcation diagrams: a panel for each selected stock, with the orbits of a discrete model
// behind.
#include "draw/plot/chart.h"

#include <math.h>

static Mark stroke_of(Verdict verdict) {
    Colour colour = colour_nth(verdict == VERDICT_STABLE ? 0 : verdict == VERDICT_UNSTABLE ? 1 : 2);
    return (Mark){MARK_LINE,
                  {colour, verdict == VERDICT_STABLE ? 2.2 : 1.5, verdict == VERDICT_UNSTABLE},
                  .label = verdict_name(verdict)};
}

static void draw_branches(Figure *figure, Panel *panel, const Scan *scan, int stock,
                          Verdict verdict) {
    Mark line = stroke_of(verdict);
    for (const Branch *branch = scan->branches.items;
         branch < scan->branches.items + scan->branches.count; branch++) {
        bool is_down = false;
        for (int i = 1; i < branch->count; i++) {
            BranchPoint from = branch->items[i - 1], to = branch->items[i];
            bool belongs = branch_verdict(branch, i - 1) == verdict;
            if (belongs && !is_down) {
                figure_add_point(figure, &line, NAN, NAN);
                figure_add_point(figure, &line, from.parameter, from.state[stock]);
            }
            if (belongs)
                figure_add_point(figure, &line, to.parameter, to.state[stock]);
            is_down = belongs;
        }
    }
    figure_add_mark(figure, panel, line);
}

static void draw_bifurcations(Figure *figure, Panel *panel, const Scan *scan, int stock) {
    static const struct {
        MarkKind kind;
        const char *label;
    } SYMBOLS[] = {
        [BIFURCATION_FOLD] = {MARK_DOTS, "fold"},
        [BIFURCATION_TRANSCRITICAL] = {MARK_SQUARES, "transcritical"},
        [BIFURCATION_PITCHFORK] = {MARK_TRIANGLES, "pitchfork"},
        [BIFURCATION_HOPF] = {MARK_DIAMONDS, "Hopf"},
        [BIFURCATION_FLIP] = {MARK_RINGS, "flip"},
        [BIFURCATION_BORDER] = {MARK_TARGETS, "border"},
    };
    for (int i = 0; i < scan->bifurcations.count; i++) {
        const Bifurcation *at = &scan->bifurcations.items[i];
        Mark symbol = {SYMBOLS[at->kind].kind,
                       {.colour = COLOUR_INK, .width = 8},
                       .label = SYMBOLS[at->kind].label};
        figure_add_point(figure, &symbol, at->parameter, at->state[stock]);
        figure_add_mark(figure, panel, symbol);
    }
}

static void draw_orbits(Figure *figure, Panel *panel, const Scan *scan, int stock) {
    Mark cloud = {MARK_CLOUD, {.colour = COLOUR_INK}, .label = "states visited"};
    for (int i = 0; i < scan->orbits.count; i++) {
        const Orbit *orbit = &scan->orbits.items[i];
        for (long j = 0; j < orbit->count; j++)
            figure_add_point(figure, &cloud, orbit->parameter,
                             orbit->states[j * scan->system->stock_count + stock]);
    }
    figure_add_mark(figure, panel, cloud);
}

static void draw_stock(Chart *chart, const Scan *scan, Instance instance) {
    Figure *figure = &chart->figure;
    int stock = column_at(instance.quantity->slots, instance.element);
    if (figure->panel_count == MAX_PANELS) {
        figure_add_note(figure, "There is no room for the other stocks: choose with --select.");
        return;
    }
    Panel *panel = figure_add_panel(figure, chart_label(chart, chart_name(chart, instance),
                                                        chart_unit(scan->system, instance)));
    draw_orbits(figure, panel, scan, stock);
    for (int verdict = VERDICT_UNSTABLE; verdict >= VERDICT_STABLE; verdict--)
        draw_branches(figure, panel, scan, stock, (Verdict)verdict);
    draw_bifurcations(figure, panel, scan, stock);
}

static pf_status compose(Chart *chart, const Scan *scan) {
    Figure *figure = &chart->figure;
    for (int i = 0; i < scan->system->columns.count; i++)
        if (scan->system->columns.items[i].quantity->kind == MEMBER_STOCK)
            draw_stock(chart, scan, scan->system->columns.items[i]);
    if (figure->panel_count == 0) {
        log_error(chart->analysis.log, (Location){0},
                  "the diagram shows stocks, and none is selected");
        log_help(chart->analysis.log, "choose some with --select");
        return PF_ERROR_INPUT;
    }
    Extent range = {0};
    extent_add(&range, scan->from);
    extent_add(&range, scan->to);
    figure->x = scale_tight(range, false);
    figure->x_title = scan->path;
    figure->y_title = figure->panel_count == 1 ? figure->panels[0].title : "at equilibrium";
    figure->panels[0].title = figure->panel_count == 1 ? NULL : figure->panels[0].title;
    figure_fit(figure, chart->request->is_log, false);
    if (scan->branches.count == 0)
        figure_add_note(figure, "No equilibrium was found in this range.");
    return PF_OK;
}

void plot_scan(Out *out, const Scan *scan, const Overrides *overrides, const PlotRequest *request,
               Log *log) {
    Chart chart;
    chart_open(&chart, NULL, overrides, request, log);
    chart_head(&chart, scan->system->top->name.text, scan->system->top->doc);
    chart_close(&chart, out, compose(&chart, scan));
}
