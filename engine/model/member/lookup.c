// A lookup: where its points come from, and how they are joined.
#include "model/choice.h"
#include "model/member/member.h"
#include "model/node.h"
#include "model/table/read.h"

#include <math.h>
#include <string.h>

// ---- From a list

static bool check_is_pair(const YamlNode *node, Log *log) {
    if (node->kind == YAML_LIST && node->count == 2 && node->items[0]->kind == YAML_SCALAR &&
        node->items[1]->kind == YAML_SCALAR)
        return true;
    log_error(log, node->at, "a point must be a list of two numbers");
    log_help(log, "write points: [[0, 1], [100, 0.2]]");
    return false;
}

static bool check_list(const YamlNode *list, Log *log) {
    // A list of bare numbers is one mistake.
    if (list->kind != YAML_LIST || (list->count > 0 && list->items[0]->kind != YAML_LIST)) {
        log_error(log, list->at, "'points' must be a list of [x, y] pairs");
        log_help(log, "write points: [[0, 1], [100, 0.2]]");
        return false;
    }
    bool ok = true;
    for (int i = 0; i < list->count; i++)
        ok &= check_is_pair(list->items[i], log);
    return ok;
}

// ---- From a file

static int read_column(Loader *loader, const Table *table, const YamlNode *node, const char *key) {
    Word name = node_word(node, key, loader->log);
    return name.text ? table_require_column(table, name, loader->log) : NONE;
}

static bool read_where(Loader *loader, const Field *where, SeriesSpec *spec) {
    const YamlNode *map = where->value;
    if (map->kind != YAML_MAP) {
        log_error(loader->log, map->at, "'where' must be a map, not %s", node_kind_name(map));
        log_help(loader->log, "give the cell that a row must have in each column: {station: s}");
        return false;
    }
    bool ok = true;
    for (const YamlPair *pair = map->pairs; pair < map->pairs + map->count; pair++) {
        RowCondition condition = {table_require_column(spec->table, pair->key, loader->log),
                                  node_word(pair->value, pair->key.text, loader->log)};
        ok &= condition.column != NONE && condition.value.text &&
              LIST_PUSH(loader->arena, &spec->where, condition);
    }
    return ok;
}

// Marks the columns that it takes in `is_taken`.
static bool read_x(Loader *loader, const YamlNode *node, SeriesSpec *spec, bool *is_taken) {
    int count = node->kind == YAML_LIST ? node->count : 1;
    int *columns = NEW_ARRAY(loader->arena, int, count);
    for (int i = 0; columns && i < count; i++) {
        columns[i] =
            read_column(loader, spec->table, node->kind == YAML_LIST ? node->items[i] : node, "x");
        if (columns[i] == NONE)
            return false;
        is_taken[columns[i]] = true;
    }
    if (columns && count == 1)
        spec->x = columns[0];
    return columns &&
           (count == 1 || series_assign_parts(spec, columns, count, node->at, loader->log));
}

// True if a first column without a heading only labels the rows, as R and pandas do: it is no
// quantity, it counts them, or the times are in the next column.
static bool only_labels_rows(const Table *table, int column) {
    static const char *const TIMES[] = {"time", "t", "date", "year", "month", "week", "day", NULL};
    if (table_column_count(table) <= 2 || table_row_count(table) == 0 ||
        table_has_date(table, 0, column))
        return false;
    double first = table_cell(table, 0, column).number;
    bool counts = first == 0 || first == 1;
    for (int row = 1; counts && row < table_row_count(table); row++)
        counts = table_cell(table, row, column).number == first + row;
    return counts || isnan(first) || choice_find(table_column_name(table, 0), TIMES) != NONE;
}

static int take(bool *is_taken, int column) {
    if (column == NONE || is_taken[column])
        return NONE;
    is_taken[column] = true;
    return column;
}

// Fills in `x` and `y` where there is no doubt: by their headings, or as all that is left. `labels`
// is the first column of the file, if it has no heading.
static void default_columns(SeriesSpec *spec, bool needs_x, int labels, bool *is_taken) {
    const Table *table = spec->table;
    if (needs_x)
        spec->x = take(is_taken, table_find_column(table, "x"));
    if (spec->y == NONE)
        spec->y = take(is_taken, table_find_column(table, "y"));
    needs_x &= spec->x == NONE;
    if (labels != NONE && only_labels_rows(table, labels))
        is_taken[labels] = true;
    int left = 0, count = table_column_count(table);
    for (int column = 0; column < count; column++)
        left += !is_taken[column];
    if (left != needs_x + (spec->y == NONE))
        return;
    if (needs_x)
        spec->x = take(is_taken, labels);
    for (int column = 0; column < count; column++)
        if (take(is_taken, column) != NONE)
            *(needs_x && spec->x == NONE ? &spec->x : &spec->y) = column;
}

