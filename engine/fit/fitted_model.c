// A model that extends the fit's system with its `parameters`, `set` and `run`, and the estimates.
// A model has no `set`, so each value goes to the member that it reaches.
#include "base/pattern.h"
#include "exchange/common/yaml_writer.h"
#include "fit/fit.h"
#include "model/definition.h"
#include "study/targets.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Fit *fit;
    const Study *file;
    Out *out;
    Arena *arena;
    YamlItem root;
    const char *folder;   // of the fitted model, as a real path; or NULL
    const double *values; // of each slot, with the estimates
    LIST(Assignment) settings;
} ModelWriter;

// ---- YAML

// Found, or else added. It is then a map, unless it is given a text.
static YamlItem *child(YamlItem *parent, const char *key) {
    for (int i = 0; parent && i < parent->items.count; i++)
        if (strcmp(parent->items.items[i]->key, key) == 0)
            return parent->items.items[i];
    return yaml_writer_map(parent, key);
}

static void put(YamlItem *parent, const char *key, const char *text) {
    YamlItem *item = text ? child(parent, key) : NULL;
    if (item)
        item->text = *text ? text : " ";
}

static void copy_node(YamlItem *parent, const char *key, const YamlNode *node) {
    if (node->kind == YAML_SCALAR) {
        yaml_writer_text(parent, key, *node->text ? node->text : "NA");
        return;
    }
    YamlItem *item =
        node->kind == YAML_LIST ? yaml_writer_list(parent, key) : yaml_writer_map(parent, key);
    for (int i = 0; i < node->count; i++)
        if (node->kind == YAML_LIST)
            copy_node(item, NULL, node->items[i]);
        else if (node->pairs[i].value->kind != YAML_NULL)
            copy_node(item, node->pairs[i].key.text, node->pairs[i].value);
}

static const char *number(const ModelWriter *writer, double value) {
    return arena_strdup(writer->arena, number_text_digits(value, NUMBER_EXACT_DIGITS).text);
}

// ---- Files

static const char *real_folder(const char *path, Arena *arena) {
    const char *slash = strrchr(path, '/');
    const char *folder = slash ? arena_strndup(arena, path, (size_t)(slash - path) + 1) : ".";
    char real[PATH_MAX];
    return folder && realpath(folder, real) ? arena_printf(arena, "%s/", real[1] ? real : "")
                                            : NULL;
}

// The path of a file as seen from the fitted model, or `otherwise` if it is not on the disk.
static const char *relative_path(const ModelWriter *writer, const char *path,
                                 const char *otherwise) {
    char real[PATH_MAX];
    if (!path || !writer->folder || !realpath(path, real))
        return otherwise;
    size_t shared = 0;
    for (size_t i = 0; real[i] && real[i] == writer->folder[i]; i++)
        shared = real[i] == '/' ? i + 1 : shared;
    Text text = {0};
    for (const char *c = writer->folder + shared; *c; c++)
        text_append(&text, *c == '/' ? "../" : "");
    text_append(&text, real + shared);
    return text_keep(&text, writer->arena);
}

static void rebase(const ModelWriter *writer, YamlItem *item) {
    const char *fit = writer->file->name.text, *slash = strrchr(fit, '/');
    if (item->text && item->text[0] != '/')
        item->text =
            relative_path(writer,
                          arena_printf(writer->arena, "%.*s%s", slash ? (int)(slash - fit) + 1 : 0,
                                       fit, item->text),
                          item->text);
}

static bool mentions(const YamlItem *item, const char *name) {
    bool does = item->text && strstr(item->text, name);
    for (int i = 0; i < item->items.count; i++)
        does |= mentions(item->items.items[i], name);
    return does;
}

// Tables that only the observations read stay behind. A table reads only earlier ones, as a rule.
static void write_tables(ModelWriter *writer) {
    const YamlNode *tables = yaml_get(writer->file->root, "tables");
    for (int i = tables && tables->kind == YAML_MAP ? tables->count - 1 : NONE; i >= 0; i--) {
        const char *name = tables->pairs[i].key.text;
        bool is_read = map_get(&writer->fit->problem->system->member_index, name) != NONE;
        for (int k = 1; k < writer->root.items.count; k++)
            is_read |= mentions(writer->root.items.items[k], name);
        if (!is_read)
            continue;
        copy_node(child(&writer->root, "tables"), name, tables->pairs[i].value);
        YamlItem *table = child(child(&writer->root, "tables"), name);
        for (int k = 0; table && !table->is_list && k < table->items.count; k++)
            if (strcmp(table->items.items[k]->key, "file") == 0 ||
                strcmp(table->items.items[k]->key, "matrix") == 0)
                rebase(writer, table->items.items[k]);
        if (table)
            rebase(writer, table);
    }
}

