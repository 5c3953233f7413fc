#include "fit/fit.h"
#include "report/csv_cell.h"
#include "report/json.h"
#include "report/sheet.h"

#include <math.h>

enum { SUMMARY_COUNT = 7 };
static const char *const SUMMARY_KEYS[] = {"mean", "sd", "q025", "median", "q975", "rhat", "ess"};

double fit_aic(const Fit *fit) {
    return 2 * (fit->problem->estimates.count - fit->log_likelihood);
}

static double summary_item(const DrawSummary *s, int index) {
    return (double[]){s->mean, s->sd, s->q025, s->median, s->q975, s->rhat, s->ess}[index];
}

static void write_json(const Fit *fit, Out *out) {
    const FitProblem *problem = fit->problem;
    Json json = {.out = out};
    json_open(&json, NULL);
    json_open(&json, "estimates");
    for (int i = 0; i < problem->estimates.count; i++) {
        json_open(&json, problem->estimates.items[i].name);
        json_number(&json, "value", fit->values[i].value);
        json_number(&json, "se", fit->values[i].se);
        json_number(&json, "low", fit->values[i].low);
        json_number(&json, "high", fit->values[i].high);
        json_close(&json);
    }
    json_close(&json);
    json_number(&json, "loglik", fit->log_likelihood);
    json_number(&json, "aic", fit_aic(fit));
    json_number(&json, "observations", problem->data.count);
    json_number(&json, "skipped", problem->skipped);
    json_number(&json, "starts", fit->starts);
    json_number(&json, "failed_starts", fit->failed_starts);
    json_number(&json, "at_best", fit->at_best);
    if (fit->draws) {
        json_open(&json, "posterior");
        for (int i = 0; i < problem->estimates.count; i++) {
            json_open(&json, problem->estimates.items[i].name);
            for (int k = 0; k < SUMMARY_COUNT; k++)
                json_number(&json, SUMMARY_KEYS[k], summary_item(&fit->values[i].posterior, k));
            json_close(&json);
        }
        json_close(&json);
    }
    json_close(&json);
}

static void heading_row(Sheet *sheet, const char *first, const char *const *others, int count) {
    sheet_left(sheet, first);
    for (int k = 0; k < count; k++)
        sheet_right(sheet, others[k]);
    sheet_end_row(sheet);
}

static void number_cell(Sheet *sheet, double value, int digits) {
    sheet_number(sheet, isnan(value) ? "-" : number_text_digits(value, digits).text);
}

static void estimate_rows(Sheet *sheet, const void *context) {
    const Fit *fit = context;
    heading_row(sheet, "estimate", (const char *[]){"value", "se", "2.5%", "97.5%"}, 4);
    for (int i = 0; i < fit->problem->estimates.count; i++) {
        sheet_left(sheet, fit->problem->estimates.items[i].name);
        number_cell(sheet, fit->values[i].value, 5);
        number_cell(sheet, fit->values[i].se, 3);
        number_cell(sheet, fit->values[i].low, 4);
        number_cell(sheet, fit->values[i].high, 4);
        sheet_end_row(sheet);
    }
}

static void posterior_rows(Sheet *sheet, const void *context) {
    const Fit *fit = context;
    heading_row(sheet, "posterior", SUMMARY_KEYS, SUMMARY_COUNT);
    for (int i = 0; i < fit->problem->estimates.count; i++) {
        const DrawSummary *summary = &fit->values[i].posterior;
        sheet_left(sheet, fit->problem->estimates.items[i].name);
        for (int k = 0; k < SUMMARY_COUNT - 1; k++)
            number_cell(sheet, summary_item(summary, k), 4);
        number_cell(sheet, round(summary->ess), NUMBER_RESULT_DIGITS);
        sheet_end_row(sheet);
    }
}

void fit_describe(const Fit *fit, Text *text) {
    const FitProblem *problem = fit->problem;
    text_printf(text, "Log-likelihood %s and AIC %s, from %d observations",
                number_text(fit->log_likelihood).text, number_text(fit_aic(fit)).text,
                problem->data.count);
    if (problem->skipped > 0)
        text_printf(text, " (%d skipped)", problem->skipped);
    text_printf(text, ".\n%d of %d starts reached the best", fit->at_best, fit->starts);
    if (fit->failed_starts > 0)
        text_printf(text, ", and %d failed", fit->failed_starts);
    text_append(text, fit->has_profiles ? ". The intervals are from the profile likelihood." : ".");
}

void fit_write(const Fit *fit, pf_format format, Out *out) {
    if (format == PF_JSON) {
        write_json(fit, out);
        return;
    }
    sheet_write(out, 0, estimate_rows, fit);
    out_end_line(out);
    fit_describe(fit, &out->text);
    out_end_line(out);
    if (fit->draws) {
        out_end_line(out);
        sheet_write(out, 0, posterior_rows, fit);
    }
}

void fit_write_draws(const Fit *fit, Out *out) {
    int size = fit->problem->estimates.count, length = fit->settings.draws;
    out_put(out, ".chain,.iteration,.draw");
    for (int i = 0; i < size; i++) {
        out_put(out, ",");
        csv_cell_append(&out->text, fit->problem->estimates.items[i].name);
    }
    out_end_line(out);
    for (int k = 0; k < fit->settings.chains * length && out_is_ok(out); k++) {
        text_printf(&out->text, "%d,%d,%d", k / length + 1, k % length + 1, k + 1);
        for (int i = 0; i < size; i++) {
            out_put(out, ",");
            out_number(out, fit->draws[(size_t)k * size + i], NUMBER_RESULT_DIGITS);
        }
        out_end_line(out);
    }
}
