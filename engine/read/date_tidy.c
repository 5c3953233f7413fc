#include "read/date_tidy.h"

#include "read/unicode.h"

#include <string.h>
#include <strings.h>

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]))
        length++;
    return length;
}

static const char *skip_weekday(const char *text) {
    static const char *const DAYS[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    size_t length = word_length(text);
    for (int i = 0; length >= 3 && i < COUNT_OF(DAYS); i++)
        if (strncasecmp(text, DAYS[i], length) == 0)
            return unicode_skip_spaces(text + length + strspn(text + length, ".,"));
    return text;
}

static bool is_ordinal_ending(const char *text) {
    static const char *const ENDINGS[] = {"st", "nd", "rd", "th"};
    for (int i = 0; word_length(text) == 2 && i < COUNT_OF(ENDINGS); i++)
        if (strncasecmp(text, ENDINGS[i], 2) == 0)
            return true;
    return false;
}

// What stands for the spaces, stops and commas from `start` to `end`: one sign, or none.
static char tidy_break(const char *start, const char *end, char before, int fields) {
    if (*end == '\0' || (fields > 3 && (*end == '+' || *end == '-')))
        return '\0';
    bool is_between_numbers = unicode_is_digit(before) && unicode_is_digit(*end);
    bool is_in_day = fields<3, is_in_seconds = fields> 3 && end == start + 1;
    return *start == '.' && is_between_numbers && (is_in_day || is_in_seconds) ? '.' : ' ';
}

static const char *skip_break(const char *text) {
    return unicode_skip_spaces(text + (*text == '.' || *text == ','));
}

TidyDate date_tidy(const char *text) {
    TidyDate tidy = {0};
    size_t length = 0;
    int fields = 0; // the numbers and words so far
    for (const char *c = skip_weekday(text); *c;) {
        size_t word = word_length(c), digits = strspn(c, "0123456789");
        size_t size = word + digits > 0 ? word + digits : 1;
        if (length + size + 1 >= TIDY_DATE_SIZE)
            return (TidyDate){0};
        char before = tidy.text[length - (length > 0)];
        if (skip_break(c) > c) {
            tidy.text[length] = tidy_break(c, skip_break(c), before, fields);
            length += tidy.text[length] != '\0';
            c = skip_break(c);
        } else if (unicode_is_digit(before) && is_ordinal_ending(c)) {
            c += word;
        } else {
            bool is_joined = word ? unicode_is_digit(before) : digits && is_letter(before);
            if (is_joined && fields < 3)
                tidy.text[length++] = ' ';
            memcpy(tidy.text + length, c, size);
            length += size;
            c += size;
            fields += word + digits > 0;
        }
    }
    return tidy;
}
