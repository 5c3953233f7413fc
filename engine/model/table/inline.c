// A table written in the model file. Only the cells that are given are stored.
#include "model/node.h"
#include "model/table/form.h"
#include "model/table/read.h"
#include "read/unicode.h"

typedef struct {
    Table table;
    const YamlNode *rows;
    LIST(const YamlNode *) cells;
    Map cells_by_place;
} Inline;

static const YamlNode *find_cell(const Table *table, int row, int column) {
    const Inline *written = (const Inline *)table;
    CellPlace place = {row, column};
    int index = map_get_bytes(&written->cells_by_place, &place, sizeof place);
    return index == NONE ? NULL : written->cells.items[index];
}

static Cell read_cell(const Table *table, int row, int column) {
    const YamlNode *cell = find_cell(table, row, column);
    return cell_from_text(cell && cell->kind == YAML_SCALAR ? cell->text : "");
}

static Location locate(const Table *table, int row, int column) {
    const YamlNode *cell = find_cell(table, row, column);
    return cell ? cell->at : ((const Inline *)table)->rows->items[row]->at;
}

static void explain_number(const Table *table, int row, int column, Log *log) {
    const char *text = read_cell(table, row, column).text, *name = table_column_name(table, column);
    Location at = locate(table, row, column);
    if (csv_is_missing(text)) {
        log_error(log, at, "this row has no value for '%s'", name);
        log_help(log, "give it one: a missing cell is never taken as 0");
    } else {
        log_error(log, at, "'%s' in the column '%s' is not a number", text, name);
        log_help(log, "a cell holds a plain number, such as 0.5 or 1e-3, and no expression");
    }
}

static const TableForm FORM = {read_cell, locate, explain_number, .columns = NULL};

// Adds the column if it is new. NONE when memory ran out.
static int column_for(Table *table, const char *name) {
    const char *key = unicode_column_key(name, table->arena);
    if (!key || (table_find_column(table, key) == NONE && !table_add_column(table, key)))
        return NONE;
    return table_find_column(table, key);
}

static bool add_cell(Inline *written, int row, Word name, const YamlNode *cell, Log *log) {
    Arena *arena = written->table.arena;
    CellPlace place = {row, column_for(&written->table, name.text)};
    if (place.column == NONE)
        return false;
    if (find_cell(&written->table, row, place.column)) {
        log_error(log, name.at, "the column '%s' is given twice in this row", name.text);
        log_help(log, "letter case does not tell columns apart");
        return false;
    }
    const CellPlace *key = arena_copy(arena, &place, 1, sizeof place);
    return key &&
           map_put_bytes(&written->cells_by_place, arena, key, sizeof *key, written->cells.count) &&
           LIST_PUSH(arena, &written->cells, cell);
}

static bool read_pair(Inline *written, int row, const YamlPair *pair, Log *log) {
    if (pair->value->kind != YAML_NULL && !node_word(pair->value, pair->key.text, log).text)
        return false;
    return add_cell(written, row, pair->key, pair->value, log);
}

// In {name: Bath, Avon} YAML takes Avon for a key, though no colon follows it.
static bool check_not_cut(const YamlPair *before, const YamlPair *pair, Log *log) {
    const char *text = pair->value->at.source->text;
    if (!node_is_blank(pair->value) || !before->value->is_plain ||
        unicode_trim_end(text, text + pair->value->at.offset)[-1] == ':')
        return true;
    log_error(log, pair->key.at, "inside {...} YAML ends the value at the comma before '%s'",
              pair->key.text);
    log_help(log, "quote the text, as in \"%s, %s\"; a column needs a colon and a value",
             before->value->text, pair->key.text);
    return false;
}

static bool read_row(Inline *written, int row, Log *log) {
    const YamlNode *node = written->rows->items[row];
    if (node->kind == YAML_SCALAR)
        return add_cell(written, row, (Word){"name", node->at}, node, log);
    if (node->kind != YAML_MAP) {
        log_error(log, node->at, "a row must be a name or a map, not %s", node_kind_name(node));
        log_help(log, "write [north, south] or [{name: north, area: 2}, {name: south, area: 3}]");
        return false;
    }
    bool ok = true;
    for (int i = 0; i < node->count; i++)
        ok &= (i == 0 || check_not_cut(&node->pairs[i - 1], &node->pairs[i], log)) &&
              read_pair(written, row, &node->pairs[i], log);
    return ok;
}

Table *table_inline(const YamlNode *list, Arena *arena, Log *log) {
    Inline *written = table_new(sizeof *written, &FORM, arena);
    if (!written)
        return NULL;
    Table *table = &written->table;
    written->rows = list;
    table->row_count = list->count;
    bool ok = true;
    for (int row = 0; row < list->count; row++)
        ok &= read_row(written, row, log);
    int names = table_find_column(table, "name");
    ok = ok && (names == NONE ? table_find_likely_key(table) : table_name_rows(table, names, log));
    return ok ? table : NULL;
}
