#include "study/targets.h"

#include "base/pattern.h"

#include <string.h>

// Paths without a * are found by name, so that many of them are not quadratic.
typedef struct {
    Arena *arena;
    Targets *targets;
    const char **patterns;
    IntList all, starred;
    Map by_name;
    Text name;
} Finder;

const char *targets_pattern(const char *path, Arena *arena) {
    const char *dot = strrchr(path, '.');
    const char *end = dot && strcmp(dot, ".initial") == 0 ? dot : path + strlen(path);
    char *pattern = NEW_ARRAY(arena, char, end - path + 1), *next = pattern;
    for (const char *c = path; pattern && c < end; c++)
        if ((*c != '"' && *c != '\'') || !((c > path && c[-1] == '[') || c[1] == ']'))
            *next++ = *c;
    return pattern;
}

static const char *name_of(Finder *finder, const Quantity *quantity, int element) {
    text_truncate(&finder->name, 0);
    quantity_name(quantity, element, &finder->name);
    return text_string(&finder->name);
}

static bool may_be_target(Finder *finder, const Quantity *quantity) {
    if (quantity->kind != MEMBER_STOCK && quantity->kind != MEMBER_PARAMETER)
        return false;
    const char *every_name = name_of(finder, quantity, NONE);
    if (quantity->domain->depth == 0)
        return true;
    for (int i = 0; i < finder->all.count; i++)
        if (pattern_overlaps(finder->patterns[finder->all.items[i]], every_name))
            return true;
    return false;
}

static void add(Finder *finder, int path, const Quantity *quantity, int element) {
    Targets *own = &finder->targets[path];
    (void)LIST_PUSH(finder->arena, &own->slots, column_at(quantity->slots, element));
    own->has_stocks |= quantity->kind == MEMBER_STOCK;
    own->has_parameters |= quantity->kind == MEMBER_PARAMETER;
}

static void visit(Finder *finder, const Quantity *quantity, int element) {
    const char *name = name_of(finder, quantity, element);
    int named = map_get(&finder->by_name, name);
    if (named != NONE)
        add(finder, named, quantity, element);
    for (int i = 0; i < finder->starred.count; i++)
        if (pattern_matches(finder->patterns[finder->starred.items[i]], name))
            add(finder, finder->starred.items[i], quantity, element);
}

static void enter(Finder *finder, int index, const char *path) {
    const char *pattern = finder->patterns[index] = targets_pattern(path, finder->arena);
    if (!pattern || !LIST_PUSH(finder->arena, &finder->all, index))
        return;
    if (strchr(pattern, '*'))
        (void)LIST_PUSH(finder->arena, &finder->starred, index);
    else
        map_put(&finder->by_name, finder->arena, pattern, index);
}

void targets_find(const System *system, const char *const *paths, int count, Targets *targets,
                  Arena *arena) {
    Finder finder = {arena, targets, .patterns = NEW_ARRAY(arena, const char *, count)};
    for (int i = 0; finder.patterns && i < count; i++)
        if (paths[i])
            enter(&finder, i, paths[i]);
    for (int i = 0; finder.all.count > 0 && i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        int elements = may_be_target(&finder, quantity) ? quantity->domain->count : 0;
        for (int element = 0; element < elements; element++)
            visit(&finder, quantity, element);
    }
    arena->failed |= finder.name.failed;
    text_free(&finder.name);
}
