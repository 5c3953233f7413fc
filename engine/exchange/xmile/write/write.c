// Puts the modules together as one file.
#include "exchange/xmile/write/code.h"

#include <string.h>

enum { INDENT = 2 };

static void print_text(Importer *importer, Text *out, const char *key, const char *text,
                       int indent) {
    yaml_writer_print(out, yaml_writer_text(&(YamlItem){.arena = importer->arena}, key, text),
                      indent);
}

static void add_sentence(Importer *importer, Text *doc, const char *lead, const char *text) {
    text = xmile_prose(importer->arena, text);
    if (*text)
        text_printf(doc, "%s%s%s%s", doc->length ? " " : "", lead, text,
                    strchr(".!?", text[strlen(text) - 1]) ? "" : ".");
}

static const char *whole_doc(Importer *importer) {
    const Tag *header = xml_child(importer->document, "header");
    const Tag *model = xmile_root(importer)->tag;
    const char *file = importer->document->at.source->name, *slash = strrchr(file, '/');
    Text doc = {0};
    add_sentence(importer, &doc, "", xml_child_text(header, "name"));
    add_sentence(importer, &doc, "", xml_child_text(header, "caption"));
    add_sentence(importer, &doc, "", xml_child_text(model, "doc"));
    add_sentence(importer, &doc, "By ", xml_child_text(header, "author"));
    add_sentence(importer, &doc, "Copyright: ", xml_child_text(header, "copyright"));
    add_sentence(importer, &doc, "The unit of time is ",
                 xml_attribute(importer->specs, "time_units"));
    add_sentence(importer, &doc, "Imported from ", slash ? slash + 1 : file);
    return text_keep(&doc, importer->arena);
}

typedef struct {
    Map taken, by_text;
    StringList names;
} Components;

// Modules that come to the same text share a component.
static const char *print_component(Importer *importer, Text *out, const Module *module,
                                   Components *components) {
    Arena *arena = importer->arena;
    Text page = {0};
    const char *label = xmile_label(arena, xml_attribute(module->tag, "name"));
    const char *doc = xmile_prose(arena, xml_child_text(module->tag, "doc"));
    print_text(importer, &page, "doc", *doc ? doc : xmile_format(arena, "The submodel %s", label),
               2 * INDENT);
    yaml_writer_print_sections(&page, &module->yaml, 2 * INDENT);
    const char *text = text_keep(&page, arena);
    int known = map_get(&components->by_text, text);
    if (known != NONE)
        return components->names.items[known];
    const char *name =
        xmile_claim_numbered(&components->taken, arena, xmile_identifier(arena, label));
    text_printf(out, "%s\n%*s%s:%s", components->names.count ? "" : "\ncomponents:", INDENT, "",
                name, text);
    if (LIST_PUSH(arena, &components->names, name))
        (void)map_put(&components->by_text, arena, text, components->names.count - 1);
    return name;
}

// The innermost come first, since those around them need their names.
static void print_components(Importer *importer, Text *out) {
    Components components = {0};
    (void)xmile_claim(&components.taken, importer->arena, "material_delay");
    (void)xmile_claim(&components.taken, importer->arena, "smoothing");
    for (int depth = XMILE_MAX_MODULE_DEPTH; depth > 0; depth--) {
        for (int i = 0; i < importer->modules.count; i++) {
            const Module *module = importer->modules.items[i];
            if (module->depth == depth && module->part)
                module->part->items.items[0]->text =
                    print_component(importer, out, module, &components);
        }
    }
}

static const char *setting_text(const Importer *importer, Clock clock) {
    const ClockSetting *setting = &importer->clock[clock];
    return setting->is_declared || xmile_root(importer)->reads_clock[clock] ? setting->name
                                                                            : setting->text;
}

// A run shows every stock, but the file's own are the ones to see; without any, all there is.
static void add_selection(Importer *importer, YamlItem *run) {
    YamlItem stocks = {.arena = importer->arena};
    for (int i = 0; i < importer->variables.count; i++) {
        const Variable *stock = importer->variables.items[i];
        if (stock->kind != KIND_STOCK)
            continue;
        const char *path =
            xmile_path(importer, xmile_root(importer), xmile_home(importer, stock), stock->name);
        yaml_writer_text(&stocks, NULL,
                         xmile_format(importer->arena, "%s%s", path, stock->rank ? "[*]" : ""));
    }
    if (stocks.items.count > 0 && !importer->has_own_stocks)
        return;
    if (stocks.items.count == 0 && importer->variables.count > 0)
        yaml_writer_text(&stocks, NULL, "*");
    YamlItem *select = stocks.items.count ? yaml_writer_list(run, "select") : NULL;
    if (select)
        select->items = stocks.items;
}

static void print_run(Importer *importer, Text *out) {
    YamlItem *run = yaml_writer_map(&(YamlItem){.arena = importer->arena}, "run");
    const char *step = setting_text(importer, CLOCK_STEP);
    yaml_writer_text(run, "start", setting_text(importer, CLOCK_START));
    yaml_writer_text(run, "stop", setting_text(importer, CLOCK_STOP));
    yaml_writer_text(run, "every", importer->every ? importer->every : step);
    yaml_writer_text(run, "method", importer->is_euler ? "euler" : "auto");
    if (importer->is_euler)
        yaml_writer_text(run, "dt", step);
    add_selection(importer, run);
    yaml_writer_print(out, run, 0);
}

void xmile_write(Importer *importer, Text *yaml) {
    Text out = {0};
    print_text(importer, &out, "doc", whole_doc(importer), 0);
    print_components(importer, &out);
    yaml_writer_print_sections(&out, &xmile_root(importer)->yaml, 0);
    print_run(importer, &out);
    // Every line has its break before it.
    text_printf(yaml, "%s\n", text_string(&out) + (out.length > 0));
    yaml->failed |= out.failed;
    text_free(&out);
}
