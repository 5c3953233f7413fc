// The `libraries` section.
#include "base/suggest.h"
#include "model/definition.h"
#include "model/libraries/git.h"
#include "model/node.h"

#include <string.h>

static const char *const KEYS[] = {"git", "tag", NULL};

// NULL unless the layer has a map of them.
static const YamlNode *section_of(const Layer *layer) {
    const YamlPair *pair = node_pair(layer->node, "libraries");
    return pair && pair->value->kind == YAML_MAP ? pair->value : NULL;
}

static bool refuse_form(Word name, const char *lack, Log *log) {
    log_error(log, name.at, "the library '%s' needs %s", name.text, lack);
    log_help(log, "write %s: FOLDER, or %s: {git: URL, tag: TAG}", name.text, name.text);
    return false;
}

static bool read_git(const YamlNode *node, NamedLibrary *library, Log *log) {
    bool ok = true;
    for (int i = 0; i < node->count; i++)
        ok &= node_check_key(node->pairs[i].key, KEYS, "a library", log);
    const YamlPair *git = node_pair(node, "git"), *tag = node_pair(node, "tag");
    if (!ok || !git || !tag)
        return ok && refuse_form(library->name, "both 'git' and 'tag'", log);
    library->git = node_word(git->value, "git", log);
    library->tag = node_word(tag->value, "tag", log);
    return library->git.text && library->tag.text && git_check_url(library->git, log) &&
           git_check_tag(library->tag, log);
}

static bool read_declaration(const Layer *layer, const YamlPair *pair, NamedLibrary *library,
                             Log *log) {
    const YamlNode *node = pair->value;
    *library = (NamedLibrary){.parent = layer->file->folder.library,
                              .name = pair->key,
                              .declared_in = layer->file->folder};
    if (!node_check_name(pair->key, log))
        return false;
    if (node->kind == YAML_MAP)
        return read_git(node, library, log);
    if (node->kind != YAML_SCALAR || node->text[0] == '\0')
        return refuse_form(pair->key, "a folder or a repository", log);
    library->path = (Word){node->text, node->at};
    return true;
}

static bool is_removal(const Layer *layer, const YamlPair *pair) {
    return pair->value->kind == YAML_NULL && (layer->index > 0 || layer->has_unknown_base);
}

void libraries_check(const Layer *layer, Log *log) {
    const YamlPair *pair = node_pair(layer->node, "libraries");
    const YamlNode *node = pair ? pair->value : NULL;
    if (node && (node->kind == YAML_SCALAR || (node->kind == YAML_LIST && node->count > 0))) {
        log_error(log, node->at, "'libraries' must be a map of names, not %s",
                  node_kind_name(node));
        log_help(log, "give each a line of its own: NAME: FOLDER, or NAME: {git: URL, tag: TAG}");
        layer->owner->lacks_components = true;
    }
    for (int i = 0; node && node->kind == YAML_MAP && i < node->count; i++)
        if (!is_removal(layer, &node->pairs[i]))
            read_declaration(layer, &node->pairs[i], &(NamedLibrary){0}, log);
}

// Declarations are merged by name, but what lies in a library cannot be changed from outside it.
static const YamlPair *find_declaration(const Layer *asker, const char *name, const Layer **found) {
    const NamedLibrary *inside = asker->file->folder.library;
    for (; asker; asker = asker->outer) {
        for (int i = asker->owner->layer_count - 1; i >= 0; i--) {
            *found = &asker->owner->layers[i];
            if (inside && i > asker->index && (*found)->file->folder.library != inside)
                continue;
            const YamlNode *section = section_of(*found);
            const YamlPair *pair = section ? node_pair(section, name) : NULL;
            if (pair)
                return is_removal(*found, pair) ? NULL : pair;
        }
    }
    return NULL;
}

bool libraries_find(Loader *loader, const Layer *asker, const char *name,
                    const NamedLibrary **library) {
    const Layer *layer;
    const YamlPair *pair = find_declaration(asker, name, &layer);
    NamedLibrary declared;
    bool is_sound = pair && read_declaration(layer, pair, &declared, loader->log);
    *library = is_sound ? libraries_open(loader, declared) : NULL;
    return pair != NULL;
}

void libraries_open_all(Loader *loader, const Layer *layer) {
    const YamlNode *section = section_of(layer);
    const NamedLibrary *library;
    for (int i = 0; section && i < section->count && !log_is_full(loader->log); i++)
        libraries_find(loader, layer, section->pairs[i].key.text, &library);
}

void libraries_help(const Layer *asker, const char *name, Log *log) {
    Suggestion close = {.word = name};
    for (; asker; asker = asker->outer) {
        for (int i = 0; i < asker->owner->layer_count; i++) {
            const YamlNode *section = section_of(&asker->owner->layers[i]);
            for (int k = 0; section && k < section->count; k++)
                suggest_offer(&close, section->pairs[k].key.text);
        }
    }
    if (close.best[0] && strcmp(close.best, name) != 0)
        log_help(log, "did you mean the library '%s'?", close.best);
    else
        log_help(log, "if '%s' is a library, declare it in this file's 'libraries'", name);
}
