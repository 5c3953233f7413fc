// Reads the variables of a model, and the modules inside it.
#include "exchange/xmile/model.h"

#include <string.h>

static const struct {
    const char *tag;
    VariableKind kind;
} KINDS[] = {
    {"aux", KIND_AUXILIARY}, {"flow", KIND_FLOW},     {"stock", KIND_STOCK},
    {"gf", KIND_CURVE},      {"module", KIND_MODULE},
};

static const struct {
    const char *tag, *what, *remedy;
} REFUSED[] = {
    {"conveyor", "a conveyor", "use a plain stock whose outflow is DELAY(inflow, transit time)"},
    {"queue", "a queue", "use a plain stock: what is in one has no order"},
    {"oven", "an oven", "use a plain stock, with flows that say when it fills and empties"},
    {"leak", "the leak of a conveyor", "use a plain outflow"},
    {"overflow", "the overflow of a queue", "use a plain outflow"},
};

static void refuse_options(Importer *importer, Variable *variable, const Tag *tag) {
    for (int i = 0; i < COUNT_OF(REFUSED); i++) {
        if (!xml_child(tag, REFUSED[i].tag))
            continue;
        log_error(importer->log, variable->at, "'%s' is %s, which cannot be carried over",
                  variable->label, REFUSED[i].what);
        log_help(importer->log, "%s", REFUSED[i].remedy);
        variable->is_broken = true;
    }
}

static void warn_of_stops(Importer *importer, const Variable *variable) {
    const Tag *threshold = xml_child(xml_child(variable->tag, "event_poster"), "threshold");
    for (; threshold; threshold = xml_sibling(threshold))
        for (const Tag *tag = xml_child(threshold, "event"); tag; tag = xml_sibling(tag))
            if (strcmp(xmile_key(importer->arena, xml_attribute(tag, "sim_action")), "stop") == 0)
                log_warning(importer->log, tag->at,
                            "the run will not stop when '%s' passes this threshold",
                            variable->label);
}

// The <behavior> of the model, and that of the file.
typedef struct {
    const Tag *model, *file;
} Behaviors;

// The nearest word on the matter holds.
static bool is_non_negative(Importer *importer, const Tag *tag, Behaviors behaviors) {
    const Tag *const places[] = {tag, xml_child(behaviors.model, tag->name), behaviors.model,
                                 xml_child(behaviors.file, tag->name), behaviors.file};
    for (int i = 0; i < COUNT_OF(places); i++) {
        const Tag *option = xml_child(places[i], "non_negative");
        if (option)
            return strcmp(xmile_key(importer->arena, option->text.text), "false") != 0;
    }
    return false;
}

// Older files give a stock's or a flow's options in each element.
static void read_element_options(Importer *importer, Variable *variable, Behaviors behaviors) {
    int count = 0, marked = 0;
    bool has_flows = false;
    for (const Tag *tag = xml_child(variable->tag, "element"); tag; tag = xml_sibling(tag)) {
        refuse_options(importer, variable, tag);
        has_flows |= xml_child(tag, "inflow") || xml_child(tag, "outflow");
        marked += xml_child(tag, "non_negative") ? is_non_negative(importer, tag, behaviors)
                                                 : variable->is_non_negative;
        count++;
    }
    if (count > 0)
        variable->is_non_negative = marked > 0;
    if (has_flows || (marked > 0 && marked < count)) {
        log_error(importer->log, variable->at,
                  "the elements of '%s' have %s of their own, which cannot be carried over",
                  variable->label, has_flows ? "flows" : "non_negative options");
        log_help(importer->log, "give them once for the whole array");
    }
}

static void read_inner(Importer *importer, Variable *holder) {
    const char *name = xml_attribute(holder->tag, "model_name");
    const char *key =
        name ? xmile_key(importer->arena, name) : xmile_label_key(importer->arena, holder->label);
    int index = map_get(&importer->model_index, key);
    const Tag *model = index == NONE ? NULL : importer->definitions.items[index];
    if (!model) {
        log_error(importer->log, holder->at, "the model of the module '%s' is not in this file",
                  holder->label);
        log_help(importer->log, "no other file is read: save the module as a part of this one");
    } else if (xml_child(xml_child(holder->tag, "dimensions"), "dim")) {
        log_error(importer->log, holder->at,
                  "'%s' is an array of modules, which cannot be carried over", holder->label);
        log_help(importer->log, "import it as a single module, then give that part a 'for'");
    } else {
        holder->inner = xmile_read_module(importer, model, holder);
    }
    holder->is_broken = !holder->inner;
}

