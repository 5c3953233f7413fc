#include "draw/plot/chart.h"

#include "report/prose.h"

#include <math.h>
#include <string.h>

enum { LONGEST_SUBTITLE = 200, MOST_DOTS = 130 }; // characters; steps marked on a line

// A logarithmic scale spans no more than this, or the far tail of a front would use it up.
static const double WIDEST_RATIO = 1e12;

void chart_open(Chart *chart, const Kernel *kernel, const Overrides *overrides,
                const PlotRequest *request, Log *log) {
    *chart = (Chart){
        .figure.arena = &chart->arena,
        .request = request,
        .overrides = overrides,
        .analysis = {kernel, NULL, &chart->arena, log, request->progress, request->context}};
}

void chart_head(Chart *chart, const char *name, const char *doc) {
    chart->figure.title = chart->request->title ? chart->request->title : name;
    if (chart->request->title)
        return;
    Text text = {0};
    prose_append_sentence(&text, doc ? doc : "", LONGEST_SUBTITLE);
    int count = chart->overrides ? chart->overrides->assignments.count : 0;
    for (int i = 0; i < count; i++) {
        Assignment set = chart->overrides->assignments.items[i];
        text_append(&text, i > 0 ? ", " : text.length ? " With " : "With ");
        text_printf(&text, "%s = %s%s", set.path.text, set.value.text, i + 1 < count ? "" : ".");
    }
    chart->figure.subtitle = text_keep(&text, &chart->arena);
}

void chart_close(Chart *chart, Out *out, pf_status status) {
    if (chart->arena.failed)
        status = PF_ERROR_MEMORY;
    if (chart->figure.panel_count > 0 && (status == PF_OK || status == PF_ERROR_NUMERICS))
        figure_write(out, &chart->figure, chart->request->format, chart->analysis.log);
    out_flush(out);
    out_fail(out, status);
    arena_free(&chart->arena);
}

const char *chart_name(Chart *chart, Instance instance) {
    Text name = {0};
    quantity_name(instance.quantity, instance.element, &name);
    return text_keep(&name, &chart->arena);
}

const char *chart_label(Chart *chart, const char *name, const char *unit) {
    if (!unit || strcmp(name, unit) == 0)
        return name;
    const char *label = arena_printf(&chart->arena, "%s (%s)", name, unit);
    return label ? label : "";
}

const char *chart_unit(const System *system, Instance instance) {
    if (instance.quantity->kind == MEMBER_STOCK)
        return system->units[column_at(instance.quantity->slots, instance.element)];
    return instance.quantity->member->unit;
}

void chart_add_trace(Chart *chart, Panel *panel, const Trace *trace, Colour colour,
                     const char *label) {
    bool is_discrete = method_is(chart->analysis.kernel->system->run.method, TRAIT_DISCRETE);
    bool has_dots = is_discrete && trace->count <= MOST_DOTS * trace->capacity / trace_capacity(1);
    bool is_thin = has_dots || trace->capacity < trace_capacity(1);
    Mark line = {MARK_LINE,
                 {.colour = colour, .width = is_thin ? 1.2 : 1.7},
                 label,
                 trace_points(trace, TRACE_BOTH, &chart->arena)};
    figure_add_mark(&chart->figure, panel, line);
    if (has_dots)
        figure_add_mark(&chart->figure, panel,
                        (Mark){MARK_DOTS, {.colour = colour, .width = 4}, NULL, line.points});
    if (trace->is_log)
        figure_note_log(&chart->figure, trace->extent);
}

const Scale *chart_colour_scale(Chart *chart, Extent extent) {
    Scale *scale = NEW(&chart->arena, Scale);
    if (!scale)
        return NULL;
    *scale = scale_tight(extent, chart->request->is_log);
    if (scale->is_log)
        figure_note_log(&chart->figure, extent);
    if (scale->is_log && scale->low < scale->high / WIDEST_RATIO) {
        scale->low = scale->high / WIDEST_RATIO;
        figure_add_note(&chart->figure, "Values below the scale have its darkest colour.");
    }
    return scale;
}

static const char *name_time_axis(const Calendar *calendar, Arena *arena) {
    if (calendar->shows_dates)
        return "date";
    if (calendar->unit == TIME_UNITLESS)
        return "time";
    return arena_printf(arena, "time (%ss)", time_unit_name(calendar->unit));
}

void chart_set_time_axis(Chart *chart, double start, double stop) {
    const RunSettings *run = &chart->analysis.kernel->system->run;
    chart->figure.x =
        (Scale){.low = start, .high = stop > start ? stop : start + fmax(1, fabs(start))};
    chart->figure.x.is_whole =
        method_is(run->method, TRAIT_DISCRETE) && run->dt >= 1 && stop - start >= 1;
    chart->figure.x.calendar = run->calendar;
    chart->figure.x_title = name_time_axis(&run->calendar, &chart->arena);
}

void chart_note_failure(Chart *chart, pf_status status, double time) {
    if (status == PF_ERROR_NUMERICS)
        figure_add_note(&chart->figure,
                        arena_printf(&chart->arena, "The run failed after time %s.",
                                     calendar_text(&chart->analysis.kernel->system->run.calendar,
                                                   time, NUMBER_MESSAGE_DIGITS)
                                         .text));
}