static void report_open_columns(const SeriesSpec *spec, bool lacks_x, int labels, Log *log) {
    if (table_column_count(spec->table) < 2)
        log_error(log, spec->at, "the file of a lookup needs two columns with headers");
    else
        log_error(log, spec->at, "the file has more than two columns, so the lookup needs %s",
                  !lacks_x          ? "'y'"
                  : spec->y == NONE ? "'x' and 'y'"
                                    : "'x'");
    table_help_columns(spec->table, log);
    if (labels != NONE)
        log_help(log, "'%s' is the first, which has no heading",
                 table_column_name(spec->table, labels));
}

static bool choose_columns(Loader *loader, const Entry *entry, SeriesSpec *spec) {
    const Field *x = entry_field(entry, "x"), *y = entry_field(entry, "y");
    const Field *where = entry_field(entry, "where");
    int labels = table_csv_add_labels(spec->table);
    bool *is_taken = NEW_ARRAY(loader->arena, bool, table_column_count(spec->table));
    bool ok = is_taken && (!x || read_x(loader, x->value, spec, is_taken));
    ok &= !y || (spec->y = read_column(loader, spec->table, y->value, "y")) != NONE;
    ok &= !where || read_where(loader, where, spec);
    if (!ok || (entry->is_doubtful && !(x && y && where)))
        return false;
    take(is_taken, spec->y);
    for (int i = 0; i < spec->where.count; i++)
        take(is_taken, spec->where.items[i].column);
    default_columns(spec, !x, labels, is_taken);
    bool lacks_x = !x && spec->x == NONE;
    if (lacks_x || spec->y == NONE)
        report_open_columns(spec, lacks_x, labels, loader->log);
    return !lacks_x && spec->y != NONE;
}

static bool read_file(Loader *loader, const Entry *entry, const Field *file, SeriesSpec *spec) {
    const Csv *csv = member_csv(loader, entry, file);
    spec->table = csv ? table_csv_columns(csv, loader->arena, loader->log) : NULL;
    return spec->table && member_read_conventions(loader, entry, spec->table) &&
           choose_columns(loader, entry, spec);
}

// ---- The rest

static void read_options(Loader *loader, const Entry *entry, SeriesSpec *spec) {
    static const char *const BETWEEN[] = {"linear", "step", "smooth", NULL};
    static const char *const TRUTH[] = {"true", "false", NULL};
    Word between = member_word(loader, entry, "between");
    int chosen = between.text ? choice_parse(between, BETWEEN, "between", loader->log) : NONE;
    spec->between = chosen == NONE ? BETWEEN_LINEAR : (Interpolation)chosen;
    Word repeat = member_word(loader, entry, "repeat");
    double truth = repeat.text ? cell_written(repeat.text, NAN).number : 0;
    if (isnan(truth))
        choice_parse(repeat, TRUTH, "repeat", loader->log);
    spec->repeats = truth == 1;
    if (spec->repeats)
        spec->repeat_at = entry_field(entry, "repeat")->key.at;
}

bool member_read_lookup(Loader *loader, const Entry *entry, Member *member) {
    const Field *basis = entry_basis(entry);
    if (!basis)
        return !entry->is_doubtful;
    SeriesSpec *spec = NEW(loader->arena, SeriesSpec);
    if (!spec)
        return false;
    *spec = (SeriesSpec){.at = basis->value->at, .x = NONE, .y = NONE};
    member->lookup = spec;
    read_options(loader, entry, spec);
    if (strcmp(basis->key.text, "points") == 0)
        spec->points = basis->value;
    if (!(spec->points ? check_list(spec->points, loader->log)
                       : read_file(loader, entry, basis, spec)))
        return false;
    if (spec->where.count > 0 || series_has_dates(spec))
        return true;
    spec->fixed = series_read(spec, NULL, &(Calendar){0}, loader->arena, loader->log);
    return spec->fixed != NULL;
}
