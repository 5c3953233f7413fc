#include "model/libraries/self_test.h"

#include "model/definition.h"
#include "model/node.h"
#include "model/section.h"
#include "read/source.h"

static const char *const KEYS[] = {"with", "expect", "doc", NULL};
static const char FORM[] = "NAME: {with: {SECTIONS}, expect: CONDITION}";

// NULL if the key is missing or has no value.
static const YamlNode *value_under(const YamlNode *map, const char *key) {
    const YamlPair *pair = node_pair(map, key);
    return pair && pair->value->kind != YAML_NULL ? pair->value : NULL;
}

static void check_test(const YamlPair *pair, Log *log) {
    const YamlNode *test = pair->value;
    bool has_known_keys = true;
    for (int i = 0; test->kind == YAML_MAP && i < test->count; i++)
        has_known_keys &= node_check_key(test->pairs[i].key, KEYS, "a test", log);
    const YamlNode *with = value_under(test, "with"), *expect = value_under(test, "expect");
    const YamlPair *extends = with ? node_pair(with, "extends") : NULL;
    if (with && with->kind != YAML_MAP)
        log_error(log, with->at, "'with' must be a map of sections, not %s", node_kind_name(with));
    else if (extends)
        log_error(log, extends->key.at, "a test extends its own component, and no other");
    else if (has_known_keys && (!expect || (expect->kind == YAML_LIST && expect->count == 0)))
        log_error(log, pair->key.at, "the test '%s' needs 'expect'", pair->key.text);
    else
        return;
    log_help(log, "write %s", FORM);
}

void self_tests_check(const Layer *layer, Log *log) {
    const YamlNode *tests = value_under(layer->node, "tests");
    if (tests && (tests->kind == YAML_SCALAR || (tests->kind == YAML_LIST && tests->count > 0))) {
        log_error(log, tests->at, "'tests' must be a map of names, not %s", node_kind_name(tests));
        log_help(log, "give each a line of its own, with no dash: %s", FORM);
    }
    for (int i = 0; tests && tests->kind == YAML_MAP && i < tests->count; i++)
        check_test(&tests->pairs[i], log);
}

static void read_expectations(Loader *loader, const YamlNode *expect, SelfTest *test) {
    bool is_list = expect->kind == YAML_LIST;
    for (int i = 0; i < (is_list ? expect->count : 1); i++) {
        const Expr *expr =
            node_expr(is_list ? expect->items[i] : expect, "expect", loader->arena, loader->log);
        (void)LIST_PUSH(loader->arena, &test->expectations, expr);
    }
}

static void gather(Loader *loader, const Definition *definition, const char *prefix,
                   SelfTests *tests) {
    const Layer *layer = &definition->layers[definition->layer_count - 1];
    const YamlNode *stated = value_under(layer->node, "tests");
    for (int i = 0; stated && i < stated->count; i++) {
        const YamlPair *pair = &stated->pairs[i];
        SelfTest test = {.name = arena_printf(loader->arena, "%s%s", prefix, pair->key.text),
                         .at = pair->key.at,
                         .tested = definition,
                         .layer = layer,
                         .with = value_under(pair->value, "with")};
        read_expectations(loader, value_under(pair->value, "expect"), &test);
        (void)LIST_PUSH(loader->arena, tests, test);
    }
    const YamlNode *inlines = value_under(layer->node, "components");
    for (int i = 0; inlines && i < inlines->count; i++) {
        const char *name = inlines->pairs[i].key.text;
        Definition *inner = inline_get(layer, name);
        const char *longer = arena_printf(loader->arena, "%s%s.", prefix, name);
        if (inner && longer && definition_extend(loader, inner, inner->name.at))
            gather(loader, inner, longer, tests);
    }
}

SelfTests self_tests_load(Loader *loader, const char *name) {
    int earlier_errors = log_error_count(loader->log);
    Definition *definition = search_component(loader, (Word){.text = name}, NULL, NEED_USE);
    SelfTests tests = {0};
    if (loader_build_top(loader, definition) && log_error_count(loader->log) == earlier_errors)
        gather(loader, definition, "", &tests);
    bool is_sound = !loader->arena->failed && log_error_count(loader->log) == earlier_errors;
    return is_sound ? tests : (SelfTests){0};
}

const Component *self_test_component(Loader *loader, const SelfTest *test) {
    static const YamlNode NOTHING = {.kind = YAML_MAP};
    Definition *definition = definition_new(loader, (Word){test->tested->name.text, test->at});
    Layer layer = {.node = test->with ? test->with : &NOTHING,
                   .file = test->layer->file,
                   .outer = test->layer->outer,
                   .replaces_ports = true};
    if (!definition || !LIST_PUSH(loader->arena, &definition->own, layer))
        return NULL;
    definition->base = test->tested;
    return loader_build_top(loader, definition);
}

static bool has_sections(const YamlNode *root) {
    bool has_one = false;
    for (int i = 0; root->kind == YAML_MAP && i < root->count; i++)
        has_one |= section_find(root->pairs[i].key.text) != NULL;
    return has_one || node_pair(root, "extends") || node_pair(root, "components") ||
           node_pair(root, "tests");
}

bool self_tests_may_be_in(const char *path, Arena *arena) {
    Arena scratch = {0};
    Log *log = log_new();
    const Source *source = log ? source_read(path, (Location){0}, &scratch, log) : NULL;
    const YamlNode *root = source ? yaml_read(source, &scratch, log) : NULL;
    bool may_be = !root || (has_sections(root) && !node_pair(root, "system"));
    log_free(log);
    arena_free_scratch(&scratch, arena);
    return may_be;
}
