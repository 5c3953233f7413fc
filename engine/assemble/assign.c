// Finds what a part's key or a --set refers to, and adds it to the settings there.
#include "assemble/setting.h"
#include "assemble/term/range.h"
#include "base/pattern.h"
#include "model/choice.h"

#include <string.h>

static const char *const ATTRIBUTE_NAMES[] = {"initial", "steady", "negative", "unit", NULL};

// The attribute of a stock that has this name, or ATTRIBUTE_COUNT.
static Attribute find_attribute(const char *name) {
    int attribute = choice_find(name, ATTRIBUTE_NAMES);
    return attribute == NONE ? ATTRIBUTE_COUNT : (Attribute)attribute;
}

static AssignmentTarget *add_target(Assembler *assembler, Word path) {
    AssignmentTarget *target =
        arena_copy(assembler->arena, &(AssignmentTarget){.path = path}, 1, sizeof *target);
    return target && LIST_PUSH(assembler->arena, &assembler->targets, target) ? target : NULL;
}

// All the instances of a declaration share its file, as they share the rest of it.
static void assign_file(Assembler *assembler, QuantityBuilder *builder, Assignment assignment,
                        bool names_rows) {
    if (names_rows) {
        if (assembler_error(assembler, assignment.path.at,
                            "a file can only be replaced in all the instances at once"))
            log_help(assembler->log, "write [*] for each index");
        return;
    }
    const Member *member =
        member_with_file(builder->quantity.member, assignment.value, assembler->log);
    builder->is_broken = !member;
    builder->quantity.member = member ? member : builder->quantity.member;
    builder->settings[ATTRIBUTE_VALUE] = (AttributeSettings){0};
}

// ---- A part's key is a path, followed step by step

typedef struct {
    QuantityBuilder *builder;
    int steps; // how many of the path's steps lead there
    Text pattern;
    bool names_rows;
} KeyPath;

static QuantityBuilder *find_key(Assembler *assembler, const Scope *scope, Word name) {
    QuantityBuilder *builder = scope_find(scope, name.text);
    if (builder || scope->component->is_incomplete)
        return builder;
    Suggestion close = {.word = name.text};
    for (int i = 0; i < scope->component->members.count; i++)
        suggest_offer(&close, scope->component->members.items[i].name.text);
    assembler_error(assembler, name.at, "'%s' has no port or parameter '%s'",
                    scope->component->name.text, name.text);
    QuantityBuilder *meant = scope_find(scope, close.best);
    if (meant)
        meant->may_be_misspelt = true;
    if (strcmp(name.text, "parameters") == 0 || strcmp(name.text, "ports") == 0)
        log_help(assembler->log, "put its entries straight into the part, beside 'use'");
    else if (!suggest_help(&close, assembler->log))
        log_help(assembler->log, "'patchflow library %s' lists them", scope->component->name.text);
    return NULL;
}

// A step without indices means every row.
static bool add_step(Assembler *assembler, KeyPath *key, const PathStep *step) {
    int loops = key->builder->quantity.member->loops.count;
    if (step->index_count != 0 && step->index_count != loops) {
        assembler_error(assembler, step->name.at, "'%s' takes %d indices, not %d", step->name.text,
                        loops, step->index_count);
        return false;
    }
    text_printf(&key->pattern, ".%s", step->name.text);
    for (int i = 0; i < loops; i++) {
        bool is_row = step->index_count > 0 && !step->indices[i].is_star;
        text_printf(&key->pattern, "[%s]", is_row ? step->indices[i].text.text : "*");
        key->names_rows |= is_row;
    }
    return true;
}

static bool follow(Assembler *assembler, const Path *path, KeyPath *key) {
    quantity_name(&key->builder->quantity, NONE, &key->pattern);
    while (key->steps < path->count && key->builder->inner) {
        const PathStep *step = &path->steps[key->steps++];
        key->builder = find_key(assembler, key->builder->inner, step->name);
        if (!key->builder || key->builder->is_broken || !add_step(assembler, key, step))
            return false;
    }
    return true;
}

static void report_unknown_attribute(Assembler *assembler, const QuantityBuilder *builder,
                                     Word name) {
    const Member *member = builder->quantity.member;
    assembler_error(assembler, name.at, "the %s '%s' has no '%s' to set",
                    member_kind_name(member->kind), member->name.text, name.text);
    if (member->kind != MEMBER_STOCK)
        return;
    Suggestion close = choice_nearest(name.text, ATTRIBUTE_NAMES);
    if (!suggest_help(&close, assembler->log))
        log_help(assembler->log, "a stock has 'initial', 'steady', 'negative' and 'unit'");
}

