#include "report/json.h"

#include "base/number.h"
#include "read/unicode.h"
#include "report/prose.h"

#include <math.h>

enum { REPLACEMENT = 0xFFFD };

static void append_string(Text *text, const char *string) {
    text_append_char(text, '"');
    for (size_t length; *string; string += length) {
        int c = unicode_decode(string, &length);
        if (c == '"' || c == '\\')
            text_printf(text, "\\%c", c);
        else if (prose_is_unsafe(c))
            text_printf(text, "\\u%04x", (unsigned)(c < 0 ? REPLACEMENT : c));
        else
            text_append_bytes(text, string, length);
    }
    text_append_char(text, '"');
}

static void new_line(Json *json) {
    out_end_line(json->out);
    prose_pad(&json->out->text, 2 * json->depth);
}

static void begin_member(Json *json, const char *key) {
    if (json->depth == 0)
        return;
    out_put(json->out, json->has_members ? "," : "");
    new_line(json);
    if (key) {
        append_string(&json->out->text, key);
        out_put(json->out, ": ");
    }
    json->has_members = true;
}

static void open_with(Json *json, const char *key, const char *bracket) {
    begin_member(json, key);
    out_put(json->out, bracket);
    json->depth++;
    json->has_members = false;
}

static void close_with(Json *json, const char *bracket) {
    json->depth--;
    if (json->has_members)
        new_line(json);
    out_put(json->out, bracket);
    out_put(json->out, json->depth ? "" : "\n");
    json->has_members = true;
}

void json_open(Json *json, const char *key) {
    open_with(json, key, "{");
}

void json_close(Json *json) {
    close_with(json, "}");
}

void json_open_array(Json *json, const char *key) {
    open_with(json, key, "[");
}

void json_close_array(Json *json) {
    close_with(json, "]");
}

void json_string(Json *json, const char *key, const char *value) {
    begin_member(json, key);
    append_string(&json->out->text, value);
}

void json_bool(Json *json, const char *key, bool value) {
    begin_member(json, key);
    out_put(json->out, value ? "true" : "false");
}

static void write_number(Out *out, double value) {
    if (isfinite(value))
        out_number(out, value, NUMBER_RESULT_DIGITS);
    else
        out_put(out, "null");
}

void json_number(Json *json, const char *key, double value) {
    begin_member(json, key);
    write_number(json->out, value);
}

void json_numbers(Json *json, const char *key, const double *values, int count) {
    begin_member(json, key);
    out_put(json->out, "[");
    for (int i = 0; i < count; i++) {
        out_put(json->out, i ? ", " : "");
        write_number(json->out, values[i]);
    }
    out_put(json->out, "]");
}
