#include "analyse/report.h"
#include "analyse/continuation/scan.h"

#include <math.h>

enum { PARAMETER_DIGITS = 7 };

// ---- JSON

static void write_branch(Json *json, const System *system, const Branch *branch) {
    json_open(json, NULL);
    json_open_array(json, "points");
    for (int k = 0; k < branch->count && out_is_ok(json->out); k++) {
        json_open(json, NULL);
        json_number(json, "parameter", branch->items[k].parameter);
        report_json_state(json, system, branch->items[k].state);
        json_string(json, "stability", verdict_name(branch->items[k].verdict));
        json_close(json);
    }
    json_close_array(json);
    json_close(json);
}

static void write_bifurcation(Json *json, const System *system, const Bifurcation *each) {
    json_open(json, NULL);
    json_string(json, "kind", bifurcation_name(each->kind));
    json_number(json, "parameter", each->parameter);
    report_json_state(json, system, each->state);
    json_number(json, "period", each->period > 0 ? each->period : (double)NAN);
    json_close(json);
}

static void write_orbit(Json *json, const System *system, const Orbit *orbit) {
    json_open(json, NULL);
    json_number(json, "parameter", orbit->parameter);
    json_number(json, "period", orbit->period > 0 ? orbit->period : (double)NAN);
    json_open_array(json, "states");
    for (long k = 0; k < orbit->count; k++)
        json_numbers(json, NULL, orbit->states + k * system->stock_count, system->stock_count);
    json_close_array(json);
    json_close(json);
}

static void write_json(Out *out, const Scan *scan) {
    Json json = {.out = out};
    json_open(&json, NULL);
    json_string(&json, "over", scan->path);
    report_json_stocks(&json, scan->system);
    json_open_array(&json, "bifurcations");
    for (int k = 0; k < scan->bifurcations.count; k++)
        write_bifurcation(&json, scan->system, &scan->bifurcations.items[k]);
    json_close_array(&json);
    json_open_array(&json, "branches");
    for (int k = 0; k < scan->branches.count; k++)
        write_branch(&json, scan->system, &scan->branches.items[k]);
    json_close_array(&json);
    json_open_array(&json, "orbits");
    for (int k = 0; k < scan->orbits.count; k++)
        write_orbit(&json, scan->system, &scan->orbits.items[k]);
    json_close_array(&json);
    json_close(&json);
}

// ---- Text

static void give_parameter(Sheet *sheet, double value) {
    sheet_number(sheet, number_text_digits(value, PARAMETER_DIGITS).text);
}

static void give_bifurcations(Sheet *sheet, const void *context) {
    const Scan *scan = context;
    sheet_left(sheet, "bifurcation");
    sheet_right(sheet, scan->path);
    sheet_right(sheet, "period");
    report_give_stocks(sheet, scan->system, NULL);
    sheet_end_row(sheet);
    for (int k = 0; k < scan->bifurcations.count; k++) {
        const Bifurcation *each = &scan->bifurcations.items[k];
        sheet_left(sheet, bifurcation_name(each->kind));
        give_parameter(sheet, each->parameter);
        sheet_number(sheet, each->period > 0 ? number_text(each->period).text : "");
        report_give_stocks(sheet, scan->system, each->state);
        sheet_end_row(sheet);
    }
}

static void give_branch(Sheet *sheet, const Scan *scan, int number) {
    const Branch *branch = &scan->branches.items[number];
    for (int begin = 0, end; begin < branch->count - 1; begin = end) {
        Verdict verdict = branch_verdict(branch, begin);
        for (end = begin + 1; end < branch->count - 1 && branch_verdict(branch, end) == verdict;)
            end++;
        sheet_right(sheet, number_text(number + 1).text);
        give_parameter(sheet, branch->items[begin].parameter);
        give_parameter(sheet, branch->items[end].parameter);
        sheet_left(sheet, verdict_name(verdict));
        Text *survivors = sheet_scratch(sheet);
        report_append_survivors(survivors, scan->system, branch->items[branch->count / 2].state);
        sheet_prose(sheet, text_string(survivors));
        sheet_end_row(sheet);
    }
}

static void give_branches(Sheet *sheet, const void *context) {
    const Scan *scan = context;
    sheet_right(sheet, "branch");
    sheet_right(sheet, "from");
    sheet_right(sheet, "to");
    sheet_left(sheet, "stability");
    sheet_prose(sheet, "survivors");
    sheet_end_row(sheet);
    for (int k = 0; k < scan->branches.count && sheet_is_ok(sheet); k++)
        give_branch(sheet, scan, k);
}

static int ending_of(const Orbit *orbit) {
    return orbit->count > 0 ? orbit->period : NONE;
}

static void give_ending(Sheet *sheet, int ending) {
    Text *text = sheet_scratch(sheet);
    if (ending > 1)
        text_printf(text, "a cycle of %d steps", ending);
    else
        text_append(text, ending == 1   ? "rest"
                          : ending == 0 ? "no cycle seen: chaos, a long cycle or a slow approach"
                                        : "a stock goes negative or blows up");
    sheet_prose(sheet, text_string(text));
}

static void give_orbits(Sheet *sheet, const void *context) {
    const Scan *scan = context;
    const Orbit *orbits = scan->orbits.items;
    sheet_right(sheet, "from");
    sheet_right(sheet, "to");
    sheet_prose(sheet, "the orbit from the start ends in");
    sheet_end_row(sheet);
    for (int begin = 0, end; begin < scan->orbits.count; begin = end) {
        for (end = begin + 1;
             end < scan->orbits.count && ending_of(&orbits[end]) == ending_of(&orbits[begin]);)
            end++;
        give_parameter(sheet, orbits[begin].parameter);
        give_parameter(sheet, orbits[end - 1].parameter);
        give_ending(sheet, ending_of(&orbits[begin]));
        sheet_end_row(sheet);
    }
}

static void write_section(Out *out, SheetRows *rows, const Scan *scan, int count) {
    if (count == 0)
        return;
    out_end_line(out);
    sheet_write(out, 0, rows, scan);
}

static void write_text(Out *out, const Scan *scan) {
    int branches = scan->branches.count, bifurcations = scan->bifurcations.count;
    Text *text = out_scratch(out);
    text_printf(text, "%d branch%s of equilibria and %d bifurcation%s, for %s from %s to %s.",
                branches, branches == 1 ? "" : "es", bifurcations, bifurcations == 1 ? "" : "s",
                scan->path, number_text(scan->from).text, number_text(scan->to).text);
    if (scan->coverage != COVERAGE_COMPLETE)
        text_append(text, " There may be others.");
    report_note(out, text_string(text));
    write_section(out, give_bifurcations, scan, bifurcations);
    write_section(out, give_branches, scan, branches);
    write_section(out, give_orbits, scan, scan->orbits.count);
}

void report_scan(Out *out, const Scan *scan, pf_format format) {
    (format == PF_JSON ? write_json : write_text)(out, scan);
}
