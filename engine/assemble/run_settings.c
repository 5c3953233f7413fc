// Works out and checks the `run` section, with what the command line changes in it.
#include "assemble/term/evaluate.h"

#include <math.h>

enum { DEFAULT_ROWS = 500, FEWEST_DATED_ROWS = 28 };
static const double DEFAULT_RTOL = 1e-8, LEAST_RTOL = 1e-14;
static const double MAX_ROWS = 1e9, MAX_EULER_STEPS = 1e11, MAX_SEED = 1e15 - 1;

// A setting and where it was given. It is NaN if it was left out or is wrong.
typedef struct {
    double value;
    Location at;
    bool is_given;
} Given;

static NameContext top_context(const Assembler *assembler) {
    return (NameContext){.scope = assembler->top, .range = assembler->top->range};
}

static Given evaluate_setting(Assembler *assembler, const char *name, const Expr *expr,
                              Term *term) {
    Given given = {NAN, expr->at, true};
    Place place;
    place_set(&place, &assembler->top->range->domain, 0);
    double value;
    if (!term || !evaluate_number(assembler, term, &place, &value))
        return given;
    if (isfinite(value))
        given.value = value;
    else
        assembler_error(assembler, expr->at, "'%s' is not a finite number", name);
    return given;
}

static Given read_setting(Assembler *assembler, const char *name, const Expr *flag,
                          const Expr *key) {
    const Expr *expr = flag ? flag : key;
    if (!expr)
        return (Given){.value = NAN};
    return evaluate_setting(assembler, name, expr,
                            resolve_expr(assembler, expr, top_context(assembler)));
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
                        "'stop' is %s, which is before 'start' at %s",
                        calendar_text(&run->calendar, run->stop, NUMBER_MESSAGE_DIGITS).text,
                        calendar_text(&run->calendar, run->start, NUMBER_MESSAGE_DIGITS).text);
}

static void resolve_dt(Assembler *assembler, const RunSpec *flags, const RunSpec *keys) {
    RunSettings *run = &assembler->system->run;
    Given dt = read_setting(assembler, "dt", flags->dt, keys->dt);
    run->dt = method_is(run->method, TRAIT_DISCRETE) ? dt.value : NAN;
    check_step(assembler, dt, "dt", MAX_EULER_STEPS);
    if (method_is(run->method, TRAIT_DISCRETE) && !dt.is_given) {
        assembler_error(assembler, assembler->system->top->name.at, "the method %s needs a 'dt'",
                        method_name(run->method));
        log_help(assembler->log,
                 "add it to 'run', or give --dt; a discrete-time model has a 'dt' of 1");
    } else if (!method_is(run->method, TRAIT_DISCRETE) &&
               (flags->dt || (keys->dt && !method_is(keys->method, TRAIT_DISCRETE)))) {
        log_warning(assembler->log, dt.at, "'dt' is only used by the methods euler and leap");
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

// Rows that have dates fall on whole days, or in a short run on whole hours.
static Period default_period(const RunSettings *run) {
    static const TimeUnit UNITS[] = {TIME_DAY, TIME_HOUR};
    if (!run->calendar.shows_dates || method_is(run->method, TRAIT_DISCRETE))
        return (Period){0};
    for (int i = 0; i < COUNT_OF(UNITS); i++) {
        double count =
            (run->stop - run->start) / period_length((Period){1, UNITS[i]}, &run->calendar);
        if (count >= FEWEST_DATED_ROWS)
            return (Period){fmax(1, floor(count / DEFAULT_ROWS)), UNITS[i]};
    }
    return (Period){0};
}

static void resolve_rows(Assembler *assembler, const Expr *every) {
    RunSettings *run = &assembler->system->run;
    if (!every) {
        run->period = default_period(run);
        run->every =
            run->period.count > 0 ? period_length(run->period, &run->calendar) : default_every(run);
        return;
    }
    Term *term = resolve_every(assembler, every, top_context(assembler), &run->period);
    Given given = evaluate_setting(assembler, "every", every, term);
    check_step(assembler, given, "every", MAX_ROWS);
    run->every = given.value;
}

static void check_origin(Assembler *assembler, const Expr *origin) {
    TimeUnit unit = assembler->system->run.calendar.unit;
    if (origin && unit == TIME_UNITLESS) {
        resolve_date(assembler, origin);
    } else if (origin && unit == TIME_YEAR) {
        log_warning(assembler->log, origin->at, "'origin' is not used when the unit is the year");
        log_help(assembler->log, "time is then the year itself, as in 2020.5");
    }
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

static void resolve_max_steps(Assembler *assembler, const Expr *flag) {
    Given steps = read_setting(assembler, "max-steps", flag, NULL);
    if (steps.value < 1)
        refuse(assembler, steps, "max-steps", "1 or more");
    assembler->system->run.max_steps = steps.is_given ? floor(steps.value) : NAN;
}

static uint64_t resolve_whole(Assembler *assembler, const char *name, const Expr *flag,
                              const Expr *key, int least) {
    Given given = read_setting(assembler, name, flag, key);
    if (given.value >= least && given.value <= MAX_SEED && given.value == floor(given.value))
        return (uint64_t)given.value;
    if (!isnan(given.value))
        refuse(assembler, given, name,
               least ? "a whole number from 1, of at most 15 digits"
                     : "a whole number from 0, of at most 15 digits");
    return 1;
}

void run_settings_resolve(Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    const RunSpec *flags = &overrides->run, *keys = &assembler->system->top->run;
    RunSettings *run = &assembler->system->run;
    run->method = assembler_method(assembler);
    resolve_span(assembler, flags, keys);
    resolve_dt(assembler, flags, keys);
    resolve_tolerances(assembler, flags, keys);
    resolve_max_steps(assembler, flags->max_steps);
    run->seed = (RunSeed){resolve_whole(assembler, "seed", flags->seed, keys->seed, 0),
                          resolve_whole(assembler, "replicate", flags->replicate, NULL, 1)};
    resolve_rows(assembler, flags->every ? flags->every : keys->every);
    check_origin(assembler, flags->origin ? flags->origin : keys->origin);
}
