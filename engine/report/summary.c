#include "report/json.h"
#include "report/report.h"
#include "report/sheet.h"

static const char *const NAMES[] = {
    [PF_STOCKS] = "stocks", [PF_FLOWS] = "flows", [PF_PARTS] = "parts", [PF_EVENTS] = "events"};

static size_t count_instances(const System *system, MemberKind kind) {
    size_t count = 0;
    for (int i = 0; i < system->quantities.count; i++)
        if (system->quantities.items[i]->member->kind == kind &&
            !system->quantities.items[i]->whole)
            count += (size_t)system->quantities.items[i]->domain->count;
    return count;
}

size_t report_count(const System *system, pf_count what) {
    switch (what) {
    case PF_STOCKS: return (size_t)system->stock_count;
    case PF_FLOWS: return count_instances(system, MEMBER_FLOW);
    case PF_PARTS: return count_instances(system, MEMBER_PART);
    case PF_EVENTS: return count_instances(system, MEMBER_EVENT);
    case PF_COLUMNS: return (size_t)system->columns.count;
    }
    return 0;
}

static void give_counts(Sheet *sheet, const void *system) {
    for (int what = 0; what < COUNT_OF(NAMES); what++) {
        Text *count = sheet_scratch(sheet);
        text_printf(count, "%zu", report_count(system, (pf_count)what));
        sheet_left(sheet, NAMES[what]);
        sheet_right(sheet, text_string(count));
        sheet_end_row(sheet);
    }
}

static void give_units(Sheet *sheet, const void *context) {
    const System *system = context;
    for (int i = 0; i < system->inferred_units.count; i++) {
        InferredUnit unit = system->inferred_units.items[i];
        sheet_left(sheet, quantity_name(unit.quantity, NONE, sheet_scratch(sheet)));
        sheet_left(sheet, unit.text);
        sheet_end_row(sheet);
    }
}

static void write_json_units(Json *json, const System *system) {
    json_open(json, "units");
    for (int i = 0; i < system->inferred_units.count; i++) {
        InferredUnit unit = system->inferred_units.items[i];
        json_string(json, quantity_name(unit.quantity, NONE, out_scratch(json->out)), unit.text);
    }
    json_close(json);
}

static void write_text(Out *out, const System *system) {
    sheet_write(out, 0, give_counts, system);
    if (system->inferred_units.count > 0) {
        out_end_line(out);
        sheet_write(out, 0, give_units, system);
    }
}

static void write_json(Out *out, const System *system) {
    Json json = {.out = out};
    json_open(&json, NULL);
    for (int what = 0; what < COUNT_OF(NAMES); what++)
        json_number(&json, NAMES[what], (double)report_count(system, (pf_count)what));
    if (system->has_checked_units)
        write_json_units(&json, system);
    json_close(&json);
}

void report_summary(Out *out, const System *system, pf_format format) {
    if (format == PF_JSON)
        write_json(out, system);
    else
        write_text(out, system);
}
