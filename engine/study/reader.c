#include "study/reader.h"

#include "model/node.h"
#include "read/date.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// ---- Maps

bool reader_is_map(StudyReader *reader, const YamlNode *node, const char *key,
                   const char *example) {
    if (node->kind == YAML_MAP || node->kind == YAML_NULL)
        return node->kind == YAML_MAP && node->count > 0;
    log_error(reader->log, node->at, "'%s' must be a map, not %s", key, node_kind_name(node));
    log_help(reader->log, "write %s: %s", key, example);
    return false;
}

bool reader_check_keys(StudyReader *reader, const YamlNode *map, const char *const *keys,
                       const char *owner) {
    bool are_known = true;
    for (int i = 0; i < map->count; i++)
        are_known &= node_check_key(map->pairs[i].key, keys, owner, reader->log);
    return are_known;
}

static void flatten(StudyReader *reader, const YamlNode *map, const char *prefix,
                    AssignmentList *list) {
    for (int i = 0; i < map->count; i++) {
        const YamlNode *value = map->pairs[i].value;
        Word path = map->pairs[i].key;
        if (prefix && !(path.text = arena_printf(reader->arena, "%s.%s", prefix, path.text)))
            return;
        if (value->kind == YAML_MAP && value->count > 0) {
            flatten(reader, value, path.text, list);
        } else if (value->kind == YAML_SCALAR) {
            (void)LIST_PUSH(reader->arena, list, ((Assignment){path, {value->text, value->at}}));
        } else {
            log_error(reader->log, value->at, "'%s' must be a single value, not %s", path.text,
                      node_kind_name(value));
            log_help(reader->log, "give it a number or an expression; a list belongs in 'sweep'");
        }
    }
}

AssignmentList reader_assignments(StudyReader *reader, const YamlNode *map) {
    AssignmentList list = {0};
    flatten(reader, map, NULL, &list);
    return list;
}

// ---- Numbers

// NULL unless the path is a single name.
static const char *bare_name(Path path) {
    return path.count == 1 && path.steps[0].index_count == 0 ? path.steps[0].name.text : NULL;
}

static double named_constant(const char *name) {
    return !name                            ? NAN
           : strcmp(name, "pi") == 0        ? M_PI
           : strcasecmp(name, "true") == 0  ? 1
           : strcasecmp(name, "false") == 0 ? 0
                                            : NAN;
}

static Op operation_of(const Expr *expr) {
    if (expr->kind == EXPR_OPERATOR)
        return expr->op;
    bool is_call = expr->kind == EXPR_CALL && expr->loops.count == 0 && bare_name(expr->path);
    return is_call ? op_find_function(bare_name(expr->path)) : OP_COUNT;
}

static double fold(const Expr *expr, const Calendar *calendar) {
    bool has_unit = calendar->unit != TIME_UNITLESS;
    if (has_unit && !isnan(expr_date(expr)))
        return calendar->has_dates ? calendar_time(calendar, expr_date(expr)) : NAN;
    if (expr->kind == EXPR_NUMBER)
        return has_unit && expr->may_start_date ? NAN : expr->number;
    if (expr->kind == EXPR_PERIOD) {
        Period period = {expr->number, expr->unit};
        return period_is_regular(period, calendar) ? period_length(period, calendar) : NAN;
    }
    if (expr->kind == EXPR_PATH)
        return named_constant(bare_name(expr->path));
    Op op = operation_of(expr);
    if (op == OP_COUNT || op_arity(op) != expr->arg_count)
        return NAN;
    double args[OP_MAX_ARITY] = {0};
    for (int i = 0; i < expr->arg_count; i++)
        if (isnan(args[i] = fold(expr->args[i], calendar)))
            return NAN;
    return op_apply(op, args[0], args[1], args[2]);
}

// Rounding hides the last bit, in which C libraries differ.
double reader_constant(StudyReader *reader, Word word) {
    double value;
    if (number_parse(word.text, &value))
        return value;
    const Calendar *calendar = &reader->study->calendar;
    Arena scratch = {0};
    Log *silent = log_new();
    const Expr *expr = silent ? expr_parse((Word){.text = word.text}, &scratch, silent) : NULL;
    value = expr ? fold(expr, calendar) : NAN;
    bool is_date = expr && expr->kind == EXPR_DATE;
    reader->arena->failed |= scratch.failed || !silent;
    log_free(silent);
    arena_free(&scratch);
    return is_date || number_parse(number_text_digits(value, NUMBER_EXACT_DIGITS).text, &value)
               ? value
               : NAN;
}

