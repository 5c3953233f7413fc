// The symbolic Jacobian against finite differences of the plain evaluator.
#include "kernel/jacobian.h"
#include "ode/dynamics.h"
#include "suites.h"
#include "support/oracle.h"
#include "support/random_model.h"

#include <math.h>

enum { SEEDS = 40, DIRECTIONS = 3 };

static const double TIME = 0.7331, STEP = 1e-6, TOLERANCE = 1e-5;

typedef struct {
    Built built;
    Dynamics dynamics;
    Jacobian jacobian;
    Dice dice;
    double *state;
} Trial;

// Takes the Jacobian at a random state. `stocks` may be NULL for all.
static void open_trial(Trial *trial, Built built, const int *stocks, int count,
                       bool has_quadratures) {
    const Kernel *kernel = built.kernel;
    Dynamics *dynamics = &trial->dynamics;
    *trial = (Trial){.built = built, .dice = {(uint64_t)built.system->slot_count}};
    ck_assert(dynamics_init(dynamics, kernel, has_quadratures, built.arena));
    JacobianScope scope = {.program = &kernel->run,
                           .stocks = stocks,
                           .stock_count = stocks ? count : dynamics->stock_count,
                           .quadrature_count = dynamics->quadrature_count,
                           .unknown_of_slot = NEW_ARRAY(built.arena, int, kernel->slot_count)};
    for (int slot = 0; slot < kernel->slot_count; slot++)
        scope.unknown_of_slot[slot] = NONE;
    ck_assert(jacobian_init(&trial->jacobian, kernel, scope, built.arena));

    trial->state = built_numbers(&built, dynamics->size);
    dice_fill(&trial->dice, trial->state, dynamics->size, 0.1, 2);
    evaluator_start(&dynamics->evaluator, NULL);
    dynamics_update_modes(dynamics, TIME, trial->state);
    ck_assert(dynamics_rates(dynamics, TIME, trial->state, built_numbers(&built, dynamics->size)));
    jacobian_update(&trial->jacobian, &dynamics->evaluator);
}

static void close_trial(Trial *trial) {
    dynamics_free(&trial->dynamics);
    built_free(&trial->built);
}

// By slot: the rate of each stock, and the value of each flow, some way along a direction.
static const double *rates_along(const Trial *trial, const double *direction, double distance) {
    const System *system = trial->built.system;
    double *stocks = built_numbers(&trial->built, system->stock_count);
    double *values = built_numbers(&trial->built, system->slot_count);
    for (int stock = 0; stock < system->stock_count; stock++)
        stocks[stock] = trial->state[stock] + distance * direction[stock];
    oracle_evaluate(system, TIME, stocks, values);
    oracle_rates(system, values, values);
    return values;
}

// A jump or a corner may lie within the step, on one side. The differences are of second order.
static void expect_slope(const Trial *trial, const double *const *rates, int slot, double found) {
    double behind = (3 * rates[2][slot] - 4 * rates[1][slot] + rates[0][slot]) / (2 * STEP);
    double ahead = (4 * rates[3][slot] - 3 * rates[2][slot] - rates[4][slot]) / (2 * STEP);
    if (!numbers_agree(found, behind, TOLERANCE) && !numbers_agree(found, ahead, TOLERANCE))
        ck_abort_msg("the rate of %s changes by %.9g, not by %.9g or %.9g",
                     built_slot_name(&trial->built, slot), found, behind, ahead);
}

// A wrong entry anywhere shows in the product with a random vector.
static void expect_random_product(Trial *trial) {
    const Jacobian *jacobian = &trial->jacobian;
    double *vector = built_numbers(&trial->built, jacobian->matrix.size);
    double *product = built_numbers(&trial->built, jacobian->rate_count);
    double *direction = built_numbers(&trial->built, trial->built.system->slot_count);
    dice_fill(&trial->dice, vector, jacobian->rate_count, -1, 1);
    for (int i = 0; i < jacobian->rate_count; i++)
        direction[jacobian->slots[i]] = vector[i];
    jacobian_multiply(jacobian, vector, product);
    const double *rates[5];
    for (int k = 0; k < COUNT_OF(rates); k++)
        rates[k] = rates_along(trial, direction, (k - 2) * STEP);
    for (int i = 0; i < jacobian->rate_count; i++)
        expect_slope(trial, rates, jacobian->slots[i], product[i]);
}

START_TEST(it_matches_finite_differences) {
    Trial trial;
    open_trial(&trial, random_model(_i), NULL, 0, _i % 3 == 0);
    ck_assert_int_eq(trial.jacobian.rate_count, trial.dynamics.size);
    for (int i = 0; i < DIRECTIONS; i++)
        expect_random_product(&trial);
    close_trial(&trial);
}
END_TEST

START_TEST(it_may_be_taken_of_some_stocks) {
    Built built = random_model(_i);
    int count = built.system->stock_count / 2, *stocks = NEW_ARRAY(built.arena, int, count);
    for (int i = 0; i < count; i++)
        stocks[i] = 2 * i + _i % 2;
    Trial trial;
    open_trial(&trial, built, stocks, count, false);
    ck_assert_int_eq(trial.jacobian.rate_count, count);
    expect_random_product(&trial);
    close_trial(&trial);
}
END_TEST

START_TEST(a_sum_over_all_stocks_does_not_fill_it) {
    Built built = built_from("tables: {t: {range: [1, 2000]}}\n"
                             "stocks: {n: {for: i in t, initial: 1}}\n"
                             "flows: {f: {for: i in t, from: 'n[i]', rate: 'n[i] * mean(n[*])'}}");
    Trial trial;
    open_trial(&trial, built, NULL, 0, false);
    const Sparse *matrix = &trial.jacobian.matrix;
    ck_assert_int_le(matrix->starts[matrix->size], 4 * 2000);
    expect_random_product(&trial);
    close_trial(&trial);
}
END_TEST

START_TEST(links_read_only_earlier_links) {
    Trial trial;
    open_trial(&trial, random_model(_i), NULL, 0, false);
    const Sparse *matrix = &trial.jacobian.matrix;
    ck_assert_int_gt(matrix->size, trial.jacobian.rate_count);
    for (int row = trial.jacobian.rate_count; row < matrix->size; row++)
        if (matrix->diagonal[row] != matrix->starts[row + 1] - 1 ||
            matrix->values[matrix->diagonal[row]] != 0)
            ck_abort_msg("link %d reads itself or a later one", row);
    close_trial(&trial);
}
END_TEST

Suite *kernel_jacobian_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("kernel/jacobian", &tests);
    tcase_add_loop_test(tests, it_matches_finite_differences, 0, SEEDS);
    tcase_add_loop_test(tests, it_may_be_taken_of_some_stocks, 0, SEEDS / 4);
    tcase_add_test(tests, a_sum_over_all_stocks_does_not_fill_it);
    tcase_add_loop_test(tests, links_read_only_earlier_links, 0, SEEDS / 4);
    return suite;
}
