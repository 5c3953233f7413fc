// Works out and checks the `run` section, with what the command line changes in it.
#include "assemble/term/evaluate.h"

#include <math.h>

enum { DEFAULT_ROWS = 500 };
static const double DEFAULT_RTOL = 1e-8, LEAST_RTOL = 1e-14;
static const double MAX_ROWS = 1e9, MAX_EULER_STEPS = 1e11;

// A setting and where it was given. It is NaN if it was left out or is wrong.
typedef struct {
    double value;
    Location at;
    bool is_given;
} Given;

static Given read_setting(Assembler *assembler, const char *name, const Expr *flag,
                          const Expr *key) {
    const Expr *expr = flag ? flag : key;
    if (!expr)
        return (Given){.value = NAN};
    Given given = {NAN, expr->at, true};
    Place place;
    place_set(&place, &assembler->top->range->domain, 0);
    Term *term =
        resolve_expr(assembler, expr, (NameContext){assembler->top, assembler->top->range});
    double value;
    if (!term || !evaluate_number(assembler, term, &place, &value))
        return given;
    if (isfinite(value))
        given.value = value;
    else
        assembler_error(assembler, expr->at, "'%s' is not a finite number", name);
    return given;
}

static void refuse(Assembler *assembler, Given given, const char *name, const char *demand) {
    assembler_error(assembler, given.at, "'%s' is %s, but it must be %s", name,
                    number_text(given.value).text, demand);
}

// `limit` bounds how many times the step may fit in the run.
static void check_step(Assembler *assembler, Given step, const char *name, double limit) {
    const RunSettings *run = &assembler->system->run;
    if (step.value <= 0)
        refuse(assembler, step, name, "above 0");
    else if ((run->stop - run->start) / step.value > limit)
        assembler_error(assembler, step.at,
                        "'%s' is %s, which fits more than %s times between 'start' and 'stop'",
                        name, number_text(step.value).text, number_text(limit).text);
}

static void resolve_span(Assembler *assembler, const RunSpec *flags, const RunSpec *keys) {
    RunSettings *run = &assembler->system->run;
    Given start = read_setting(assembler, "start", flags->start, keys->start);
    Given stop = read_setting(assembler, "stop", flags->stop, keys->stop);
    run->start = start.is_given ? start.value : 0;
    run->stop = stop.value;
    if (run->stop < run->start)
        assembler_error(assembler, flags->start && !flags->stop ? start.at : stop.at,
                        "'stop' is %s, which is before 'start' at %s", number_text(run->stop).text,
                        number_text(run->start).text);
}

static void resolve_dt(Assembler *assembler, const RunSpec *flags, const RunSpec *keys) {
    RunSettings *run = &assembler->system->run;
    Given dt = read_setting(assembler, "dt", flags->dt, keys->dt);
    run->dt = method_is(run->method, TRAIT_DISCRETE) ? dt.value : NAN;
    check_step(assembler, dt, "dt", MAX_EULER_STEPS);
    if (method_is(run->method, TRAIT_DISCRETE) && !dt.is_given) {
        assembler_error(assembler, assembler->system->top->name.at,
                        "the method euler needs a 'dt'");
        log_help(assembler->log,
                 "add it to 'run', or give --dt; a discrete-time model has a 'dt' of 1");
    } else if (!method_is(run->method, TRAIT_DISCRETE) &&
               (flags->dt || (keys->dt && !method_is(keys->method, TRAIT_DISCRETE)))) {
        log_warning(assembler->log, dt.at, "'dt' is only used by the method euler");
        log_help(assembler->log,
                 "the other methods choose their own steps; 'every' spaces the rows");
    }
}

// With euler, rows between the steps would show states that a discrete model never has.
static double default_every(const RunSettings *run) {
    double every = (run->stop - run->start) / DEFAULT_ROWS, steps = every / run->dt;
    bool is_on_steps = round(steps) >= 1 && fabs(steps - round(steps)) < 1e-9 * steps;
    return !method_is(run->method, TRAIT_DISCRETE) || is_on_steps ? every
                                                                  : run->dt * fmax(1, floor(steps));
}

static void resolve_tolerances(Assembler *assembler, const RunSpec *flags, const RunSpec *keys) {
    RunSettings *run = &assembler->system->run;
    Given rtol = read_setting(assembler, "rtol", flags->rtol, keys->rtol);
    Given atol = read_setting(assembler, "atol", flags->atol, keys->atol);
    if (rtol.value < LEAST_RTOL || rtol.value >= 1)
        refuse(assembler, rtol, "rtol", "at least 1e-14 and below 1");
    if (atol.value < 0)
        refuse(assembler, atol, "atol", "0 or more");
    run->rtol = rtol.is_given ? rtol.value : DEFAULT_RTOL;
    run->atol = atol.value > 0 ? atol.value : NAN;
}

void run_settings_resolve(Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    const RunSpec *flags = &overrides->run, *keys = &assembler->system->top->run;
    RunSettings *run = &assembler->system->run;
    run->method = overrides->has_method ? flags->method : keys->method;
    resolve_span(assembler, flags, keys);
    resolve_dt(assembler, flags, keys);
    resolve_tolerances(assembler, flags, keys);
    Given every = read_setting(assembler, "every", flags->every, keys->every);
    check_step(assembler, every, "every", MAX_ROWS);
    run->every = every.is_given ? every.value : default_every(run);
}
