#include "analyse/report.h"
#include "analyse/lyapunov/lyapunov.h"

#include <math.h>

enum { EXPONENT_DIGITS = 5, UNCERTAINTY_DIGITS = 2, DIMENSION_DIGITS = 4 };

static void write_json(Out *out, const Lyapunov *found) {
    double values[LYAPUNOV_MAX_WHOLE], uncertainties[LYAPUNOV_MAX_WHOLE];
    for (int j = 0; j < found->count; j++) {
        values[j] = found->exponents[j].value;
        uncertainties[j] = found->exponents[j].uncertainty;
    }
    Json json = {.out = out};
    json_open(&json, NULL);
    json_numbers(&json, "exponents", values, found->count);
    json_numbers(&json, "uncertainties", uncertainties, found->count);
    json_number(&json, "dimension", found->dimension);
    json_number(&json, "from", found->from);
    json_number(&json, "to", found->to);
    json_close(&json);
}

static const char *reading_of(Exponent exponent) {
    int sign = exponent_sign(exponent);
    return exponent.is_ignored ? "a conserved total"
           : sign > 0          ? "positive"
           : sign < 0          ? "negative"
                               : "cannot be told from zero";
}

static void give_exponents(Sheet *sheet, const void *context) {
    const Lyapunov *found = context;
    sheet_right(sheet, "exponent");
    sheet_right(sheet, "uncertainty");
    sheet_end_row(sheet);
    for (int j = 0; j < found->count; j++) {
        Exponent each = found->exponents[j];
        sheet_number(sheet, number_text_digits(each.value, EXPONENT_DIGITS).text);
        sheet_right(sheet, number_text_digits(each.uncertainty, UNCERTAINTY_DIGITS).text);
        sheet_prose(sheet, reading_of(each));
        sheet_end_row(sheet);
    }
}

static const char *conclusion_of(const Lyapunov *found) {
    int first = 0;
    while (first < found->count - 1 && found->exponents[first].is_ignored)
        first++;
    int sign = exponent_sign(found->exponents[first]);
    return sign > 0 ? "Neighbouring trajectories part: this is chaos if the run stays bounded and "
                      "has left any unstable equilibrium."
           : sign < 0
               ? "Neighbouring trajectories close in."
               : "Neighbouring trajectories neither part nor close in measurably, as on a cycle.";
}

static void write_text(Out *out, const Lyapunov *found) {
    bool is_whole = found->count == found->system->stock_count;
    text_printf(&out->text, "%s exponents, per unit of time, from time %s to %s\n\n",
                is_whole ? "Lyapunov" : "The largest Lyapunov", number_text(found->from).text,
                number_text(found->to).text);
    sheet_write(out, 0, give_exponents, found);
    text_printf(&out->text, "\nKaplan-Yorke dimension: %s\n",
                isnan(found->dimension)
                    ? "unknown, as it needs more exponents"
                    : number_text_digits(found->dimension, DIMENSION_DIGITS).text);
    if (!found->is_doubtful)
        report_note(out, conclusion_of(found));
}

void report_lyapunov(Out *out, const Lyapunov *found, pf_format format) {
    (format == PF_JSON ? write_json : write_text)(out, found);
}
