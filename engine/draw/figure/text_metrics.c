#include "draw/figure/text_metrics.h"

#include "read/unicode.h"
#include "report/prose.h"

#include <string.h>

static const char ELLIPSIS[] = "…";

// As a share of the font's size.
static double ascii_width(char c) {
    if (strchr("ijlIJ.,:;'| ", c))
        return 0.32;
    if (strchr("frt()[]-/!\"", c))
        return 0.41;
    if (strchr("mwMW@%#&<>=+^~", c))
        return 0.92;
    return c >= 'A' && c <= 'Z' ? 0.73 : 0.62;
}

static double other_width(const char *character, size_t length) {
    char alone[8] = {0};
    memcpy(alone, character, length);
    int columns = prose_width(alone);
    return columns == 0 ? 0 : columns > 1 || strcmp(alone, ELLIPSIS) == 0 ? 1.05 : 0.75;
}

// Gives the width of the first character, and moves past it.
static double take(const char **text, Font font) {
    size_t length = 1;
    unicode_decode(*text, &length);
    double share = length == 1 ? ascii_width(**text) : other_width(*text, length);
    *text += length;
    return share * font.size * (font.is_bold ? 1.13 : 1);
}

double text_metrics_width(const char *text, Font font) {
    double width = 0;
    while (*text)
        width += take(&text, font);
    return width;
}

// Where the longest start of the text ends that is no wider.
static const char *skip(const char *text, Font font, double width) {
    const char *next = text;
    while (*next && (width -= take(&next, font)) >= 0)
        text = next;
    return text;
}

const char *text_metrics_fit(const char *text, Font font, double width, Arena *arena) {
    Text safe = {0};
    prose_append(&safe, text);
    text = text_keep(&safe, arena);
    double whole = text_metrics_width(text, font);
    if (whole <= width)
        return text;
    double half = (width - text_metrics_width(ELLIPSIS, font)) / 2;
    const char *head_end = skip(text, font, half), *tail = skip(text, font, whole - half);
    if (*tail)
        take(&tail, font);
    text_printf(&safe, "%.*s%s%s", (int)(head_end - text), text, ELLIPSIS, tail);
    return text_keep(&safe, arena);
}

size_t text_metrics_line_length(const char *text, Font font, double width) {
    const char *end = skip(text, font, width), *space = end;
    if (end == text && *end)
        take(&end, font);
    while (*end && space > text && *space != ' ')
        space--;
    return (size_t)((space > text ? space : end) - text);
}
