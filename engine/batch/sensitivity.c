// Sets a study up for Sobol indices, and writes them.
#include "batch/indices.h"
#include "report/json.h"
#include "report/prose.h"
#include "report/sheet.h"
#include "study/variant.h"

#include <math.h>
#include <stdlib.h>

// The solver's own error is some multiple of its tolerance, and results have only so many digits.
static const double NOISE_PER_RTOL = 100, LEAST_NOISE = 1e-11;
enum { FEW_POINTS = 100 }; // a sample below this size draws a warning
enum { MAX_WARNED = 3 };   // metrics that are warned of by name

// ---- Setting up

static const Axis *sample_of(const Study *study) {
    const Axis *last = study->axes.count ? &study->axes.items[study->axes.count - 1] : NULL;
    return last && last->kind == AXIS_SAMPLE ? last : NULL;
}

static bool check_design(const Study *study, Log *log) {
    const Axis *sample = sample_of(study);
    if (study->replicates) {
        log_error(log, study->axes.items[study->axes.count - 1].at,
                  "a sensitivity analysis cannot have 'replicates'");
        log_help(log, "leave them out: every point then has the same draws, which --seed chooses");
        return false;
    }
    if (!sample) {
        log_error(log, study->name.at, "a sensitivity analysis needs a 'sample'");
        log_help(log, "add sample: {count: 1024, method: sobol, parameters: {NAME: {uniform: [0, "
                      "1]}}}");
        return false;
    }
    for (const Axis *axis = study->axes.items; axis < sample; axis++) {
        if (axis->level_count > 1) {
            log_error(log, axis->at, "a sensitivity analysis can vary only what is in 'sample'");
            log_help(log, "give these paths a distribution there, or one value in 'set'");
            return false;
        }
    }
    if (sample->level_count <= STUDY_MAX_SCENARIOS / (sample->factor_count + 2))
        return true;
    log_error(log, sample->at, "each point takes %d runs, which makes more than the limit of %d",
              sample->factor_count + 2, STUDY_MAX_SCENARIOS);
    return false;
}

Indices *sensitivity_begin(const Study *study, Study *crossed, Arena *arena, Log *log) {
    if (!check_design(study, log))
        return NULL;
    *crossed = *study;
    crossed->axes.items = arena_copy(arena, study->axes.items, study->axes.count, sizeof(Axis));
    if (!crossed->axes.items)
        return NULL;
    Axis *sample = &crossed->axes.items[crossed->axes.count - 1];
    if (sample->level_count < FEW_POINTS) {
        log_warning(log, sample->at,
                    "so few points give neither sound indices nor sound intervals");
        log_help(log, "raise 'count' to 1024 or so");
    }
    crossed->is_crossed = true;
    crossed->scenario_count = sample->level_count *= sample->factor_count + 2;
    const RunSettings *run = &study->variants.items[0]->kernel->system->run;
    double noise = method_is(run->method, TRAIT_DISCRETE) ? 0 : NOISE_PER_RTOL * run->rtol;
    return indices_new(study->metrics.count, sample->factor_count, fmax(noise, LEAST_NOISE), arena);
}

// ---- Writing

typedef struct {
    const char *name;
    int place;
    SobolIndices sobol;
} Entry;

typedef struct {
    Entry *entries;
    int count;
} Ranking;

static void fill(Ranking ranking, const Study *study, const Indices *indices, int metric) {
    const Factor *factors = &study->factors.items[sample_of(study)->first_factor];
    for (int i = 0; i < ranking.count; i++)
        ranking.entries[i] = (Entry){factors[i].heading, i, indices_of_factor(indices, metric, i)};
}

static void write_json(Json *json, const char *metric, Ranking ranking) {
    json_open(json, metric);
    for (int i = 0; i < ranking.count; i++) {
        SobolIndices sobol = ranking.entries[i].sobol;
        json_open(json, ranking.entries[i].name);
        json_number(json, "first", sobol.first.value);
        json_number(json, "first_low", sobol.first.low);
        json_number(json, "first_high", sobol.first.high);
        json_number(json, "total", sobol.total.value);
        json_number(json, "total_low", sobol.total.low);
        json_number(json, "total_high", sobol.total.high);
        json_close(json);
    }
    json_close(json);
}

