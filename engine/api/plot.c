#include "api/plot.h"

#include "api/log.h"
#include "api/model.h"
#include "draw/figure/canvas.h"
#include "model/choice.h"
#include "read/date.h"
#include "read/expr/token.h"
#include "read/source.h"
#include "read/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { PLOT_LOG, PLOT_SERIES, PLOT_TITLE, PLOT_PHASE, PLOT_MAP } PlotFlag;

static const char *const NAMES[] = {"log", "series", "title", "phase", "map", NULL};

typedef LIST(Word) Words;

pf_status pf_plot_new(pf_picture format, pf_log *log, pf_plot **plot) {
    *plot = NULL;
    pf_status status = format == PF_SVG ? PF_OK : canvas_check_cairo(log);
    if (status != PF_OK)
        return api_finish(status, log);
    if (!(*plot = calloc(1, sizeof **plot)))
        return api_finish(PF_ERROR_MEMORY, log);
    (*plot)->request.format = format;
    return PF_OK;
}

void pf_plot_free(pf_plot *plot) {
    if (plot)
        arena_free(&plot->arena);
    free(plot);
}

// Splits at the commas that are not inside brackets.
static Words split(const Source *source, Arena *arena) {
    Words words = {0};
    const char *limit = source->text + source->length, *closing;
    for (const char *start = source->text, *end; start <= limit; start = end + 1) {
        start = unicode_skip_spaces(start);
        for (end = start; *end && *end != ','; end++)
            if (*end == '[' && (closing = token_find_bracket(end, limit)))
                end = closing;
        Word word = {arena_strndup(arena, start, (size_t)(unicode_trim_end(start, end) - start)),
                     {source, (int)(start - source->text)}};
        if (!word.text || !LIST_PUSH(arena, &words, word))
            return (Words){0};
    }
    return words;
}

static bool read_phase(PlotRequest *request, Words names, Log *log) {
    if (names.count != 2 || !*names.items[0].text || !*names.items[1].text) {
        log_error(log, names.items[0].at, "'phase' needs two names with a comma between them");
        log_help(log, "write it as in rabbits,foxes");
        return false;
    }
    memcpy(request->phase, names.items, sizeof request->phase);
    return true;
}

static int compare_times(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static bool read_times(pf_plot *plot, Words words, Log *log) {
    double *times = NEW_ARRAY(&plot->arena, double, words.count);
    if (!times)
        return false;
    bool are_dates = !isnan(date_parse_iso(words.items[0].text));
    for (int i = 0; i < words.count; i++)
        if (are_dates ? isnan(times[i] = date_parse_iso(words.items[i].text))
                      : !number_parse(words.items[i].text, &times[i])) {
            log_error(log, words.items[i].at, "'map' needs times, not '%s'", words.items[i].text);
            log_help(log, "write them as in 0,2.5,10, or all as dates: 2020-01-01,2020-07-01");
            return false;
        }
    qsort(times, (size_t)words.count, sizeof *times, compare_times);
    int count = 0;
    for (int i = 0; i < words.count; i++)
        if (i == 0 || times[i] > times[count - 1])
            times[count++] = times[i];
    plot->request.map_times = times;
    plot->request.map_count = count;
    plot->request.maps_dates = are_dates;
    plot->request.map_at = words.items[0].at;
    return true;
}

static bool read_list(pf_plot *plot, PlotFlag flag, const char *value, Log *log) {
    const char *dashed = flag == PLOT_PHASE ? "--phase" : "--map";
    const Source *source = source_from_argument(dashed, value, &plot->arena, log);
    Words words = source ? split(source, &plot->arena) : (Words){0};
    return words.count > 0 && (flag == PLOT_PHASE ? read_phase(&plot->request, words, log)
                                                  : read_times(plot, words, log));
}

static bool check_kind(const PlotRequest *request, PlotFlag flag, Log *log) {
    PlotFlag chosen = request->wants_series    ? PLOT_SERIES
                      : request->phase[0].text ? PLOT_PHASE
                      : request->map_count > 0 ? PLOT_MAP
                                               : flag;
    if (flag == chosen)
        return true;
    log_error(log, (Location){0}, "'%s' and '%s' ask for different pictures", NAMES[chosen],
              NAMES[flag]);
    log_help(log, "leave one of them out");
    return false;
}

static bool read_flag(pf_plot *plot, PlotFlag flag, const char *value, Log *log) {
    PlotRequest *request = &plot->request;
    switch (flag) {
    case PLOT_LOG: return request->is_log = true;
    case PLOT_TITLE:
        request->title = arena_strdup(&plot->arena, strcmp(value, "none") == 0 ? "" : value);
        return true;
    case PLOT_SERIES: return request->wants_series = check_kind(request, flag, log);
    default: return check_kind(request, flag, log) && read_list(plot, flag, value, log);
    }
}

pf_status pf_plot_set(pf_plot *plot, const char *name, const char *value, pf_log *log) {
    int flag = choice_find(name, NAMES);
    if (flag == NONE) {
        log_error(log, (Location){0}, "a plot has no option '%s'", name);
        choice_help(name + strspn(name, "-"), NAMES, "write", log);
        return PF_ERROR_INPUT;
    }
    bool is_good = read_flag(plot, (PlotFlag)flag, value ? value : "", log);
    return api_finish(plot->arena.failed ? PF_ERROR_MEMORY : is_good ? PF_OK : PF_ERROR_INPUT, log);
}

void pf_plot_watch(pf_plot *plot, pf_progress *progress, void *context) {
    plot->request.progress = progress;
    plot->request.context = context;
}

pf_status pf_write_plot(const pf_model *model, const pf_plot *plot, pf_log *log, pf_writer *write,
                        void *context) {
    Out out = out_open(write, context);
    plot_model(&out, model->kernel, &model->request.overrides, &plot->request, log);
    return api_finish(out_close(&out), log);
}
