// Runs the tests that a component carries, and writes a line for each.
#include "model/libraries/self_test.h"
#include "ode/prepare.h"
#include "report/prose.h"
#include "report/report.h"

#include <string.h>

enum { MOST_SHOWN = 8, SHOWN_DIGITS = 10 }; // of the values that explain a failure

// Each value is a metric of the run. An expectation has no name, and those after it explain it.
typedef struct {
    Overrides overrides;
    int first; // the latest expectation
    Arena *arena;
} Observations;

static void observe(Observations *observations, const Expr *expr, const char *name) {
    Overrides *overrides = &observations->overrides;
    for (int i = observations->first + 1; name && i < overrides->metrics.count; i++)
        if (strcmp(overrides->metrics.items[i].name, name) == 0)
            return;
    if (!name)
        observations->first = overrides->metrics.count;
    if (overrides->metrics.count - observations->first <= MOST_SHOWN)
        (void)LIST_PUSH(observations->arena, &overrides->metrics,
                        ((MetricSpec){METRIC_FINAL, expr, name}));
}

static void observe_path(Observations *observations, const Expr *expr) {
    Text name = {0};
    bool has_star = false;
    for (int i = 0; i < expr->path.count; i++) {
        const PathStep *step = &expr->path.steps[i];
        text_printf(&name, "%s%s", i ? "." : "", step->name.text);
        for (int k = 0; k < step->index_count; k++) {
            text_printf(&name, "[%s]", step->indices[k].text.text);
            has_star |= step->indices[k].is_star;
        }
    }
    const char *kept = text_keep(&name, observations->arena);
    if (!has_star)
        observe(observations, expr, kept);
}

static void observe_names(Observations *observations, const Expr *expr) {
    if (expr->kind == EXPR_PATH)
        observe_path(observations, expr);
    for (int i = 0; expr->loops.count == 0 && i < expr->arg_count; i++)
        observe_names(observations, expr->args[i]);
}

static void observe_expectation(Observations *observations, const Expr *expr) {
    observe(observations, expr, NULL);
    observe_names(observations, expr);
    bool is_comparison = expr->kind == EXPR_OPERATOR && op_is_comparison(expr->op);
    for (int side = 0; is_comparison && side < 2; side++)
        if (expr->args[side]->kind == EXPR_OPERATOR || expr->args[side]->kind == EXPR_CALL)
            observe(observations, expr->args[side], side ? "the right side" : "the left side");
}

static void explain(const SelfTest *test, const Overrides *overrides, int index, const Run *run) {
    const MetricSpec *metrics = overrides->metrics.items;
    double value = run_metric(run, index);
    log_error(run_log(run), metrics[index].expr->at, "the test '%s' fails: what it expects %s",
              test->name, value == 0 ? "does not hold at the stop" : "is neither true nor false");
    if (value != 0)
        log_help(run_log(run), "it is %s; write a condition, such as abs(a - b) < 1e-6",
                 number_text(value).text);
    Text values = {0};
    for (int i = index + 1; i < overrides->metrics.count && metrics[i].name; i++)
        text_printf(&values, "%s%s is %s", values.length ? ", " : "", metrics[i].name,
                    number_text_digits(run_metric(run, i), SHOWN_DIGITS).text);
    if (values.length)
        log_help(run_log(run), "%s", text_string(&values));
    text_free(&values);
}

static pf_status judge(const SelfTest *test, const Overrides *overrides, Run *run) {
    pf_status status;
    while ((status = run_next(run)) == PF_OK) {
    }
    if (status != PF_DONE)
        return status;
    status = PF_OK;
    for (int i = 0; i < overrides->metrics.count; i++) {
        if (!overrides->metrics.items[i].name && run_metric(run, i) != 1) {
            explain(test, overrides, i, run);
            status = PF_ERROR_INPUT;
        }
    }
    return status;
}

static bool check_no_ports(const SelfTest *test, const Component *top, Log *log) {
    for (const Member *member = top->members.items;
         top->members.count && member < top->members.items + top->members.count; member++) {
        if (member->kind == MEMBER_PORT) {
            log_error(log, test->at, "the test '%s' gives no stock for the port '%s'", test->name,
                      member->name.text);
            log_help(log, "add to its 'with': stocks: {%s: INITIAL}", member->name.text);
            return false;
        }
    }
    return true;
}

static pf_status run_test(Loader *loader, const SelfTest *test, Arena *arena, Log *log) {
    int earlier_errors = log_error_count(log);
    Observations observations = {.arena = arena};
    for (int i = 0; i < test->expectations.count; i++)
        observe_expectation(&observations, test->expectations.items[i]);
    const Component *top = self_test_component(loader, test);
    if (top && !check_no_ports(test, top, log))
        return PF_ERROR_INPUT;
    const Kernel *kernel;
    pf_status status =
        prepare_kernel(top, &observations.overrides, earlier_errors, arena, log, &kernel);
    if (status != PF_OK)
        return status;
    Run *run = run_new(kernel, log);
    status = run ? judge(test, &observations.overrides, run) : PF_ERROR_MEMORY;
    run_free(run);
    return status;
}

static void record(Out *out, const char *file, const char *test, bool has_passed,
                   TestTally *tally) {
    ++*(has_passed ? &tally->passed : &tally->failed);
    out_put(out, has_passed ? "ok      " : "FAILED  ");
    prose_append(&out->text, file);
    out_put(out, ": ");
    prose_append(&out->text, test);
    out_end_line(out);
    out_flush(out);
}

void report_self_tests(Out *out, Loader *loader, const char *name, TestTally *tally, Log *log) {
    int earlier_errors = log_error_count(log);
    SelfTests tests = self_tests_load(loader, name);
    if (log_error_count(log) > earlier_errors)
        record(out, name, "cannot be loaded", false, tally);
    for (int i = 0; i < tests.count && out_is_ok(out); i++) {
        Arena arena = {0};
        pf_status status = run_test(loader, &tests.items[i], &arena, log);
        arena_free(&arena);
        if (status == PF_ERROR_MEMORY)
            out_fail(out, status);
        else
            record(out, name, tests.items[i].name, status == PF_OK, tally);
    }
}
