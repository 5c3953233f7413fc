// Finds the rows that have a given value in a column. Rows are sorted into groups of like cells.
#include "model/table/form.h"

#include <math.h>

struct ColumnIndex {
    const Table *target; // if the cells are rows of a table, each of those rows is a group
    Map by_text;         // otherwise these give the group
    Map by_number;
    int group_count;
    int *starts; // of each group in `rows`, and the end of the last
    int *rows;
};

static int find_number(const ColumnIndex *index, double number) {
    if (isnan(number))
        return NONE;
    number = cell_rounded(number);
    return map_get_bytes(&index->by_number, &number, sizeof number);
}

// These two add a group if there is none yet, and give NONE when memory ran out.
static int group_of_number(ColumnIndex *index, double number, Arena *arena) {
    number = cell_rounded(number);
    int group = map_get_bytes(&index->by_number, &number, sizeof number);
    if (group != NONE)
        return group;
    const double *key = arena_copy(arena, &number, 1, sizeof number);
    if (!key || !map_put_bytes(&index->by_number, arena, key, sizeof *key, index->group_count))
        return NONE;
    return index->group_count++;
}

static int group_of(ColumnIndex *index, Cell cell, Arena *arena) {
    if (cell.table)
        return cell.row;
    if (!cell.text)
        return group_of_number(index, cell.number, arena);
    int group = map_get(&index->by_text, cell.text);
    if (group != NONE)
        return group;
    group = isnan(cell.number) ? index->group_count++ : group_of_number(index, cell.number, arena);
    return group != NONE && map_put(&index->by_text, arena, cell.text, group) ? group : NONE;
}

static bool assign_groups(ColumnIndex *index, const Table *table, int column, int *groups) {
    index->target = table->row_count ? table_cell(table, 0, column).table : NULL;
    index->group_count = index->target ? index->target->row_count : 0;
    for (int row = 0; row < table->row_count; row++)
        if ((groups[row] = group_of(index, table_cell(table, row, column), table->arena)) == NONE)
            return false;
    return true;
}

// A counting sort. Filling each group from its end leaves `starts` at its start.
static bool sort_rows(ColumnIndex *index, const Table *table, const int *groups) {
    index->starts = NEW_ARRAY(table->arena, int, index->group_count + 1);
    index->rows = NEW_ARRAY(table->arena, int, table->row_count);
    if (!index->starts || !index->rows)
        return false;
    for (int row = 0; row < table->row_count; row++)
        index->starts[groups[row]]++;
    for (int group = 0; group < index->group_count; group++)
        index->starts[group + 1] += index->starts[group];
    for (int row = table->row_count - 1; row >= 0; row--)
        index->rows[--index->starts[groups[row]]] = row;
    return true;
}

static ColumnIndex *build_index(const Table *table, int column) {
    Arena scratch = {0};
    ColumnIndex *index = NEW(table->arena, ColumnIndex);
    int *groups = NEW_ARRAY(&scratch, int, table->row_count);
    bool ok = index && groups && assign_groups(index, table, column, groups) &&
              sort_rows(index, table, groups);
    table->arena->failed |= scratch.failed;
    arena_free(&scratch);
    return ok ? index : NULL;
}

static const ColumnIndex *column_index(Table *table, int column) {
    if (!table->indices)
        table->indices = NEW_ARRAY(table->arena, ColumnIndex *, table->columns.count);
    if (!table->indices)
        return NULL;
    if (!table->indices[column])
        table->indices[column] = build_index(table, column);
    return table->indices[column];
}

static RowSet group_rows(const ColumnIndex *index, int group) {
    if (group == NONE)
        return (RowSet){index->rows, 0};
    int start = index->starts[group];
    return (RowSet){index->rows + start, index->starts[group + 1] - start};
}

bool table_unite_rows(RowSet a, RowSet b, Arena *arena, RowSet *both) {
    int *rows = NEW_ARRAY(arena, int, a.count + b.count);
    if (!rows)
        return false;
    int count = 0;
    for (int i = 0, j = 0; i < a.count || j < b.count; count++) {
        bool from_a = j == b.count || (i < a.count && a.rows[i] <= b.rows[j]);
        rows[count] = from_a ? a.rows[i++] : b.rows[j++];
        j += j < b.count && b.rows[j] == rows[count];
    }
    *both = (RowSet){rows, count};
    return true;
}

bool table_rows_like(Table *table, int column, Cell key, RowSet *rows) {
    const ColumnIndex *index = column_index(table, column);
    if (!index)
        return false;
    if (index->target) {
        *rows = group_rows(index, table_find_row(index->target, key));
        return true;
    }
    char buffer[NUMBER_TEXT_SIZE];
    const char *text = cell_text(key, buffer);
    int by_text = map_get(&index->by_text, text);
    int by_number =
        find_number(index, isnan(key.number) ? cell_from_text(text).number : key.number);
    // The two differ only where files disagree on the decimal mark.
    if (by_text != NONE && by_number != NONE && by_text != by_number)
        return table_unite_rows(group_rows(index, by_text), group_rows(index, by_number),
                                table->arena, rows);
    *rows = group_rows(index, by_text != NONE ? by_text : by_number);
    return true;
}
