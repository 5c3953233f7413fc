#include "draw/page/html.h"

#include "read/unicode.h"
#include "report/markup.h"

#include <string.h>

enum { CELL_CHARACTERS = 400, MESSAGE_CHARACTERS = 6000 };

void html_text(Html *html, const char *text, int most) {
    size_t kept = 0;
    for (size_t length; text[kept] && most-- > 0; kept += length)
        unicode_decode(text + kept, &length);
    const char *cut = text[kept] ? arena_strndup(&html->out->arena, text, kept) : text;
    markup_append(&html->out->text, cut ? cut : "");
    out_put(html->out, text[kept] ? "\u2026" : "");
}

void html_note(Html *html, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    out_put(html->out, "<p class=\"note\">");
    text_vprintf(&html->out->text, format, arguments);
    out_put(html->out, "</p>\n");
    va_end(arguments);
}

void html_messages(Html *html, Log *log) {
    if (!*log_text(log))
        return;
    out_put(html->out, "<pre class=\"messages\">");
    html_text(html, log_text(log), MESSAGE_CHARACTERS);
    out_put(html->out, "</pre>\n");
}

void html_open_table(Html *html, const char *headings) {
    out_put(html->out, "<div class=\"wide\"><table>\n<tr>");
    while (*headings) {
        int is_numeric = *headings == '>', length = (int)strcspn(headings, "|");
        text_printf(&html->out->text, "<th%s>%.*s", is_numeric ? " class=\"number\"" : "",
                    length - is_numeric, headings + is_numeric);
        headings += length + (headings[length] == '|');
    }
}

void html_close_table(Html *html) {
    out_put(html->out, "\n</table></div>\n");
}

void html_name_cell(Html *html, const char *name) {
    out_put(html->out, "<td><code>");
    html_text(html, name ? name : "", CELL_CHARACTERS);
    out_put(html->out, "</code>");
}

void html_text_cell(Html *html, const char *text) {
    out_put(html->out, "<td>");
    html_text(html, text ? text : "", CELL_CHARACTERS);
}

void html_number_cell(Html *html, double value, int digits) {
    out_put(html->out, "<td class=\"number\">");
    out_number(html->out, value, digits);
}

void html_instance_cell(Html *html, Instance instance) {
    html_name_cell(html,
                   quantity_name(instance.quantity, instance.element, out_scratch(html->out)));
}
