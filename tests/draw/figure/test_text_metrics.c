#include "draw/figure/text_metrics.h"
#include "suites.h"

#include <string.h>

static const Font FONT = {.size = 10};

START_TEST(a_long_name_loses_its_middle) {
    const char *name = "region[Северный хребет 北の尾根].foxes";
    Arena arena = {0};
    for (int width = 90; width < 200; width++) {
        const char *fitted = text_metrics_fit(name, FONT, width, &arena);
        ck_assert_double_le(text_metrics_width(fitted, FONT), width);
        ck_assert(strncmp(fitted, "region", 6) == 0 && strstr(fitted, "…") &&
                  strstr(fitted, "foxes"));
    }
    ck_assert_str_eq(text_metrics_fit(name, FONT, 1000, &arena), name);
    ck_assert_str_eq(text_metrics_fit("a\nb\x01\xff", FONT, 1000, &arena), "a b\uFFFD\uFFFD");
    arena_free(&arena);
}
END_TEST

START_TEST(lines_break_at_spaces_if_they_can) {
    double width = text_metrics_width("one two th", FONT) + 0.1;
    ck_assert_uint_eq(text_metrics_line_length("one two three", FONT, width), strlen("one two"));
    ck_assert_uint_eq(text_metrics_line_length("one", FONT, width), strlen("one"));
    ck_assert_uint_eq(text_metrics_line_length("北の尾根", FONT, 1), strlen("北"));
}
END_TEST

Suite *draw_figure_text_metrics_suite(void) {
    Suite *suite = suite_create("draw/figure/text_metrics");
    TCase *cases = tcase_create("lettering");
    tcase_add_test(cases, a_long_name_loses_its_middle);
    tcase_add_test(cases, lines_break_at_spaces_if_they_can);
    suite_add_tcase(suite, cases);
    return suite;
}
