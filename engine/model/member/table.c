// A table: its rows if they are written down, and otherwise how to generate them.
#include "model/member/member.h"
#include "model/node.h"
#include "model/table/read.h"

#include <string.h>

static bool read_sizes(Loader *loader, const Field *field, const char *example, TableSpec *spec) {
    const YamlNode *list = field->value;
    if (list->kind != YAML_LIST || list->count != 2) {
        log_error(loader->log, list->at, "'%s' must be a list of two numbers", field->key.text);
        log_help(loader->log, "write %s: %s", field->key.text, example);
        return false;
    }
    for (int i = 0; i < 2; i++)
        spec->sizes[i] = node_expr(list->items[i], field->key.text, loader->arena, loader->log);
    return true;
}

static bool read_neighbours(Loader *loader, const Entry *entry, const char *key, TableSpec *spec) {
    spec->of = member_path(loader, entry, key, "table");
    spec->wrap = member_expr(loader, entry, "wrap");
    spec->diagonal = member_expr(loader, entry, "diagonal");
    return spec->of->kind != EXPR_INVALID;
}

static bool read_within(Loader *loader, const Entry *entry, TableSpec *spec) {
    spec->sizes[0] = member_expr(loader, entry, "within");
    spec->of = member_path(loader, entry, "of", "table");
    if (!spec->of)
        member_report_lack(loader, entry, "'of'",
                           "it names the table whose rows are paired: {within: 5, of: sites}");
    return spec->of && spec->of->kind != EXPR_INVALID;
}

static Table *read_rows(Loader *loader, const Entry *entry, const Field *basis) {
    if (strcmp(basis->key.text, "rows") == 0)
        return table_inline(basis->value, loader->arena, loader->log);
    Word key = member_word(loader, entry, "key");
    const Csv *csv = member_csv(loader, basis);
    // A misspelt or unusable `key` would have the rows named by the wrong column.
    if (!csv || (!key.text && (entry->is_doubtful || entry_field(entry, "key"))))
        return NULL;
    if (strcmp(basis->key.text, "matrix") == 0)
        return table_matrix(csv, loader->arena, loader->log);
    return table_csv(csv, key, loader->arena, loader->log);
}

bool member_read_table(Loader *loader, const Entry *entry, Member *member) {
    TableSpec *spec = NEW(loader->arena, TableSpec);
    const Field *basis = entry_basis(entry);
    member->table = spec;
    if (!spec || !basis)
        return spec && !entry->is_doubtful;
    spec->kind = entry_table_kind(entry, basis);
    switch (spec->kind) {
    case TABLE_RANGE: return read_sizes(loader, basis, "[FIRST, LAST]", spec);
    case TABLE_GRID: return read_sizes(loader, basis, "[WIDTH, HEIGHT]", spec);
    case TABLE_NEIGHBOURS: return read_neighbours(loader, entry, basis->key.text, spec);
    case TABLE_WITHIN: return read_within(loader, entry, spec);
    default: spec->rows = read_rows(loader, entry, basis); return spec->rows != NULL;
    }
}
