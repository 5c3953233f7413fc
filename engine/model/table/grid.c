// Ranges, grids and their neighbours. They store no cells: each follows from its row.
#include "model/table/form.h"

#include <math.h>

// Every whole number below this is named in full.
static const double WHOLE_LIMIT = 1e15;

static bool check_whole(double *number, const char *what, Location at, Log *log) {
    *number = cell_rounded(*number);
    if (*number == floor(*number) && fabs(*number) < WHOLE_LIMIT)
        return true;
    NumberText text = number_text_digits(*number, NUMBER_EXACT_DIGITS);
    if (fabs(*number) >= WHOLE_LIMIT) {
        log_error(log, at, "%s is too large: %s", what, text.text);
    } else {
        log_error(log, at, "%s must be a whole number, but is %s", what, text.text);
        log_help(log, "round(...) makes a number whole");
    }
    return false;
}

// ---- Ranges

static const TableForm RANGE_FORM = {0}; // a range has no columns

Table *table_range(double first, double last, Location at, Arena *arena, Log *log) {
    bool ok = check_whole(&first, "the start of a range", at, log);
    if (!check_whole(&last, "the end of a range", at, log) || !ok)
        return NULL;
    // [1, 0] is empty, as [1, n] should be when there are none.
    if (last < first - 1) {
        log_error(log, at, "the range runs backwards, from %lld to %lld", (long long)first,
                  (long long)last);
        log_help(log, "write the lower number first");
        return NULL;
    }
    if (!table_check_size(last - first + 1, at, log))
        return NULL;
    Table *table = table_new(sizeof *table, &RANGE_FORM, arena);
    if (table) {
        table->row_count = (int)(last - first + 1);
        table->first_number = first;
    }
    return table;
}

// ---- Grids

static const char *const GRID_COLUMNS[] = {"x", "y", NULL};

static Cell grid_cell(const Table *table, int row, int column) {
    int from_zero = column == 0 ? row % table->width : row / table->width;
    return (Cell){.number = from_zero + 1};
}

static const TableForm GRID_FORM = {.cell = grid_cell, .columns = GRID_COLUMNS};

static bool check_side(double *side, const char *what, Location at, Log *log) {
    if (!check_whole(side, what, at, log))
        return false;
    if (*side < 1)
        log_error(log, at, "%s must be at least 1, but is %lld", what, (long long)*side);
    return *side >= 1;
}

Table *table_grid(double width, double height, Location at, Arena *arena, Log *log) {
    bool ok = check_side(&width, "the width of a grid", at, log);
    if (!check_side(&height, "the height of a grid", at, log) || !ok ||
        !table_check_size(width * height, at, log))
        return NULL;
    Table *table = table_new(sizeof *table, &GRID_FORM, arena);
    if (!table)
        return NULL;
    table->row_count = (int)(width * height);
    table->naming = NAMED_BY_PLACE;
    table->width = (int)width;
    return table;
}

// ---- Neighbours

// The pairs that lie one step apart in one direction. Their first cells fill a rectangle.
typedef struct {
    int dx, dy;
    int left, width, count;
} Direction;

typedef struct {
    Table table;
    const Table *grid;
    int height;
    Direction directions[4];
} Neighbours;

static const char *const NEIGHBOUR_COLUMNS[] = {"from", "to", NULL};

static int wrapped(int place, int side) {
    return place < 0 ? side - 1 : place == side ? 0 : place;
}

static Cell neighbour_cell(const Table *table, int row, int column) {
    const Neighbours *pairs = (const Neighbours *)table;
    const Direction *direction = pairs->directions;
    for (; row >= direction->count; direction++)
        row -= direction->count;
    int x = direction->left + row % direction->width, y = row / direction->width;
    if (column == 1) {
        x = wrapped(x + direction->dx, pairs->grid->width);
        y = wrapped(y + direction->dy, pairs->height);
    }
    return (Cell){.number = NAN, .table = pairs->grid, .row = y * pairs->grid->width + x};
}

static const TableForm NEIGHBOUR_FORM = {
    .cell = neighbour_cell, .columns = NEIGHBOUR_COLUMNS, .has_ends = true};

static Direction direction_of(const Neighbours *pairs, int dx, int dy, bool wrap) {
    // Wrapping a side of 1 or 2 would only join cells to themselves, or join them again.
    bool stops_x = dx != 0 && !(wrap && pairs->grid->width > 2);
    bool stops_y = dy != 0 && !(wrap && pairs->height > 2);
    int width = pairs->grid->width - stops_x, height = pairs->height - stops_y;
    return (Direction){dx, dy, .left = stops_x && dx < 0, .width = width, .count = width * height};
}

Table *table_neighbours(const Table *grid, bool wrap, bool diagonal, Location at, Arena *arena,
                        Log *log) {
    // East, south, south-east, south-west.
    static const int STEPS[4][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    if (grid->naming != NAMED_BY_PLACE) {
        log_error(log, at, "'neighbours' needs a table that is a grid");
        log_help(log, "for a table with columns 'x' and 'y', write {within: DISTANCE, of: TABLE}");
        return NULL;
    }
    Neighbours *pairs = table_new(sizeof *pairs, &NEIGHBOUR_FORM, arena);
    if (!pairs)
        return NULL;
    pairs->grid = grid;
    pairs->height = grid->row_count / grid->width;
    for (int i = 0; i < (diagonal ? 4 : 2); i++) {
        pairs->directions[i] = direction_of(pairs, STEPS[i][0], STEPS[i][1], wrap);
        pairs->table.row_count += pairs->directions[i].count;
    }
    return table_check_size(pairs->table.row_count, at, log) ? &pairs->table : NULL;
}
