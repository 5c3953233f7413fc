// Every method in the table, on problems that no model stands behind.
#include "ode/difference_jacobian.h"
#include "stepper/spectral_radius.h"
#include "stepper/stepper.h"
#include "suites.h"

#include <math.h>

// x' = -y, y' = x, and z' = -stiffness (z - cos t) - sin t: (x, y, z) = (cos t, sin t, cos t).
typedef struct {
    Arena arena;
    RunSettings settings;
    OdeProblem problem;
    DifferenceJacobian jacobian;
    Stepper stepper;
    double stiffness, defined_until;
    double atol[3];
} Circle;

static bool rates(void *context, double time, const double *state, double *out) {
    const Circle *circle = context;
    out[0] = -state[1];
    out[1] = state[0];
    out[2] = -circle->stiffness * (state[2] - cos(time)) - sin(time);
    return time <= circle->defined_until;
}

static bool open_jacobian(void *context, OdeJacobian *jacobian, Arena *arena) {
    Circle *circle = context;
    return difference_jacobian_open(&circle->jacobian, &circle->problem, jacobian, arena);
}

static bool update_jacobian(void *context, double time, const double *state) {
    return difference_jacobian_update(&((Circle *)context)->jacobian, time, state);
}

static void open_circle(Circle *circle, Method method, double stiffness) {
    *circle = (Circle){.settings = {.stop = 6, .dt = 1e-4, .rtol = 1e-9, .method = method},
                       .stiffness = stiffness,
                       .defined_until = INFINITY,
                       .atol = {1e-9, 1e-9, 1e-9}};
    circle->problem = (OdeProblem){3,
                                   3,
                                   &circle->settings,
                                   circle->atol,
                                   .context = circle,
                                   .rates = rates,
                                   .open_jacobian = open_jacobian,
                                   .update_jacobian = update_jacobian};
    ck_assert(stepper_init(&circle->stepper, method, &circle->problem, &circle->arena));
}

// The stochastic methods come last, and need reactions.
static int count_deterministic(void) {
    int count = 0;
    while (count < METHOD_COUNT && !method_is((Method)count, TRAIT_STOCHASTIC))
        count++;
    return count;
}

static void close_circle(Circle *circle) {
    stepper_free(&circle->stepper);
    arena_free(&circle->arena);
}

// Checks the dense output of every step. Euler's global error is about t dt / 2.
static RunStats follow(Circle *circle, double max_step) {
    double allowed = method_is(circle->settings.method, TRAIT_ADAPTIVE) ? 1e-6 : 4e-4, worst = 0;
    ck_assert(stepper_restart(&circle->stepper, 0, (double[]){1, 0, 1}));
    DenseOutput step = {0};
    bool is_sound = true;
    while (is_sound && step.to < 6) {
        double end = step.to;
        is_sound = stepper_step(&circle->stepper, 6, max_step, &step) == STEP_TAKEN &&
                   step.from == end && step.to - end <= max_step * (1 + 1e-9);
        for (int k = 0; is_sound && k <= 3; k++) {
            double time = k == 3 ? step.to : step.from + k * (step.to - step.from) / 3;
            const double *state = dense_output_at(&step, time);
            double error =
                hypot(hypot(state[0] - cos(time), state[1] - sin(time)), state[2] - cos(time));
            worst = error <= worst ? worst : error;
        }
    }
    ck_assert(is_sound);
    ck_assert_double_eq(step.to, 6);
    ck_assert_double_lt(worst, allowed * sqrt(2));
    RunStats stats = {0};
    stepper_add_stats(&circle->stepper, &stats);
    return stats;
}

START_TEST(steps_join_up_and_their_dense_output_is_right) {
    Circle circle;
    open_circle(&circle, (Method)(_i / 2), 1);
    follow(&circle, _i % 2 ? 0.01 : INFINITY);
    close_circle(&circle);
}
END_TEST

START_TEST(a_rate_without_a_value_fails_the_step) {
    Circle circle;
    open_circle(&circle, (Method)_i, 1);
    circle.defined_until = -1;
    DenseOutput step;
    ck_assert(stepper_restart(&circle.stepper, 0, (double[]){1, 0, 1}));
    ck_assert_int_eq(stepper_step(&circle.stepper, 6, INFINITY, &step), STEP_FAILED);
    circle.defined_until = INFINITY;
    follow(&circle, INFINITY);
    close_circle(&circle);
}
END_TEST

// An explicit method would need millions of steps.
START_TEST(stiffness_does_not_shorten_implicit_steps) {
    Circle circle;
    open_circle(&circle, _i % 2 ? METHOD_AUTO : METHOD_BDF, 1e6);
    circle.problem.open_jacobian = _i / 2 ? NULL : open_jacobian;
    RunStats stats = follow(&circle, INFINITY);
    long steps = 0;
    for (int method = 0; method < METHOD_COUNT; method++)
        steps += stats.steps[method];
    ck_assert_int_lt(steps, 3000);
    ck_assert_int_eq(stats.method_changes, _i % 2);
    close_circle(&circle);
}
END_TEST

START_TEST(auto_turns_implicit_when_asked_and_back_when_it_does_not_pay) {
    Circle circle;
    open_circle(&circle, METHOD_AUTO, 1);
    ck_assert(stepper_turn_implicit(&circle.stepper));
    RunStats stats = follow(&circle, INFINITY);
    ck_assert_int_gt(stats.steps[METHOD_BDF], 0);
    ck_assert_int_eq(stats.method_changes, 2);
    close_circle(&circle);
}
END_TEST

START_TEST(a_released_stepper_can_be_restarted) {
    Circle circle;
    open_circle(&circle, _i ? METHOD_BDF : METHOD_ADAMS, 1);
    RunStats once = follow(&circle, INFINITY);
    stepper_free(&circle.stepper);
    RunStats twice = follow(&circle, INFINITY);
    ck_assert_int_eq(twice.steps[circle.settings.method], 2 * once.steps[circle.settings.method]);
    close_circle(&circle);
}
END_TEST

// The eigenvalues are i, -i and minus the stiffness.
START_TEST(the_power_method_finds_the_spectral_radius) {
    Circle circle;
    open_circle(&circle, METHOD_ADAMS, 500);
    SpectralRadius radius;
    ck_assert(spectral_radius_init(&radius, &circle.problem, &circle.arena));
    ck_assert_double_eq_tol(spectral_radius_at(&radius, 1, (double[]){0.5, 0.8, 0.5}), 500, 1);
    close_circle(&circle);
}
END_TEST

Suite *stepper_stepper_suite(void) {
    Suite *suite = suite_create("stepper/stepper");
    TCase *tests = tcase_create("stepper");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, steps_join_up_and_their_dense_output_is_right, 0,
                        2 * count_deterministic());
    tcase_add_loop_test(tests, a_rate_without_a_value_fails_the_step, 0, count_deterministic());
    tcase_add_loop_test(tests, stiffness_does_not_shorten_implicit_steps, 0, 4);
    tcase_add_test(tests, auto_turns_implicit_when_asked_and_back_when_it_does_not_pay);
    tcase_add_loop_test(tests, a_released_stepper_can_be_restarted, 0, 2);
    tcase_add_test(tests, the_power_method_finds_the_spectral_radius);
    suite_add_tcase(suite, tests);
    return suite;
}
