#include "exchange/common/yaml_writer.h"

#include "model/choice.h"

#include <stdint.h>
#include <string.h>

enum { WIDTH = 100, STEP = 2 };

// Each with the key that an entry's short form stands for.
static const struct {
    const char *name, *short_key;
} SECTIONS[YAML_SECTION_COUNT] = {
    {"ports", ""}, {"parameters", "value"}, {"tables", ""}, {"lookups", ""}, {"stocks", "initial"},
    {"flows", ""}, {"variables", "value"},  {"parts", ""},  {"events", ""},  {"events", ""},
};

YamlSections yaml_writer_sections(Arena *arena) {
    YamlSections sections;
    for (int i = 0; i < YAML_SECTION_COUNT; i++)
        sections.of[i] = (YamlItem){.arena = arena};
    return sections;
}

static YamlItem *add(YamlItem *parent, YamlItem item) {
    item.arena = parent ? parent->arena : NULL;
    YamlItem *added = parent ? arena_copy(item.arena, &item, 1, sizeof item) : NULL;
    return added && LIST_PUSH(item.arena, &parent->items, added) ? added : NULL;
}

YamlItem *yaml_writer_map(YamlItem *parent, const char *key) {
    return add(parent, (YamlItem){.key = key});
}

YamlItem *yaml_writer_list(YamlItem *parent, const char *key) {
    return add(parent, (YamlItem){.key = key, .is_list = true});
}

YamlItem *yaml_writer_text(YamlItem *parent, const char *key, const char *text) {
    return text && *text ? add(parent, (YamlItem){.key = key, .text = text}) : NULL;
}

static bool is_plain(const char *text, bool is_in_flow) {
    static const char *const NULLS[] = {"~", "null", "Null", "NULL", NULL};
    if (choice_find(text, NULLS) != NONE)
        return false;
    if (strchr("?:,[]{}#&*!|>'\"%@`<=", text[0]) || (text[0] == '-' && strchr(" ", text[1])))
        return false;
    return !strstr(text, ": ") && !strstr(text, " #") && text[strlen(text) - 1] != ':' &&
           !(is_in_flow && strpbrk(text, ",[]{}:?"));
}

static void print_scalar(Text *out, const char *text, bool is_in_flow) {
    if (is_plain(text, is_in_flow)) {
        text_append(out, text);
        return;
    }
    text_append_char(out, '\'');
    for (; *text; text++)
        text_append_bytes(out, *text == '\'' ? "''" : text, *text == '\'' ? 2 : 1);
    text_append_char(out, '\'');
}

// Stops early, and gives false, once the text has passed `limit` bytes.
static bool print_flow(Text *out, const YamlItem *item, size_t limit) {
    if (item->text) {
        print_scalar(out, item->text, true);
        return out->length <= limit && !strchr(item->text, '\n');
    }
    text_append_char(out, item->is_list ? '[' : '{');
    for (int i = 0; i < item->items.count; i++) {
        const YamlItem *inner = item->items.items[i];
        text_append(out, i ? ", " : "");
        if (inner->key) {
            print_scalar(out, inner->key, true);
            text_append(out, ": ");
        }
        if (!print_flow(out, inner, limit))
            return false;
    }
    text_append_char(out, item->is_list ? ']' : '}');
    return out->length <= limit;
}

static void start_line(Text *out, int indent) {
    text_printf(out, "\n%*s", indent, "");
}

static void print_folded(Text *out, const char *text, int indent) {
    text_append(out, " >-");
    for (size_t column = WIDTH; *text;) {
        size_t length = strcspn(text, " \n");
        if (column + 1 + length > WIDTH) {
            start_line(out, indent);
            column = (size_t)indent;
        } else {
            text_append_char(out, ' ');
            column++;
        }
        text_append_bytes(out, text, length);
        column = text[length] == '\n' ? WIDTH : column + length;
        text += length + (text[length] != '\0');
    }
}

// A map of expressions reads better on several lines than in quotes on one.
static bool suits_one_line(const YamlItem *item) {
    for (int i = 0; !item->is_list && item->key && i < item->items.count; i++) {
        const YamlItem *inner = item->items.items[i];
        if (inner->text && !is_plain(inner->text, true))
            return false;
    }
    return true;
}

static bool print_on_one_line(Text *out, const YamlItem *item, size_t limit) {
    size_t before = out->length;
    text_append_char(out, ' ');
    if (item->text)
        print_scalar(out, item->text, false);
    bool fits = item->text ? out->length <= limit && !strchr(item->text, '\n')
                           : suits_one_line(item) && print_flow(out, item, limit);
    if (!fits && (item->text || item->items.count > 0))
        text_truncate(out, before);
    return out->length > before;
}

static bool has_maps(const YamlItem *list) {
    return list->items.count > 0 && !list->items.items[0]->text && !list->items.items[0]->is_list;
}

// A list of names or of points fills its lines.
static void print_filled(Text *out, const YamlItem *list, int indent) {
    size_t limit = out->length + WIDTH;
    start_line(out, indent);
    for (int i = 0; i < list->items.count; i++) {
        size_t before = out->length;
        text_append(out, i ? ", " : "[");
        if (print_flow(out, list->items.items[i], i ? limit : SIZE_MAX))
            continue;
        text_truncate(out, before + 1);
        limit = out->length + WIDTH;
        start_line(out, indent + 1);
        (void)print_flow(out, list->items.items[i], SIZE_MAX);
    }
    text_append_char(out, ']');
}

static void print_block(Text *out, const YamlItem *item, int indent) {
    if (item->comment) {
        start_line(out, indent);
        text_printf(out, "# %s", item->comment);
    }
    size_t limit = out->length + 1 + WIDTH;
    start_line(out, indent);
    if (item->key)
        print_scalar(out, item->key, false);
    text_append_char(out, item->key ? ':' : '-');
    if (print_on_one_line(out, item, limit))
        return;
    if (item->text)
        print_folded(out, item->text, indent + STEP);
    else if (item->is_list && !has_maps(item))
        print_filled(out, item, indent + STEP);
    else
        for (int i = 0; i < item->items.count; i++)
            print_block(out, item->items.items[i], indent + STEP);
}

void yaml_writer_print(Text *out, const YamlItem *item, int indent) {
    if (item)
        print_block(out, item, indent);
}

static YamlItem short_form(YamlItem entry, const char *short_key) {
    if (!entry.is_list && entry.items.count == 1 &&
        strcmp(entry.items.items[0]->key, short_key) == 0) {
        entry.text = entry.items.items[0]->text;
        entry.items.count = 0;
    }
    return entry;
}

void yaml_writer_print_sections(Text *out, const YamlSections *sections, int indent) {
    const char *open = "";
    for (int section = 0; section < YAML_SECTION_COUNT; section++) {
        const YamlItem *entries = &sections->of[section];
        if (entries->items.count > 0 && strcmp(open, SECTIONS[section].name) != 0) {
            open = SECTIONS[section].name;
            start_line(out, indent);
            text_printf(out, "%s:", open);
        }
        for (int i = 0; i < entries->items.count; i++) {
            YamlItem entry = short_form(*entries->items.items[i], SECTIONS[section].short_key);
            print_block(out, &entry, indent + STEP);
        }
    }
}
