// Finds elements by name, and chooses the columns of the output.
#include "assemble/setting.h"
#include "base/pattern.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NAMES_OFFERED = 200 }; // of each quantity, when looking for what was meant

char *select_unquote(Assembler *assembler, const char *written) {
    char *pattern = arena_strdup(assembler->arena, written);
    if (!pattern)
        return NULL;
    char *out = pattern;
    for (const char *in = written; *in;) {
        *out++ = *in++;
        const char closing[] = {*in, ']', '\0'};
        const char *end =
            in[-1] == '[' && (*in == '"' || *in == '\'') ? strstr(in + 1, closing) : NULL;
        if (end) {
            for (in++; in < end;)
                *out++ = *in++;
            in++;
        }
    }
    *out = '\0';
    return pattern;
}

static const char *name_with(Assembler *assembler, const char *suffix) {
    if (*suffix)
        text_printf(&assembler->name, ".%s", suffix);
    return text_string(&assembler->name);
}

void select_offer_names(Assembler *assembler, const QuantityBuilder *builder, const char *suffix,
                        Suggestion *close) {
    text_truncate(&assembler->name, 0);
    quantity_bare_name(&builder->quantity, &assembler->name);
    bool only_lacks_indices = strcmp(name_with(assembler, suffix), close->word) == 0;
    for (int element = NONE; element < element_count(builder) && element < NAMES_OFFERED;
         element++) {
        assembler_name(assembler, builder, element);
        suggest_offer(close, name_with(assembler, suffix));
        if (only_lacks_indices) {
            (void)snprintf(close->best, sizeof close->best, "%s", text_string(&assembler->name));
            close->distance = 0;
            return;
        }
    }
}

bool select_help_with_path(Assembler *assembler, const Suggestion *close) {
    int count = 0;
    const QuantityBuilder *first = NULL;
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->scope->part && strcmp(builder->quantity.member->name.text, close->word) == 0 &&
            !count++)
            first = builder;
    }
    if (count == 1)
        log_help(assembler->log, "did you mean '%s'?", assembler_name(assembler, first, NONE));
    else if (count > 1)
        log_help(assembler->log, "give the full name, as in '%s', or '*.%s' for all of them",
                 assembler_name(assembler, first, NONE), close->word);
    return count > 0 || suggest_help(close, assembler->log);
}

bool select_lacks_names(const Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->is_broken || (builder->inner && builder->inner->component->is_incomplete))
            return true;
    }
    return assembler->top->component->is_incomplete;
}

typedef struct {
    const char *pattern; // NULL for every stock
    bool *has_matched;
} Selection;

static bool may_match(Assembler *assembler, const QuantityBuilder *builder, const void *context) {
    const Selection *selection = context;
    if (!selection->pattern)
        return builder->quantity.kind == MEMBER_STOCK;
    return member_kind_has_value(builder->quantity.kind) &&
           pattern_overlaps(selection->pattern, assembler_name(assembler, builder, NONE));
}

static void select_element(Assembler *assembler, QuantityBuilder *builder, int element,
                           const void *context) {
    const Selection *selection = context;
    if (selection->pattern &&
        !pattern_matches(selection->pattern, assembler_name(assembler, builder, element)))
        return;
    *selection->has_matched = true;
    if (!builder->is_selected)
        builder->is_selected = NEW_ARRAY(assembler->arena, bool, element_count(builder));
    if (!builder->is_selected || builder->is_selected[element])
        return;
    Instance column = {&builder->quantity, element};
    builder->is_selected[element] =
        LIST_PUSH(assembler->arena, &assembler->system->columns, column);
}

// The element whose rows the brackets of the name give in turn, or NONE.
static int guess_element(const Domain *domain, const char **name, Arena *arena) {
    if (!domain->parent)
        return 0;
    int parent = guess_element(domain->parent, name, arena);
    const char *open = parent == NONE ? NULL : strchr(*name, '[');
    if (!open || !(*name = strchr(open, ']')) || !domain->tables[parent])
        return NONE;
    const char *text = arena_strndup(arena, open + 1, (size_t)(*name - open - 1));
    int row = text ? table_find_row(domain->tables[parent], (Cell){NAN, text, NULL, 0}) : NONE;
    return row == NONE ? NONE : domain_child(domain, parent, row);
}

// Each quantity that has a value, by its name with * for every index.
static Map index_quantities(Assembler *assembler) {
    Map quantities = {0};
    for (int i = 0; i < assembler->builders.count && !assembler->arena->failed; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->is_broken || !member_kind_has_value(builder->quantity.kind) ||
            element_count(builder) == 0)
            continue;
        const char *name = arena_strdup(assembler->arena, assembler_name(assembler, builder, NONE));
        if (name)
            map_put(&quantities, assembler->arena, name, i);
    }
    return quantities;
}

// A name without a * can usually be found without naming every element.
static void select_by_name(Assembler *assembler, const Map *quantities,
                           const Selection *selection) {
    text_truncate(&assembler->name, 0);
    for (const char *c = selection->pattern; *c;) {
        text_append_char(&assembler->name, *c);
        if (*c++ == '[') {
            text_append_char(&assembler->name, '*');
            c += strcspn(c, "]");
        }
    }
    int index = map_get(quantities, text_string(&assembler->name));
    if (index == NONE)
        return;
    QuantityBuilder *builder = assembler->builders.items[index];
    const char *name = selection->pattern;
    int element = guess_element(builder->quantity.domain, &name, assembler->arena);
    if (element != NONE)
        select_element(assembler, builder, element, selection);
}

static bool select_matches(Assembler *assembler, const Map *quantities, const char *pattern) {
    bool has_matched = false;
    Selection selection = {pattern, &has_matched};
    if (pattern && !strchr(pattern, '*'))
        select_by_name(assembler, quantities, &selection);
    if (!has_matched)
        walk_elements(assembler, may_match, select_element, &selection);
    return has_matched;
}

static void report_no_match(Assembler *assembler, Word pattern) {
    if (select_lacks_names(assembler) ||
        !assembler_error(assembler, pattern.at,
                         "'%s' matches no stock, flow, variable or parameter", pattern.text))
        return;
    Suggestion close = {.word = pattern.text};
    for (int i = 0; i < assembler->builders.count; i++)
        if (member_kind_has_value(assembler->builders.items[i]->quantity.kind))
            select_offer_names(assembler, assembler->builders.items[i], "", &close);
    if (strcmp(pattern.text, "time") == 0)
        log_help(assembler->log, "the time is always the first column");
    else if (!select_help_with_path(assembler, &close))
        log_help(assembler->log, "a pattern matches whole names, and * is any run of characters");
}

void select_columns(Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    const RunSpec *run =
        overrides->run.select.count ? &overrides->run : &assembler->system->top->run;
    Map quantities = run->select.count ? index_quantities(assembler) : (Map){0};
    if (run->select.count == 0)
        select_matches(assembler, &quantities, NULL);
    for (int i = 0; i < run->select.count && !log_is_full(assembler->log); i++) {
        const char *pattern = select_unquote(assembler, run->select.items[i].text);
        if (pattern && !select_matches(assembler, &quantities, pattern))
            report_no_match(assembler, run->select.items[i]);
    }
}
