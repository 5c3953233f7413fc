#include "analyse/report.h"
#include "analyse/equilibria/equilibria.h"

#include "report/prose.h"

#include <math.h>

enum { MODES_SHOWN = 12 };

// Of the oscillation that grows fastest or lasts longest. 0 if there is none.
static double period_of(const Spectrum *spectrum) {
    for (int k = 0; k < spectrum->count; k++)
        if (spectrum->modes[k].period > 0)
            return spectrum->modes[k].period;
    return 0;
}

// ---- JSON

static void write_complex(Json *json, Complex value) {
    json_numbers(json, NULL, (double[]){value.re, value.im}, 2);
}

static void write_spectrum(Json *json, const Spectrum *spectrum, int count) {
    json_open_array(json, "eigenvalues");
    for (int k = 0; k < spectrum->count; k++)
        write_complex(json, spectrum->modes[k].value);
    json_close_array(json);
    json_open_array(json, "eigenvectors");
    for (int k = 0; k < spectrum->count; k++) {
        json_open_array(json, NULL);
        for (int i = 0; i < count; i++)
            write_complex(json, spectrum->modes[k].vector[i]);
        json_close_array(json);
    }
    json_close_array(json);
    json_open_array(json, "jacobian");
    for (int i = 0; spectrum->jacobian && i < count; i++)
        json_numbers(json, NULL, spectrum->jacobian + i * count, count);
    json_close_array(json);
}

static void write_equilibrium(Json *json, const System *system, const Equilibrium *each) {
    double period = period_of(&each->spectrum);
    json_open(json, NULL);
    report_json_state(json, system, each->state);
    json_string(json, "stability", verdict_name(each->spectrum.verdict));
    json_number(json, "period", period > 0 ? period : (double)NAN);
    json_bool(json, "continuum", each->is_free != NULL);
    json_bool(json, "kink", each->is_kinked);
    write_spectrum(json, &each->spectrum, system->stock_count);
    json_close(json);
}

static void write_json(Out *out, const Equilibria *found) {
    static const char *const SEARCHES[] = {[COVERAGE_COMPLETE] = "enumerated",
                                           [COVERAGE_SEARCHED] = "searched",
                                           [COVERAGE_NEAREST] = "nearest"};
    Json json = {.out = out};
    json_open(&json, NULL);
    json_bool(&json, "complete", found->coverage == COVERAGE_COMPLETE);
    json_string(&json, "search", SEARCHES[found->coverage]);
    json_number(&json, "conserved", found->total_count);
    report_json_stocks(&json, found->system);
    json_open_array(&json, "equilibria");
    for (int k = 0; k < found->count && out_is_ok(out); k++)
        write_equilibrium(&json, found->system, &found->items[k]);
    json_close_array(&json);
    json_close(&json);
}

// ---- Text

static void give_overview(Sheet *sheet, const void *context) {
    const Equilibria *found = context;
    sheet_right(sheet, "#");
    sheet_left(sheet, "stability");
    sheet_right(sheet, "period");
    sheet_left(sheet, "survivors");
    report_give_stocks(sheet, found->system, NULL);
    sheet_end_row(sheet);
    for (int k = 0; k < found->count && sheet_is_ok(sheet); k++) {
        const Equilibrium *each = &found->items[k];
        double period = period_of(&each->spectrum);
        sheet_right(sheet, number_text(k + 1).text);
        sheet_left(sheet, verdict_name(each->spectrum.verdict));
        sheet_number(sheet, period > 0 ? number_text(period).text : "");
        Text *survivors = sheet_scratch(sheet);
        report_append_survivors(survivors, found->system, each->state);
        (report_stocks_fit(found->system) ? sheet_left : sheet_prose)(sheet,
                                                                      text_string(survivors));
        report_give_stocks(sheet, found->system, each->state);
        sheet_end_row(sheet);
    }
}

static void append_modes(Text *text, const Spectrum *spectrum) {
    for (int k = 0; k < spectrum->count && k < MODES_SHOWN; k++) {
        Eigenmode mode = spectrum->modes[k];
        if (mode.value.im < 0)
            continue;
        text_printf(text, mode.is_ignored ? "%s(%s)" : "%s%s", k ? ", " : "",
                    number_text(mode.value.re).text);
        if (mode.value.im > 0)
            text_printf(text, "\u00B1%si", number_text(mode.value.im).text);
    }
    text_append(text, spectrum->count > MODES_SHOWN || !spectrum->jacobian ? ", ..." : "");
}

static void append_remarks(Text *text, const System *system, const Equilibrium *each) {
    if (each->is_kinked)
        text_append(text, "\nThe rates have a kink here; these are of its less stable side.");
    for (int stock = 0, named = 0; each->is_free && stock < system->stock_count; stock++) {
        if (!each->is_free[stock] || named++ > STOCKS_IN_A_LINE)
            continue;
        text_append(text, named == 1
                              ? "\nThis is one point of a continuum, along which these vary: "
                              : ", ");
        if (named > STOCKS_IN_A_LINE)
            text_append(text, "...");
        else
            system_slot_name(system, stock, text);
    }
    if (report_stocks_fit(system))
        return;
    text_append(text, "\nAt ");
    report_append_state(text, system, each->state, STOCKS_IN_A_PARAGRAPH);
}

static void give_details(Sheet *sheet, const void *context) {
    const Equilibria *found = context;
    bool is_discrete = method_is(found->system->run.method, TRAIT_DISCRETE);
    sheet_right(sheet, "#");
    sheet_prose(sheet, is_discrete ? "eigenvalues of one step" : "eigenvalues");
    sheet_end_row(sheet);
    for (int k = 0; k < found->count && sheet_is_ok(sheet); k++) {
        sheet_right(sheet, number_text(k + 1).text);
        Text *text = sheet_scratch(sheet);
        append_modes(text, &found->items[k].spectrum);
        append_remarks(text, found->system, &found->items[k]);
        sheet_prose(sheet, text_string(text));
        sheet_end_row(sheet);
    }
}

static void write_headline(Out *out, const Equilibria *found) {
    int stable = 0;
    for (int k = 0; k < found->count; k++)
        stable += found->items[k].spectrum.verdict == VERDICT_STABLE;
    Text *text = out_scratch(out);
    if (found->count == 0)
        text_append(text, "No equilibrium was found. ");
    else if (found->coverage == COVERAGE_NEAREST)
        text_append(text, "This is the equilibrium found nearest the start. ");
    else
        text_printf(text, "%d equilibri%s, %d stable. ", found->count,
                    found->count == 1 ? "um" : "a", stable);
    text_append(text, coverage_sentence(found->coverage));
    report_note(out, text_string(text));
}

static void write_text(Out *out, const Equilibria *found) {
    write_headline(out, found);
    if (found->count == 0)
        return;
    out_end_line(out);
    sheet_write(out, 0, give_overview, found);
    out_end_line(out);
    sheet_write(out, 0, give_details, found);
    if (!found->items[0].spectrum.jacobian || found->total_count > 0)
        out_end_line(out);
    if (!found->items[0].spectrum.jacobian)
        report_note(out, "Only the leading eigenvalues were found, by a sparse method.");
    if (found->total_count == 0)
        return;
    Text *text = out_scratch(out);
    text_printf(text,
                "The flows conserve %d total%s, held as at the start. A total's eigenvalue, in "
                "brackets, has no bearing on stability.",
                found->total_count, prose_plural(found->total_count));
    report_note(out, text_string(text));
}

void report_equilibria(Out *out, const Equilibria *found, pf_format format) {
    (format == PF_JSON ? write_json : write_text)(out, found);
}
