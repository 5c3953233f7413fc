#include "api/flag.h"

#include "model/choice.h"
#include "model/timing.h"
#include "read/expr/token.h"
#include "read/source.h"
#include "read/unicode.h"

#include <string.h>

typedef enum {
    FLAG_SET,
    FLAG_SELECT,
    FLAG_LIB,
    FLAG_METHOD,
    FLAG_START,
    FLAG_STOP,
    FLAG_EVERY,
    FLAG_DT,
    FLAG_RTOL,
    FLAG_ATOL,
    FLAG_OVER,
    FLAG_UNIT,
    FLAG_ORIGIN,
    FLAG_CHECK,
    FLAG_MAX_STEPS,
    FLAG_SEED,
    FLAG_REPLICATE,
    FLAG_COUNT,
} Flag;

static const char *const NAMES[FLAG_COUNT + 1] = {
    [FLAG_SET] = "set",
    [FLAG_SELECT] = "select",
    [FLAG_LIB] = "lib",
    [FLAG_METHOD] = "method",
    [FLAG_START] = "start",
    [FLAG_STOP] = "stop",
    [FLAG_EVERY] = "every",
    [FLAG_DT] = "dt",
    [FLAG_RTOL] = "rtol",
    [FLAG_ATOL] = "atol",
    [FLAG_OVER] = "over",
    [FLAG_UNIT] = "unit",
    [FLAG_ORIGIN] = "origin",
    [FLAG_CHECK] = "check",
    [FLAG_MAX_STEPS] = "max-steps",
    [FLAG_SEED] = "seed",
    [FLAG_REPLICATE] = "replicate",
};

// The part of the source from `start` to `end`, without the spaces round it.
static Word trimmed(const Source *source, const char *start, const char *end, Arena *arena) {
    start = unicode_skip_spaces(start);
    size_t length = (size_t)(unicode_trim_end(start, end) - start);
    return (Word){arena_strndup(arena, start, length), {source, (int)(start - source->text)}};
}

// The first = outside brackets. Failing that, a [ that is never closed or the end of the text.
static const char *find_equals(const char *text, const char *end) {
    const char *c = text + strcspn(text, "=["), *closing;
    while (*c == '[' && (closing = token_find_bracket(c, end)))
        c = closing + strcspn(closing, "=[");
    return c;
}

static bool refuse_assignment(Location at, const char *fault, Log *log) {
    log_error(log, at, "'set' needs PATH=EXPR, but %s", fault);
    log_help(log, "write it as in breeding.alpha=0.2");
    return false;
}

static bool read_assignment(const Source *source, Overrides *overrides, Arena *arena, Log *log) {
    const char *end = source->text + source->length, *equals = find_equals(source->text, end);
    Location at = {source, (int)(equals - source->text)};
    if (*equals != '=')
        return refuse_assignment(at, *equals ? "this '[' is never closed" : "there is no '='", log);
    Assignment assignment = {trimmed(source, source->text, equals, arena),
                             trimmed(source, equals + 1, end, arena)};
    if (arena->failed)
        return false;
    if (!*assignment.path.text)
        return refuse_assignment(at, "nothing comes before the '='", log);
    if (!*assignment.value.text)
        return refuse_assignment(at, "nothing comes after the '='", log);
    return LIST_PUSH(arena, &overrides->assignments, assignment);
}

static bool refuse_range(Location at, const char *fault, Log *log) {
    log_error(log, at, "'over' needs PATH=FROM:TO, but %s", fault);
    log_help(log, "write it as in breeding.alpha=0.05:0.3");
    return false;
}

static bool read_range(const Source *source, ScanRange *range, Arena *arena, Log *log) {
    const char *end = source->text + source->length, *equals = find_equals(source->text, end);
    const char *colon = *equals == '=' ? strchr(equals, ':') : NULL;
    if (!colon)
        return refuse_range((Location){source, (int)(equals - source->text)},
                            *equals == '=' ? "there is no ':'" : "there is no '='", log);
    range->path = trimmed(source, source->text, equals, arena);
    Word from = trimmed(source, equals + 1, colon, arena),
         to = trimmed(source, colon + 1, end, arena);
    if (arena->failed)
        return false;
    if (!*range->path.text)
        return refuse_range(range->path.at, "nothing comes before the '='", log);
    if (!number_parse(from.text, &range->from))
        return refuse_range(from.at, "this is not a number", log);
    if (!number_parse(to.text, &range->to))
        return refuse_range(to.at, "this is not a number", log);
    return range->from != range->to || refuse_range(to.at, "the two ends are the same", log);
}

