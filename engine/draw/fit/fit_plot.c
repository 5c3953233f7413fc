#include "draw/fit/fit_plot.h"

#include "draw/figure/figure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CURVE_POINTS = 200, MOST_SERIES = MAX_PANELS / 2 };
static const double TAIL = 0.025, BAND_TINT = 0.8;

// The data of one observation that read one value of the model: those of one site, say.
typedef struct {
    const Observation *observation;
    int slot;
    LIST(const Datum *) data; // by time
    int first_probe;          // of its curve, or NONE if it is drawn from datum to datum
} ObservedSeries;

typedef struct {
    const Fit *fit;
    const FitProblem *problem;
    Arena *arena;
    Figure figure;
    Likelihood best;
    ObservedSeries series[MOST_SERIES];
    int count;
    LIST(Probe) probes;
    const double *curves; // for each of those
} FitChart;

// ---- Series

static bool is_fixed(const System *system, int slot) {
    return !(system->varies[slot] & VARIES_IN_RUN);
}

// Only the variables of observations have a dot in their names.
static bool is_observation(const Rule *rule) {
    return rule && rule->kind == RULE_FORMULA && !rule->quantity->part &&
           strchr(rule->quantity->member->name.text, '.');
}

// Rows of one formula draw one curve if their operands are the same values, or equal constants.
static bool draw_one_curve(const FitProblem *problem, int a, int b) {
    const System *system = problem->kernel->system;
    const Rule *rule = system_rule(system, a);
    if (a == b || (is_fixed(system, a) && problem->start_values[a] == problem->start_values[b]))
        return true;
    if (!is_observation(rule) || rule != system_rule(system, b))
        return false;
    for (int j = 0; j < rule->formula.operand_count; j++)
        if (!draw_one_curve(problem, column_at(rule->operands[j], a - rule->first),
                            column_at(rule->operands[j], b - rule->first)))
            return false;
    return true;
}

static int compare_times(const void *a, const void *b) {
    const Datum *first = *(const Datum *const *)a, *second = *(const Datum *const *)b;
    return first->time != second->time ? (first->time > second->time ? 1 : -1)
                                       : (first > second) - (first < second);
}

static void find_series(FitChart *chart) {
    const FitProblem *problem = chart->problem;
    for (int k = 0; k < problem->data.count; k++) {
        const Datum *datum = &problem->data.items[k];
        const Observation *observation = &problem->observations.items[datum->observation];
        int slot = problem->plan.probes[datum->model].slot, s = 0;
        while (s < chart->count && (chart->series[s].observation != observation ||
                                    !draw_one_curve(problem, chart->series[s].slot, slot)))
            s++;
        if (s == MOST_SERIES) {
            figure_add_note(&chart->figure, "Only the first 12 series are drawn.");
            continue;
        }
        if (s == chart->count)
            chart->series[chart->count++] =
                (ObservedSeries){observation, slot, .first_probe = NONE};
        (void)LIST_PUSH(chart->arena, &chart->series[s].data, datum);
    }
    for (int s = 0; s < chart->count && !chart->arena->failed; s++)
        qsort((void *)chart->series[s].data.items, (size_t)chart->series[s].data.count,
              sizeof(const Datum *), compare_times);
}

// A total, or a spread that differs between the data, has a band only where there are data.
static bool has_curve(const FitChart *chart, const ObservedSeries *series) {
    double spread = likelihood_spread(&chart->best, series->data.items[0]);
    for (int k = 0; k < series->data.count; k++)
        if (series->data.items[k]->since != NONE ||
            likelihood_spread(&chart->best, series->data.items[k]) != spread)
            return false;
    return true;
}

