// Makes the entry of each variable.
#include "exchange/xmile/write/code.h"

#include <math.h>
#include <string.h>

static Code translate_clause(Context *context, Clause clause) {
    if (context->is_at_start && clause.start)
        return xmile_translate(context, clause.start);
    Code code = xmile_translate(context, clause.equation);
    return clause.curve ? xmile_apply_curve(context, context->variable, clause.curve, code) : code;
}

static Code translate_element(const Context *whole, int place) {
    const Variable *array = whole->variable;
    Clause own = array->elements[place];
    own.start = own.start ? own.start : array->clause.start;
    own.equation = own.equation ? own.equation : array->clause.equation;
    own.curve = own.curve ? own.curve : array->clause.curve;
    if (!own.equation) {
        log_warning(whole->importer->log, array->at,
                    "some elements of '%s' have no equation, and will be 0", array->label);
        return xmile_verbatim("0");
    }
    Context context = *whole;
    for (int axis = 0; axis < array->rank; axis++)
        context.rows[axis] =
            (Row){array->dimensions[axis], .element = xmile_element_at(array, place, axis)};
    return translate_clause(&context, own);
}

static Code translate_elements(Context *context) {
    const Variable *array = context->variable;
    Code table = xmile_tabulate(context);
    if (table.text)
        return table;
    Code gate = xmile_gate(context), *values = NEW_ARRAY(context->arena, Code, array->size);
    for (int place = 0; values && place < array->size; place++)
        values[place] = translate_element(context, place);
    return values ? xmile_cases(context, array, context->rows, values, gate) : xmile_verbatim("0");
}

static Code translate_variable(Context *context) {
    const Variable *variable = context->variable;
    if (variable->elements)
        return translate_elements(context);
    if (variable->clause.equation)
        return translate_clause(context, variable->clause);
    log_error(context->importer->log, variable->at, "'%s' has no equation", variable->label);
    log_help(context->importer->log, "give it one%s",
             variable->module->depth > 0 ? ", or connect it to a variable outside its module" : "");
    return xmile_verbatim("0");
}

static bool is_positive_number(const Variable *variable) {
    Clause clause = variable->clause;
    return clause.equation && clause.equation->kind == SYNTAX_NUMBER && !clause.curve &&
           !variable->elements && !clause.start;
}

static Code translate_value(Context *context) {
    const Variable *variable = context->variable;
    Code code = translate_variable(context);
    if (variable->is_non_negative && !is_positive_number(variable))
        code = XMILE_FILL(context, "max(0, $1)", code);
    if (variable->limit && !context->is_at_start)
        code = XMILE_FILL(context, "min($1, $2)", code, xmile_translate(context, variable->limit));
    return code;
}

// A name that has lost more than its spaces is kept in a comment.
static YamlItem *start_entry(Context *context, YamlSection section) {
    const Variable *variable = context->variable;
    Arena *arena = context->arena;
    YamlItem *entry = xmile_entry(context, section, variable->name);
    if (entry && strcmp(xmile_label_key(arena, xmile_identifier(arena, variable->label)),
                        xmile_label_key(arena, variable->label)) != 0)
        entry->comment = variable->label;
    return entry;
}

static void describe(Context *context, YamlItem *entry, bool takes_unit) {
    const Variable *variable = context->variable;
    if (takes_unit)
        yaml_writer_text(entry, "unit", variable->unit);
    yaml_writer_text(entry, "doc",
                     takes_unit ? variable->doc : xmile_doc_with_unit(context->importer, variable));
}

static void define_stock(Context *context) {
    context->is_at_start = true;
    Code initial = translate_variable(context);
    YamlItem *entry = start_entry(context, YAML_STOCKS);
    yaml_writer_text(entry, "initial", initial.text);
    yaml_writer_text(entry, "negative", context->variable->is_non_negative ? "prevent" : "allow");
    describe(context, entry, true);
}

static void add_end(Context *context, YamlItem *entry, const char *key, Variable *stock) {
    const Syntax *end = xmile_reference(context->importer, stock, context->variable->at);
    if (end)
        yaml_writer_text(entry, key, xmile_translate(context, end).text);
}

