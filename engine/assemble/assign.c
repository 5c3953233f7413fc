// Finds what a part's key or a --set is aimed at, and adds it to the settings there.
#include "assemble/setting.h"
#include "assemble/term/range.h"
#include "base/pattern.h"

#include <string.h>

static const char *const ATTRIBUTE_NAMES[ATTRIBUTE_COUNT] = {"initial", "steady", "negative",
                                                             "unit"};

// The attribute of a stock that has this name, or ATTRIBUTE_COUNT.
static Attribute find_attribute(const char *name) {
    int attribute = 0;
    while (attribute < ATTRIBUTE_COUNT && strcmp(ATTRIBUTE_NAMES[attribute], name) != 0)
        attribute++;
    return (Attribute)attribute;
}

static bool is_settable(MemberKind kind) {
    return kind <= MEMBER_STOCK;
}

static Aim *add_aim(Assembler *assembler, Word path) {
    Aim *aim = NEW(assembler->arena, Aim);
    if (!aim || !LIST_PUSH(assembler->arena, &assembler->aims, aim))
        return NULL;
    aim->path = path;
    return aim;
}

// ---- A part's key is a path, followed step by step

typedef struct {
    Family *family;
    int steps; // how many of the path's steps lead there
    Text pattern;
    bool names_rows;
} Trail;

static Family *find_key(Assembler *assembler, const Scope *scope, Word name) {
    Family *family = scope_find(scope, name.text);
    if (family || scope->component->is_incomplete)
        return family;
    Suggestion close = {.word = name.text};
    for (int i = 0; i < scope->component->members.count; i++)
        suggest_offer(&close, scope->component->members.items[i].name.text);
    assembler_error(assembler, name.at, "'%s' has no port or parameter '%s'",
                    scope->component->name.text, name.text);
    Family *meant = scope_find(scope, close.best);
    if (meant)
        meant->may_be_misspelt = true;
    if (strcmp(name.text, "parameters") == 0 || strcmp(name.text, "ports") == 0)
        log_help(assembler->log, "put its entries straight into the part, beside 'use'");
    else if (!suggest_help(&close, assembler->log))
        log_help(assembler->log, "'patchflow library %s' lists them", scope->component->name.text);
    return NULL;
}

// A step without indices means every row.
static bool add_step(Assembler *assembler, Trail *trail, const PathStep *step) {
    int loops = trail->family->quantity.member->loops.count;
    if (step->index_count != 0 && step->index_count != loops) {
        assembler_error(assembler, step->name.at, "'%s' takes %d indices, not %d", step->name.text,
                        loops, step->index_count);
        return false;
    }
    text_printf(&trail->pattern, ".%s", step->name.text);
    for (int i = 0; i < loops; i++) {
        bool is_row = step->index_count > 0 && !step->indices[i].is_star;
        text_printf(&trail->pattern, "[%s]", is_row ? step->indices[i].text.text : "*");
        trail->names_rows |= is_row;
    }
    return true;
}

static bool follow(Assembler *assembler, const Path *path, Trail *trail) {
    quantity_name(&trail->family->quantity, NONE, &trail->pattern);
    while (trail->steps < path->count && trail->family->inner) {
        const PathStep *step = &path->steps[trail->steps++];
        trail->family = find_key(assembler, trail->family->inner, step->name);
        if (!trail->family || trail->family->is_broken || !add_step(assembler, trail, step))
            return false;
    }
    return true;
}

static void report_unknown_attribute(Assembler *assembler, const Family *family, Word name) {
    const Member *member = family->quantity.member;
    assembler_error(assembler, name.at, "the %s '%s' has no '%s' to set",
                    member_kind_name(member->kind), member->name.text, name.text);
    if (member->kind != MEMBER_STOCK)
        return;
    Suggestion close = {.word = name.text};
    for (int i = 0; i < ATTRIBUTE_COUNT; i++)
        suggest_offer(&close, ATTRIBUTE_NAMES[i]);
    if (!suggest_help(&close, assembler->log))
        log_help(assembler->log, "a stock has 'initial', 'steady', 'negative' and 'unit'");
}

static void report_unsettable(Assembler *assembler, const Family *family, Location at) {
    const Member *member = family->quantity.member;
    assembler_error(assembler, at, "'%s' cannot be set: it is a%s %s", member->name.text,
                    member->kind == MEMBER_EVENT ? "n" : "", member_kind_name(member->kind));
    if (member->kind == MEMBER_PART)
        log_help(assembler->log, "set something inside it, as in '%s.NAME'", member->name.text);
    else
        log_help(assembler->log, "set a parameter that it reads, or replace it with 'extends'");
}

// What the rest of the path says to set, or ATTRIBUTE_COUNT after an error.
static Attribute trail_attribute(Assembler *assembler, const Path *path, const Trail *trail) {
    MemberKind kind = trail->family->quantity.kind;
    if (!is_settable(kind)) {
        report_unsettable(assembler, trail->family, path->steps[trail->steps - 1].name.at);
        return ATTRIBUTE_COUNT;
    }
    if (trail->steps == path->count)
        return ATTRIBUTE_VALUE;
    const PathStep *last = &path->steps[path->count - 1];
    bool fits = kind == MEMBER_STOCK && trail->steps + 1 == path->count && last->index_count == 0;
    Attribute attribute = fits ? find_attribute(last->name.text) : ATTRIBUTE_COUNT;
    if (attribute == ATTRIBUTE_COUNT)
        report_unknown_attribute(assembler, trail->family, last->name);
    return attribute;
}

