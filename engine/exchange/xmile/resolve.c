// Looks up the names in equations.
#include "base/suggest.h"
#include "exchange/xmile/write/code.h"

#include <string.h>

typedef struct {
    Importer *importer;
    Variable *owner;
} Resolver;

static void resolve(void *context, Syntax *node);

static const char *last_key(const Syntax *name) {
    return name->path.items[name->path.count - 1];
}

static bool is_bare(const Syntax *node) {
    return node->kind == SYNTAX_NAME && node->path.count == 1 && node->subscripts.count == 0;
}

static bool make_element(Syntax *node, const Dimension *dimension, const char *key) {
    int element = dimension ? xmile_find_element(dimension, key) : NONE;
    if (element != NONE)
        *node = (Syntax){SYNTAX_ELEMENT, node->at, node->text, .dimension = dimension,
                         .element = element};
    return element != NONE;
}

static void resolve_subscript(Resolver *resolver, Syntax *node, const Dimension *dimension) {
    if (node->kind == SYNTAX_RANGE) {
        resolve_subscript(resolver, node->args.items[0], dimension);
        resolve_subscript(resolver, node->args.items[1], dimension);
    } else if (node->kind == SYNTAX_STAR) {
        node->dimension =
            node->path.count ? xmile_find_dimension(resolver->importer, last_key(node)) : dimension;
        if (!node->dimension) {
            log_error(resolver->importer->log, node->at, "there is no dimension '%s'", node->text);
            node->kind = SYNTAX_BROKEN;
        }
    } else if (node->kind == SYNTAX_NUMBER) {
        (void)make_element(node, dimension, node->text);
    } else if (!is_bare(node) || !make_element(node, dimension, last_key(node))) {
        resolve(resolver, node);
    }
}

static SyntaxKind refer(Resolver *resolver, Syntax *node, Variable *variable, SyntaxKind kind) {
    int count = node->subscripts.count;
    node->variable = variable;
    if (variable->is_broken)
        return SYNTAX_BROKEN;
    if (count > 0 && count != variable->rank) {
        log_error(resolver->importer->log, node->at, "'%s' has %d dimension%s, not %d",
                  variable->label, variable->rank, variable->rank == 1 ? "" : "s", count);
        return SYNTAX_BROKEN;
    }
    for (int i = 0; i < count; i++)
        resolve_subscript(resolver, node->subscripts.items[i], variable->dimensions[i]);
    return kind;
}

static void report_unknown(const Resolver *resolver, const Syntax *node) {
    const Module *module = resolver->owner->module;
    Log *log = resolver->importer->log;
    const Variable *first = xmile_find(module, node->path.items[0]);
    if (first && first->is_broken)
        return;
    log_error(log, node->at, "'%s' reads '%s', which is not defined", resolver->owner->label,
              node->text);
    Suggestion suggestion = {.word = node->text};
    for (int i = 0; i < module->variables.count && !log_is_full(log); i++)
        suggest_offer(&suggestion, module->variables.items[i]->label);
    suggest_help(&suggestion, log);
}

// A dimension, Dimension.element, or as Vensim has it an element alone.
static bool resolve_in_dimensions(const Importer *importer, Syntax *node) {
    const Dimension *dimension = xmile_find_dimension(importer, node->path.items[0]);
    if (!is_bare(node))
        return node->path.count == 2 && make_element(node, dimension, last_key(node));
    if (dimension) {
        node->dimension = dimension;
        node->kind = SYNTAX_DIMENSION;
        return true;
    }
    int owner = map_get(&importer->element_owner, last_key(node));
    return owner != NONE && make_element(node, importer->dimensions.items[owner], last_key(node));
}

static SyntaxKind resolve_name(Resolver *resolver, Syntax *node) {
    Variable *variable = xmile_find_path(resolver->importer, resolver->owner->module, node);
    if (!variable && strcmp(last_key(node), "self") == 0)
        variable = resolver->owner;
    if (variable && variable->kind != KIND_MODULE)
        return refer(resolver, node, variable, SYNTAX_VARIABLE);
    if (!is_bare(node) && resolve_in_dimensions(resolver->importer, node))
        return node->kind;
    if (node->subscripts.count == 0 && (node->builtin = xmile_find_builtin(last_key(node), 0)))
        return SYNTAX_BUILTIN;
    if (resolve_in_dimensions(resolver->importer, node))
        return node->kind;
    report_unknown(resolver, node);
    return SYNTAX_BROKEN;
}

static bool has_curves(const Variable *variable) {
    if (!variable || variable->clause.curve)
        return variable != NULL;
    for (int i = 0; variable->elements && i < variable->size; i++)
        if (!variable->elements[i].curve)
            return false;
    return variable->elements != NULL;
}

// LOOKUP(f, x) is f(x).
static void unwrap_lookup(Syntax *call) {
    if (strcmp(last_key(call), "lookup") != 0 || call->args.count != 2 ||
        call->args.items[0]->kind != SYNTAX_NAME)
        return;
    SyntaxList args = {call->args.items + 1, 1, 1};
    *call = *call->args.items[0];
    call->args = args;
}

static SyntaxKind resolve_call(Resolver *resolver, Syntax *call) {
    Importer *importer = resolver->importer;
    unwrap_lookup(call);
    for (int i = 0; i < call->args.count; i++)
        resolve(resolver, call->args.items[i]);
    Variable *variable = xmile_find_path(importer, resolver->owner->module, call);
    if (variable && (variable->is_broken || (call->args.count == 1 && has_curves(variable))))
        return refer(resolver, call, variable, SYNTAX_CURVE);
    if (call->subscripts.count > 0) {
        report_unknown(resolver, call);
        return SYNTAX_BROKEN;
    }
    const Tag *macro = xmile_find_macro(importer, call);
    if (macro) {
        call->variable = xmile_expand_macro(importer, macro, resolver->owner, call);
        call->args.count = 0;
        return call->variable ? SYNTAX_VARIABLE : SYNTAX_BROKEN;
    }
    if ((call->builtin = xmile_find_builtin(last_key(call), call->args.count)))
        return SYNTAX_BUILTIN;
    xmile_refuse_call(importer, resolver->owner, call);
    return SYNTAX_BROKEN;
}

static void resolve(void *context, Syntax *node) {
    Resolver *resolver = context;
    if (node->kind == SYNTAX_NAME)
        node->kind = resolve_name(resolver, node);
    else if (node->kind == SYNTAX_CALL)
        node->kind = resolve_call(resolver, node);
    else if (node->kind == SYNTAX_OPERATOR || node->kind == SYNTAX_LIST)
        xmile_each_child(node, resolve, resolver);
}

void xmile_resolve_tree(Importer *importer, Variable *variable, Syntax *tree) {
    resolve(&(Resolver){importer, variable}, tree);
}

// The list grows as macros are called.
void xmile_resolve(Importer *importer) {
    for (int i = 0; i < importer->variables.count && !xmile_gave_up(importer); i++) {
        Variable *variable = importer->variables.items[i];
        Resolver resolver = {importer, variable};
        xmile_each_tree(variable, resolve, &resolver);
        xmile_each_start(variable, resolve, &resolver);
    }
}
