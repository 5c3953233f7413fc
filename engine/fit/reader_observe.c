// The `observe` section.
#include "fit/reader.h"
#include "model/choice.h"
#include "model/node.h"
#include "read/unicode.h"

#include <string.h>

static const char *const KEYS[] = {"for", "time", "since",  "data", "model", "error",
                                   "sd",  "size", "trials", "doc",  NULL};
static const char *const SPREAD_KEYS[] = {"sd", "size", "trials"};
#define EXAMPLE "{for: d in pelts, time: d.year, data: d.hare, model: rabbits}"

static void require_cells(const Expr *expr, Loop *loop, Arena *arena) {
    for (int i = 0; i < expr->arg_count; i++)
        require_cells(expr->args[i], loop, arena);
    const PathStep *steps = expr->path.steps;
    if (expr->kind != EXPR_PATH || expr->path.count != 2 ||
        strcmp(steps[0].name.text, loop->variable.text) != 0)
        return;
    const char *key = unicode_column_key(steps[1].name.text, arena);
    if (key)
        (void)LIST_PUSH(arena, &loop->required, key);
}

static Loops without_gaps(Loops loops, const Expr *data, Arena *arena) {
    Loop *items = arena_copy(arena, loops.items, (size_t)loops.count, sizeof *items);
    for (int i = 0; items && i < loops.count; i++)
        require_cells(data, &items[i], arena);
    return items ? (Loops){items, loops.count} : loops;
}

// Its name has a dot, so nothing in the model can clash with it or read it.
static int add_variable(Component *top, Word owner, const char *key, const Expr *value, Loops loops,
                        Arena *arena) {
    Member member = {.kind = MEMBER_VARIABLE,
                     .name = {arena_printf(arena, "%s.%s", owner.text, key), owner.at},
                     .loops = loops,
                     .value = value};
    return value && member.name.text && LIST_PUSH(arena, &top->members, member)
               ? top->members.count - 1
               : NONE;
}

static const Expr *read_field(StudyReader *reader, const YamlNode *map, const char *key) {
    const YamlNode *node = key ? yaml_get(map, key) : NULL;
    return node ? node_expr(node, key, reader->arena, reader->log) : NULL;
}

static bool has_key(StudyReader *reader, Word name, const YamlNode *map, const char *key) {
    if (yaml_get(map, key))
        return true;
    log_error(reader->log, name.at, "the observation '%s' has no '%s'", name.text, key);
    log_help(reader->log, "%s",
             strcmp(key, "trials") == 0 ? "say how many were tried, as in trials: d.tested"
                                        : "write it as " EXAMPLE);
    return false;
}

static bool read_error(StudyReader *reader, Observation *observation, const YamlNode *map) {
    const YamlNode *node = yaml_get(map, "error");
    Word word = node ? node_word(node, "error", reader->log) : (Word){.text = "normal"};
    int error = word.text ? choice_parse(word, ERROR_MODEL_NAMES, "error", reader->log) : NONE;
    if (error == NONE)
        return false;
    observation->error = (ErrorModel)error;
    const char *own = error_model_spread_key(observation->error);
    for (int i = 0; i < COUNT_OF(SPREAD_KEYS); i++) {
        const YamlPair *pair = node_pair(map, SPREAD_KEYS[i]);
        if (!pair || (own && strcmp(own, SPREAD_KEYS[i]) == 0))
            continue;
        log_error(reader->log, pair->key.at, "the error '%s' has no '%s'", word.text,
                  SPREAD_KEYS[i]);
        log_help(reader->log, "normal and lognormal take 'sd', negative_binomial 'size', and "
                              "binomial 'trials'");
    }
    return error != ERROR_BINOMIAL || has_key(reader, observation->name, map, "trials");
}

static bool read_loops(StudyReader *reader, const YamlNode *map, Loops *loops) {
    const YamlNode *node = yaml_get(map, "for");
    Word word = node ? node_word(node, "for", reader->log) : (Word){0};
    return !node || (word.text && expr_parse_loops(word, loops, reader->arena, reader->log));
}

static void read_observation(FitProblem *problem, StudyReader *reader, YamlPair pair,
                             Component *top) {
    const YamlNode *map = pair.value;
    Observation observation = {.name = pair.key, .spread_estimate = NONE};
    Loops all = {0};
    if (map->kind != YAML_NULL && !reader_is_map(reader, map, pair.key.text, EXAMPLE) &&
        map->kind != YAML_MAP)
        return;
    if (!reader_check_keys(reader, map, KEYS, "an observation") ||
        !has_key(reader, pair.key, map, "time") || !has_key(reader, pair.key, map, "data") ||
        !has_key(reader, pair.key, map, "model") || !read_error(reader, &observation, map) ||
        !read_loops(reader, map, &all))
        return;
    const char *keys[] = {"rows", "time",  "since",
                          "data", "model", error_model_spread_key(observation.error)};
    const Expr *values[FIELD_COUNT] = {
        expr_parse((Word){"0", pair.key.at}, reader->arena, reader->log)};
    for (int field = FIELD_TIME; field < FIELD_COUNT; field++)
        values[field] = read_field(reader, map, keys[field]);
    Loops kept = values[FIELD_DATA] ? without_gaps(all, values[FIELD_DATA], reader->arena) : all;
    for (int field = 0; field < FIELD_COUNT; field++)
        observation.members[field] =
            values[field] ? add_variable(top, pair.key, keys[field], values[field],
                                         field == FIELD_ROWS ? all : kept, reader->arena)
                          : NONE;
    (void)LIST_PUSH(reader->arena, &problem->observations, observation);
}

void fit_read_observations(FitProblem *problem, StudyReader *reader, const YamlNode *node,
                           Component *top) {
    for (int i = 0; i < node->count; i++)
        read_observation(problem, reader, node->pairs[i], top);
}
