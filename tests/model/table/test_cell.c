#include "suites.h"

#include "model/loading.h"

#include <math.h>

static const struct {
    Cell a, b;
    bool are_equal;
} PAIRS[] = {
    {{.number = 2}, {.number = 2}, true},
    {{.number = 2}, {.number = 3}, false},
    {{.number = NAN}, {.number = NAN}, false},
    {{.number = 2}, {.number = 2, .text = "2.0"}, true},
    {{.number = 2, .text = "2"}, {.number = 2, .text = "2.0"}, true},
    {{.number = 2}, {.number = NAN, .text = "2"}, true},
    {{.number = NAN, .text = "fox"}, {.number = NAN, .text = "fox"}, true},
    {{.number = NAN, .text = "fox"}, {.number = NAN, .text = "Fox"}, false},
    {{.number = 1, .text = "TRUE"}, {.number = 1, .text = "true"}, true},
    {{.number = 10, .text = "010"}, {.number = 10}, true},
    {{.number = 10, .text = "010"}, {.number = 10, .text = "010"}, true},
    {{.number = 10, .text = "010"}, {.number = 10, .text = "10"}, false},
    {{.number = 0.5, .text = "0.5"}, {.number = 0.5, .text = ".5"}, true},
    {{.number = 1e19, .text = "10000000000000000001"},
     {.number = 1e19, .text = "10000000000000000002"},
     false},
};

START_TEST(values_compare_as_numbers_or_as_text) {
    ck_assert_int_eq(cell_equals(PAIRS[_i].a, PAIRS[_i].b), PAIRS[_i].are_equal);
    ck_assert_int_eq(cell_equals(PAIRS[_i].b, PAIRS[_i].a), PAIRS[_i].are_equal);
}
END_TEST

START_TEST(a_row_equals_what_finds_it) {
    Loading *loading = loading_start();
    const Table *names = loading_table(loading, "[fox, 010, 2]", NULL);
    const Table *numbers = table_range(1, 10, (Location){0}, &loading->arena, loading->log);
    ck_assert(cell_equals(table_row(names, 0), (Cell){.number = NAN, .text = "fox"}));
    ck_assert(cell_equals(table_row(names, 0), table_row(names, 0)));
    ck_assert(!cell_equals(table_row(names, 0), table_row(names, 1)));
    ck_assert(!cell_equals((Cell){.number = 10}, table_row(names, 1)));
    ck_assert(!cell_equals(table_row(numbers, 9), table_row(names, 1)));
    ck_assert(cell_equals(table_row(numbers, 1), table_row(names, 2)));
    loading_end(loading);
}
END_TEST

START_TEST(a_computed_number_is_written_as_a_person_would) {
    char buffer[NUMBER_TEXT_SIZE];
    ck_assert_str_eq(cell_text((Cell){.number = 0.1 + 0.2}, buffer), "0.3");
    ck_assert_str_eq(cell_text((Cell){.number = 1234567}, buffer), "1234567");
}
END_TEST

Suite *model_table_cell_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/cell", &tests);
    tcase_add_loop_test(tests, values_compare_as_numbers_or_as_text, 0, COUNT_OF(PAIRS));
    tcase_add_test(tests, a_row_equals_what_finds_it);
    tcase_add_test(tests, a_computed_number_is_written_as_a_person_would);
    return suite;
}
