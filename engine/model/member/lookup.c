// A lookup: its points, from a list or from two columns of a CSV file.
#include "model/choice.h"
#include "model/member/member.h"
#include "model/table/read.h"

#include <math.h>
#include <string.h>

static const char *const DIGITS = "0123456789";

typedef struct {
    double *x, *y;
    int count;
    Location last_y_at;
    bool is_unsorted; // said once, or a falling series would have an error on every line
    Log *log;
} Points;

static bool make_room(Points *points, int count, Location at, Arena *arena) {
    if (count == 0) {
        log_error(points->log, at, "the lookup has no points");
        return false;
    }
    points->x = NEW_ARRAY(arena, double, count);
    points->y = NEW_ARRAY(arena, double, count);
    return points->x && points->y;
}

static bool add_point(Points *points, double x, double y, Location x_at, Location y_at) {
    double before = points->count > 0 ? points->x[points->count - 1] : x;
    if (x < before && !points->is_unsorted) {
        log_error(points->log, x_at, "x falls from %s to %s",
                  number_text_digits(before, NUMBER_EXACT_DIGITS).text,
                  number_text_digits(x, NUMBER_EXACT_DIGITS).text);
        log_help(points->log, "sort the points of a lookup by x, lowest first");
        points->is_unsorted = true;
    }
    points->x[points->count] = x;
    points->y[points->count++] = y;
    points->last_y_at = y_at;
    return !points->is_unsorted;
}

// 2024-03, 2024-03-01 and whatever follows it, or three numbers as in 1/3/2024 and 1.3.2024.
static bool is_date(const char *text) {
    size_t first = strspn(text, DIGITS);
    if (first == 0 || text[first] == '\0' || !strchr("-/.", text[first]))
        return false;
    const char *rest = text + first + 1;
    size_t second = strspn(rest, DIGITS);
    if (second == 0 || second > 2)
        return false;
    return rest[second] == text[first] || (first == 4 && text[first] == '-' && !rest[second]);
}

static bool check_not_date(Word x, Log *log) {
    if (!x.text || !is_date(x.text))
        return true;
    log_error(log, x.at, "'%s' is a date, but the x of a lookup must be a number", x.text);
    log_help(log, "give times as numbers in the model's own unit, such as the days since the start "
                  "of the run, or years as in 2024.5");
    return false;
}

// ---- From a list

static bool read_number(const YamlNode *node, double *number, Log *log) {
    if (number_parse(node->text, number))
        return true;
    log_error(log, node->at, "'%s' is not a number", node->text);
    log_help(log, "points are plain numbers; to scale a lookup, multiply it where it is called");
    return false;
}

static bool check_is_pair(const YamlNode *node, Log *log) {
    if (node->kind == YAML_LIST && node->count == 2 && node->items[0]->kind == YAML_SCALAR &&
        node->items[1]->kind == YAML_SCALAR)
        return true;
    log_error(log, node->at, "a point must be a list of two numbers");
    log_help(log, "write points: [[0, 1], [100, 0.2]]");
    return false;
}

static bool read_list(Points *points, const YamlNode *list, Arena *arena) {
    Log *log = points->log;
    // A list of bare numbers is one mistake.
    if (list->kind != YAML_LIST || (list->count > 0 && list->items[0]->kind != YAML_LIST)) {
        log_error(log, list->at, "'points' must be a list of [x, y] pairs");
        log_help(log, "write points: [[0, 1], [100, 0.2]]");
        return false;
    }
    if (!make_room(points, list->count, list->at, arena))
        return false;
    bool ok = true;
    for (int i = 0; i < list->count; i++) {
        if (!check_is_pair(list->items[i], log)) {
            ok = false;
            continue;
        }
        const YamlNode *x = list->items[i]->items[0], *y = list->items[i]->items[1];
        if (!check_not_date((Word){x->text, x->at}, log))
            return false;
        double numbers[2];
        bool has_x = read_number(x, &numbers[0], log), has_y = read_number(y, &numbers[1], log);
        ok &= has_x && has_y && add_point(points, numbers[0], numbers[1], x->at, y->at);
    }
    return ok;
}

// ---- From a file

// Fills in each column that is NONE, where there is no doubt which is meant.
static void default_columns(const Table *table, int *x, int *y) {
    int count = table_column_count(table);
    int named_x = table_find_column(table, "x"), named_y = table_find_column(table, "y");
    if (*x == NONE && named_x != *y)
        *x = named_x;
    if (*y == NONE && named_y != *x)
        *y = named_y;
    if (*x == NONE && count >= 2)
        *x = *y != 0 ? 0 : count == 2 ? 1 : NONE;
    if (*y == NONE && count == 2)
        *y = 1 - *x;
}

