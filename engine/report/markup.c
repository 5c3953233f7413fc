#include "report/markup.h"

#include "read/unicode.h"
#include "report/prose.h"

// What is written for the character, or NULL if it stands for itself.
static const char *escape(int c, bool in_attribute) {
    switch (c) {
    case '&': return "&amp;";
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '"': return in_attribute ? "&quot;" : NULL;
    case '\'': return in_attribute ? "&#39;" : NULL;
    case '\t': return in_attribute ? "&#9;" : NULL;
    case '\n': return in_attribute ? "&#10;" : NULL;
    case '\r': return "&#13;";
    default: return prose_is_unsafe(c) ? "\xEF\xBF\xBD" : NULL;
    }
}

static void append_escaped(Text *text, const char *string, bool in_attribute) {
    const char *unwritten = string;
    for (size_t length; *string; string += length) {
        const char *escaped = escape(unicode_decode(string, &length), in_attribute);
        if (!escaped)
            continue;
        text_append_bytes(text, unwritten, (size_t)(string - unwritten));
        text_append(text, escaped);
        unwritten = string + length;
    }
    text_append(text, unwritten);
}

void markup_append(Text *text, const char *string) {
    append_escaped(text, string, false);
}

void markup_append_attribute(Text *text, const char *string) {
    append_escaped(text, string, true);
}