static void write_run(ModelWriter *writer) {
    const RunSpec *spec = &writer->file->overrides.run;
    const YamlNode *stated = yaml_get(writer->file->root, "run");
    if (stated && stated->kind == YAML_MAP)
        copy_node(&writer->root, "run", stated);
    YamlItem *run = child(&writer->root, "run");
    const char *keys[] = {"start", "every", "dt", "rtol", "atol", "origin"};
    const Expr *values[] = {spec->start, spec->every, spec->dt,
                            spec->rtol,  spec->atol,  spec->origin};
    for (int i = 0; i < COUNT_OF(keys); i++)
        put(run, keys[i], values[i] ? values[i]->text : NULL);
    put(run, "unit", spec->unit == TIME_UNITLESS ? NULL : time_unit_name(spec->unit));
    put(run, "method", writer->file->overrides.has_method ? method_name(spec->method) : NULL);
    const Expr *stop = writer->fit->problem->stated_stop;
    put(run, "stop",
        stop ? stop->text : number(writer, writer->fit->problem->plan.plain->system->run.stop));
}

// ---- Values

static const Quantity *outermost(const Quantity *quantity) {
    return quantity->part ? outermost(quantity->part) : quantity;
}

// For each element the last value that the settings give this attribute, or NULL. Gives NULL if
// none has any.
static const char **find_values(ModelWriter *writer, const Quantity *quantity,
                                const char *attribute) {
    const char **texts = NULL;
    bool takes_any = quantity->kind == MEMBER_STOCK || quantity->kind == MEMBER_PARAMETER;
    for (int element = 0; element < quantity->domain->count; element++) {
        Text *name = out_scratch(writer->out);
        quantity_name(quantity, element, name);
        text_printf(name, "%s%s", attribute ? "." : "", attribute ? attribute : "");
        for (int i = 0; i < writer->settings.count; i++) {
            const char *pattern = writer->settings.items[i].path.text;
            bool is_open = pattern[strlen(pattern) - 1] == '*';
            if ((is_open && (attribute || !takes_any)) ||
                !pattern_matches(pattern, text_string(name)))
                continue;
            texts = texts ? texts : NEW_ARRAY(writer->arena, const char *, quantity->domain->count);
            if (texts)
                texts[element] = writer->settings.items[i].value.text;
        }
    }
    return texts;
}

// Where the value of an element goes, or with NONE that of them all.
static YamlItem *find_place(ModelWriter *writer, const Quantity *quantity, int element,
                            const char *attribute) {
    const Quantity *top = outermost(quantity);
    const char *section = top->kind == MEMBER_PART    ? "parts"
                          : top->kind == MEMBER_STOCK ? "stocks"
                                                      : "parameters";
    YamlItem *entry = child(child(&writer->root, section), top->member->name.text);
    if (entry)
        entry->text = NULL;
    if (top == quantity)
        return child(entry, attribute                   ? attribute
                            : top->kind == MEMBER_STOCK ? "initial"
                                                        : "value");
    int row = element == NONE ? NONE : domain_ancestor(quantity->domain, element, top->domain);
    size_t skipped = strlen(quantity_name(top, row, out_scratch(writer->out))) + 1;
    const char *key =
        arena_printf(writer->arena, "%s%s%s",
                     quantity_name(quantity, element, out_scratch(writer->out)) + skipped,
                     attribute ? "." : "", attribute ? attribute : "");
    return key ? child(entry, key) : NULL;
}

// An entry cannot name its own rows, so it gets a term for each.
static void add_term(ModelWriter *writer, YamlItem *place, const Quantity *quantity, int element,
                     const char *value) {
    const Domain *rows = outermost(quantity)->domain;
    Text text = {0};
    text_printf(&text, "%s%s", place->text ? place->text : "", place->text ? " +\n" : "");
    for (const Domain *loop = rows; loop->depth > 0; loop = loop->parent) {
        char buffer[NUMBER_TEXT_SIZE];
        const char *row =
            domain_row_name(loop, domain_ancestor(quantity->domain, element, loop), buffer);
        char quote = strchr(row, '"') ? '\'' : '"';
        text_printf(&text, "%s%s == %c%s%c", loop == rows ? "if(" : " and ", loop->variable, quote,
                    row, quote);
    }
    text_printf(&text, rows->depth > 0 ? ", %s, 0)" : "%s", value);
    place->text = text_keep(&text, writer->arena);
}

