// Reads the equations and graphical functions of a variable, and of each element of an array.
#include "exchange/xmile/model.h"

#include <string.h>

static Syntax *read_equation(Importer *importer, const Variable *variable, const Tag *tag) {
    return tag ? xmile_parse(importer, tag->text, variable->label) : NULL;
}

// <gf name="f"/> stands for the function of that name, which makes the equation a call.
static Syntax *call_shared(Importer *importer, const Tag *tag, Syntax *input) {
    Arena *arena = importer->arena;
    Syntax *call = input ? xmile_syntax(arena, SYNTAX_CALL, tag->at) : NULL;
    if (!call)
        return NULL;
    call->text = xmile_label(arena, xml_attribute(tag, "name"));
    bool is_whole = LIST_PUSH(arena, &call->path, xmile_label_key(arena, call->text)) &&
                    LIST_PUSH(arena, &call->args, input);
    return is_whole ? call : NULL;
}

static Clause read_clause(Importer *importer, Variable *variable, const Tag *tag) {
    Clause clause = {.equation = read_equation(importer, variable, xml_child(tag, "eqn"))};
    if (variable->kind != KIND_STOCK)
        clause.start = read_equation(importer, variable, xml_child(tag, "init_eqn"));
    variable->has_start |= clause.start != NULL;
    const Tag *curve = xml_tag_is(tag, "gf") && xml_child(tag, "ypts") ? tag : xml_child(tag, "gf");
    if (curve && !xml_child(curve, "ypts") && xml_attribute(curve, "name"))
        clause.equation = call_shared(importer, curve, clause.equation);
    else if (curve && !(clause.curve = xmile_read_curve(importer, curve, variable->label)))
        variable->is_broken = true;
    if (clause.curve && strcmp(xml_child_text(tag, "eqn"), "0+0") == 0)
        clause.equation = NULL; // what xmutil gives a function that is only called
    return clause;
}

static bool make_elements(Importer *importer, Variable *variable) {
    if (!variable->elements)
        variable->elements = NEW_ARRAY(importer->arena, Clause, variable->size);
    return variable->elements != NULL;
}

// Vensim gives the elements in order: in several <eqn> tags, or in one with commas.
static void read_in_order(Importer *importer, Variable *variable) {
    SyntaxList all = {0};
    const Tag *tag = xml_child(variable->tag, "eqn");
    for (Syntax *tree = variable->clause.equation; tree && tag;) {
        if (tree->kind == SYNTAX_BROKEN)
            return;
        for (int i = 0; i < (tree->kind == SYNTAX_LIST ? tree->args.count : 1); i++)
            (void)LIST_PUSH(importer->arena, &all,
                            tree->kind == SYNTAX_LIST ? tree->args.items[i] : tree);
        tree = read_equation(importer, variable, tag = xml_sibling(tag));
    }
    if (all.count <= 1)
        return;
    variable->clause.equation = NULL;
    if (all.count != variable->size) {
        log_error(importer->log, variable->at, "'%s' has %d equations for %d element%s",
                  variable->label, all.count, variable->size, variable->size == 1 ? "" : "s");
        log_help(importer->log, "a comma separates equations; a decimal is written as 0.5");
        variable->is_broken = true;
    } else if (make_elements(importer, variable)) {
        for (int i = 0; i < all.count; i++)
            variable->elements[i].equation = all.items[i];
    }
}

// The place in the array of subscript="Boston, dresses", or NONE.
static int find_place(Importer *importer, const Variable *variable, const char *text) {
    int place = variable->rank > 0 ? 0 : NONE;
    for (int axis = 0; axis < variable->rank; axis++) {
        size_t length = axis + 1 < variable->rank ? xmile_length_until(text, ',') : strlen(text);
        const char *key = xmile_key(importer->arena, arena_strndup(importer->arena, text, length));
        int element = xmile_find_element(variable->dimensions[axis], key);
        if (element == NONE)
            return NONE;
        place = place * variable->dimensions[axis]->size + element;
        text += length + (text[length] == ',');
    }
    return place;
}

// xmutil repeats a list of numbers in each of the elements that it is for.
static void take_from_list(Clause *clause, int *taken) {
    const Syntax *list = clause->equation;
    if (!list || list->kind != SYNTAX_LIST) {
        *taken = 0;
    } else if (*taken < list->args.count) {
        clause->equation = list->args.items[*taken];
        *taken = (*taken + 1) % list->args.count;
    }
}

static void read_element(Importer *importer, Variable *variable, const Tag *tag, int *taken) {
    const char *subscript = xml_attribute(tag, "subscript");
    int place = subscript ? find_place(importer, variable, subscript) : NONE;
    if (place == NONE) {
        log_error(importer->log, tag->at, "'%s' has no element [%s]", variable->label,
                  xmile_prose(importer->arena, subscript));
        variable->is_broken = true;
    } else if (make_elements(importer, variable)) {
        if (variable->elements[place].equation)
            log_error(importer->log, tag->at, "'%s[%s]' is defined twice", variable->label,
                      xmile_prose(importer->arena, subscript));
        variable->elements[place] = read_clause(importer, variable, tag);
        if (importer->is_vensim)
            take_from_list(&variable->elements[place], taken);
    }
}

static bool has_only_curves(const Variable *variable) {
    bool has_curve = variable->clause.curve != NULL;
    for (int i = 0; variable->elements && i < variable->size; i++) {
        if (variable->elements[i].equation)
            return false;
        has_curve |= variable->elements[i].curve != NULL;
    }
    return has_curve && !variable->clause.equation;
}

void xmile_read_clauses(Importer *importer, Variable *variable) {
    const Tag *tag = variable->tag;
    variable->clause = read_clause(importer, variable, tag);
    read_in_order(importer, variable);
    int taken = 0;
    for (const Tag *each = xml_child(tag, "element"); each; each = xml_sibling(each))
        read_element(importer, variable, each, &taken);
    if (taken > 0)
        log_error(importer->log, variable->at,
                  "a list of numbers in '%s' is longer than its elements", variable->label);
    if (variable->kind == KIND_AUXILIARY || variable->kind == KIND_CURVE)
        variable->kind = has_only_curves(variable) ? KIND_CURVE : KIND_AUXILIARY;
}
