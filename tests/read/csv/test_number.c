#include "read/csv/csv.h"
#include "read/fixture.h"
#include "suites.h"

// The cell under test is the second of the first row.
static const Csv *parse(const char *text) {
    const Csv *csv = csv_read(reading_source(text), reading_arena(), reading_log());
    reading_expect_silence();
    return csv;
}

static const struct {
    const char *text;
    double value;
} GOOD[] = {
    {"k,v\nx,.085", 0.085},
    {"k,v\nx,8.5E-02", 0.085},
    {"k,v\nx,1.234", 1.234},
    {"k,v\nx,\"0,5\"", 0.5},
    {"k,v\nx,\u22122e\u22121", -0.2},
    {"k,v\nx,TRUE", 1},
    {"k,v\nx,false", 0},
    {"k;v\nx;+12", 12},
    {"k;v\nx;0.5", 0.5},
    {"k;v\nx;0,125", 0.125},
    {"k;v\nx;1234,567", 1234.567},
    {"k;v\nx;-1,5e3", -1500},
    {"k;v\nx;1,2340", 1.234},
    {"k;v\nx;1.234,5", 1234.5},
    {"k;v\nx;1,234.5", 1234.5},
    {"k;v\nx;1,234,567", 1234567},
    {"k;v\nx;1\u202F234,5", 1234.5},
    {"k;v\nx;1'234", 1234},
    {"k;v\nx;1,234\ny;0,5", 1.234},
    {"k;v;w\nx;1,234;0,5", 1.234},
    {"k;v\nx;1.234\ny;0.5", 1.234},
    {"k;v;w\nx;1,234;0.5\ny;0,5;1", 1.234},
};

START_TEST(reads) {
    ck_assert_double_eq(csv_number(parse(GOOD[_i].text), 0, 1), GOOD[_i].value);
}
END_TEST

static const struct {
    const char *text, *words;
} BAD[] = {
    {"k,v\nx,\"1,234\"", "write 1,2340 for the decimal, or 1234"},
    {"k,v\nx,\"1,234\"\ny,0.5", "ambiguous"},
    {"k,v,w\nx,\"1,234\",\"1,2\"\ny,5,none", "ambiguous"},
    {"k;v\nx;1,234", "ambiguous"},
    {"k;v\nx;-1.234", "write -1.2340 for the decimal, or -1234"},
    {"k\tv\tw\nx\t1.234\t0,5", "ambiguous"},
    {"k;v\nx;1,234\ny;0,5\nz;0.5", "ambiguous"},
    {"k,v\nx,\ny,1", "column 'v' is missing"},
    {"k,v\nx,NA", "missing ('NA')"},
    {"k,v\nx,#N/A", "missing"},
    {"k,v\nx,#DIV/0!", "formula"},
    {"k,v\nx,5%", "fraction"},
    {"k,v\nx,12 kg", "without a unit"},
    {"k,v\nx,2024-03-01", "date"},
    {"k,v\nx,1e999", "largest"},
    {"k,v\nx,Inf", "'Inf' in column 'v' is not a number"},
    {"k;v\nx;1,23,456", "not a number"},
    {"k;v\nx;1 2", "not a number"},
    {"k;v\nx;1.2.2024", "not a number"},
};

START_TEST(explains) {
    const Csv *csv = parse(BAD[_i].text);
    ck_assert_double_nan(csv_number(csv, 0, 1));
    csv_explain_number(csv, 0, 1, reading_log());
    reading_expect_error("f:2:", BAD[_i].words);
}
END_TEST

START_TEST(names_are_not_missing_values) {
    ck_assert(csv_is_missing("") && csv_is_missing("NaN") && csv_is_missing("N/A"));
    ck_assert(!csv_is_missing("Na") && !csv_is_missing("NO") && !csv_is_missing("0"));
}
END_TEST

Suite *read_csv_number_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, reads, 0, COUNT_OF(GOOD));
    tcase_add_loop_test(tests, explains, 0, COUNT_OF(BAD));
    tcase_add_test(tests, names_are_not_missing_values);
    Suite *suite = suite_create("read/csv/number");
    suite_add_tcase(suite, tests);
    return suite;
}