static void refuse(ModelWriter *writer, const Quantity *quantity) {
    log_error(writer->fit->log, (Location){0}, "what is set for '%s' cannot be written in a model",
              quantity_name(quantity, NONE, out_scratch(writer->out)));
    log_help(writer->fit->log, "state it in the model itself, and take it out of 'set'");
    out_fail(writer->out, PF_ERROR_INPUT);
}

static void write_values(ModelWriter *writer, const Quantity *quantity, const char *attribute) {
    const char **texts = find_values(writer, quantity, attribute);
    bool is_uniform = true, is_whole = true;
    for (int element = 0; texts && element < quantity->domain->count; element++) {
        is_whole = is_whole && texts[element];
        is_uniform = is_whole && is_uniform && strcmp(texts[element], texts[0]) == 0;
    }
    bool is_number = quantity->kind == MEMBER_STOCK || quantity->kind == MEMBER_PARAMETER;
    if (!texts)
        return;
    if (is_uniform ? !is_number && !quantity->part
                   : !is_number || attribute ||
                         (!is_whole &&
                          system_has_driven(writer->fit->problem->kernel->system, quantity))) {
        refuse(writer, quantity);
        return;
    }
    int count = is_uniform ? 1 : quantity->domain->count;
    YamlItem **places = NEW_ARRAY(writer->arena, YamlItem *, count);
    for (int element = 0; places && element < count; element++)
        if ((places[element] =
                 find_place(writer, quantity, is_uniform ? NONE : element, attribute)))
            places[element]->text = is_uniform ? texts[0] : NULL;
    for (int element = 0; !is_uniform && !writer->arena->failed && element < count; element++)
        add_term(writer, places[element], quantity, element,
                 texts[element]
                     ? texts[element]
                     : number(writer, writer->values[column_at(quantity->slots, element)]));
}

static void add_setting(ModelWriter *writer, const char *path, const char *value) {
    Assignment setting = {{.text = targets_pattern(path, writer->arena)}, {.text = value}};
    if (setting.path.text && value)
        (void)LIST_PUSH(writer->arena, &writer->settings, setting);
}

static void write_settings(ModelWriter *writer) {
    static const char *const ATTRIBUTES[] = {NULL, "steady", "negative", "unit"};
    const FitProblem *problem = writer->fit->problem;
    const Overrides *overrides = &writer->file->overrides;
    double *inputs = NEW_ARRAY(writer->arena, double, problem->input_count);
    for (int i = 0; i < overrides->assignments.count; i++)
        add_setting(writer, overrides->assignments.items[i].path.text,
                    overrides->assignments.items[i].value.text);
    for (int i = 0; inputs && i < problem->input_count; i++)
        add_setting(writer, problem->estimates.items[i].path.text,
                    number(writer, inputs[i] = writer->fit->values[i].value));
    writer->values = inputs ? fit_start_values(problem->kernel, inputs, writer->arena) : NULL;
    const System *system = problem->kernel->system;
    for (int i = 0; writer->values && i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        int attributes = quantity->kind == MEMBER_STOCK ? COUNT_OF(ATTRIBUTES) : 1;
        for (int k = 0;
             member_kind_is_settable(quantity->kind) && !quantity->is_implicit && k < attributes;
             k++)
            write_values(writer, quantity, ATTRIBUTES[k]);
    }
}

void fit_write_model(const Fit *fit, const char *path, Out *out) {
    const Study *file = &fit->problem->file;
    ModelWriter writer = {fit,
                          file,
                          out,
                          &out->arena,
                          {.arena = &out->arena},
                          .folder = real_folder(path, &out->arena)};
    put(&writer.root, "extends",
        relative_path(&writer, fit->problem->system_path, yaml_get(file->root, "system")->text));
    const YamlNode *parameters = yaml_get(file->root, "parameters");
    for (int i = 0; parameters && parameters->kind == YAML_MAP && i < parameters->count; i++) {
        YamlPair pair = parameters->pairs[i];
        if (pair.value->kind == YAML_SCALAR)
            put(child(child(&writer.root, "parameters"), pair.key.text), "value", pair.value->text);
        else
            copy_node(child(&writer.root, "parameters"), pair.key.text, pair.value);
    }
    write_settings(&writer);
    write_tables(&writer);
    write_run(&writer);
    out_put(out, "# The model with the estimates of a fit.");
    for (int i = 0; i < writer.root.items.count; i++)
        yaml_writer_print(&out->text, writer.root.items.items[i], 0);
    out_end_line(out);
}
