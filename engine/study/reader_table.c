// The `table` section: a scenario in each row of a file.
#include "model/node.h"
#include "model/table/read.h"
#include "read/date.h"
#include "read/unicode.h"
#include "study/reader.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// ---- The header

// R and pandas write their row names, or else row numbers, in a first column without a header.
static int find_name_column(const Csv *csv) {
    for (int column = 0; column < csv_column_count(csv); column++)
        if (strcasecmp(csv_header(csv, column).text, "name") == 0)
            return column;
    return !*csv_header(csv, 0).text && isnan(csv_number(csv, 0, 0)) ? 0 : NONE;
}

// The member of that name, or else the only one that has it but for letter case and spaces.
static const Member *find_member(const Component *component, const char *name, Arena *arena) {
    int exact = map_get(&component->member_index, name);
    if (exact != NONE)
        return &component->members.items[exact];
    const char *key = unicode_column_key(name, arena);
    const Member *found = NULL;
    int count = 0;
    for (int i = 0; key && i < component->members.count; i++) {
        const char *own = unicode_column_key(component->members.items[i].name.text, arena);
        if (own && strcmp(own, key) == 0 && !count++)
            found = &component->members.items[i];
    }
    return count == 1 ? found : NULL;
}

// Spells each name of the path as the model does. Rows and patterns stay as they are.
static const char *respell_path(StudyReader *reader, const char *path) {
    Arena scratch = {0};
    Text spelt = {0};
    const Component *within = reader->study->top;
    const Member *member = NULL;
    while (*path && (within || (member && member->kind == MEMBER_STOCK))) {
        size_t length = strcspn(path, ".[");
        const char *name = arena_strndup(&scratch, path, length);
        if (!name || strchr(name, '*'))
            break;
        member = within ? find_member(within, name, &scratch) : NULL;
        const char *own = member   ? member->name.text
                          : within ? NULL
                                   : unicode_column_key(name, &scratch);
        text_append(&spelt, own ? own : name);
        within = member ? member->component : NULL;
        const char *rest = path + length, *end = *rest == '[' ? strstr(rest, "].") : rest;
        path = !end ? rest + strlen(rest) : end + (*end == ']') + (*end != '\0');
        text_append_bytes(&spelt, rest, (size_t)(path - rest));
    }
    text_append(&spelt, path);
    arena_free_scratch(&scratch, reader->arena);
    return text_keep(&spelt, reader->arena);
}

// Draws of a posterior have columns for their own numbering, and for what only the fit declares.
static bool has_draws(const Csv *csv) {
    for (int column = 0; column < csv_column_count(csv); column++)
        if (strcmp(csv_header(csv, column).text, ".draw") == 0)
            return true;
    return false;
}

static bool is_in_model(const Component *within, const char *path) {
    size_t length = strcspn(path, ".[");
    if (!within || memchr(path, '*', length))
        return true;
    int index = map_get_bytes(&within->member_index, path, length);
    const Member *member = index == NONE ? NULL : &within->members.items[index];
    const char *end = path[length] == '[' ? strstr(path, "].") : path + length;
    const char *rest = end && *end ? end + (*end == ']') + 1 : NULL;
    if (!member || !rest)
        return member && member_kind_is_settable(member->kind);
    return member->kind == MEMBER_PART
               ? is_in_model(member->component, rest)
               : member->kind == MEMBER_STOCK && strcmp(rest, "initial") == 0;
}

static const int *read_headers(StudyReader *reader, const Csv *csv, int name_column) {
    int *columns = NEW_ARRAY(reader->arena, int, csv_column_count(csv)), count = 0;
    bool are_draws = has_draws(csv);
    for (int column = 0; columns && column < csv_column_count(csv); column++) {
        Word header = csv_header(csv, column);
        bool is_path = column != name_column && (column > 0 || *header.text);
        header.text = respell_path(reader, header.text);
        is_path &= !are_draws || is_in_model(reader->study->top, header.text);
        if (is_path && reader_new_factor(reader, header) != NONE)
            columns[count++] = column;
    }
    return columns;
}

// ---- The cells

// 2000-10, 12/2000 and 1/24/60 are as likely to be arithmetic.
static bool is_doubtful_date(const char *text) {
    DateSpelling date = date_spelling(text);
    bool is_rate = date.has_short_year && date.mark == '/' && date.fields[0] == 1;
    return !date.is_padded && !date.has_month_name && !strchr(text, ':') &&
           (!date.has_day || is_rate);
}

static int date_orders(const Csv *csv, int column) {
    int orders = DATE_ANY_ORDER;
    for (int row = 0; row < csv_row_count(csv); row++)
        orders &= date_orders_allowed(csv_cell(csv, row, column).text);
    return orders;
}

// `orders` is that of the column, or NONE until a date has needed it.
static double read_date(StudyReader *reader, const Csv *csv, int row, int column, int *orders) {
    const Calendar *calendar = &reader->study->calendar;
    Word cell = csv_cell(csv, row, column);
    if (!date_check_calendar(calendar, cell, reader->log)) {
        log_help(reader->log, "if arithmetic is meant, put spaces round its signs");
        return NAN;
    }
    if (*orders == NONE)
        *orders = date_orders(csv, column);
    return calendar_time(calendar, date_read_cell(cell, *orders, reader->log));
}

