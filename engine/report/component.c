#include "read/unicode.h"
#include "report/describe.h"
#include "report/prose.h"
#include "report/report.h"
#include "report/sheet.h"

enum { INDENT = 2 };

static const char *const HEADINGS[] = {
    [MEMBER_PORT] = "Ports",           [MEMBER_PARAMETER] = "Parameters",
    [MEMBER_TABLE] = "Tables",         [MEMBER_LOOKUP] = "Lookups",
    [MEMBER_STOCK] = "Stocks",         [MEMBER_VARIABLE] = "Variables",
    [MEMBER_RANDOM] = "Random inputs", [MEMBER_FLOW] = "Flows",
    [MEMBER_PART] = "Parts",           [MEMBER_EVENT] = "Events",
    [MEMBER_FUNCTION] = "Functions",   [MEMBER_TOTAL] = "Conserved totals",
};

// What the line to paste has in place of what the user must give.
static const char *const PLACEHOLDERS[] = {[MEMBER_PORT] = "STOCK",
                                           [MEMBER_PARAMETER] = "VALUE",
                                           [MEMBER_TABLE] = "TABLE",
                                           [MEMBER_LOOKUP] = "LOOKUP"};

typedef struct {
    const Component *component;
    MemberKind kind;
} Section;

typedef void Describe(Text *text, const Member *member);

static const char *cell_of(Sheet *sheet, Describe *append, const Member *member) {
    Text *text = sheet_scratch(sheet);
    append(text, member);
    return text_string(text);
}

static void give_row(Sheet *sheet, const Member *member) {
    sheet_left(sheet, cell_of(sheet, describe_name, member));
    sheet_left(sheet, cell_of(sheet, describe_definition, member));
    sheet_left(sheet, cell_of(sheet, describe_details, member));
    sheet_prose(sheet, member->doc);
    sheet_end_row(sheet);
}

static void give_entry(Sheet *sheet, const char *key, const char *value) {
    sheet_left(sheet, key);
    sheet_prose(sheet, value);
    sheet_end_row(sheet);
}

static void give_remark(Sheet *sheet, const char *remark) {
    if (remark && *remark)
        give_entry(sheet, "", remark);
}

// For the members whose definitions tend to be long.
static void give_paragraph(Sheet *sheet, const Member *member) {
    sheet_left(sheet, cell_of(sheet, describe_name, member));
    sheet_prose(sheet, cell_of(sheet, describe_definition, member));
    sheet_end_row(sheet);
    give_remark(sheet, cell_of(sheet, describe_details, member));
    give_remark(sheet, member->doc);
}

static void give_members(Sheet *sheet, const void *context) {
    const Section *section = context;
    bool is_tabular = section->kind == MEMBER_PORT || section->kind == MEMBER_PARAMETER;
    for (int i = 0; i < section->component->members.count; i++) {
        const Member *member = &section->component->members.items[i];
        if (member->kind == section->kind)
            (is_tabular ? give_row : give_paragraph)(sheet, member);
    }
}

static bool has_any(const Component *component, MemberKind kind) {
    for (int i = 0; i < component->members.count; i++)
        if (component->members.items[i].kind == kind)
            return true;
    return false;
}

static void give_settings(Sheet *sheet, const void *context) {
    static const char *const KEYS[] = {"start", "stop", "every", "dt", "rtol", "atol", "origin"};
    const RunSpec *run = context;
    const Expr *values[] = {run->start, run->stop, run->every, run->dt,
                            run->rtol,  run->atol, run->origin};
    if (run->unit != TIME_UNITLESS)
        give_entry(sheet, "unit", time_unit_name(run->unit));
    for (int i = 0; i < COUNT_OF(KEYS); i++)
        if (values[i])
            give_entry(sheet, KEYS[i], values[i]->text);
    if (run->method != METHOD_DEFAULT)
        give_entry(sheet, "method", method_name(run->method));
    for (int i = 0; i < run->select.count; i++)
        give_entry(sheet, i ? "" : "select", run->select.items[i].text);
}

static bool has_settings(const RunSpec *run) {
    return run->start || run->stop || run->every || run->dt || run->rtol || run->atol ||
           run->unit != TIME_UNITLESS || run->method != METHOD_DEFAULT || run->select.count;
}

static bool is_name(const char *text) {
    return *text && !text[unicode_name_length(text)];
}

// Anything but a name goes in single quotes, in which YAML has only the quote to escape.
static void append_scalar(Text *line, const char *value) {
    const char *quote = is_name(value) ? "" : "'";
    text_append(line, quote);
    for (; *value; value++)
        text_append_bytes(line, *value == '\'' ? "''" : value, *value == '\'' ? 2 : 1);
    text_append(line, quote);
}

static void write_use(Out *out, const Component *component, const char *name) {
    Text *line = out_scratch(out);
    text_printf(line,
                "  my_%s: {use: ", is_name(component->name.text) ? component->name.text : "part");
    append_scalar(line, name);
    for (int i = 0; i < component->members.count; i++) {
        const Member *member = &component->members.items[i];
        if (member->kind == MEMBER_PORT && member->loops.count > 0)
            text_printf(line, ", %s: \"STOCK[*]%s\"", member->name.text,
                        member->loops.count > 1 ? "[*]" : "");
        else if (member_is_open(member))
            text_printf(line, ", %s: %s", member->name.text, PLACEHOLDERS[member->kind]);
    }
    out_put(out, "\nTo use it, put this under parts: and fill in the capitals\n");
    prose_append(&out->text, text_string(line));
    out_put(out, "}\n");
}

static bool is_open(const Component *component) {
    for (int i = 0; i < component->members.count; i++)
        if (member_is_open(&component->members.items[i]))
            return true;
    return false;
}

static void write_title(Out *out, const Component *component) {
    prose_append(&out->text, component->name.text);
    out_end_line(out);
    if (!component->doc || !*component->doc)
        return;
    prose_pad(&out->text, INDENT);
    prose_wrap(out, component->doc, INDENT);
    out_end_line(out);
}

void report_component(Out *out, const Component *component, const char *name) {
    write_title(out, component);
    for (int kind = 0; kind < COUNT_OF(HEADINGS); kind++) {
        if (!has_any(component, (MemberKind)kind))
            continue;
        text_printf(&out->text, "\n%s\n", HEADINGS[kind]);
        sheet_write(out, INDENT, give_members, &(Section){component, (MemberKind)kind});
    }
    if (has_settings(&component->run)) {
        out_put(out, "\nRun\n");
        sheet_write(out, INDENT, give_settings, &component->run);
    }
    if (is_open(component))
        write_use(out, component, name);
}
