// The sections that list scenarios one by one: `scenarios` and `table`.
#include "model/node.h"
#include "read/unicode.h"
#include "study/reader.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// `last_set_by` tells for each factor which scenario, from 1, set it last.
static void read_choices(StudyReader *reader, const YamlNode *map, int number, IntList *last_set_by,
                         ChoiceList *choices) {
    AssignmentList assignments = reader_assignments(reader, map);
    for (int i = 0; i < assignments.count; i++) {
        Assignment assignment = assignments.items[i];
        int factor = reader_factor(reader, assignment.path);
        if (factor == NONE ||
            (factor == last_set_by->count && !LIST_PUSH(reader->arena, last_set_by, 0)) ||
            factor >= last_set_by->count)
            continue;
        if (last_set_by->items[factor] == number)
            log_error(reader->log, assignment.path.at, "this scenario sets '%s' twice",
                      assignment.path.text);
        else
            (void)LIST_PUSH(reader->arena, choices,
                            reader_choice(reader, factor, assignment.value));
        last_set_by->items[factor] = number;
    }
}

void reader_scenarios(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "scenarios", "{usual: {}, harsh: {fox_mu: 0.2}}"))
        return;
    NamedScenario *named = NEW_ARRAY(reader->arena, NamedScenario, node->count);
    if (!named)
        return;
    Axis axis = reader_begin_axis(reader, AXIS_NAMED, node->at);
    IntList last_set_by = {0};
    for (int i = 0; i < node->count; i++) {
        const YamlPair *pair = &node->pairs[i];
        named[i].name = pair->key.text;
        if (reader_is_map(reader, pair->value, pair->key.text, "{PATH: VALUE}"))
            read_choices(reader, pair->value, i + 1, &last_set_by, &named[i].choices);
    }
    axis.named = named;
    axis.level_count = node->count;
    reader->study->has_names = true;
    reader_end_axis(reader, axis);
}

// ---- A table

// R and pandas write their row names, or else row numbers, in a first column without a header.
static int find_name_column(const Csv *csv) {
    for (int column = 0; column < csv_column_count(csv); column++)
        if (strcasecmp(csv_header(csv, column).text, "name") == 0)
            return column;
    return !*csv_header(csv, 0).text && isnan(csv_number(csv, 0, 0)) ? 0 : NONE;
}

static const int *read_headers(StudyReader *reader, const Csv *csv, int name_column) {
    int *columns = NEW_ARRAY(reader->arena, int, csv_column_count(csv)), count = 0;
    for (int column = 0; columns && column < csv_column_count(csv); column++) {
        Word header = csv_header(csv, column);
        bool is_path = column != name_column && (column > 0 || *header.text);
        if (is_path && reader_new_factor(reader, header) != NONE)
            columns[count++] = column;
    }
    return columns;
}

// True for what was meant as a number, such as 1,500 or 5%, and not as an expression or a word.
static bool is_mistyped_number(const char *text) {
    const char *start = text + (*text == '-' || *text == '+');
    bool is_date = strchr(start, '-') != strrchr(start, '-') && !strchr(start, ' ');
    return *text == '#' || *text == '=' ||
           (unicode_is_digit(*start) && (is_date || !strpbrk(start, "+-*/^(<>")));
}

static double read_cell(StudyReader *reader, const Csv *csv, int row, int column, int factor) {
    Word cell = csv_cell(csv, row, column);
    double number = csv_number(csv, row, column);
    if (!isnan(number) || csv_is_missing(cell.text) || log_is_full(reader->log))
        return number;
    if (!is_mistyped_number(cell.text))
        return reader_choice(reader, factor, cell).number;
    csv_explain_number(csv, row, column, reader->log);
    return NAN;
}

static const double *read_cells(StudyReader *reader, const Axis *axis) {
    int count = reader->study->factors.count - axis->first_factor;
    double *numbers = NEW_ARRAY(reader->arena, double, (size_t)axis->level_count *count);
    for (int row = 0; numbers && row < axis->level_count; row++)
        for (int i = 0; i < count; i++)
            numbers[(size_t)row * count + i] = read_cell(
                reader, axis->table.csv, row, axis->table.columns[i], axis->first_factor + i);
    return numbers;
}

void reader_table(StudyReader *reader, const YamlNode *node) {
    Word path = node_word(node, "table", reader->log);
    const Csv *csv =
        path.text ? files_read_csv(&reader->loader->files, reader->layer.file->folder, path) : NULL;
    if (!csv)
        return;
    if (csv_row_count(csv) == 0) {
        log_error(reader->log, path.at, "'%s' has no rows", path.text);
        log_help(reader->log,
                 "put the paths in its first line, and a scenario in each further one");
        return;
    }
    Axis axis = reader_begin_axis(reader, AXIS_TABLE, node->at);
    axis.level_count = csv_row_count(csv);
    axis.table.csv = csv;
    axis.table.name_column = find_name_column(csv);
    axis.table.columns = read_headers(reader, csv, axis.table.name_column);
    axis.table.numbers = axis.table.columns ? read_cells(reader, &axis) : NULL;
    reader->study->has_names |= axis.table.name_column != NONE;
    reader_end_axis(reader, axis);
}
