// Joins the inputs of modules to the variables that they stand for.
#include "exchange/xmile/model.h"

// The attribute is a name as it is shown, so only its dots and quotes mean anything.
static Syntax read_path(Importer *importer, const char *text) {
    Arena *arena = importer->arena;
    Syntax name = {.is_from_root = *text == '.'};
    for (text += name.is_from_root; *text;) {
        size_t length = xmile_length_until(text, '.');
        (void)LIST_PUSH(arena, &name.path, xmile_key(arena, arena_strndup(arena, text, length)));
        text += length + (text[length] != '\0');
    }
    return name;
}

static Variable *find_in(Importer *importer, const Module *module, const Syntax *name) {
    Variable *found = xmile_find_path(importer, module, name);
    return found && found->kind != KIND_MODULE ? found : NULL;
}

// An end is looked for on the side where it usually is, and then on the other.
static Variable *find_end(Importer *importer, const Tag *link, const char *end, const Module *usual,
                          const Module *other) {
    const char *text = xml_attribute(link, end);
    Syntax name = read_path(importer, text ? text : "");
    Variable *found = find_in(importer, usual, &name);
    if (!found && !(found = find_in(importer, other, &name)))
        log_error(importer->log, link->at, "this connects %s '%s', which is not defined", end,
                  xmile_prose(importer->arena, text));
    return found;
}

static void make_input(Importer *importer, const Tag *link, Variable *input, Variable *source) {
    if (input->is_input && input->clause.equation && input->clause.equation->variable != source)
        log_error(importer->log, link->at, "'%s' is connected to both '%s' and '%s'", input->label,
                  input->clause.equation->text, source->label);
    if (input->rank == 0)
        xmile_copy_shape(input, source);
    input->clause = (Clause){.equation = xmile_reference(importer, source, link->at)};
    input->elements = NULL;
    input->has_start = false;
    input->is_input = true;
    input->is_non_negative = false;
    if (input->kind != KIND_FLOW)
        input->kind = KIND_AUXILIARY;
}

static void connect_module(Importer *importer, const Variable *holder) {
    for (const Tag *link = xml_child(holder->tag, "connect"); link; link = xml_sibling(link)) {
        Variable *to = find_end(importer, link, "to", holder->inner, holder->module);
        Variable *from = find_end(importer, link, "from", holder->module, holder->inner);
        if (to && from)
            make_input(importer, link, to, from);
        else if (to)
            to->is_broken = true;
    }
}

void xmile_connect(Importer *importer) {
    for (int i = 0; i < importer->variables.count; i++)
        if (importer->variables.items[i]->inner)
            connect_module(importer, importer->variables.items[i]);
}