static bool is_expression(StudyReader *reader, const char *text) {
    Arena scratch = {0};
    Log *silent = log_new();
    bool is_sound =
        silent && expr_parse((Word){.text = text}, &scratch, silent)->kind != EXPR_INVALID;
    scratch.failed |= !silent;
    log_free(silent);
    arena_free_scratch(&scratch, reader->arena);
    return is_sound;
}

// True for what is neither a number nor an expression, such as 1,500, 5% or a remark.
static bool is_mistyped_number(StudyReader *reader, const char *text) {
    const char *start = text + (*text == '-' || *text == '+');
    return (unicode_is_digit(*start) && !strpbrk(start, "+-*/^(<>")) ||
           !is_expression(reader, text);
}

static double read_cell(StudyReader *reader, const Csv *csv, int row, int column, int factor,
                        int *orders) {
    Word cell = csv_cell(csv, row, column);
    double number = csv_number(csv, row, column);
    bool is_formula = *cell.text == '#' || *cell.text == '=';
    if (!isnan(number) || (csv_is_missing(cell.text) && !is_formula) || log_is_full(reader->log))
        return number;
    bool has_unit = reader->study->calendar.unit != TIME_UNITLESS;
    if (reader_is_date(cell.text) && (has_unit || !is_doubtful_date(cell.text)))
        return read_date(reader, csv, row, column, orders);
    if (is_formula && csv_is_missing(cell.text)) {
        log_error(reader->log, cell.at, "'%s' in column '%s' is a spreadsheet's failed lookup",
                  cell.text, csv_header(csv, column).text);
        log_help(reader->log, "fill in a number, or empty the cell to keep the model's value");
    } else if (is_formula || (!reader->study->factors.items[factor].takes_words &&
                              !reader_is_file_path(csv_header(csv, column).text) &&
                              is_mistyped_number(reader, cell.text))) {
        csv_explain_number(csv, row, column, reader->log);
    } else {
        return reader_choice(reader, factor, cell).number;
    }
    return NAN;
}

static const double *read_cells(StudyReader *reader, const Axis *axis) {
    int count = reader->study->factors.count - axis->first_factor;
    double *numbers = NEW_ARRAY(reader->arena, double, (size_t)axis->level_count *count);
    for (int i = 0; numbers && i < count; i++) {
        int orders = reader->date_order ? reader->date_order : NONE;
        for (int row = 0; row < axis->level_count; row++)
            numbers[(size_t)row * count + i] =
                read_cell(reader, axis->table.csv, row, axis->table.columns[i],
                          axis->first_factor + i, &orders);
    }
    return numbers;
}

// ---- The table

// Units such as h and K are a scenario after all, if the model has parameters of those names and
// the row does not lack a name that the others have. So are the names of files.
static const Csv *with_first_scenario(StudyReader *reader, const Csv *csv) {
    const Csv *whole = reader->study->top ? csv_with_unit_row(csv, reader->arena) : NULL;
    int names = find_name_column(csv);
    if (whole && names != NONE && csv_is_missing(csv_cell(whole, 0, names).text))
        return csv;
    for (int column = 0; whole && column < csv_column_count(whole); column++) {
        const char *text = csv_cell(whole, 0, column).text, *name = text + strspn(text, "(1/");
        if (csv_is_missing(text) || column == names ||
            reader_is_file_path(csv_header(csv, column).text))
            continue;
        if (map_get_bytes(&reader->study->top->member_index, name, unicode_name_length(name)) ==
            NONE)
            return csv;
    }
    return whole ? whole : csv;
}

// The table is FILE or {file: FILE, sheet: NAME, dates: ORDER}. NULL after an error.
static const Csv *read_file(StudyReader *reader, const YamlNode *node, Word *path) {
    static const char *const KEYS[] = {"file", "sheet", "dates", NULL};
    const YamlNode *file = yaml_get(node, "file"), *sheet = yaml_get(node, "sheet");
    if (node->kind == YAML_MAP && !reader_check_keys(reader, node, KEYS, "a table"))
        return NULL;
    *path = node_word(file ? file : node, file ? "file" : "table", reader->log);
    Word name = sheet ? node_word(sheet, "sheet", reader->log) : (Word){0};
    const YamlNode *dates = yaml_get(node, "dates");
    Word order = dates ? node_word(dates, "dates", reader->log) : (Word){0};
    reader->date_order = order.text ? date_parse_order(order, reader->log) : 0;
    if (!path->text || (sheet && !name.text))
        return NULL;
    return files_read_csv(&reader->loader->files, reader->layer.file->folder, *path, name, false);
}

void reader_table(StudyReader *reader, const YamlNode *node) {
    Word path = {0};
    const Csv *csv = read_file(reader, node, &path);
    if (!csv)
        return;
    if (csv_row_count(csv) == 0) {
        log_error(reader->log, path.at, "'%s' has no rows", path.text);
        log_help(reader->log,
                 "put the paths in its first line, and a scenario in each further one");
        return;
    }
    csv = with_first_scenario(reader, csv);
    Axis axis = reader_begin_axis(reader, AXIS_TABLE, node->at);
    axis.level_count = csv_row_count(csv);
    axis.table.csv = csv;
    axis.table.name_column = find_name_column(csv);
    axis.table.columns = read_headers(reader, csv, axis.table.name_column);
    axis.table.numbers = axis.table.columns ? read_cells(reader, &axis) : NULL;
    if (axis.table.name_column != NONE)
        table_warn_of_summary(csv, axis.table.name_column, "scenario", false, reader->arena,
                              reader->log);
    reader->study->has_names |= axis.table.name_column != NONE;
    reader_end_axis(reader, axis);
}
