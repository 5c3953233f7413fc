#include "draw/diagram/label.h"

#include "read/unicode.h"
#include "report/describe.h"
#include "report/markup.h"
#include "report/prose.h"

#include <string.h>

enum { LABEL_CHARACTERS = 48, TOOLTIP_CHARACTERS = 400, POINTS_PER_LETTER = 5 };

static const char ASIDE[] = "<font point-size=\"9\" color=\"#616e7c\">";

Text *dot_line(Dot *dot) {
    prose_pad(&dot->out->text, 2 * (dot->nesting + 1));
    return &dot->out->text;
}

// ---- Users' text

// Graphviz expands \N and the like, in a tooltip twice over. A word joiner keeps the letter apart.
static void write_safely(Dot *dot, const char *string, int most_characters) {
    Text *piece = &dot->piece;
    text_truncate(piece, 0);
    for (size_t length; *string && most_characters-- > 0; string += length) {
        int c = unicode_decode(string, &length);
        text_append_bytes(piece, c == '\n' ? " " : string, length);
        text_append(piece, c == '\\' ? "\\\u2060" : "");
    }
    text_append(piece, *string ? "\u2026" : "");
    markup_append_attribute(&dot->out->text, text_string(piece));
}

void dot_tooltip(Dot *dot, const Quantity *quantity) {
    const Member *member = quantity->member;
    Text *tip = out_scratch(dot->out);
    quantity_name(quantity, NONE, tip);
    text_append_char(tip, ' ');
    describe_definition(tip, member);
    text_append(tip, "; ");
    size_t length = tip->length;
    describe_details(tip, member);
    if (tip->length == length && !tip->failed)
        text_truncate(tip, length - strlen("; "));
    if (member->doc)
        text_printf(tip, ". %s", member->doc);
    out_put(dot->out, "tooltip=\"");
    write_safely(dot, text_string(tip), TOOLTIP_CHARACTERS);
    out_put(dot->out, "\"");
}

// ---- Labels

static void write_count(Dot *dot, int count) {
    if (count >= 1000)
        write_count(dot, count / 1000);
    text_printf(&dot->out->text, count >= 1000 ? ",%03d" : "%d", count % 1000);
}

const Symbol *dot_effect_around(const Dot *dot, const Symbol *symbol) {
    const Symbol *part = symbol->part == NONE ? NULL : &dot->diagram.symbols[symbol->part];
    return part && !part->stocks ? part : NULL;
}

bool dot_path(Dot *dot, const Symbol *symbol) {
    const Symbol *effect = dot_effect_around(dot, symbol);
    bool is_repeated = effect && dot_path(dot, effect);
    out_put(dot->out, effect ? "." : "");
    write_safely(dot, symbol->quantity->member->name.text, LABEL_CHARACTERS);
    return is_repeated || symbol->quantity->member->loops.count > 0;
}

void dot_name(Dot *dot, const Symbol *symbol) {
    if (!dot_path(dot, symbol))
        return;
    out_put(dot->out, " \u00D7\u00A0");
    write_count(dot, symbol->quantity->domain->count);
}

void dot_aside(Dot *dot, const char *text) {
    if (!text || !*text)
        return;
    text_printf(&dot->out->text, "<br/>%s", ASIDE);
    write_safely(dot, text, LABEL_CHARACTERS);
    out_put(dot->out, "</font>");
}

// Roughly, in letters.
static int name_width(const Dot *dot, const Symbol *symbol) {
    int width = 0;
    for (; symbol; symbol = dot_effect_around(dot, symbol)) {
        const Member *member = symbol->quantity->member;
        int letters = prose_width(member->name.text);
        width += 1 + (letters < LABEL_CHARACTERS ? letters : LABEL_CHARACTERS);
        width += member->loops.count ? 6 : 0;
    }
    return width;
}

void dot_component(Dot *dot, const Symbol *part) {
    dot_aside(dot, part ? part->quantity->member->component->name.text : NULL);
}

// ---- Symbols

static void write_stock(Dot *dot, const Symbol *stock) {
    text_printf(&dot->out->text,
                "shape=%s, style=filled, color=\"#0b5c94\", fillcolor=\"#dcebf7\", penwidth=1.4, "
                "fontsize=13, margin=\"0.14,0.1\", label=<",
                stock->quantity->domain->depth ? "box3d" : "box");
    dot_name(dot, stock);
    dot_aside(dot, dot->system->units[column_at(stock->quantity->slots, 0)]);
}

// The pipe goes on inside the node, from the port w to the port e, so that it clears the name.
static void write_valve(Dot *dot, const Symbol *flow) {
    Text *text = &dot->out->text;
    int half = POINTS_PER_LETTER * name_width(dot, flow) / 2;
    text_append(text, "label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"0\"><tr>"
                      "<td height=\"9\"></td><td port=\"v\" rowspan=\"3\">"
                      "<font point-size=\"16\">\u29D3</font></td><td></td></tr><tr>");
    for (const char *port = "we"; *port; port++)
        text_printf(text, "<td port=\"%c\" width=\"%d\" height=\"2\" bgcolor=\"#52606d\"></td>",
                    *port, half);
    text_append(text, "</tr><tr><td height=\"9\"></td><td></td></tr><tr><td colspan=\"3\">");
    dot_name(dot, flow);
    dot_component(dot, dot_effect_around(dot, flow));
    out_put(dot->out, "</td></tr></table>");
}

static void write_small(Dot *dot, const Symbol *symbol, const char *style) {
    text_printf(&dot->out->text, "%s, style=filled, height=0.3, margin=0.03, label=<", style);
    dot_name(dot, symbol);
}

static void write_closed_part(Dot *dot, const Symbol *part) {
    out_put(dot->out, "shape=box, style=\"rounded,filled\", color=\"#9aa5b1\", "
                      "fillcolor=\"#f5f7fa\", label=<");
    dot_name(dot, part);
    dot_component(dot, part);
    Text *contents = out_scratch(dot->out);
    if (part->stocks)
        text_printf(contents, "%d stock%s, %d flow%s", part->stocks, prose_plural(part->stocks),
                    part->flows, prose_plural(part->flows));
    dot_aside(dot, text_string(contents));
}

void dot_node(Dot *dot, const char *prefix, int index) {
    const Symbol *symbol = &dot->diagram.symbols[index];
    MemberKind kind = symbol->kind;
    text_printf(dot_line(dot), "%s%d [class=%s, ", prefix, index, member_kind_name(kind));
    if (kind == MEMBER_STOCK)
        write_stock(dot, symbol);
    else if (kind == MEMBER_FLOW)
        write_valve(dot, symbol);
    else if (kind == MEMBER_VARIABLE)
        write_small(dot, symbol, "shape=ellipse, color=\"#00805e\", fillcolor=\"#e3f6ef\"");
    else if (kind == MEMBER_EVENT)
        write_small(dot, symbol, "shape=hexagon, color=\"#b34f00\", fillcolor=\"#fdeedd\"");
    else
        write_closed_part(dot, symbol);
    out_put(dot->out, ">, ");
    dot_tooltip(dot, symbol->quantity);
    out_put(dot->out, "]\n");
}
