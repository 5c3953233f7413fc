#include "suites.h"

#include "model/loading.h"

static const EventSpec *load_event(Loading *loading, const char *yaml) {
    const char *model = arena_printf(&loading->arena, "events:\n  e: %s", yaml);
    return loading_member(loading_model(loading, model), "e")->event;
}

START_TEST(an_event_may_have_several_times_and_stocks) {
    Loading *loading = loading_start();
    const EventSpec *event = load_event(loading, "{at: [10, 2 * k], set: {a: 0, north.b: b / 2}}");
    ck_assert_int_eq(event->at.count, 2);
    ck_assert_str_eq(event->at.items[1]->text, "2 * k");
    ck_assert(!event->every && !event->when && !event->until);
    ck_assert_int_eq(event->actions.count, 2);
    ck_assert_ptr_null(event->actions.items[1].from);
    ck_assert_str_eq(event->actions.items[1].to->text, "north.b");
    ck_assert_str_eq(event->actions.items[1].value->text, "b / 2");
    loading_end(loading);
}
END_TEST

START_TEST(every_may_have_a_first_and_a_last_time) {
    Loading *loading = loading_start();
    const EventSpec *event = load_event(loading, "{every: 1, at: 5, until: 30, set: {a: 0}}");
    ck_assert_str_eq(event->every->text, "1");
    ck_assert_int_eq(event->at.count, 1);
    ck_assert_str_eq(event->until->text, "30");
    loading_end(loading);
}
END_TEST

START_TEST(an_event_may_both_move_and_set) {
    Loading *loading = loading_start();
    const EventSpec *event = load_event(
        loading, "{when: a < 1, until: 9, move: {from: b, to: a, amount: 5}, set: {c: 0}}");
    ck_assert_str_eq(event->when->text, "a < 1");
    ck_assert_int_eq(event->actions.count, 2);
    ck_assert_str_eq(event->actions.items[0].from->text, "b");
    ck_assert_str_eq(event->actions.items[0].to->text, "a");
    ck_assert_str_eq(event->actions.items[0].value->text, "5");
    ck_assert_str_eq(event->actions.items[1].to->text, "c");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"events: {@e: {set: {a: 0}}}", "the event 'e' needs 'at', 'every', 'when' or 'rate'",
     .remedy = NULL},
    {"events: {@e: {until: 3, set: {a: 0}}}", "the event 'e' needs 'at', 'every', 'when' or 'rate'",
     .remedy = NULL},
    {"events: {@e: {at: 1}}", "the event 'e' needs 'set' or 'move'", .remedy = NULL},
    {"events: {e: {@wehn: a > 1, set: {a: 0}}}", "unknown key 'wehn' in an event",
     .remedy = "did you mean 'when'?"},
    {"events: {e: {at: 1, @when: a > 1, set: {a: 0}}}", "an event cannot have both 'when' and 'at'",
     .remedy = "put the time in the condition"},
    {"extends: base\nevents: {e: {@every: 1}}", "an event cannot have both 'when' and 'every'",
     .remedy = "'when: null'", .base = "events: {e: {when: a > 1, set: {a: 0}}}"},
    {"events: {e: {every: 1, at: @[1, 2], set: {a: 0}}}",
     "with 'every', 'at' must be a single time", .remedy = NULL},
    {"events: {e: {at: @[], set: {a: 0}}}", "'at' has no times", .remedy = NULL},
    {"events: {e: {at: @{a: 1}, set: {a: 0}}}", "'at' must be a single value, not a map",
     .remedy = NULL},
    {"events: {e: {at: 1, set: @a = 0}}",
     "'set' must be a map of stocks or parameters to their new values", .remedy = "set: {foxes:"},
    {"events: {e: {at: 1, set: @{}}}",
     "'set' must be a map of stocks or parameters to their new values", .remedy = NULL},
    {"events: {e: {at: 1, set: {@a + b: 0}}}",
     "'set' must name a stock or parameter, and 'a + b' is not a name", .remedy = NULL},
    {"events: {e: {at: 1, set: {a: @null}}}", "'a' must be a single value, not null",
     .remedy = NULL},
    {"events: {e: {at: 1, move: @5}}", "'move' must be a map, not a single value",
     .remedy = "amount: EXPRESSION"},
    {"events: {e: {at: 1, @move: {from: a, amount: 1}}}", "'move' needs 'to'",
     .remedy = "use 'set'"},
    {"events: {e: {at: 1, move: {from: a, to: b, @amuont: 1}}}", "unknown key 'amuont' in 'move'",
     .remedy = "did you mean 'amount'?"},
    {"events: {e: {at: 1, move: {from: @3, to: b, amount: 1}}}", "'from' must name a stock",
     .remedy = NULL},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_event_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/event", &tests);
    tcase_add_test(tests, an_event_may_have_several_times_and_stocks);
    tcase_add_test(tests, every_may_have_a_first_and_a_last_time);
    tcase_add_test(tests, an_event_may_both_move_and_set);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
