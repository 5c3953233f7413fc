// What holds for a whole file: the tool that wrote it, its run settings, and its models and macros.
#include "base/number.h"
#include "exchange/xmile/model.h"

#include <math.h>
#include <string.h>

static void read_header(Importer *importer) {
    const Tag *header = xml_child(importer->document, "header");
    const char *vendor = xmile_key(importer->arena, xml_child_text(header, "vendor"));
    importer->is_vensim = strstr(vendor, "ventana") || strstr(vendor, "vensim");
    importer->is_isee = strstr(vendor, "isee");
    const Tag *include = xml_child(xml_child(header, "includes"), "include");
    for (; include; include = xml_sibling(include)) {
        log_error(importer->log, include->at, "the included file '%s' is not read",
                  xmile_prose(importer->arena, xml_attribute(include, "resource")));
        log_help(importer->log, "copy its models and macros into this file");
    }
}

static bool has_value(Importer *importer, const Tag *tag, const char *name, const char *value) {
    return strcmp(xmile_key(importer->arena, xml_attribute(tag, name)), value) == 0;
}

static void warn_of_data_links(Importer *importer) {
    const Tag *link = xml_child(xml_child(importer->document, "data"), "import");
    for (; link; link = xml_sibling(link)) {
        if (has_value(importer, link, "enabled", "false"))
            continue;
        log_warning(importer->log, link->at,
                    "the data in '%s' are not read: the model has the values saved in this file",
                    xmile_prose(importer->arena, xml_attribute(link, "resource")));
        log_help(importer->log, "to read them at each run, use a table or a lookup with a file");
    }
}

static ClockSetting read_setting(Importer *importer, const Tag *specs, const char *name,
                                 const char *otherwise) {
    const Tag *tag = xml_child(specs, name);
    ClockSetting setting = {.text = xmile_prose(importer->arena, tag ? tag->text.text : otherwise)};
    if (!number_parse(setting.text, &setting.value)) {
        log_error(importer->log, (tag ? tag : specs)->at, "<%s> must be a number, not '%s'", name,
                  setting.text);
        log_help(importer->log, "write it as in <%s>0.25</%s>", name, name);
        setting.value = NAN;
        return setting;
    }
    if (strchr(setting.text, '.') && setting.text[strlen(setting.text) - 1] == '0')
        setting.text = xmile_decimal_text(importer->arena, setting.value);
    if (has_value(importer, tag, "reciprocal", "true")) {
        setting.text = xmile_format(importer->arena, "1 / %s", setting.text);
        setting.value = 1 / setting.value;
    }
    return setting;
}

static void read_clock(Importer *importer, const Tag *specs) {
    ClockSetting *clock = importer->clock;
    clock[CLOCK_START] = read_setting(importer, specs, "start", "0");
    clock[CLOCK_STOP] = read_setting(importer, specs, "stop", "");
    clock[CLOCK_STEP] = read_setting(importer, specs, "dt", "1");
    if (clock[CLOCK_STEP].value <= 0 || isinf(clock[CLOCK_STEP].value))
        log_error(importer->log, xml_child(specs, "dt")->at, "<dt> must be above 0");
    if (clock[CLOCK_STOP].value < clock[CLOCK_START].value)
        log_error(importer->log, xml_child(specs, "stop")->at, "<stop> is before <start>");
    const char *saved = xml_attribute(specs, "save_interval");
    saved = xmile_prose(importer->arena, saved ? saved : xml_child_text(specs, "save_step"));
    double interval;
    if (number_parse(saved, &interval) && interval > clock[CLOCK_STEP].value)
        importer->every = xmile_decimal_text(importer->arena, interval);
}

