// What all members share, and the kinds that are only expressions.
#include "model/member/member.h"

#include "model/node.h"

#include <string.h>

Word member_word(Loader *loader, const Entry *entry, const char *key) {
    const Field *field = entry_field(entry, key);
    return field ? node_word(field->value, key, loader->log) : (Word){0};
}

const Expr *member_expr(Loader *loader, const Entry *entry, const char *key) {
    const Field *field = entry_field(entry, key);
    return field ? node_expr(field->value, key, loader->arena, loader->log) : NULL;
}

const Expr *member_path(Loader *loader, const Entry *entry, const char *key, const char *what) {
    if (!entry_field(entry, key))
        return NULL;
    return node_path(member_word(loader, entry, key), key, what, loader->arena, loader->log);
}

const Csv *member_csv(Loader *loader, const Entry *entry, const Field *field) {
    Word path = node_word(field->value, field->key.text, loader->log);
    if (path.text && path.text[0] == '\0')
        log_error(loader->log, path.at, "the name of the file is empty");
    if (!path.text || path.text[0] == '\0')
        return NULL;
    Word sheet = member_word(loader, entry, "sheet");
    bool is_bare = entry_field(entry, "rows") || entry_field(entry, "columns");
    if (!sheet.text && entry_field(entry, "sheet"))
        return NULL;
    return files_read_csv(&loader->files, field->layer->file->folder, path, sheet, is_bare);
}

void member_report_lack(Loader *loader, const Entry *entry, const char *what, const char *remedy) {
    if (entry->is_doubtful)
        return;
    log_error(loader->log, entry->restated_at, "the %s '%s' needs %s",
              member_kind_name(entry->section->kind), entry->name.text, what);
    log_help(loader->log, "%s", remedy);
}

static const char *read_text(Loader *loader, const Entry *entry, const char *key) {
    const Field *field = entry_field(entry, key);
    return field ? node_text(field->value, key, loader->arena, loader->log) : NULL;
}

static bool read_loops(Loader *loader, const Entry *entry, Member *member) {
    const Field *field = entry_field(entry, "for");
    if (!field)
        return true;
    if (field->value->kind == YAML_SCALAR)
        return expr_parse_loops(member_word(loader, entry, "for"), &member->loops, loader->arena,
                                loader->log);
    log_error(loader->log, field->value->at, "'for' must be a single value, not %s",
              node_kind_name(field->value));
    log_help(loader->log,
             "write for: s in sites, or for several loops for: \"s in sites, k in species\"");
    return false;
}

static bool read_parameter(Loader *loader, const Entry *entry, Member *member) {
    member->value = member_expr(loader, entry, "value");
    member->min = member_expr(loader, entry, "min");
    member->max = member_expr(loader, entry, "max");
    return member->value || !entry->is_doubtful;
}

static bool read_stock(Loader *loader, const Entry *entry, Member *member) {
    member->value = member_expr(loader, entry, "initial");
    member->steady = member_expr(loader, entry, "steady");
    member->is_continuous = member_read_continuous(loader, entry);
    Word negative = member_word(loader, entry, "negative");
    if (negative.text && !negative_parse(negative, &member->negative, loader->log))
        member->negative = NEGATIVE_ALLOW; // lest a negative initial value be a second error
    return member->value || !entry->is_doubtful;
}

static bool read_variable(Loader *loader, const Entry *entry, Member *member) {
    member->value = member_expr(loader, entry, "value");
    if (!member->value)
        member_report_lack(
            loader, entry, "a value",
            "give it an expression; a value that is set from outside is a parameter");
    return member->value != NULL;
}

static bool is_same_step(const PathStep *a, const PathStep *b) {
    bool is_same = strcmp(a->name.text, b->name.text) == 0 && a->index_count == b->index_count;
    for (int i = 0; is_same && i < a->index_count; i++)
        is_same = strcmp(a->indices[i].text.text, b->indices[i].text.text) == 0;
    return is_same;
}

// Only the spelling counts: loops and ports may join a stock to itself on purpose.
static void warn_of_same_ends(const Member *flow, Log *log) {
    bool is_same = flow->from && flow->to && flow->from->kind == EXPR_PATH &&
                   flow->from->path.count == flow->to->path.count;
    for (int i = 0; is_same && i < flow->from->path.count; i++)
        is_same = is_same_step(&flow->from->path.steps[i], &flow->to->path.steps[i]);
    if (!is_same)
        return;
    log_warning(log, flow->to->at, "the flow '%s' goes from '%s' to itself, and changes nothing",
                flow->name.text, flow->to->text);
    log_help(log, "for growth leave out 'from', and for a loss leave out 'to'");
}

