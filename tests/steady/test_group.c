#include "steady/posed.h"
#include "suites.h"

#define COUPLED(k)                                                                                 \
    "parameters: {k: " k "}\nstocks: {x: 1, y: 1, z: 1}\n"                                         \
    "flows: {f: {to: x, rate: 1 - k * z}, g: {to: y, rate: x - y}, h: {to: z, rate: 1 - z}}"

static const struct {
    const char *model;
    bool chosen[3];
    int groups, first_size;
} SPLITS[] = {
    {COUPLED("1"), {true, true, true}, 1, 3},
    {COUPLED("0"), {true, true, true}, 2, 2},  // a coefficient of zero joins nothing
    {COUPLED("1"), {false, true, true}, 2, 1}, // nor does a stock that stands still
};

START_TEST(stocks_that_affect_one_another_are_one_group) {
    Posed *posed = posed_from(SPLITS[_i].model);
    Groups groups;
    ck_assert(group_split(&groups, &posed->evaluator, SPLITS[_i].chosen, posed->built.arena));
    ck_assert_int_eq(groups.count, SPLITS[_i].groups);
    ck_assert_int_eq(groups.items[0].members.count, SPLITS[_i].first_size);
    posed_free(posed);
}
END_TEST

static const struct {
    const char *model;
    bool vanishes, is_linear;
} SHAPES[] = {
    {ONE_STOCK("1", "2 - x"), false, true},
    {ONE_STOCK("1", "x * (2 - x)"), true, true},
    {ONE_STOCK("1", "2 - x^2"), false, false},
    {ONE_STOCK("1", "x / (2 + x)"), true, false},
    {ONE_STOCK("1", "if(1 > 2, exp(x), x)"), true, true},
};

START_TEST(the_formulas_tell_degree_and_factors) {
    Posed *posed = posed_from(SHAPES[_i].model);
    ck_assert(posed->group.members.items[0].vanishes == SHAPES[_i].vanishes);
    ck_assert(group_is_linear(&posed->group) == SHAPES[_i].is_linear);
    posed_free(posed);
}
END_TEST

Suite *steady_group_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/group", &tests);
    tcase_add_loop_test(tests, stocks_that_affect_one_another_are_one_group, 0, COUNT_OF(SPLITS));
    tcase_add_loop_test(tests, the_formulas_tell_degree_and_factors, 0, COUNT_OF(SHAPES));
    return suite;
}
