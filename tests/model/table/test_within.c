#include "suites.h"

#include "base/text.h"
#include "model/loading.h"

#include <math.h>

static Table *within(Loading *loading, const Table *sites, double distance) {
    return table_within(sites, distance, (Location){0}, &loading->arena, loading->log);
}

typedef void Placer(int site, long long *x, long long *y);

static Table *place_sites(Loading *loading, int count, Placer *place) {
    Text csv = {0};
    text_append(&csv, "x,y\n");
    for (int site = 0; site < count; site++) {
        long long x, y;
        place(site, &x, &y);
        text_printf(&csv, "%lld,%lld\n", x, y);
    }
    Table *sites = loading_table(loading, "data.csv", text_string(&csv));
    text_free(&csv);
    return sites;
}

START_TEST(pairs_come_once_and_in_order) {
    Loading *loading = loading_start();
    const Table *sites =
        loading_table(loading, "data.csv", "name,X,Y\na,6,8\nfar,99,0\nb,0,0\nc,3,4\nd,3,4\n");
    ck_assert_str_eq(loading_rows(loading, within(loading, sites, 5)),
                     "1:a,c,5 2:a,d,5 3:b,c,5 4:b,d,5 5:c,d,0");
    ck_assert_str_eq(loading_rows(loading, within(loading, sites, 0)), "1:c,d,0");
    ck_assert_int_eq(table_row_count(within(loading, sites, INFINITY)), 10);
    ck_assert_ptr_eq(table_cell(within(loading, sites, 0), 0, 1).table, sites);
    loading_end(loading);
}
END_TEST

START_TEST(rounding_loses_no_pair) {
    Loading *loading = loading_start();
    Text csv = {0};
    text_append(&csv, "x,y\n");
    for (int i = 0; i < 100; i++)
        text_printf(&csv, "%d.%d,0\n500000,%d.%d\n", i / 10, i % 10, 6000000 + i / 10, i % 10);
    const Table *sites = loading_table(loading, "data.csv", text_string(&csv));
    ck_assert_int_eq(table_row_count(within(loading, sites, 0.1)), 2 * 99);
    ck_assert_int_eq(table_row_count(within(loading, sites, 0.09999)), 0);
    text_free(&csv);
    loading_end(loading);
}
END_TEST

static void scatter(int site, long long *x, long long *y) {
    *x = (site * 7919LL + (long long)site * site * 31) % 101 - 50;
    *y = (site * 104729LL + (long long)site * site * 17) % 89 - 40;
}

static const int DISTANCES[] = {0, 1, 5, 13, 60, 200};

START_TEST(the_pairs_are_those_of_trying_every_one) {
    enum { COUNT = 400 };
    Loading *loading = loading_start();
    int distance = DISTANCES[_i], row = 0, wrong = 0;
    const Table *pairs = within(loading, place_sites(loading, COUNT, scatter), distance);
    for (int a = 0; a < COUNT; a++) {
        for (int b = a + 1; b < COUNT; b++) {
            long long ax, ay, bx, by;
            scatter(a, &ax, &ay);
            scatter(b, &bx, &by);
            if ((ax - bx) * (ax - bx) + (ay - by) * (ay - by) > distance * distance)
                continue;
            wrong += row >= table_row_count(pairs) || table_cell(pairs, row, 0).row != a ||
                     table_cell(pairs, row, 1).row != b;
            row++;
        }
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(table_row_count(pairs), row);
    loading_end(loading);
}
END_TEST

static void upright_line(int site, long long *x, long long *y) {
    *x = 0;
    *y = site;
}

static void level_line(int site, long long *x, long long *y) {
    upright_line(site, y, x);
}

static void far_flung_couples(int site, long long *x, long long *y) {
    *x = site / 2 * 1000000000LL + site % 2;
    *y = -site / 2 * 1000000000LL;
}

enum { MANY = 50000 };

static const struct {
    Placer *place;
    int pairs;
} LAYOUTS[] = {{upright_line, MANY - 1}, {level_line, MANY - 1}, {far_flung_couples, MANY / 2}};

START_TEST(many_sites_may_lie_in_any_way) {
    Loading *loading = loading_start();
    const Table *sites = place_sites(loading, MANY, LAYOUTS[_i].place);
    ck_assert_int_eq(table_row_count(within(loading, sites, 1)), LAYOUTS[_i].pairs);
    loading_end(loading);
}
END_TEST

START_TEST(too_many_pairs_are_refused) {
    Loading *loading = loading_start();
    const Table *sites = table_grid(101, 100, (Location){0}, &loading->arena, loading->log);
    ck_assert_ptr_null(within(loading, sites, 1000));
    loading_expect_error(loading, "the table would have more than", "the same unit");
    loading_end(loading);
}
END_TEST

static const struct {
    const char *csv;
    double distance;
    const char *message, *remedy;
} BAD_SITES[] = {
    {"x,lat\n1,2\n", 1, "'within' needs a table with the columns 'x' and 'y'", "'x', 'lat'"},
    {"x,y\n1,2\n3,@NA\n", 1, "", "'y'"},
    {"x,y\n1,2\n", -1, "the distance of 'within' must be 0 or more, but is -1", NULL},
    {"x,y\n1,2\n", NAN, "the distance of 'within' must be 0 or more, but is nan", NULL},
};

START_TEST(bad_sites_are_refused) {
    Loading *loading = loading_start();
    const Table *sites = loading_table(loading, "data.csv", BAD_SITES[_i].csv);
    ck_assert_ptr_null(within(loading, sites, BAD_SITES[_i].distance));
    loading_expect_error(loading, BAD_SITES[_i].message, BAD_SITES[_i].remedy);
    loading_end(loading);
}
END_TEST

Suite *model_table_within_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/within", &tests);
    tcase_add_test(tests, pairs_come_once_and_in_order);
    tcase_add_test(tests, rounding_loses_no_pair);
    tcase_add_loop_test(tests, the_pairs_are_those_of_trying_every_one, 0, COUNT_OF(DISTANCES));
    tcase_add_loop_test(tests, many_sites_may_lie_in_any_way, 0, COUNT_OF(LAYOUTS));
    tcase_add_test(tests, too_many_pairs_are_refused);
    tcase_add_loop_test(tests, bad_sites_are_refused, 0, COUNT_OF(BAD_SITES));
    return suite;
}