static bool read_branches(Loader *loader, const YamlNode *map, Member *member) {
    if (map->count == 0) {
        log_error(loader->log, map->at, "'to' has no stocks");
        log_help(loader->log, "name one, or give each its share: to: {a: 0.3, b: rest}");
    }
    for (const YamlPair *pair = map->pairs; pair < map->pairs + map->count; pair++) {
        BranchSpec branch = {node_path(pair->key, "to", "stock", loader->arena, loader->log),
                             node_expr(pair->value, pair->key.text, loader->arena, loader->log)};
        if (!LIST_PUSH(loader->arena, &member->branches, branch))
            return false;
    }
    return map->count > 0;
}

static bool read_flow(Loader *loader, const Entry *entry, Member *member) {
    member->from = member_path(loader, entry, "from", "stock");
    const Field *to = entry_field(entry, "to");
    if (!to || to->value->kind != YAML_MAP)
        member->to = member_path(loader, entry, "to", "stock");
    else if (!read_branches(loader, to->value, member))
        return false;
    if (!member_read_rates(loader, entry, member))
        return false;
    warn_of_same_ends(member, loader->log);
    if (!member->from && !to)
        member_report_lack(loader, entry, "'from', 'to' or both",
                           "'from' names the stock that it drains, and 'to' the one that it fills");
    if (!member->value)
        member_report_lack(loader, entry, "a 'rate'", "the rate is what moves in a unit of time");
    return member->value && (member->from || to);
}

static bool read_total(Loader *loader, const Entry *entry, Member *member) {
    member->value = member_expr(loader, entry, "total");
    if (!member->value)
        member_report_lack(loader, entry, "a 'total'", "give the sum of stocks that is conserved");
    const Field *except = entry_field(entry, "except");
    bool is_list = except && except->value->kind == YAML_LIST;
    for (int i = 0; except && i < (is_list ? except->value->count : 1); i++) {
        Word word =
            node_word(is_list ? except->value->items[i] : except->value, "except", loader->log);
        const Expr *path =
            node_path(word, "except", "flow, event or part", loader->arena, loader->log);
        if (!LIST_PUSH(loader->arena, &member->exceptions, path))
            return false;
    }
    return member->value != NULL;
}

static bool read_by_kind(Loader *loader, const Entry *entry, Member *member) {
    switch (member->kind) {
    case MEMBER_PORT: return true;
    case MEMBER_PARAMETER: return read_parameter(loader, entry, member);
    case MEMBER_TABLE: return member_read_table(loader, entry, member);
    case MEMBER_LOOKUP: return member_read_lookup(loader, entry, member);
    case MEMBER_STOCK: return read_stock(loader, entry, member);
    case MEMBER_VARIABLE: return read_variable(loader, entry, member);
    case MEMBER_RANDOM: return member_read_random(loader, entry, member);
    case MEMBER_FLOW: return read_flow(loader, entry, member);
    case MEMBER_PART: return member_read_part(loader, entry, member);
    case MEMBER_EVENT: return member_read_event(loader, entry, member);
    case MEMBER_FUNCTION: return member_read_function(loader, entry, member);
    case MEMBER_TOTAL: return read_total(loader, entry, member);
    }
    return false;
}

Member member_read(Loader *loader, const Entry *entry) {
    Member member = {.kind = entry->section->kind, .name = entry->name};
    member.doc = read_text(loader, entry, "doc");
    if (member.kind != MEMBER_PART) // whose `unit` is a parameter like any other
        member.unit = read_text(loader, entry, "unit");
    bool ok = read_loops(loader, entry, &member);
    ok &= read_by_kind(loader, entry, &member);
    if (member.kind == MEMBER_LOOKUP ||
        (member.table && (member.table->kind == TABLE_FIXED || member.table->kind == TABLE_MATRIX ||
                          member.table->kind == TABLE_OPEN)))
        member.kept = member_keep_entry(loader, entry);
    if (ok && !entry->is_broken)
        return member;
    return (Member){.kind = member.kind, .name = member.name, .is_broken = true};
}
