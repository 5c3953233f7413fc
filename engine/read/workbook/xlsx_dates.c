// In an xlsx file a date is a count of days with a format that shows it as one (ECMA-376, part 1,
// 18.8.30 and 18.17.4).
#include "base/calendar.h"
#include "read/workbook/book.h"

#include <math.h>
#include <string.h>

enum { FALSE_LEAP_DAY = 60, LAST_DAY = 2958465 }; // 29 February 1900, and 31 December 9999

static NumberStyle built_in_style(int format) {
    // Those from 27 to 36, and from 50, are East Asian and Thai.
    static const struct {
        int first, last;
        NumberStyle style;
    } RANGES[] = {{14, 17, STYLE_DATE},  {18, 21, STYLE_CLOCK},    {22, 22, STYLE_DATE},
                  {27, 31, STYLE_DATE},  {32, 35, STYLE_CLOCK},    {36, 36, STYLE_DATE},
                  {45, 45, STYLE_CLOCK}, {46, 46, STYLE_DURATION}, {47, 47, STYLE_CLOCK},
                  {50, 58, STYLE_DATE},  {71, 74, STYLE_DATE},     {81, 81, STYLE_DATE}};
    for (int i = 0; i < COUNT_OF(RANGES); i++)
        if (format >= RANGES[i].first && format <= RANGES[i].last)
            return RANGES[i].style;
    return STYLE_NUMBER;
}

// Past a character of a format, with any literal text or [condition] that it starts.
static const char *skip_token(const char *code) {
    const char *end = *code == '"'   ? strchr(code + 1, '"')
                      : *code == '[' ? strchr(code, ']')
                                     : code;
    if (!end)
        return code + strlen(code);
    return end + 1 + (strchr("\\_*", *code) && code[1]);
}

NumberStyle xlsx_number_style(int format, const char *code) {
    if (!code)
        return built_in_style(format);
    bool has_day = false, has_month = false, has_clock = false;
    for (; *code && *code != ';'; code = skip_token(code)) {
        if (*code == '[' && code[1 + strspn(code + 1, "hHmMsS")] == ']')
            return STYLE_DURATION;
        if (strchr("0#?Gg", *code) && !has_day && !has_month && !has_clock &&
            strncmp(code, "gg", 2) != 0)
            return STYLE_NUMBER; // 0.0 m, or General
        has_day |= strchr("dDyY", *code) != NULL;
        has_month |= strchr("mM", *code) != NULL;
        has_clock |= strchr("hHsS", *code) != NULL;
    }
    return has_day || (has_month && !has_clock) ? STYLE_DATE
           : has_clock                          ? STYLE_CLOCK
                                                : STYLE_NUMBER;
}

const char *xlsx_date_text(Workbook *book, double serial, NumberStyle style) {
    if (style == STYLE_NUMBER || fabs(serial) > LAST_DAY)
        return NULL;
    long long seconds = llround(serial * SECONDS_PER_DAY);
    if (style == STYLE_DURATION || (style == STYLE_CLOCK && serial < 1))
        return book_keep_clock(book, seconds);
    // Excel takes 1900 for a leap year, so its first two months count from a day later.
    bool is_early = serial >= 1 && serial < FALSE_LEAP_DAY;
    CivilDate epoch = book->counts_from_1904 ? (CivilDate){1904, 1, 1, 0}
                                             : (CivilDate){1899, 12, is_early ? 31 : 30, 0};
    if (!book->counts_from_1904 && floor(serial) == FALSE_LEAP_DAY)
        return "1900-02-29";
    return arena_strdup(book->arena,
                        date_text(date_from_civil(epoch) + (double)seconds, false).text);
}