static pf_status trace_curves(FitChart *chart) {
    const FitProblem *problem = chart->problem;
    for (int s = 0; s < chart->count; s++) {
        if (!has_curve(chart, &chart->series[s]))
            continue;
        chart->series[s].first_probe = chart->probes.count;
        for (int k = 0; k <= CURVE_POINTS; k++) {
            const RunSettings *run = &problem->plan.plain->system->run;
            Probe probe = {.time = run->start + (run->stop - run->start) * k / CURVE_POINTS,
                           .slot = chart->series[s].slot};
            (void)LIST_PUSH(chart->arena, &chart->probes, probe);
        }
    }
    PredictionPlan plan;
    Predictor predictor = {0};
    pf_status status = chart->probes.count > 0 ? PF_ERROR_MEMORY : PF_OK;
    if (chart->probes.count > 0 &&
        prediction_plan_init(&plan, problem->kernel->system, chart->probes.items,
                             chart->probes.count, problem->omitted, problem->has_steady,
                             chart->arena) &&
        predictor_init(&predictor, &plan, 0, chart->arena))
        status = predictor_run(&predictor, chart->best.values, NULL);
    chart->curves = predictor.values;
    predictor_free(&predictor);
    return status;
}

// ---- Panels

typedef struct {
    double time, model, spread;
} CurvePoint;

static CurvePoint curve_point(const FitChart *chart, const ObservedSeries *series, int k) {
    bool is_traced = series->first_probe != NONE;
    const Datum *datum = series->data.items[is_traced ? 0 : k];
    double spread = likelihood_spread(&chart->best, datum);
    if (!is_traced)
        return (CurvePoint){datum->time, likelihood_model(&chart->best, datum), spread};
    k += series->first_probe;
    return (CurvePoint){chart->probes.items[k].time, chart->curves[k], spread};
}

// A binomial is drawn as shares, which do not depend on the trials.
static double shown(const ObservedSeries *series, double count, double spread) {
    return series->observation->error == ERROR_BINOMIAL ? count / spread : count;
}

// The first value of the model that an observation reads and that changes.
static int source_of(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    for (int j = 0; is_observation(rule) && j < rule->formula.operand_count; j++)
        if (!is_fixed(system, column_at(rule->operands[j], slot - rule->first)))
            return column_at(rule->operands[j], slot - rule->first);
    return slot;
}

static const char *title_of(const FitChart *chart, const ObservedSeries *series) {
    const char *name = series->observation->name.text;
    if (series->data.count == series->observation->count)
        return name;
    Text title = {0};
    text_printf(&title, "%s: ", name);
    const System *system = chart->problem->kernel->system;
    system_slot_name(system, source_of(system, series->slot), &title);
    return text_keep(&title, chart->arena);
}

static void add_fit_panel(FitChart *chart, const ObservedSeries *series, Colour colour) {
    Figure *figure = &chart->figure;
    Panel *panel = figure_add_panel(figure, title_of(chart, series));
    Mark band = {MARK_AREA, {.colour = colour_tint(colour, BAND_TINT)}, .label = "95% of new data"};
    Mark line = {MARK_LINE, {.colour = colour, .width = 1.8}, .label = "fitted"};
    Mark dots = {MARK_DOTS, {.colour = COLOUR_INK, .width = 5}, .label = "observed"};
    int count = series->first_probe == NONE ? series->data.count : CURVE_POINTS + 1;
    for (int k = 0; k < 2 * count; k++) {
        CurvePoint at = curve_point(chart, series, k < count ? k : 2 * count - 1 - k);
        double edge = error_model_quantile(series->observation->error, at.model, at.spread,
                                           k < count ? TAIL : 1 - TAIL);
        figure_add_point(figure, &band, at.time, shown(series, edge, at.spread));
        if (k < count)
            figure_add_point(figure, &line, at.time, at.model);
    }
    for (int k = 0; k < series->data.count; k++) {
        const Datum *datum = series->data.items[k];
        figure_add_point(figure, &dots, datum->time, shown(series, datum->value, datum->trials));
    }
    figure_add_mark(figure, panel, band);
    figure_add_mark(figure, panel, line);
    figure_add_mark(figure, panel, dots);
}

static void add_residual_panel(FitChart *chart, const ObservedSeries *series) {
    Figure *figure = &chart->figure;
    Panel *panel = figure_add_panel(figure, "residuals, in standard deviations");
    Mark zero = {MARK_LINE, .pen = {COLOUR_FRAME, 1, true}};
    Mark dots = {MARK_DOTS, .pen = {.colour = COLOUR_INK, .width = 5}};
    figure_add_point(figure, &zero, figure->x.low, 0);
    figure_add_point(figure, &zero, figure->x.high, 0);
    for (int k = 0; k < series->data.count; k++) {
        const Datum *datum = series->data.items[k];
        figure_add_point(figure, &dots, datum->time,
                         error_model_residual(series->observation->error, datum->value,
                                              likelihood_model(&chart->best, datum),
                                              likelihood_spread(&chart->best, datum)));
    }
    figure_add_mark(figure, panel, zero);
    figure_add_mark(figure, panel, dots);
}