void assign_from_part(Assembler *assembler, Family *part, Assignment assignment) {
    Path path;
    Trail trail = {.family = part};
    Attribute attribute = ATTRIBUTE_COUNT;
    if (expr_parse_path(assignment.path, &path, assembler->arena, assembler->log) &&
        follow(assembler, &path, &trail))
        attribute = trail_attribute(assembler, &path, &trail);
    if (attribute != ATTRIBUTE_COUNT) {
        Setting setting = {.context = family_context(part), .text = assignment.value};
        if (trail.names_rows) {
            setting.pattern = arena_strdup(assembler->arena, text_string(&trail.pattern));
            setting.aim = add_aim(assembler, assignment.path);
        }
        setting_add(assembler, trail.family, attribute, setting);
    }
    assembler->arena->failed |= trail.pattern.failed;
    text_free(&trail.pattern);
}

// ---- A --set is a pattern, matched against full names

static bool takes_number(MemberKind kind, Attribute attribute) {
    return (kind == MEMBER_PARAMETER || kind == MEMBER_STOCK) && attribute <= ATTRIBUTE_STEADY;
}

static void aim_at(Assembler *assembler, Family *family, Attribute attribute, Setting setting) {
    const char *every_name = family_name(assembler, family, NONE);
    if (!pattern_overlaps(setting.pattern, every_name))
        return;
    if (setting.term && !takes_number(family->quantity.kind, attribute)) {
        assembler_error(assembler, setting.aim->path.at, "'%s' does not take a number",
                        setting.aim->path.text);
        setting.aim->was_hit = true;
        return;
    }
    setting.aim->reaches_initial |=
        family->quantity.kind == MEMBER_STOCK && attribute == ATTRIBUTE_VALUE;
    if (family->range->domain.depth == 0) {
        setting.aim->was_hit = true;
        setting.pattern = NULL;
    }
    setting_add(assembler, family, attribute, setting);
}

// A pattern that ends in * is for numbers: it does not rebind ports, tables or lookups.
static bool takes_value(MemberKind kind, const char *pattern) {
    bool is_open = *pattern && pattern[strlen(pattern) - 1] == '*';
    return is_open ? kind == MEMBER_PARAMETER || kind == MEMBER_STOCK : is_settable(kind);
}

// The value is `term`, unless that is NULL. Gives NULL when memory ran out.
static const Aim *assign_everywhere(Assembler *assembler, Assignment assignment, Term *term) {
    Setting whole = {.context = {assembler->top, assembler->top->range},
                     .text = assignment.value,
                     .term = term,
                     .is_resolved = term != NULL,
                     .pattern = pattern_unquote(assembler, assignment.path.text),
                     .aim = add_aim(assembler, assignment.path)};
    if (!whole.pattern || !whole.aim)
        return NULL;
    const char *dot = strrchr(whole.pattern, '.');
    Attribute attribute = dot ? find_attribute(dot + 1) : ATTRIBUTE_COUNT;
    Setting of_stock = whole;
    if (dot)
        of_stock.pattern =
            arena_strndup(assembler->arena, whole.pattern, (size_t)(dot - whole.pattern));
    for (int i = 0; i < assembler->families.count && !assembler_gave_up(assembler); i++) {
        Family *family = assembler->families.items[i];
        if (family->quantity.kind == MEMBER_STOCK && attribute != ATTRIBUTE_COUNT)
            aim_at(assembler, family, attribute, of_stock);
        else if (takes_value(family->quantity.kind, whole.pattern))
            aim_at(assembler, family, ATTRIBUTE_VALUE, whole);
    }
    return whole.aim;
}

static void assign_input(Assembler *assembler, InputSpec spec) {
    Term *term = term_new(assembler, TERM_INPUT, spec.path.at);
    if (!term)
        return;
    term->index = assembler->system->inputs.count;
    const Aim *aim = assign_everywhere(assembler, (Assignment){spec.path, spec.path}, term);
    Input input = {.value = spec.value, .sets_initial = aim && aim->reaches_initial};
    (void)LIST_PUSH(assembler->arena, &assembler->system->inputs, input);
}

void assign_from_command_line(Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    for (int i = 0; i < overrides->assignments.count; i++)
        assign_everywhere(assembler, overrides->assignments.items[i], NULL);
    for (int i = 0; i < overrides->inputs.count; i++)
        assign_input(assembler, overrides->inputs.items[i]);
}

static void report_missed(Assembler *assembler, Word path) {
    Suggestion close = {.word = path.text};
    for (int i = 0; i < assembler->families.count; i++) {
        const Family *family = assembler->families.items[i];
        if (strcmp(family_name(assembler, family, NONE), path.text) == 0 &&
            !is_settable(family->quantity.kind)) {
            report_unsettable(assembler, family, path.at);
            return;
        }
        if (is_settable(family->quantity.kind))
            offer_names(assembler, family, "", &close);
        for (int k = 0; family->quantity.kind == MEMBER_STOCK && k < ATTRIBUTE_COUNT; k++)
            offer_names(assembler, family, ATTRIBUTE_NAMES[k], &close);
    }
    assembler_error(assembler, path.at, "'%s' matches no parameter or stock", path.text);
    if (!help_with_path(assembler, &close))
        log_help(assembler->log, "'patchflow equations' lists the full names");
}

void report_missed_aims(Assembler *assembler) {
    if (names_are_missing(assembler))
        return;
    for (int i = 0; i < assembler->aims.count && !log_is_full(assembler->log); i++)
        if (!assembler->aims.items[i]->was_hit)
            report_missed(assembler, assembler->aims.items[i]->path);
}
