#include "fit/decision/runs.h"
#include "report/json.h"
#include "report/sheet.h"

#include <math.h>

typedef struct {
    const Decision *decision;
    const double *shares, *metrics;
} Optimum;

static void value_row(Sheet *sheet, const char *kind, const char *name, double value) {
    sheet_left(sheet, kind);
    sheet_left(sheet, name);
    sheet_number(sheet, isnan(value) ? "-" : number_text(value).text);
    sheet_end_row(sheet);
}

static void optimum_rows(Sheet *sheet, const void *context) {
    const Optimum *optimum = context;
    const Decision *decision = optimum->decision;
    for (int i = 0; i < decision->choices.count; i++)
        value_row(sheet, i ? "" : "choice", decision->choices.items[i].path.text,
                  decision_value(&decision->choices.items[i], optimum->shares[i]));
    for (int m = 0; m < decision->study.metrics.count; m++)
        value_row(sheet, m ? "" : "metrics", decision->study.metrics.items[m], optimum->metrics[m]);
}

static void write_json(const Decision *decision, const double *shares, const double *metrics,
                       Out *out) {
    Json json = {.out = out};
    json_open(&json, NULL);
    json_open(&json, "choice");
    for (int i = 0; i < decision->choices.count; i++)
        json_number(&json, decision->choices.items[i].path.text,
                    decision_value(&decision->choices.items[i], shares[i]));
    json_close(&json);
    json_open(&json, "metrics");
    for (int m = 0; m < decision->study.metrics.count; m++)
        json_number(&json, decision->study.metrics.items[m], metrics[m]);
    json_close(&json);
    json_close(&json);
}

void decision_write(const Decision *decision, const double *shares, const double *metrics,
                    pf_format format, Out *out) {
    if (format == PF_JSON)
        write_json(decision, shares, metrics, out);
    else
        sheet_write(out, 0, optimum_rows, &(Optimum){decision, shares, metrics});
}