static void add_panels(FitChart *chart, bool is_log) {
    Figure *figure = &chart->figure;
    for (int s = 0; s < chart->count; s++) {
        add_fit_panel(chart, &chart->series[s], colour_nth(0));
        add_residual_panel(chart, &chart->series[s]);
    }
    figure_fit(figure, false, false);
    for (int p = 0; is_log && p < figure->panel_count; p += 2) {
        Extent extent = {0};
        for (int m = 0; m < figure->panels[p].marks.count; m++)
            for (int k = 0; k < figure->panels[p].marks.items[m].points.count; k++)
                extent_add(&extent, figure->panels[p].marks.items[m].points.items[k].y);
        figure->panels[p].y = scale_padded(extent, true);
        figure_note_log(figure, extent);
    }
}

void fit_plot_data(Out *out, const Fit *fit, const PlotRequest *request) {
    const RunSettings *run = &fit->problem->plan.plain->system->run;
    const char *title = request->title ? request->title : fit->problem->file.top->name.text;
    double margin = run->stop > run->start ? (run->stop - run->start) / 50 : 1;
    FitChart chart = {
        fit, fit->problem, &out->arena,
        .figure = {&out->arena, *title ? title : NULL,
                   .x_title = run->calendar.shows_dates ? "date" : "time",
                   .x = {run->start - margin, run->stop + margin, .calendar = run->calendar},
                   .columns = 2, .aspect = 0.6}};
    pf_status status = fit_open_best(fit, &chart.best);
    find_series(&chart);
    if (status == PF_OK)
        status = out->arena.failed ? PF_ERROR_MEMORY : trace_curves(&chart);
    if (status == PF_OK) {
        add_panels(&chart, request->is_log);
        figure_add_note(&chart.figure, "The bands take the estimates as known.");
        figure_write(out, &chart.figure, request->format, fit->log);
    } else {
        out_fail(out, status);
    }
    likelihood_free(&chart.best);
}

// ---- Profiles

static int compare_places(const void *a, const void *b) {
    return (((const Xy *)a)->x > ((const Xy *)b)->x) - (((const Xy *)a)->x < ((const Xy *)b)->x);
}

void fit_plot_profile(Out *out, const Fit *fit, int estimate) {
    const FittedValue *fitted = &fit->values[estimate];
    Figure figure = {&out->arena, .x_title = fit->problem->estimates.items[estimate].name,
                     .y_title = "drop in log-likelihood", .aspect = 0.3};
    Panel *panel = figure_add_panel(&figure, NULL);
    Mark line = {MARK_LINE, .pen = {.colour = colour_nth(0), .width = 1.8}};
    Mark level = {MARK_LINE, .pen = {COLOUR_FRAME, 1, true}};
    Extent extent = {0};
    figure_add_point(&figure, &line, fitted->value, 0);
    for (const ProfileSide *side = fitted->profile; side < fitted->profile + 2; side++)
        for (int k = 0; k < side->count; k++)
            if (isfinite(side->drops[k]))
                figure_add_point(&figure, &line, side->values[k], side->drops[k]);
    if (out->arena.failed)
        return;
    qsort(line.points.items, (size_t)line.points.count, sizeof(Xy), compare_places);
    for (int k = 0; k < line.points.count; k++)
        extent_add(&extent, line.points.items[k].x);
    figure.x = scale_tight(extent, false);
    figure_add_point(&figure, &level, figure.x.low, PROFILE_DROP);
    figure_add_point(&figure, &level, figure.x.high, PROFILE_DROP);
    figure_add_mark(&figure, panel, level);
    figure_add_mark(&figure, panel, line);
    figure_fit(&figure, false, false);
    figure_write(out, &figure, PF_SVG, fit->log);
}