static void read_contents(Importer *importer, Variable *variable, Behaviors behaviors) {
    const Tag *tag = variable->tag;
    variable->doc = xmile_prose(importer->arena, xml_child_text(tag, "doc"));
    variable->unit = xmile_prose(importer->arena, xml_child_text(tag, "units"));
    if (variable->kind == KIND_MODULE) {
        read_inner(importer, variable);
        return;
    }
    refuse_options(importer, variable, tag);
    warn_of_stops(importer, variable);
    if (variable->kind == KIND_STOCK || variable->kind == KIND_FLOW)
        variable->is_non_negative = is_non_negative(importer, tag, behaviors);
    read_element_options(importer, variable, behaviors);
    if (xmile_read_shape(importer, variable))
        xmile_read_clauses(importer, variable);
    else
        variable->is_broken = true;
}

static Variable *declare(Importer *importer, Module *module, const Tag *tag, VariableKind kind) {
    const char *label = xmile_label(importer->arena, xml_attribute(tag, "name"));
    const char *key = xmile_label_key(importer->arena, label);
    const Variable *earlier = xmile_find(module, key);
    if (!*key) {
        log_error(importer->log, tag->at, "this <%s> has no name", tag->name);
        return NULL;
    }
    if (earlier) {
        log_error(importer->log, tag->at, "'%s' is defined twice", label);
        log_note(importer->log, earlier->at, "it is first defined here");
        log_help(importer->log, "letter case, spaces and _ do not tell names apart in XMILE");
        return NULL;
    }
    Variable *variable = xmile_add_variable(importer, module, kind, label, tag->at);
    if (!variable || !map_put(&module->by_key, importer->arena, key, module->variables.count - 1))
        return NULL;
    variable->tag = tag;
    if (kind == KIND_MODULE && map_get(&importer->module_index, key) == NONE)
        (void)map_put(&importer->module_index, importer->arena, key, variable->index);
    return variable;
}

static void read_variable(Importer *importer, Module *module, const Tag *tag, Behaviors behaviors) {
    for (int i = 0; i < COUNT_OF(KINDS); i++) {
        if (!xml_tag_is(tag, KINDS[i].tag))
            continue;
        Variable *variable = declare(importer, module, tag, KINDS[i].kind);
        if (variable)
            read_contents(importer, variable, behaviors);
        return;
    }
    if (!tag->is_foreign && xml_attribute(tag, "name") && !xml_tag_is(tag, "group") &&
        (xml_tag_is(tag->parent, "variables") || xml_tag_is(tag, "array")))
        log_error(importer->log, tag->at, "'%s' is a <%s>, which XMILE 1.0 does not have",
                  xmile_label(importer->arena, xml_attribute(tag, "name")), tag->name);
}

static bool check_may_nest(Importer *importer, const Tag *tag, const Variable *holder) {
    for (const Variable *outer = holder; outer; outer = outer->module->holder) {
        if (outer->module->tag == tag) {
            log_error(importer->log, holder->at, "the %s '%s' uses itself", tag->name,
                      xmile_label(importer->arena, xml_attribute(tag, "name")));
            log_help(importer->log, "recursion cannot be carried over: write out its steps");
            return false;
        }
    }
    if (!holder || holder->module->depth < XMILE_MAX_MODULE_DEPTH)
        return true;
    log_error(importer->log, holder->at, "modules and macros nest more than %d deep",
              XMILE_MAX_MODULE_DEPTH);
    return false;
}

static bool check_is_readable(Importer *importer, const Tag *tag) {
    bool is_locked = xml_attribute(tag, "encryption-scheme") != NULL;
    if (!is_locked && (tag->first || !xml_attribute(tag, "resource")))
        return true;
    log_error(importer->log, tag->at, "the model '%s' is %s",
              xmile_label(importer->arena, xml_attribute(tag, "name")),
              is_locked ? "encrypted" : "in another file, which is not read");
    log_help(importer->log, "save it as plain XMILE, in one file");
    return false;
}

Module *xmile_read_module(Importer *importer, const Tag *tag, Variable *holder) {
    if (!check_may_nest(importer, tag, holder) || !check_is_readable(importer, tag))
        return NULL;
    Module *module = NEW(importer->arena, Module);
    if (!module || !LIST_PUSH(importer->arena, &importer->modules, module))
        return NULL;
    *module = (Module){tag, holder, holder ? holder->module->depth + 1 : 0,
                       .is_macro = xml_tag_is(tag, "macro"),
                       .yaml = yaml_writer_sections(importer->arena)};
    if (holder && !module->is_macro && xml_child(tag, "sim_specs"))
        log_warning(importer->log, xml_child(tag, "sim_specs")->at,
                    "the module '%s' will run with the settings of the whole model", holder->label);
    Behaviors behaviors = {xml_child(tag, "behavior"), xml_child(importer->document, "behavior")};
    // Drafts of the standard had the variables right inside the model.
    const Tag *list = xml_child(tag, "variables");
    for (const Tag *each = (list ? list : tag)->first; each && !xmile_gave_up(importer);
         each = each->next)
        read_variable(importer, module, each, behaviors);
    return module;
}