static void read_method(Importer *importer, const Tag *specs) {
    const char *method = xmile_prose(importer->arena, xml_attribute(specs, "method"));
    const char *key = xmile_label_key(importer->arena, method);
    importer->is_euler = !*key || strncmp(key, "euler", strlen("euler")) == 0;
    if (importer->is_euler)
        return;
    if (strncmp(key, "rk", 2) != 0 && !strstr(key, "runge") && !strstr(key, "gear")) {
        log_error(importer->log, specs->at, "the method '%s' cannot be carried over", method);
        log_help(importer->log, "choose Euler's method or Runge-Kutta");
        return;
    }
    log_warning(importer->log, specs->at,
                "the method %s becomes 'auto', which chooses its own steps", method);
    log_help(importer->log, "results differ by the error that %s makes with this dt", method);
}

static void read_specs(Importer *importer, const Tag *model) {
    const Tag *specs = xml_child(model, "sim_specs");
    if (!specs && !(specs = xml_child(importer->document, "sim_specs"))) {
        log_error(importer->log, importer->document->at, "the file has no <sim_specs>");
        log_help(importer->log, "add <sim_specs><start>0</start><stop>10</stop></sim_specs>");
        for (int i = 0; i < CLOCK_COUNT; i++)
            importer->clock[i] = (ClockSetting){.text = "1", .value = NAN};
        return;
    }
    importer->specs = specs;
    read_clock(importer, specs);
    read_method(importer, specs);
    const Tag *run = xml_child(specs, "run");
    if (has_value(importer, run, "by", "group") || has_value(importer, run, "by", "module"))
        log_warning(importer->log, run->at, "the whole model will run, not only the chosen parts");
}

static void add_definition(Importer *importer, Map *index, const char *key, const Tag *tag) {
    if (map_get(index, key) != NONE)
        log_error(importer->log, tag->at, "the %s '%s' is defined twice", tag->name,
                  xmile_label(importer->arena, xml_attribute(tag, "name")));
    else if (LIST_PUSH(importer->arena, &importer->definitions, tag))
        (void)map_put(index, importer->arena, key, importer->definitions.count - 1);
}

// A macro may be defined once for each number of arguments.
static void index_macros(Importer *importer) {
    for (const Tag *tag = xml_child(importer->document, "macro"); tag; tag = xml_sibling(tag)) {
        const char *key = xmile_key(importer->arena, xml_attribute(tag, "name"));
        if (xml_attribute(tag, "filter"))
            continue; // it says what an option such as non_negative does
        int count = 0, least = 0;
        for (const Tag *parm = xml_child(tag, "parm"); parm; parm = xml_sibling(parm)) {
            count++;
            least = xml_attribute(parm, "default") ? least : count;
        }
        for (; least <= count; least++)
            add_definition(importer, &importer->macro_index,
                           xmile_format(importer->arena, "%s %d", key, least), tag);
    }
}

// The root is the model without a name, or else the one called main, or else the first.
static const Tag *index_models(Importer *importer) {
    const Tag *first = xml_child(importer->document, "model");
    for (const Tag *tag = first; tag; tag = xml_sibling(tag))
        add_definition(importer, &importer->model_index,
                       xmile_key(importer->arena, xml_attribute(tag, "name")), tag);
    int root = map_get(&importer->model_index, "");
    if (root == NONE)
        root = map_get(&importer->model_index, "main");
    return root == NONE ? first : importer->definitions.items[root];
}

bool xmile_read_document(Importer *importer, const Tag *document) {
    importer->document = document;
    const Tag *model = xml_tag_is(document, "xmile") ? index_models(importer) : NULL;
    if (!model) {
        log_error(importer->log, document->at, "this is not an XMILE model: it has no <%s>",
                  xml_tag_is(document, "xmile") ? "model" : "xmile");
        log_help(importer->log, XMILE_REMEDY);
        return false;
    }
    read_header(importer);
    read_specs(importer, model);
    warn_of_data_links(importer);
    index_macros(importer);
    xmile_read_dimensions(importer);
    return xmile_read_module(importer, model, NULL) != NULL;
}