static bool choose_columns(Loader *loader, const Entry *entry, const Table *table, int columns[2]) {
    static const char *const KEYS[] = {"x", "y"};
    bool ok = true;
    for (int i = 0; i < 2; i++) {
        Word name = member_word(loader, entry, KEYS[i]);
        columns[i] = name.text ? table_require_column(table, name, loader->log) : NONE;
        ok &= columns[i] != NONE || !(entry_field(entry, KEYS[i]) || entry->is_doubtful);
    }
    default_columns(table, &columns[0], &columns[1]);
    if (!ok || (columns[0] != NONE && columns[1] != NONE))
        return ok;
    Location at = entry_field(entry, "file")->value->at;
    if (table_column_count(table) < 2)
        log_error(loader->log, at, "the file of a lookup needs two columns with headers");
    else
        log_error(loader->log, at, "the file has more than two columns, so the lookup needs '%s'",
                  KEYS[columns[0] != NONE]);
    table_help_columns(table, loader->log);
    return false;
}

static bool read_columns(Points *points, const Table *table, const int columns[2]) {
    bool ok = true;
    for (int row = 0; row < table_row_count(table) && (ok || !log_is_full(points->log)); row++) {
        Location x_at = table_cell_location(table, row, columns[0]);
        if (!check_not_date((Word){table_cell(table, row, columns[0]).text, x_at}, points->log))
            return false;
        double x, y;
        bool has_x = table_read_number(table, row, columns[0], &x, x_at, points->log);
        bool has_y = table_read_number(table, row, columns[1], &y, x_at, points->log);
        ok &= has_x && has_y &&
              add_point(points, x, y, x_at, table_cell_location(table, row, columns[1]));
    }
    return ok;
}

static bool read_file(Loader *loader, const Entry *entry, const Field *file, Points *points) {
    const Csv *csv = member_csv(loader, entry, file);
    const Table *table = csv ? table_csv_columns(csv, loader->arena, loader->log) : NULL;
    int columns[2];
    return table && choose_columns(loader, entry, table, columns) &&
           make_room(points, table_row_count(table), file->value->at, loader->arena) &&
           read_columns(points, table, columns);
}

// ---- The rest

static void read_options(Loader *loader, const Entry *entry, Lookup *lookup) {
    static const char *const BETWEEN[] = {"linear", "step", NULL};
    static const char *const TRUTH[] = {"true", "false", NULL};
    Word between = member_word(loader, entry, "between");
    lookup->is_step = between.text && choice_parse(between, BETWEEN, "between", loader->log) == 1;
    Word repeat = member_word(loader, entry, "repeat");
    double truth = repeat.text ? cell_written(repeat.text, NAN).number : 0;
    if (isnan(truth))
        choice_parse(repeat, TRUTH, "repeat", loader->log);
    lookup->repeats = truth == 1;
}

static bool check_period(const Lookup *lookup, const Points *points, Location repeat_at) {
    int last = lookup->count - 1;
    double period = lookup->x[last] - lookup->x[0], last_y = lookup->y[last];
    if (period == 0 || isinf(period)) {
        log_error(points->log, repeat_at, "a lookup that repeats needs a period");
        log_help(points->log, "the period is from the first x to the last, so they must differ");
        return false;
    }
    if (lookup->is_step && last_y != lookup->y[0] && last_y != lookup->y[last - 1]) {
        log_warning(points->log, points->last_y_at,
                    "this value is never used, since the period ends at the last point");
        log_help(points->log, "add a point where the period ends, with the value of the first");
    }
    return true;
}

bool member_read_lookup(Loader *loader, const Entry *entry, Member *member) {
    const Field *basis = entry_basis(entry);
    if (!basis)
        return !entry->is_doubtful;
    Lookup *lookup = NEW(loader->arena, Lookup);
    if (!lookup)
        return false;
    read_options(loader, entry, lookup);
    Points points = {.log = loader->log};
    bool is_file = strcmp(basis->key.text, "file") == 0;
    if (!(is_file ? read_file(loader, entry, basis, &points)
                  : read_list(&points, basis->value, loader->arena)))
        return false;
    lookup->x = points.x;
    lookup->y = points.y;
    lookup->count = points.count;
    member->lookup = lookup;
    return !lookup->repeats || check_period(lookup, &points, entry_field(entry, "repeat")->key.at);
}