// The first piece that is no number, date, period or arithmetic, or NULL.
static const Expr *find_non_number(const Expr *expr) {
    if (expr->kind == EXPR_NUMBER || expr->kind == EXPR_DATE || expr->kind == EXPR_PERIOD)
        return NULL;
    if (expr->kind != EXPR_OPERATOR || expr->op > OP_NEGATE)
        return expr;
    const Expr *found = NULL;
    for (int i = 0; i < expr->arg_count && !found; i++)
        found = find_non_number(expr->args[i]);
    return found;
}

static bool read_number(Flag flag, Word word, const Expr **setting, Arena *arena, Log *log) {
    *setting = expr_parse(word, arena, log);
    const Expr *stray = find_non_number(*setting);
    if (stray && stray->kind != EXPR_INVALID) {
        log_error(log, stray->at, "'%s' needs a number, not '%s'", NAMES[flag], word.text);
        log_help(log, "write a number such as 0.5 or 1e-6, or arithmetic on numbers such as 1/12");
    }
    return !stray;
}

static bool read_word(Flag flag, Word word, Request *request, Arena *arena, Log *log) {
    Overrides *overrides = &request->overrides;
    RunSpec *run = &overrides->run;
    const Expr **numbers[FLAG_COUNT] = {
        [FLAG_START] = &run->start,         [FLAG_STOP] = &run->stop,
        [FLAG_EVERY] = &run->every,         [FLAG_DT] = &run->dt,
        [FLAG_RTOL] = &run->rtol,           [FLAG_ATOL] = &run->atol,
        [FLAG_MAX_STEPS] = &run->max_steps, [FLAG_SEED] = &run->seed,
        [FLAG_REPLICATE] = &run->replicate,
    };
    switch (flag) {
    case FLAG_SET: return read_assignment(word.at.source, overrides, arena, log);
    case FLAG_OVER: return read_range(word.at.source, &request->over, arena, log);
    case FLAG_SELECT: return LIST_PUSH(arena, &run->select, word);
    case FLAG_METHOD: return overrides->has_method = method_parse(word, &run->method, log);
    case FLAG_UNIT: return (run->unit = timing_parse_unit(word, log)) != TIME_UNITLESS;
    case FLAG_ORIGIN:
        return (run->origin = timing_check_origin(expr_parse(word, arena, log), log)) != NULL;
    case FLAG_CHECK:
        return overrides->checks_units =
                   choice_parse(word, (const char *const[]){"units", NULL}, "check", log) != NONE;
    default: return read_number(flag, word, numbers[flag], arena, log);
    }
}

static bool read_value(Flag flag, const char *value, Request *request, Arena *arena, Log *log) {
    const char *dashed = arena_printf(arena, "--%s", NAMES[flag]);
    const Source *source = dashed ? source_from_argument(dashed, value, arena, log) : NULL;
    if (!source)
        return false;
    Word word = trimmed(source, source->text, source->text + source->length, arena);
    return word.text && read_word(flag, word, request, arena, log);
}

// A folder's name is bytes, and is neither decoded nor trimmed.
static bool read_folder(const char *value, Request *request, Arena *arena) {
    const char *folder = arena_strdup(arena, value);
    return folder && LIST_PUSH(arena, &request->folders, folder);
}

static bool refuse_name(const char *name, Log *log) {
    const char *undashed = name + strspn(name, "-");
    log_error(log, (Location){0}, "there is no option '%s'", name);
    if (choice_find(undashed, NAMES) != NONE)
        log_help(log, "did you mean '%s'?", undashed);
    else
        choice_help(undashed, NAMES, "write", log);
    return false;
}

bool flag_read(const char *name, const char *value, Request *request, Arena *arena, Log *log) {
    int flag = choice_find(name, NAMES);
    if (flag == NONE)
        return refuse_name(name, log);
    if (!value || !*unicode_skip_spaces(value)) {
        log_error(log, (Location){0}, "'%s' needs a value", name);
        return false;
    }
    return flag == FLAG_LIB ? read_folder(value, request, arena)
                            : read_value((Flag)flag, value, request, arena, log);
}

bool flag_read_input(const char *path, Request *request, Arena *arena, Log *log) {
    if (!path || !*unicode_skip_spaces(path)) {
        log_error(log, (Location){0}, "an input needs a path");
        log_help(log, "write it as in breeding.alpha");
        return false;
    }
    const Source *source = source_from_argument("input", path, arena, log);
    if (!source)
        return false;
    Word word = trimmed(source, source->text, source->text + source->length, arena);
    return word.text && LIST_PUSH(arena, &request->inputs, word);
}