static void report_unsettable(Assembler *assembler, const QuantityBuilder *builder, Location at) {
    const Member *member = builder->quantity.member;
    assembler_error(assembler, at, "'%s' cannot be set: it is a%s %s", member->name.text,
                    member->kind == MEMBER_EVENT ? "n" : "", member_kind_name(member->kind));
    if (member->kind == MEMBER_PART)
        log_help(assembler->log, "set something inside it, as in '%s.NAME'", member->name.text);
    else
        log_help(assembler->log, "set a parameter that it reads, or replace it with 'extends'");
}

// What the rest of the path says to set, or ATTRIBUTE_COUNT after an error.
static Attribute key_attribute(Assembler *assembler, const Path *path, const KeyPath *key) {
    MemberKind kind = key->builder->quantity.kind;
    if (!member_kind_is_settable(kind)) {
        report_unsettable(assembler, key->builder, path->steps[key->steps - 1].name.at);
        return ATTRIBUTE_COUNT;
    }
    if (key->steps == path->count)
        return ATTRIBUTE_VALUE;
    const PathStep *last = &path->steps[path->count - 1];
    bool fits = kind == MEMBER_STOCK && key->steps + 1 == path->count && last->index_count == 0;
    Attribute attribute = fits ? find_attribute(last->name.text) : ATTRIBUTE_COUNT;
    if (attribute == ATTRIBUTE_COUNT)
        report_unknown_attribute(assembler, key->builder, last->name);
    return attribute;
}

static bool is_file_key(const Path *path, const KeyPath *key) {
    const PathStep *last = &path->steps[path->count - 1];
    return key->builder->quantity.member->kept && key->steps + 1 == path->count &&
           last->index_count == 0 && strcmp(last->name.text, "file") == 0;
}

void assign_from_part(Assembler *assembler, QuantityBuilder *part, Assignment assignment) {
    Path path;
    KeyPath key = {.builder = part};
    Attribute attribute = ATTRIBUTE_COUNT;
    bool is_found = expr_parse_path(assignment.path, &path, assembler->arena, assembler->log) &&
                    follow(assembler, &path, &key);
    if (is_found && is_file_key(&path, &key))
        assign_file(assembler, key.builder, assignment, key.names_rows);
    else if (is_found)
        attribute = key_attribute(assembler, &path, &key);
    const char *pattern = text_keep(&key.pattern, assembler->arena);
    if (attribute == ATTRIBUTE_COUNT)
        return;
    AttributeSetting setting = {.context = builder_context(part), .text = assignment.value};
    if (key.names_rows) {
        setting.pattern = pattern;
        setting.target = add_target(assembler, assignment.path);
    }
    setting_add(assembler, key.builder, attribute, setting);
}

// ---- A --set is a pattern, matched against full names

static bool takes_number(MemberKind kind, Attribute attribute) {
    return (kind == MEMBER_PARAMETER || kind == MEMBER_STOCK) && attribute <= ATTRIBUTE_STEADY;
}

static void assign_to(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                      AttributeSetting setting) {
    const char *every_name = assembler_name(assembler, builder, NONE);
    if (!pattern_overlaps(setting.pattern, every_name))
        return;
    if (setting.term && !takes_number(builder->quantity.kind, attribute)) {
        assembler_error(assembler, setting.target->path.at, "'%s' does not take a number",
                        setting.target->path.text);
        setting.target->has_matched = true;
        return;
    }
    setting.target->reaches_initial |=
        builder->quantity.kind == MEMBER_STOCK && attribute == ATTRIBUTE_VALUE;
    if (builder->range->domain.depth == 0) {
        setting.target->has_matched = true;
        setting.pattern = NULL;
    }
    setting_add(assembler, builder, attribute, setting);
}

static bool has_row_name(const char *pattern) {
    for (const char *c = pattern; (c = strchr(c, '[')); c++)
        if (strncmp(c, "[*]", 3) != 0)
            return true;
    return false;
}

