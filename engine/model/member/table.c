// A table: its rows if they are written down, and otherwise how to generate them.
#include "model/member/member.h"
#include "model/node.h"
#include "model/table/places.h"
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

// One name or a list of them.
static bool read_names(Loader *loader, const Entry *entry, const char *key, ColumnNames *names) {
    const Field *field = entry_field(entry, key);
    bool is_list = field && field->value->kind == YAML_LIST && field->value->count > 0;
    for (int i = 0; field && i < (is_list ? field->value->count : 1); i++) {
        Word name = node_word(is_list ? field->value->items[i] : field->value, key, loader->log);
        if (!name.text || !LIST_PUSH(loader->arena, names, name))
            return false;
    }
    return true;
}

static bool read_coordinates(Loader *loader, const Entry *entry, Table *table) {
    ColumnNames names = {0};
    if (!read_names(loader, entry, "coordinates", &names))
        return false;
    if (names.count == 0 || names.count == 2)
        return !names.count || places_set_plane(table, names.items[0], names.items[1], loader->log);
    log_error(loader->log, names.items[0].at, "'coordinates' must be a list of two columns");
    log_help(loader->log, "write coordinates: [east, north]");
    return false;
}

static Table *read_rows(Loader *loader, const Entry *entry, const Field *basis, ColumnNames key) {
    if (strcmp(basis->key.text, "list") == 0)
        return table_inline(basis->value, loader->arena, loader->log);
    const Csv *csv = member_csv(loader, entry, basis);
    // A misspelt `key` would have the rows named by the wrong column.
    if (!csv || (key.count == 0 && entry->is_doubtful))
        return NULL;
    if (strcmp(basis->key.text, "matrix") == 0) {
        Table *links = table_matrix(csv, NULL, NULL, basis->value->at, loader->arena, loader->log);
        return links && (!key.count || table_name_rows_by(links, key, loader->log)) ? links : NULL;
    }
    Table *table = table_csv(csv, key, loader->arena, loader->log);
    return table && read_coordinates(loader, entry, table) ? table : NULL;
}

static bool read_bare_matrix(Loader *loader, const Entry *entry, const Field *basis,
                             TableSpec *spec) {
    spec->of = member_path(loader, entry, "rows", "table");
    spec->columns = member_path(loader, entry, "columns", "table");
    spec->matrix = member_csv(loader, entry, basis);
    return spec->matrix && (!spec->of || spec->of->kind != EXPR_INVALID) &&
           (!spec->columns || spec->columns->kind != EXPR_INVALID);
}

bool member_read_table(Loader *loader, const Entry *entry, Member *member) {
    TableSpec *spec = NEW(loader->arena, TableSpec);
    const Field *basis = entry_basis(entry);
    member->table = spec;
    if (!spec || !basis)
        return spec && !entry->is_doubtful;
    bool has_labels = entry_field(entry, "rows") || entry_field(entry, "columns");
    spec->kind = has_labels ? TABLE_MATRIX : entry_table_kind(entry, basis);
    if (!read_names(loader, entry, "key", &spec->key))
        return false;
    switch (spec->kind) {
    case TABLE_RANGE: return read_sizes(loader, basis, "[FIRST, LAST]", spec);
    case TABLE_GRID: return read_sizes(loader, basis, "[WIDTH, HEIGHT]", spec);
    case TABLE_NEIGHBOURS: return read_neighbours(loader, entry, basis->key.text, spec);
    case TABLE_WITHIN: return read_within(loader, entry, spec);
    case TABLE_MATRIX: return read_bare_matrix(loader, entry, basis, spec);
    default:
        spec->rows = read_rows(loader, entry, basis, spec->key);
        return spec->rows && member_read_conventions(loader, entry, spec->rows);
    }
}
