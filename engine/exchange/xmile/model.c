#include "exchange/xmile/model.h"

#include <math.h>
#include <string.h>

// Memory for equations; as reckoned per letter.
enum { MAX_MEBIBYTES = 256, BYTES_PER_LETTER = 16 };

bool xmile_gave_up(const Importer *importer) {
    return importer->arena->failed || importer->is_too_large;
}

static void give_up(Importer *importer, Location at, int limit, const char *what) {
    log_error(importer->log, at, "the model grows past the limit of %d %s", limit, what);
    log_help(importer->log, "each use of a module or a macro counts; import a part of the model");
    importer->is_too_large = true;
}

bool xmile_spend(Importer *importer, size_t bytes, Location at) {
    importer->spent += bytes;
    if (importer->spent > (size_t)MAX_MEBIBYTES << 20 && !xmile_gave_up(importer))
        give_up(importer, at, MAX_MEBIBYTES, "MiB of equations");
    return !xmile_gave_up(importer);
}

Variable *xmile_add_variable(Importer *importer, Module *module, VariableKind kind,
                             const char *label, Location at) {
    Arena *arena = importer->arena;
    if (importer->variables.count == XMILE_MAX_VARIABLES && !xmile_gave_up(importer))
        give_up(importer, at, XMILE_MAX_VARIABLES, "variables");
    Variable *variable = xmile_spend(importer, strlen(label), at) ? NEW(arena, Variable) : NULL;
    if (!variable)
        return NULL;
    *variable = (Variable){kind,
                           label,
                           "",
                           "",
                           .at = at,
                           .module = module,
                           .index = importer->variables.count,
                           .size = 1,
                           .value = NAN};
    bool is_added = LIST_PUSH(arena, &importer->variables, variable) &&
                    LIST_PUSH(arena, &module->variables, variable);
    return is_added ? variable : NULL;
}

void xmile_copy_shape(Variable *to, const Variable *from) {
    memcpy(to->dimensions, from->dimensions, sizeof to->dimensions);
    to->rank = from->rank;
    to->size = from->size;
}

Variable *xmile_find(const Module *module, const char *key) {
    int index = map_get(&module->by_key, key);
    return index == NONE ? NULL : module->variables.items[index];
}

static Variable *follow(const Module *module, const StringList *path) {
    Variable *found = NULL;
    for (int i = 0; i < path->count; i++) {
        if (!module || !(found = xmile_find(module, path->items[i])))
            return NULL;
        module = found->inner;
    }
    return found;
}

// A module's name is enough to find it from anywhere.
static Variable *follow_from_anywhere(const Importer *importer, const StringList *path) {
    int index = path->count > 1 ? map_get(&importer->module_index, path->items[0]) : NONE;
    return index == NONE ? NULL : follow(importer->variables.items[index]->module, path);
}

Variable *xmile_find_path(const Importer *importer, const Module *module, const Syntax *name) {
    Variable *found = name->is_from_root ? follow(xmile_root(importer), &name->path) : NULL;
    while (!found && module) {
        found = follow(module, &name->path);
        module = name->path.count > 1 && module->holder ? module->holder->module : NULL;
    }
    return found ? found : follow_from_anywhere(importer, &name->path);
}

Syntax *xmile_reference(Importer *importer, Variable *variable, Location at) {
    Syntax *node = variable ? xmile_syntax(importer->arena, SYNTAX_VARIABLE, at) : NULL;
    if (node) {
        node->variable = variable;
        node->text = variable->label;
    }
    return node;
}

Syntax *xmile_parse(Importer *importer, Word text, const char *owner) {
    if (!xmile_spend(importer, BYTES_PER_LETTER * strlen(text.text), text.at))
        return NULL;
    return xmile_parse_equation(
        text, (Parsing){importer->arena, importer->log, owner, importer->is_vensim});
}

Module *xmile_root(const Importer *importer) {
    return importer->modules.items[0];
}

Module *xmile_home(const Importer *importer, const Variable *variable) {
    return variable->is_lifted ? xmile_root(importer) : variable->module;
}

void xmile_each_tree(const Variable *variable, Visitor *visit, void *context) {
    Syntax *const trees[] = {variable->clause.equation, variable->limit};
    for (int i = 0; i < COUNT_OF(trees); i++)
        if (trees[i])
            visit(context, trees[i]);
    for (int i = 0; variable->elements && i < variable->size; i++)
        if (variable->elements[i].equation)
            visit(context, variable->elements[i].equation);
}

void xmile_each_start(const Variable *variable, Visitor *visit, void *context) {
    if (variable->clause.start)
        visit(context, variable->clause.start);
    for (int i = 0; variable->elements && i < variable->size; i++)
        if (variable->elements[i].start)
            visit(context, variable->elements[i].start);
}

void xmile_each_child(const Syntax *node, Visitor *visit, void *context) {
    for (int i = 0; i < node->args.count; i++)
        visit(context, node->args.items[i]);
    for (int i = 0; i < node->subscripts.count; i++)
        visit(context, node->subscripts.items[i]);
}