// `setting` has the pattern without its .file. The lookup's own indices may be left out.
static void assign_file_if_named(Assembler *assembler, QuantityBuilder *builder,
                                 AttributeSetting setting) {
    const char *every_name = assembler_name(assembler, builder, NONE);
    size_t bare =
        strlen(every_name) - strlen("[*]") * (size_t)builder->quantity.member->loops.count;
    if (!pattern_overlaps(setting.pattern, every_name)) {
        text_truncate(&assembler->name, bare);
        if (!pattern_overlaps(setting.pattern, text_string(&assembler->name)))
            return;
    }
    setting.target->has_matched = true;
    if (setting.term)
        assembler_error(assembler, setting.target->path.at, "'%s' does not take a number",
                        setting.target->path.text);
    else
        assign_file(assembler, builder, (Assignment){setting.target->path, setting.text},
                    has_row_name(setting.pattern));
}

// A pattern that ends in * is for numbers: it does not rebind ports, tables or lookups.
static bool takes_value(MemberKind kind, const char *pattern) {
    bool is_open = *pattern && pattern[strlen(pattern) - 1] == '*';
    return is_open ? kind == MEMBER_PARAMETER || kind == MEMBER_STOCK
                   : member_kind_is_settable(kind);
}

// The value is `term`, unless that is NULL. Gives NULL when memory ran out.
static const AssignmentTarget *assign_everywhere(Assembler *assembler, Assignment assignment,
                                                 Term *term) {
    AttributeSetting whole = {.context = {.scope = assembler->top, .range = assembler->top->range},
                              .text = assignment.value,
                              .term = term,
                              .is_resolved = term != NULL,
                              .pattern = select_unquote(assembler, assignment.path.text),
                              .target = add_target(assembler, assignment.path)};
    if (!whole.pattern || !whole.target)
        return NULL;
    const char *dot = strrchr(whole.pattern, '.');
    Attribute attribute = dot ? find_attribute(dot + 1) : ATTRIBUTE_COUNT;
    AttributeSetting of_stock = whole;
    if (dot)
        of_stock.pattern =
            arena_strndup(assembler->arena, whole.pattern, (size_t)(dot - whole.pattern));
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.kind == MEMBER_STOCK && attribute != ATTRIBUTE_COUNT)
            assign_to(assembler, builder, attribute, of_stock);
        else if (builder->quantity.member->kept && dot && strcmp(dot, ".file") == 0)
            assign_file_if_named(assembler, builder, of_stock);
        else if (takes_value(builder->quantity.kind, whole.pattern))
            assign_to(assembler, builder, ATTRIBUTE_VALUE, whole);
    }
    return whole.target;
}

static void assign_input(Assembler *assembler, InputSpec spec) {
    Term *term = term_new(
        assembler, (Term){TERM_INPUT, spec.path.at, .index = assembler->system->inputs.count});
    if (!term)
        return;
    const AssignmentTarget *target =
        assign_everywhere(assembler, (Assignment){spec.path, spec.path}, term);
    Input input = {.value = spec.value, .sets_initial = target && target->reaches_initial};
    (void)LIST_PUSH(assembler->arena, &assembler->system->inputs, input);
}

void assign_from_command_line(Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    for (int i = 0; i < overrides->assignments.count; i++)
        assign_everywhere(assembler, overrides->assignments.items[i], NULL);
    for (int i = 0; i < overrides->inputs.count; i++)
        assign_input(assembler, overrides->inputs.items[i]);
}

static void report_unmatched(Assembler *assembler, Word path) {
    Suggestion close = {.word = path.text};
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (strcmp(assembler_name(assembler, builder, NONE), path.text) == 0 &&
            !member_kind_is_settable(builder->quantity.kind)) {
            report_unsettable(assembler, builder, path.at);
            return;
        }
        if (member_kind_is_settable(builder->quantity.kind))
            select_offer_names(assembler, builder, "", &close);
        if (builder->quantity.member->kept)
            select_offer_names(assembler, builder, "file", &close);
        for (int k = 0; builder->quantity.kind == MEMBER_STOCK && k < ATTRIBUTE_COUNT; k++)
            select_offer_names(assembler, builder, ATTRIBUTE_NAMES[k], &close);
    }
    assembler_error(assembler, path.at, "'%s' matches no parameter or stock", path.text);
    if (!select_help_with_path(assembler, &close))
        log_help(assembler->log, "'patchflow equations' lists the full names");
}

void assign_report_unmatched(Assembler *assembler) {
    if (select_lacks_names(assembler))
        return;
    for (int i = 0; i < assembler->targets.count && !log_is_full(assembler->log); i++)
        if (!assembler->targets.items[i]->has_matched)
            report_unmatched(assembler, assembler->targets.items[i]->path);
}
