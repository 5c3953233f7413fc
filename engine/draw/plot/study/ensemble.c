#include "draw/plot/study/ensemble.h"

#include "batch/pool.h"
#include "study/variant.h"

#include <math.h>
#include <string.h>

static pf_status consume(void *context, const PackResult *result) {
    Ensemble *ensemble = context;
    for (int i = 0; i < result->pack.count; i++) {
        const Outcome *outcome = &result->pack.outcomes[i];
        messages_add(&ensemble->filter, outcome->scenario, outcome->messages);
        if (outcome->status != PF_OK) {
            ensemble->failed_count++;
            ensemble->failure = outcome->status;
        }
        ensemble->take(ensemble->context, outcome);
    }
    return ensemble->chart->arena.failed ? PF_ERROR_MEMORY : PF_OK;
}

static bool watch(void *context, double done) {
    const PlotRequest *request = ((Ensemble *)context)->chart->request;
    return !request->progress || request->progress(request->context, done);
}

pf_status ensemble_run(Ensemble *ensemble, bool keeps_rows, EnsembleTake *take, void *context) {
    Chart *chart = ensemble->chart;
    int count = ensemble->study->scenario_count;
    if (chart->arena.failed)
        return PF_ERROR_MEMORY;
    ensemble->filter =
        (MessageFilter){.log = chart->analysis.log, .replicates = ensemble->study->replicates};
    ensemble->take = take;
    ensemble->context = context;
    pf_status status = pool_run((PoolOptions){.study = ensemble->study,
                                              .keeps_rows = keeps_rows,
                                              .consume = consume,
                                              .progress = watch,
                                              .context = ensemble});
    messages_finish(&ensemble->filter);
    if (ensemble->failed_count > 0)
        figure_add_note(&chart->figure,
                        arena_printf(&chart->arena, "Of %d %s %d failed, and %s.", count,
                                     ensemble->study->replicates ? "replicates" : "scenarios",
                                     ensemble->failed_count,
                                     keeps_rows ? "count only up to then" : "have no value"));
    if (status != PF_OK || ensemble->failed_count < count)
        return status;
    log_error(chart->analysis.log, ensemble->study->name.at, "every scenario failed");
    return ensemble->failure;
}

double ensemble_row(const Ensemble *ensemble, const Outcome *outcome, long row,
                    double values[MAX_PANELS]) {
    const double *cells = outcome->rows + row * (ensemble->study->columns.count + 1);
    panel_means_apply(&ensemble->means, cells + 1, values);
    return cells[0];
}

Panel *ensemble_add_panel(const Ensemble *ensemble, int index) {
    Figure *figure = &ensemble->chart->figure;
    const PanelMeans *means = &ensemble->means;
    const char *label = chart_label(ensemble->chart, means->titles[index], means->units[index]);
    const char *common = means->units[0];
    for (int i = 1; i < means->count && common; i++)
        common = means->units[i] && strcmp(means->units[i], common) == 0 ? common : NULL;
    figure->y_title = means->count == 1 ? label : common;
    return figure_add_panel(figure, means->count == 1 ? NULL
                                    : common          ? means->titles[index]
                                                      : label);
}

static bool is_named(const Axis *axis) {
    return axis->kind == AXIS_NAMED ||
           (axis->kind == AXIS_TABLE && axis->table.name_column != NONE);
}

const char *ensemble_label(const Ensemble *ensemble, int group, int groups) {
    const Study *study = ensemble->study;
    int size = study->scenario_count / groups, scenario = group * size;
    Choice *choices = NEW_ARRAY(&ensemble->chart->arena, Choice, study->factors.count);
    int count = choices ? scenario_choices(study, scenario, choices) : 0;
    Text label = {0};
    scenario_name(study, scenario, &label);
    for (int i = 0; i < count; i++) {
        const Factor *factor = &study->factors.items[choices[i].factor];
        NumberText number = number_text(choices[i].number);
        const Axis *axis = &study->axes.items[factor->axis];
        if (!is_named(axis) && !(axis->kind == AXIS_SAMPLE && size > 1 && size > study->replicates))
            text_printf(&label, "%s%s = %s", label.length ? ", " : "", factor->heading,
                        isnan(choices[i].number) ? choices[i].text.text : number.text);
    }
    if (label.length == 0)
        text_printf(&label, "scenario %d", scenario_number(study, scenario));
    return text_keep(&label, &ensemble->chart->arena);
}

// True if just two axes have several levels, and both are swept.
static bool find_sweeps(const Study *study, int axes[2]) {
    int count = 0;
    for (int i = 0; i < study->axes.count; i++) {
        const Axis *axis = &study->axes.items[i];
        if (axis->level_count == 1)
            continue;
        if (count == 2 || (axis->kind != AXIS_LIST && axis->kind != AXIS_RANGE))
            return false;
        axes[count++] = i;
    }
    return count == 2;
}

// For each of the study's columns, as the first scenario has them.
static const char *const *list_units(const Study *study, Arena *arena) {
    const Variant *first = study->variants.items[0];
    const System *system = first->kernel->system;
    const char **units = NEW_ARRAY(arena, const char *, study->columns.count);
    for (int i = 0; units && i < system->columns.count; i++)
        if (first->columns[i] != NONE)
            units[first->columns[i]] = chart_unit(system, system->columns.items[i]);
    return units;
}

static pf_status refuse(const Ensemble *ensemble, Location at, const char *why, const char *help) {
    log_error(ensemble->chart->analysis.log, at, "%s", why);
    log_help(ensemble->chart->analysis.log, "%s", help);
    return PF_ERROR_INPUT;
}

static pf_status compose(Ensemble *ensemble) {
    Chart *chart = ensemble->chart;
    const Study *study = ensemble->study;
    const PlotRequest *request = chart->request;
    if (request->phase[0].text || request->map_count > 0)
        return refuse(ensemble, request->map_count > 0 ? request->map_at : request->phase[0].at,
                      "phase planes and maps are drawn for a model, and this is a study",
                      "plot its model, and give a scenario's values with --set");
    int axes[2];
    bool is_few = study->scenario_count <= COLOUR_COUNT && study->replicates <= 1;
    bool is_heat = !is_few && !request->wants_series && find_sweeps(study, axes);
    bool has_own_metrics = is_heat && study->overrides.metrics.count > 0;
    HeadingList names = has_own_metrics ? study->metrics : study->columns;
    if (names.count == 0)
        return refuse(ensemble, study->name.at, "the model has no stocks to plot",
                      "choose variables or flows with --select");
    if (!panel_means_init(&ensemble->means, chart, names,
                          has_own_metrics ? NULL : list_units(study, &chart->arena)))
        return PF_ERROR_MEMORY;
    return is_heat  ? ensemble_heat(ensemble, axes)
           : is_few ? ensemble_overlay(ensemble)
                    : ensemble_bands(ensemble);
}

// As a model is called: by its file, without the folder and the ending.
static const char *name_of(const Study *study, Arena *arena) {
    const char *slash = strrchr(study->name.text, '/'),
               *name = slash ? slash + 1 : study->name.text;
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? arena_strndup(arena, name, (size_t)(dot - name)) : name;
}

int plot_study(Out *out, const Study *study, const PlotRequest *request, Log *log) {
    Chart chart;
    chart_open(&chart, study->variants.items[0]->kernel, &study->overrides, request, log);
    chart_head(&chart, name_of(study, &chart.arena), study->doc);
    Ensemble ensemble = {.chart = &chart, .study = study};
    chart_close(&chart, out, compose(&ensemble));
    return ensemble.failed_count;
}
