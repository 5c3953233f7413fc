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
} Tally;

struct Summary {
    const char *const *names;
    int count;
    Tally tallies[];
};

Summary *summary_new(const char *const *names, int count) {
    Summary *summary = calloc(1, sizeof *summary + count * sizeof(Tally));
    if (summary) {
        summary->names = names;
        summary->count = count;
    }
    return summary;
}

void summary_free(Summary *summary) {
    for (int i = 0; summary && i < summary->count; i++)
        sketch_free(&summary->tallies[i].sketch);
    free(summary);
}

// The online mean and variance of Welford (1962).
static bool tally_add(Tally *tally, double value) {
    tally->min = tally->count > 0 ? fmin(tally->min, value) : value;
    tally->max = tally->count > 0 ? fmax(tally->max, value) : value;
    double distance = value - tally->mean;
    tally->mean += distance / ++tally->count;
    tally->squares += distance * (value - tally->mean);
    return sketch_add(&tally->sketch, value);
}

bool summary_add(Summary *summary, const double *metrics) {
    for (int i = 0; i < summary->count; i++)
        if (isfinite(metrics[i]) && !tally_add(&summary->tallies[i], metrics[i]))
            return false;
    return true;
}

// ---- Writing

typedef struct {
    const Summary *summary;
    double (*figures)[FIGURE_COUNT]; // for each metric
} Page;

static bool work_out(const Tally *tally, double *figures) {
    bool has_any = tally->count > 0;
    figures[COUNT] = tally->count;
    figures[MEAN] = has_any ? tally->mean : NAN;
    figures[SD] = tally->count > 1 ? sqrt(tally->squares / (tally->count - 1)) : NAN;
    figures[MIN] = has_any ? tally->min : NAN;
    figures[MAX] = has_any ? tally->max : NAN;
    return sketch_quantiles(&tally->sketch, SHARES, COUNT_OF(SHARES), &figures[Q05]);
}

static void write_json(const Page *page, Out *out) {
    Json json = {.out = out};
    json_open(&json, NULL);
    for (int i = 0; i < page->summary->count; i++) {
        json_open(&json, page->summary->names[i]);
        for (int k = 0; k < FIGURE_COUNT; k++)
            json_number(&json, KEYS[k], page->figures[i][k]);
        json_close(&json);
    }
    json_close(&json);
}

static void give_rows(Sheet *sheet, const void *context) {
    const Page *page = context;
    sheet_left(sheet, "metric");
    for (int k = 0; k < FIGURE_COUNT; k++)
        sheet_right(sheet, HEADINGS[k]);
    sheet_end_row(sheet);
    for (int i = 0; i < page->summary->count && sheet_is_ok(sheet); i++) {
        sheet_left(sheet, page->summary->names[i]);
        for (int k = 0; k < FIGURE_COUNT; k++) {
            double figure = page->figures[i][k];
            int digits = k == COUNT ? NUMBER_RESULT_DIGITS : SHOWN_DIGITS;
            sheet_right(sheet, isnan(figure) ? "-" : number_text_digits(figure, digits).text);
        }
        sheet_end_row(sheet);
    }
}

void summary_write(const Summary *summary, pf_format format, Out *out) {
    Page page = {summary, arena_alloc(&out->arena, summary->count, sizeof *page.figures)};
    for (int i = 0; page.figures && i < summary->count; i++)
        if (!work_out(&summary->tallies[i], page.figures[i]))
            out_fail(out, PF_ERROR_MEMORY);
    if (!out_is_ok(out))
        return;
    if (format == PF_JSON)
        write_json(&page, out);
    else
        sheet_write(out, 0, give_rows, &page);
}
