#include "simulate/event_queue.h"
#include "suites.h"
#include "support/built.h"

#include <math.h>

START_TEST(appointments_come_in_order_of_time) {
    static const struct {
        double time;
        int instance;
    } EXPECTED[] = {{0, 0}, {1, 1}, {1.5, 2}, {3, 1}, {4, 0}, {4.5, 3}, {5, 1}};
    Built built = built_from("tables: {t: [{k: 1.5}, {k: 4.5}]}\n"
                             "stocks: {n: 1}\n"
                             "events:\n"
                             "  listed: {at: [4, -2, 0], set: {n: 1}}\n"
                             "  periodic: {at: -1, every: 2, until: 5, set: {n: 1}}\n"
                             "  looped: {for: s in t, at: s.k, set: {n: 1}}\n"
                             "  watching: {when: n > 1, set: {n: 1}}\n"
                             "run: {stop: 10}\n");
    Evaluator evaluator;
    EventQueue queue;
    ck_assert(evaluator_init(&evaluator, built.kernel, built.arena));
    evaluator_start(&evaluator, NULL);
    ck_assert(event_queue_init(&queue, &evaluator, built.arena));
    for (int i = 0; i < COUNT_OF(EXPECTED); i++) {
        ck_assert_double_eq(event_queue_next_time(&queue), EXPECTED[i].time);
        ck_assert_int_eq(event_queue_take(&queue, EXPECTED[i].time - 0.01), NONE);
        ck_assert_int_eq(event_queue_take(&queue, EXPECTED[i].time), EXPECTED[i].instance);
    }
    ck_assert(isinf(event_queue_next_time(&queue)));
    ck_assert(!event_queue_has_expired(&queue, 1, 5) && event_queue_has_expired(&queue, 1, 5.1));
    evaluator_free(&evaluator);
    built_free(&built);
}
END_TEST

Suite *simulate_event_queue_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("simulate/event_queue", &tests);
    tcase_add_test(tests, appointments_come_in_order_of_time);
    return suite;
}