static void define_flow(Context *context) {
    const Variable *flow = context->variable;
    Code rate = translate_value(context);
    YamlItem *entry = start_entry(context, YAML_FLOWS);
    add_end(context, entry, "from", flow->from);
    add_end(context, entry, "to", flow->to);
    yaml_writer_text(entry, "rate", rate.text);
    describe(context, entry, false);
    if (flow->to && flow->to->is_non_negative && !flow->is_non_negative &&
        !is_positive_number(flow))
        log_warning(context->importer->log, flow->at,
                    "if '%s' runs backwards it will stop when '%s' is empty; the standard holds "
                    "back only a stock's outflows",
                    flow->label, flow->to->label);
}

static void define_auxiliary(Context *context) {
    Code value = translate_value(context);
    YamlItem *entry =
        start_entry(context, isfinite(context->variable->value) ? YAML_PARAMETERS : YAML_VARIABLES);
    yaml_writer_text(entry, "value", value.text);
    describe(context, entry, true);
}

// The outermost part around the module takes the setting, since only the root sees all the rest.
static void set_from_root(Importer *importer, const Module *module, const char *name,
                          const char *value) {
    const Module *outermost = module;
    while (outermost->depth > 1)
        outermost = outermost->holder->module;
    yaml_writer_text(outermost->part, xmile_path(importer, outermost, module, name), value);
}

static void define_input(Context *context) {
    const Variable *input = context->variable;
    describe(context, start_entry(context, input->is_port ? YAML_PORTS : YAML_PARAMETERS),
             !input->is_port);
    context->home = xmile_root(context->importer);
    set_from_root(context->importer, input->module, input->name, translate_variable(context).text);
}

static void define_part(Context *context) {
    Module *inner = context->variable->inner;
    if (!inner || inner->is_macro)
        return;
    inner->part = start_entry(context, YAML_PARTS);
    yaml_writer_text(inner->part, "use", "?"); // until its component has a name
    describe(context, inner->part, false);
}

static void define(Importer *importer, Variable *variable) {
    Context context = xmile_context(importer, variable);
    xmile_define_lookups(&context);
    if (variable->kind == KIND_MODULE)
        define_part(&context);
    else if (xmile_is_set_from_root(variable))
        define_input(&context);
    else if (variable->kind == KIND_STOCK)
        define_stock(&context);
    else if (variable->from || variable->to)
        define_flow(&context);
    else if (variable->kind != KIND_CURVE)
        define_auxiliary(&context);
}

static void define_start(Importer *importer, Variable *variable) {
    Context context = xmile_context(importer, variable);
    context.is_at_start = true;
    Code value = translate_value(&context);
    yaml_writer_text(xmile_entry(&context, YAML_VARIABLES, variable->start_name), "value",
                     value.text);
}

static void define_clock(Importer *importer, Module *module) {
    static const char *const DOCS[CLOCK_COUNT] = {
        "The start of the run; change it here or with --set",
        "The end of the run; change it here or with --set",
        "The time step; change it here or with --set",
    };
    for (int i = 0; i < CLOCK_COUNT; i++) {
        const ClockSetting *setting = &importer->clock[i];
        if (!module->reads_clock[i] || setting->is_declared)
            continue;
        YamlItem *entry = yaml_writer_map(&module->yaml.of[YAML_PARAMETERS], setting->name);
        if (module->depth > 0) {
            set_from_root(importer, module, setting->name, setting->name);
        } else {
            yaml_writer_text(entry, "value", setting->text);
            yaml_writer_text(entry, "doc", DOCS[i]);
        }
    }
}

void xmile_define(Importer *importer) {
    for (int i = 0; i < importer->variables.count && !xmile_gave_up(importer); i++)
        if (!importer->variables.items[i]->is_broken)
            define(importer, importer->variables.items[i]);
    for (int i = 0; i < importer->wanted_starts.count && !xmile_gave_up(importer); i++)
        define_start(importer, importer->wanted_starts.items[i]);
    for (int i = 0; i < importer->modules.count && !xmile_gave_up(importer); i++) {
        define_clock(importer, importer->modules.items[i]);
        xmile_define_tables(importer, importer->modules.items[i]);
    }
}