double reader_number(StudyReader *reader, const YamlNode *node, const char *key) {
    const Expr *expr = node_expr(node, key, reader->arena, reader->log);
    if (expr->kind == EXPR_INVALID)
        return NAN;
    double value = reader_constant(reader, (Word){node->text, node->at});
    if (isnan(value) && expr->kind == EXPR_DATE) {
        date_check_calendar(&reader->study->calendar, (Word){node->text, node->at}, reader->log);
    } else if (isnan(value)) {
        log_error(reader->log, node->at, "'%s' needs a number, not '%s'", key, node->text);
        log_help(reader->log, "write a number, or arithmetic on numbers such as 2 * pi or log(3)");
    }
    return value;
}

double reader_whole(StudyReader *reader, const YamlNode *node, const char *key, double least,
                    double most) {
    double value = reader_number(reader, node, key);
    if (isnan(value) || (value == floor(value) && value >= least && value <= most))
        return value;
    log_error(reader->log, node->at, "'%s' is %s, but it must be a whole number from %s to %s", key,
              node->text, number_text(least).text,
              number_text_digits(most, NUMBER_EXACT_DIGITS).text);
    return NAN;
}

// ---- Axes and factors

Axis reader_begin_axis(const StudyReader *reader, AxisKind kind, Location at) {
    return (Axis){.kind = kind, .first_factor = reader->study->factors.count, .at = at};
}

void reader_end_axis(StudyReader *reader, Axis axis) {
    Study *study = reader->study;
    axis.factor_count = study->factors.count - axis.first_factor;
    if (axis.level_count > STUDY_MAX_SCENARIOS / study->scenario_count) {
        log_error(reader->log, axis.at,
                  "with this the study has more than the limit of %d scenarios",
                  STUDY_MAX_SCENARIOS);
        log_help(reader->log, "sweeps multiply; a 'sample' covers many parameters in fewer runs");
        axis.level_count = 1;
    }
    study->scenario_count *= axis.level_count > 0 ? axis.level_count : 1;
    (void)LIST_PUSH(reader->arena, &study->axes, axis);
}

// The length of the path without the ending, or all of it if it ends otherwise.
static size_t length_without(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ending) == 0 ? (size_t)(dot - path) : strlen(path);
}

static bool takes_words(const char *path) {
    return path[length_without(path, ".steady")] || path[length_without(path, ".negative")] ||
           path[length_without(path, ".unit")];
}

static int refuse_repeat(StudyReader *reader, Word path, int earlier) {
    log_error(reader->log, path.at, "'%s' is varied twice", path.text);
    log_note(reader->log, reader->study->factors.items[earlier].path.at,
             "keep either that or this");
    return NONE;
}

int reader_find_factor(const StudyReader *reader, const char *path) {
    return map_get_bytes(&reader->factor_index, path, length_without(path, ".initial"));
}

int reader_factor(StudyReader *reader, Word path) {
    Study *study = reader->study;
    int known = reader_find_factor(reader, path.text);
    if (known != NONE && study->factors.items[known].axis != study->axes.count)
        return refuse_repeat(reader, path, known);
    if (known != NONE)
        return known;
    Factor factor = {path, path.text, study->axes.count, takes_words(path.text), {0}};
    int index = study->factors.count;
    size_t length = length_without(path.text, ".initial");
    return LIST_PUSH(reader->arena, &study->factors, factor) &&
                   map_put_bytes(&reader->factor_index, reader->arena, path.text, length, index)
               ? index
               : NONE;
}

int reader_new_factor(StudyReader *reader, Word path) {
    int next = reader->study->factors.count, factor = reader_factor(reader, path);
    return factor == NONE || factor == next ? factor : refuse_repeat(reader, path, factor);
}

bool reader_is_file_path(const char *path) {
    return path[length_without(path, ".file")] != '\0';
}

bool reader_is_date(const char *text) {
    DateSpelling date = date_spelling(text);
    return date_valid_orders(&date) &&
           (date.has_short_year ? date.has_day : date_has_likely_year(&date));
}

// 0.1-0.2
static void warn_of_range(StudyReader *reader, Word value) {
    double low, high;
    const char *rest = unicode_skip_spaces(value.text + number_scan(value.text, &low));
    if (rest == value.text || *rest != '-' || !number_parse(unicode_skip_spaces(rest + 1), &high) ||
        high <= low)
        return;
    log_warning(reader->log, value.at, "'%s' is a subtraction, and not a range", value.text);
    log_help(reader->log, "this is one value; give each end of a range a scenario of its own");
}

Choice reader_choice(StudyReader *reader, int factor, Word value) {
    Factor *given = &reader->study->factors.items[factor];
    Choice choice = {factor, given->takes_words ? NAN : reader_constant(reader, value), value};
    bool has_unit = reader->study->calendar.unit != TIME_UNITLESS;
    if (!isnan(choice.number) && !has_unit && reader_is_date(value.text))
        date_warn_of_arithmetic(value.at, reader->log);
    else if (!isnan(choice.number))
        warn_of_range(reader, value);
    if (isnan(choice.number) && !given->text.text)
        given->text = value;
    return choice;
}
