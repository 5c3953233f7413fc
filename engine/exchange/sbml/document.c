#include "exchange/sbml/document.h"

#include "report/markup.h"
#include "report/prose.h"

#include <math.h>

enum { INDENT = 2, ROUND_TRIP_DIGITS = 17 };

static void begin_line(Sbml *sbml, const char *opening, const char *tag) {
    prose_pad(&sbml->out->text, INDENT * sbml->depth);
    out_put(sbml->out, opening);
    out_put(sbml->out, tag);
}

static void end_line(Sbml *sbml, const char *closing) {
    out_put(sbml->out, closing);
    out_end_line(sbml->out);
}

void sbml_begin(Sbml *sbml, const char *tag) {
    if (sbml->list) {
        begin_line(sbml, "<", sbml->list);
        sbml_enter(sbml);
        sbml->list = NULL;
    }
    begin_line(sbml, "<", tag);
}

void sbml_attribute(Sbml *sbml, const char *key, const char *value) {
    text_printf(&sbml->out->text, " %s=\"", key);
    markup_append_attribute(&sbml->out->text, value);
    out_put(sbml->out, "\"");
}

void sbml_end(Sbml *sbml) {
    end_line(sbml, "/>");
}

void sbml_enter(Sbml *sbml) {
    end_line(sbml, ">");
    sbml->depth++;
}

void sbml_leave(Sbml *sbml, const char *tag) {
    sbml->depth--;
    begin_line(sbml, "</", tag);
    end_line(sbml, ">");
}

void sbml_enter_list(Sbml *sbml, const char *tag) {
    sbml->list = tag;
}

void sbml_leave_list(Sbml *sbml, const char *tag) {
    if (!sbml->list)
        sbml_leave(sbml, tag);
    sbml->list = NULL;
}

void sbml_enter_notes(Sbml *sbml) {
    sbml_begin(sbml, "notes");
    sbml_enter(sbml);
    sbml_begin(sbml, "body");
    sbml_attribute(sbml, "xmlns", "http://www.w3.org/1999/xhtml");
    sbml_enter(sbml);
}

void sbml_leave_notes(Sbml *sbml) {
    sbml_leave(sbml, "body");
    sbml_leave(sbml, "notes");
}

void sbml_paragraph(Sbml *sbml, const char *lead, const char *text) {
    if (!text)
        return;
    sbml_begin(sbml, "p>");
    markup_append(&sbml->out->text, lead);
    markup_append(&sbml->out->text, text);
    end_line(sbml, "</p>");
}

void sbml_enter_with_notes(Sbml *sbml, const char *doc, const char *unit) {
    sbml_enter(sbml);
    if (!doc && !unit)
        return;
    sbml_enter_notes(sbml);
    sbml_paragraph(sbml, "", doc);
    sbml_paragraph(sbml, "Unit: ", unit);
    sbml_leave_notes(sbml);
}

void sbml_end_with_notes(Sbml *sbml, const char *tag, const char *doc, const char *unit) {
    if (!doc && !unit) {
        sbml_end(sbml);
        return;
    }
    sbml_enter_with_notes(sbml, doc, unit);
    sbml_leave(sbml, tag);
}

NumberText sbml_number(double value) {
    if (isnan(value))
        return (NumberText){"NaN"};
    if (isinf(value))
        return value > 0 ? (NumberText){"INF"} : (NumberText){"-INF"};
    for (int digits = NUMBER_EXACT_DIGITS; digits < ROUND_TRIP_DIGITS; digits++) {
        NumberText text = number_text_digits(value, digits);
        double read;
        if (number_parse(text.text, &read) && read == value)
            return text;
    }
    return number_text_digits(value, ROUND_TRIP_DIGITS);
}
