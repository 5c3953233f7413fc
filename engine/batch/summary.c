#include "batch/summary.h"

#include "base/number.h"
#include "batch/sketch.h"
#include "report/json.h"
#include "report/sheet.h"

#include <math.h>
#include <stdlib.h>

enum { COUNT, MEAN, SD, MIN, Q05, Q25, MEDIAN, Q75, Q95, MAX, FIGURE_COUNT };
enum { SHOWN_DIGITS = 5 };

static const char *const KEYS[FIGURE_COUNT] = {"count", "mean",   "sd",  "min", "q05",
                                               "q25",   "median", "q75", "q95", "max"};
static const char *const HEADINGS[FIGURE_COUNT] = {"count", "mean",   "sd",  "min", "5%",
                                                   "25%",   "median", "75%", "95%", "max"};
static const double SHARES[] = {0.05, 0.25, 0.5, 0.75, 0.95};

typedef struct {
    double count, mean, squares, min, max; // `squares` of the distances from the mean
    Sketch sketch;
} RunningStats;

struct Summary {
    const char *const *names;
    int count;
    RunningStats stats[];
};

Summary *summary_new(const char *const *names, int count) {
    Summary *summary = calloc(1, sizeof *summary + count * sizeof(RunningStats));
    if (summary) {
        summary->names = names;
        summary->count = count;
    }
    return summary;
}

void summary_clear(Summary *summary) {
    for (int i = 0; i < summary->count; i++) {
        sketch_free(&summary->stats[i].sketch);
        summary->stats[i] = (RunningStats){0};
    }
}

void summary_free(Summary *summary) {
    if (summary)
        summary_clear(summary);
    free(summary);
}

// The online mean and variance of Welford (1962).
static bool add_value(RunningStats *stats, double value) {
    stats->min = stats->count > 0 ? fmin(stats->min, value) : value;
    stats->max = stats->count > 0 ? fmax(stats->max, value) : value;
    double distance = value - stats->mean;
    stats->mean += distance / ++stats->count;
    stats->squares += distance * (value - stats->mean);
    return sketch_add(&stats->sketch, value);
}

bool summary_add(Summary *summary, const double *metrics) {
    for (int i = 0; i < summary->count; i++)
        if (isfinite(metrics[i]) && !add_value(&summary->stats[i], metrics[i]))
            return false;
    return true;
}

// ---- Writing

typedef struct {
    const Summary *summary;
    double (*figures)[FIGURE_COUNT]; // for each metric
} SummaryTable;

static bool work_out(const RunningStats *stats, double *figures) {
    bool has_any = stats->count > 0;
    figures[COUNT] = stats->count;
    figures[MEAN] = has_any ? stats->mean : NAN;
    figures[SD] = stats->count > 1 ? sqrt(stats->squares / (stats->count - 1)) : NAN;
    figures[MIN] = has_any ? stats->min : NAN;
    figures[MAX] = has_any ? stats->max : NAN;
    return sketch_quantiles(&stats->sketch, SHARES, COUNT_OF(SHARES), &figures[Q05]);
}

static void write_json(const SummaryTable *table, Out *out) {
    Json json = {.out = out};
    json_open(&json, NULL);
    for (int i = 0; i < table->summary->count; i++) {
        json_open(&json, table->summary->names[i]);
        for (int k = 0; k < FIGURE_COUNT; k++)
            json_number(&json, KEYS[k], table->figures[i][k]);
        json_close(&json);
    }
    json_close(&json);
}

static void give_rows(Sheet *sheet, const void *context) {
    const SummaryTable *table = context;
    sheet_left(sheet, "metric");
    for (int k = 0; k < FIGURE_COUNT; k++)
        sheet_right(sheet, HEADINGS[k]);
    sheet_end_row(sheet);
    for (int i = 0; i < table->summary->count && sheet_is_ok(sheet); i++) {
        sheet_left(sheet, table->summary->names[i]);
        for (int k = 0; k < FIGURE_COUNT; k++) {
            double figure = table->figures[i][k];
            int digits = k == COUNT ? NUMBER_RESULT_DIGITS : SHOWN_DIGITS;
            sheet_right(sheet, isnan(figure) ? "-" : number_text_digits(figure, digits).text);
        }
        sheet_end_row(sheet);
    }
}

void summary_write(const Summary *summary, pf_format format, Out *out) {
    SummaryTable table = {summary, arena_alloc(&out->arena, summary->count, sizeof *table.figures)};
    for (int i = 0; table.figures && i < summary->count; i++)
        if (!work_out(&summary->stats[i], table.figures[i]))
            out_fail(out, PF_ERROR_MEMORY);
    if (!out_is_ok(out))
        return;
    if (format == PF_JSON)
        write_json(&table, out);
    else
        sheet_write(out, 0, give_rows, &table);
}

void summary_append_headings(Text *line) {
    for (int k = 0; k < FIGURE_COUNT; k++)
        text_printf(line, k == SD ? ",se,%s" : ",%s", KEYS[k]);
}

static void append_figure(Text *line, double figure) {
    text_append_char(line, ',');
    text_append(line, isnan(figure) ? "" : number_text_digits(figure, NUMBER_RESULT_DIGITS).text);
}

void summary_append_figures(const Summary *summary, int metric, Text *line) {
    double figures[FIGURE_COUNT];
    line->failed |= !work_out(&summary->stats[metric], figures);
    for (int k = 0; k < FIGURE_COUNT && !line->failed; k++) {
        if (k == SD)
            append_figure(line, figures[SD] / sqrt(figures[COUNT]));
        append_figure(line, figures[k]);
    }
}