static int by_total(const void *a, const void *b) {
    const Entry *x = a, *y = b;
    double difference = y->sobol.total.value - x->sobol.total.value;
    return difference > 0 ? 1 : difference < 0 ? -1 : x->place - y->place;
}

static void give_thousandths(Sheet *sheet, const char *lead, double value) {
    Text *cell = sheet_scratch(sheet);
    long thousandths = lround(1000 * fmin(fabs(value), 1e6));
    text_printf(cell, "%s%s%ld.%03ld", lead, value < 0 && thousandths ? "-" : "",
                thousandths / 1000, thousandths % 1000);
    sheet_right(sheet, text_string(cell));
}

static void give_estimate(Sheet *sheet, Estimate estimate) {
    give_thousandths(sheet, "", estimate.value);
    give_thousandths(sheet, "+/- ", estimate.high - estimate.value);
}

static void give_rows(Sheet *sheet, const void *context) {
    const Ranking *ranking = context;
    sheet_left(sheet, "parameter");
    sheet_right(sheet, "first");
    sheet_right(sheet, "95%");
    sheet_right(sheet, "total");
    sheet_right(sheet, "95%");
    sheet_end_row(sheet);
    for (int i = 0; i < ranking->count; i++) {
        sheet_left(sheet, ranking->entries[i].name);
        give_estimate(sheet, ranking->entries[i].sobol.first);
        give_estimate(sheet, ranking->entries[i].sobol.total);
        sheet_end_row(sheet);
    }
}

static void write_table(Out *out, const char *metric, Spread spread, Ranking ranking) {
    prose_append(&out->text, metric);
    if (spread.points < 2) {
        out_put(out, ": has a value at too few points\n\n");
        return;
    }
    text_printf(&out->text, ": mean %s", number_text(spread.mean).text);
    if (isnan(ranking.entries[0].sobol.total.value)) {
        out_put(out, ", and does not vary by more than the solver's error\n\n");
        return;
    }
    text_printf(&out->text, ", sd %s, from %d points\n", number_text(spread.sd).text,
                spread.points);
    qsort(ranking.entries, ranking.count, sizeof *ranking.entries, by_total);
    sheet_write(out, 2, give_rows, &ranking);
    out_end_line(out);
}

static void warn_of_gaps(const Study *study, const Indices *indices, Log *log) {
    int all = (int)sample_of(study)->sample.points.count, warned = 0;
    for (int i = 0; i < study->metrics.count; i++) {
        int missing = all - indices_spread(indices, i).points;
        if (missing == 0 || warned++ >= MAX_WARNED)
            continue;
        log_warning(log, (Location){0},
                    "'%s' has no value at %d of the %d points; leaving them out biases its indices",
                    study->metrics.items[i], missing, all);
        log_help(log, "narrow the distributions, or measure something that every scenario has");
    }
    if (warned > MAX_WARNED)
        log_warning(log, (Location){0}, "%d more metric%s left out points too", warned - MAX_WARNED,
                    prose_plural(warned - MAX_WARNED));
}

void sensitivity_write(const Study *crossed, const Indices *indices, pf_format format, Out *out,
                       Log *log) {
    int count = sample_of(crossed)->factor_count;
    Ranking ranking = {NEW_ARRAY(&out->arena, Entry, count), count};
    Json json = {.out = out};
    warn_of_gaps(crossed, indices, log);
    if (format == PF_JSON)
        json_open(&json, NULL);
    for (int i = 0; i < crossed->metrics.count && out_is_ok(out); i++) {
        fill(ranking, crossed, indices, i);
        if (format == PF_JSON)
            write_json(&json, crossed->metrics.items[i], ranking);
        else
            write_table(out, crossed->metrics.items[i], indices_spread(indices, i), ranking);
    }
    if (format == PF_JSON)
        json_close(&json);
    else
        out_put(out, "first: the share of the variance that the parameter explains alone\n"
                     "total: the share that it has a part in, alone or with others\n");
}
