// Follows `extends` to find every layer of a component.
#include "model/definition.h"

#include "base/text.h"
#include "model/choice.h"
#include "model/libraries/self_test.h"
#include "model/node.h"

#include <string.h>

enum { MAX_DEFINITIONS = 200000 };

static const char *const SECTIONS[] = {
    "doc",       "extends",   "components", "ports", "parameters", "tables", "lookups",
    "stocks",    "variables", "flows",      "parts", "events",     "run",    "format",
    "functions", "conserve",  "libraries",  "tests", "random",     NULL,
};

Definition *definition_new(Loader *loader, Word name) {
    if (loader->definition_count == MAX_DEFINITIONS)
        log_error(loader->log, name.at, "the model has more than %d components, which is the limit",
                  MAX_DEFINITIONS);
    if (loader->definition_count >= MAX_DEFINITIONS) {
        loader->definition_count = MAX_DEFINITIONS + 1;
        return NULL;
    }
    loader->definition_count++;
    Definition *definition = NEW(loader->arena, Definition);
    if (definition)
        definition->name = name;
    return definition;
}

// ---- Files

static bool check_is_component(const YamlNode *root, Log *log) {
    const YamlPair *system = node_pair(root, "system");
    if (system) {
        log_error(log, system->key.at, "this file is a %s, not a model",
                  node_pair(root, "observe") ? "fit" : "study");
        if (system->value->kind == YAML_SCALAR)
            log_help(log, "the model that it studies is '%s'", system->value->text);
        return false;
    }
    if (root->kind == YAML_MAP || root->kind == YAML_NULL)
        return true;
    log_error(log, root->at, "a model must be a map of sections, not %s", node_kind_name(root));
    log_help(log, "a section starts with a line such as 'stocks:' or 'flows:'");
    return false;
}

static Word file_stem(const File *file, Arena *arena) {
    const char *slash = strrchr(file->name, '/'), *name = slash ? slash + 1 : file->name;
    return (Word){arena_strndup(arena, name, search_stem_length(name)), {file->source, 0}};
}

Definition *definition_of_file(Loader *loader, File *file, Location named_at) {
    if (file->was_read_as_component)
        return file->definition;
    file->was_read_as_component = true;
    const Source *source = files_read(&loader->files, file, named_at);
    const YamlNode *root = source ? yaml_read(source, loader->arena, loader->log) : NULL;
    if (!root || !check_is_component(root, loader->log))
        return NULL;
    Word name = file_stem(file, loader->arena);
    Definition *definition = name.text ? definition_new(loader, name) : NULL;
    Layer layer = {.node = root, .file = file};
    if (definition && LIST_PUSH(loader->arena, &definition->own, layer))
        file->definition = definition;
    return file->definition;
}

// ---- The keys of a layer

// Nothing more is said of a map in another format, since its keys may mean anything.
static bool check_format(const YamlNode *node, Log *log) {
    const YamlPair *pair = node_pair(node, "format");
    if (!pair || pair->value->kind == YAML_NULL)
        return true;
    Word format = node_word(pair->value, "format", log);
    double number;
    if (!format.text || (number_parse(format.text, &number) && number == 1))
        return true;
    log_error(log, format.at, "format '%s' is not known", format.text);
    log_help(log, "this version of patchflow reads format 1");
    return false;
}

// Notes what an unknown key may have been meant to declare.
static void check_sections(Layer *layer, Log *log) {
    Definition *owner = layer->owner;
    layer->has_unknown_base = owner->is_incomplete;
    for (int i = 0; layer->node->kind == YAML_MAP && i < layer->node->count; i++) {
        const YamlPair *pair = &layer->node->pairs[i];
        if (node_check_key(pair->key, SECTIONS, "a component", log))
            continue;
        Suggestion meant = choice_nearest(pair->key.text, SECTIONS);
        bool is_extends = strcmp(meant.best, "extends") == 0;
        layer->has_unknown_base |= is_extends;
        owner->lacks_components |= is_extends || strcmp(meant.best, "components") == 0 ||
                                   strcmp(meant.best, "libraries") == 0;
        owner->is_incomplete |= strcmp(meant.best, "doc") != 0 && strcmp(meant.best, "format") != 0;
    }
    libraries_check(layer, log);
    self_tests_check(layer, log);
}

// ---- Extending

static const char *chain_name(const Definition *definition) {
    return definition->parent ? definition->name.text : definition->own.items[0].file->name;
}

void definition_report_cycle(Loader *loader, const DefinitionList *chain, int start, Need need,
                             Location at) {
    const Definition *first = chain->items[start];
    Text names = {0};
    for (int i = start; i < chain->count; i++)
        text_printf(&names, "%s -> ", chain_name(chain->items[i]));
    log_error(loader->log, at, "'%s' %s itself: %s%s", first->name.text,
              need == NEED_USE ? "contains" : "extends", text_string(&names), chain_name(first));
    log_help(loader->log, "move what they share into a component of its own");
    text_free(&names);
}

