#include "study/reader.h"
#include "base/pattern.h"
#include "base/suggest.h"
#include "fit/decision/decision.h"
#include "model/node.h"
#include "study/targets.h"

#include <math.h>
#include <string.h>

static void refuse_if_varied(StudyReader *reader, Word path) {
    const char *own = targets_pattern(path.text, reader->arena);
    for (int i = 0; own && i < reader->study->factors.count; i++) {
        Word varied = reader->study->factors.items[i].path;
        const char *other = targets_pattern(varied.text, reader->arena);
        if (!other || !pattern_matches(other, own))
            continue;
        log_error(reader->log, path.at, "'%s' is both chosen and varied", path.text);
        log_note(reader->log, varied.at, "keep either that or this");
    }
}

static void read_choice(Decision *decision, StudyReader *reader, YamlPair pair) {
    const YamlNode *node = pair.value;
    if (node->kind != YAML_LIST || node->count != 2) {
        log_error(reader->log, node->at, "'%s' needs its bounds", pair.key.text);
        log_help(reader->log, "write [min, max]");
        return;
    }
    DecisionChoice choice = {pair.key, reader_number(reader, node->items[0], "min"),
                             reader_number(reader, node->items[1], "max")};
    if (choice.min >= choice.max) {
        log_error(reader->log, node->at, "the first bound of '%s' must be below the second",
                  pair.key.text);
        log_help(reader->log, "write [min, max]; to hold it at one value, put it in 'set'");
    }
    refuse_if_varied(reader, pair.key);
    InputSpec input = {pair.key, choice.min / 2 + choice.max / 2};
    if (LIST_PUSH(reader->arena, &decision->choices, choice))
        (void)LIST_PUSH(reader->arena, &decision->study.overrides.inputs, input);
}

static int find_metric(StudyReader *reader, Word name) {
    const Overrides *overrides = &reader->study->overrides;
    Suggestion close = {.word = name.text};
    for (int i = 0; i < overrides->metrics.count; i++) {
        if (strcmp(overrides->metrics.items[i].name, name.text) == 0)
            return i;
        suggest_offer(&close, overrides->metrics.items[i].name);
    }
    log_error(reader->log, name.at, "the study has no metric '%s'", name.text);
    if (!suggest_help(&close, reader->log))
        log_help(reader->log, "add it to 'metrics', as in landings: {mean: fleet.catch}");
    return NONE;
}

static void read_goal(Decision *decision, StudyReader *reader) {
    const YamlNode *root = reader->study->root;
    const YamlNode *most = yaml_get(root, "maximize"), *least = yaml_get(root, "minimize");
    if (!most == !least) {
        log_error(reader->log, least ? least->at : root->at,
                  "the study must say either what to 'maximize' or what to 'minimize'");
        log_help(reader->log, "name one of its metrics, as in maximize: landings");
        return;
    }
    Word name = node_word(most ? most : least, most ? "maximize" : "minimize", reader->log);
    decision->goal = name.text ? find_metric(reader, name) : NONE;
    decision->goal_sign = most ? -1 : 1;
}

// The number is whatever stands on the other side of the comparison's sign.
static double read_side(StudyReader *reader, const char *text, bool is_left) {
    size_t length = strcspn(text, "<>=");
    const char *side = is_left ? arena_strndup(reader->arena, text, length)
                               : text + length + strspn(text + length, "<>= ");
    return side ? reader_constant(reader, (Word){.text = side}) : 0;
}

static void read_limit(Decision *decision, StudyReader *reader, const YamlNode *node) {
    const Expr *expr = node_expr(node, "subject_to", reader->arena, reader->log);
    if (expr->kind == EXPR_INVALID)
        return;
    bool compares =
        expr->kind == EXPR_OPERATOR && op_is_comparison(expr->op) && expr->op != OP_NOT_EQUAL;
    bool is_turned = compares && !expr_is_name(expr->args[0]);
    double limit = compares ? read_side(reader, node->text, is_turned) : NAN;
    if (isnan(limit) || !expr_is_name(expr->args[is_turned])) {
        log_error(reader->log, node->at, "a constraint must compare a metric with a number");
        log_help(reader->log, "write it as lowest >= 200");
        return;
    }
    bool is_less = expr->op == OP_LESS || expr->op == OP_LESS_EQUAL;
    DecisionLimit own = {{node->text, node->at},
                         find_metric(reader, expr->args[is_turned]->path.steps[0].name),
                         is_less != is_turned ? 1 : -1,
                         limit,
                         expr->op == OP_EQUAL};
    (void)LIST_PUSH(reader->arena, &decision->limits, own);
}

bool decision_read(Decision *decision, const Study *study, Arena *arena, Log *log) {
    *decision = (Decision){.study = *study};
    StudyReader reader = {&decision->study, study->loader, arena, .log = log};
    int errors = log_error_count(log);
    const YamlNode *choose = yaml_get(study->root, "choose");
    bool has_choices = choose && reader_is_map(&reader, choose, "choose", "{effort: [0, 1]}");
    if (!has_choices && log_error_count(log) == errors) {
        log_error(log, study->root->at, "the study does not say what to choose");
        log_help(log, "write choose: {effort: [0, 1]}");
    }
    for (int i = 0; has_choices && i < choose->count; i++)
        read_choice(decision, &reader, choose->pairs[i]);
    // A variant that adds inputs of its own must copy these first.
    decision->study.overrides.inputs.capacity = decision->study.overrides.inputs.count;
    read_goal(decision, &reader);
    const YamlNode *limits = yaml_get(study->root, "subject_to");
    if (limits && limits->kind != YAML_LIST && limits->kind != YAML_NULL)
        read_limit(decision, &reader, limits);
    for (int i = 0; limits && limits->kind == YAML_LIST && i < limits->count; i++)
        read_limit(decision, &reader, limits->items[i]);
    return log_error_count(log) == errors && !arena->failed;
}
