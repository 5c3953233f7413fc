// Makes a module of each call of a macro: its arguments are the inputs, and its equation the
// result.
#include "exchange/xmile/model.h"

const Tag *xmile_find_macro(Importer *importer, const Syntax *call) {
    if (importer->macro_index.count == 0)
        return NULL;
    const char *key = xmile_format(importer->arena, "%s %d", call->path.items[call->path.count - 1],
                                   call->args.count);
    int index = map_get(&importer->macro_index, key);
    return index == NONE ? NULL : importer->definitions.items[index];
}

// Without an argument the parameter has its default, which may read the other parameters.
static void pass_argument(Importer *importer, Module *module, const Tag *parm, Syntax *argument) {
    const char *label = xmile_label(importer->arena, parm->text.text);
    const char *key = xmile_label_key(importer->arena, label);
    Variable *input = xmile_find(module, key);
    if (!input || input->kind == KIND_MODULE) {
        input = xmile_add_variable(importer, module, KIND_AUXILIARY, label, parm->at);
        if (!input || !map_put(&module->by_key, importer->arena, key, module->variables.count - 1))
            return;
    }
    input->kind = KIND_AUXILIARY;
    Word fallback = {xml_attribute(parm, "default"), parm->at};
    input->clause =
        (Clause){.equation = argument ? argument : xmile_parse(importer, fallback, label)};
    input->elements = NULL;
    input->has_start = false;
    input->is_input = argument != NULL;
}

static Variable *add_result(Importer *importer, Module *module) {
    const Tag *equation = xml_child(module->tag, "eqn");
    const char *key = xmile_key(importer->arena, equation ? equation->text.text
                                                          : xml_attribute(module->tag, "name"));
    Variable *result = xmile_find(module, key);
    if (result)
        return result;
    result = xmile_add_variable(importer, module, KIND_AUXILIARY, "result", module->tag->at);
    if (result && equation)
        result->clause.equation = xmile_parse(importer, equation->text, module->holder->label);
    return result;
}

// Called for each element of an array, a macro has a copy of its variables for each.
static void spread(Importer *importer, Module *module, const Variable *caller, Location at) {
    for (int i = 0; caller->rank > 0 && i < module->variables.count; i++) {
        Variable *variable = module->variables.items[i];
        if (variable->rank > 0)
            log_error(importer->log, at,
                      "the array '%s' calls a macro with an array in it, which cannot be carried "
                      "over",
                      caller->label);
        else if (variable->kind != KIND_CURVE)
            xmile_copy_shape(variable, caller);
    }
}

Variable *xmile_expand_macro(Importer *importer, const Tag *macro, Variable *caller, Syntax *call) {
    if (xml_child(macro, "sim_specs")) {
        log_error(importer->log, call->at,
                  "'%s' calls the macro '%s', which is a simulation of its own", caller->label,
                  call->text);
        log_help(importer->log, "that cannot be carried over: write its result as an equation");
        return NULL;
    }
    const char *label = xmile_format(importer->arena, "%s %s", caller->label, call->text);
    Variable *holder = xmile_add_variable(importer, caller->module, KIND_MODULE, label, call->at);
    Module *module = holder ? xmile_read_module(importer, macro, holder) : NULL;
    if (!module)
        return NULL;
    holder->inner = module;
    const Tag *parm = xml_child(macro, "parm");
    for (int i = 0; parm; i++, parm = xml_sibling(parm))
        pass_argument(importer, module, parm, i < call->args.count ? call->args.items[i] : NULL);
    Variable *result = add_result(importer, module);
    spread(importer, module, caller, call->at);
    return result;
}