void definition_report_depth(Loader *loader, Need need, Location at) {
    log_error(loader->log, at, "%s more than %d deep, which is the limit",
              need == NEED_USE ? "parts are nested" : "components extend each other",
              COMPONENT_MAX_DEPTH);
}

// Makes the definition's layers: a copy of those of `base`, which may be NULL, and then its own.
// A layer that lay inside the base, or inside `preview`, now lies inside the definition.
static bool stack_layers(Loader *loader, Definition *definition, const Definition *base,
                         const Definition *preview) {
    int inherited = base ? base->layer_count : 0, count = inherited + definition->own.count;
    Layer *layers = NEW_ARRAY(loader->arena, Layer, count);
    if (!layers)
        return false;
    for (int i = 0; i < count; i++) {
        layers[i] = i < inherited ? base->layers[i] : definition->own.items[i - inherited];
        layers[i].owner = definition;
        layers[i].index = i;
        const Layer *outer = layers[i].outer;
        if (outer && i < inherited && (outer->owner == base || outer->owner == preview))
            layers[i].outer = &layers[outer->owner == base ? outer->index : inherited];
    }
    definition->layers = layers;
    definition->layer_count = count;
    return true;
}

// The definition's first map as it would be without `extends`, which may name one of that map's
// own inline components.
static Definition *preview_of(Loader *loader, const Definition *definition, const char *name) {
    Definition *preview = NEW(loader->arena, Definition);
    if (!preview)
        return NULL;
    *preview = *definition;
    preview->own.count = 1;
    if (!stack_layers(loader, preview, NULL, NULL))
        return NULL;
    preview->layers[0].has_unknown_base = true;
    const YamlPair *components = node_pair(preview->layers[0].node, "components");
    if (components && node_pair(components->value, name))
        inline_declare(loader, &preview->layers[0]);
    return preview;
}

// NULL after an error.
static const Definition *find_base(Loader *loader, const Definition *definition,
                                   const YamlNode *extends, const Definition **preview) {
    if (extends->kind != YAML_SCALAR) {
        log_error(loader->log, extends->at, "'extends' must name one component, not %s",
                  node_kind_name(extends));
        log_help(loader->log, "to put several components together, use them as 'parts'");
        return NULL;
    }
    if (!(*preview = preview_of(loader, definition, extends->text)))
        return NULL;
    Word name = {extends->text, extends->at};
    Definition *base = search_component(loader, name, (*preview)->layers, NEED_EXTENDS);
    if (!base || !definition_extend(loader, base, name.at))
        return NULL;
    if (base->layer_count + definition->own.count <= COMPONENT_MAX_DEPTH)
        return base;
    definition_report_depth(loader, NEED_EXTENDS, name.at);
    return NULL;
}

static bool gather_layers(Loader *loader, Definition *definition) {
    for (int i = 0; i < definition->own.count; i++)
        if (!check_format(definition->own.items[i].node, loader->log))
            return false;
    const YamlPair *extends = node_pair(definition->own.items[0].node, "extends");
    const Definition *base = definition->base, *preview = NULL;
    if (extends && extends->value->kind != YAML_NULL) {
        base = find_base(loader, definition, extends->value, &preview);
        definition->is_incomplete = !base || base->is_incomplete;
        definition->lacks_components = !base || base->lacks_components;
    }
    if (!stack_layers(loader, definition, base, preview))
        return false;
    for (int i = 0; i < definition->layer_count; i++) {
        if (i >= definition->layer_count - definition->own.count)
            check_sections(&definition->layers[i], loader->log);
        inline_declare(loader, &definition->layers[i]);
    }
    return true;
}

static bool check_chain(Loader *loader, const Definition *definition, Location named_at) {
    const DefinitionList *chain = &loader->extending;
    for (int i = 0; i < chain->count; i++) {
        if (chain->items[i] == definition) {
            definition_report_cycle(loader, chain, i, NEED_EXTENDS, named_at);
            return false;
        }
    }
    if (chain->count >= COMPONENT_MAX_DEPTH)
        definition_report_depth(loader, NEED_EXTENDS, named_at);
    return chain->count < COMPONENT_MAX_DEPTH;
}

bool definition_extend(Loader *loader, Definition *definition, Location named_at) {
    if (definition->stage >= STAGE_EXTENDED || definition->own.count == 0)
        return definition->layer_count > 0;
    if (!check_chain(loader, definition, named_at) ||
        !LIST_PUSH(loader->arena, &loader->extending, definition))
        return false;
    bool ok = gather_layers(loader, definition);
    definition->stage = STAGE_EXTENDED;
    loader->extending.count--;
    return ok;
}
