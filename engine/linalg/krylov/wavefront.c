// A program is a list of pieces, each of which is a row, a count and that many columns. With a
// count above zero it is one row. With one below zero it is a slice: SLICE rows, and the columns
// where its diagonals begin.
#include "linalg/krylov/wavefront.h"

#include "base/map.h"
#include "base/vectorised.h"
#include "linalg/arrays.h"

#include <string.h>

enum {
    SLICE = 8,         // rows that are taken together
    LEAST_ENTRIES = 2, // from which a diagonal of a slice is quicker than its entries one by one
    LONG_ROW = 6,      // entries; shorter rows are sorted by length, so that loops are predictable
};

typedef struct {
    const Sparse *pattern;
    const int *rows, *places; // the row in each place, and the place of each row
    const int *levels;        // the place where each begins, and then the size
    int level_count;
    Arena *arena;

    Triangle *triangle;
    bool is_upper;
    bool *is_stored; // for each entry: on a diagonal
    // For each diagonal of the matrix, by column less row.
    int *counts;  // its entries in the present slice
    int *sources; // where they go in the triangle's sources, if they are stored as a diagonal
} Layout;

// Either triangle's entries count, so that one order serves both.
static int find_levels(const Sparse *pattern, int *level_of) {
    int count = 0;
    for (int row = 0; row < pattern->size; row++) {
        for (int k = pattern->starts[row]; k < pattern->diagonal[row]; k++)
            if (level_of[row] <= level_of[pattern->columns[k]])
                level_of[row] = level_of[pattern->columns[k]] + 1;
        for (int k = pattern->diagonal[row] + 1; k < pattern->starts[row + 1]; k++)
            if (level_of[pattern->columns[k]] <= level_of[row])
                level_of[pattern->columns[k]] = level_of[row] + 1;
        count = level_of[row] < count ? count : level_of[row] + 1;
    }
    return count;
}

// A counting sort. `levels` has two entries more than there are rows.
static int sort_by_level(const Sparse *pattern, int *rows, int *places, int *levels) {
    int count = find_levels(pattern, places);
    for (int row = 0; row < pattern->size; row++)
        levels[places[row] + 2]++;
    for (int level = 0; level < count; level++)
        levels[level + 2] += levels[level + 1];
    for (int row = 0; row < pattern->size; row++)
        rows[places[row] = levels[places[row] + 1]++] = row;
    return count;
}

static int first_entry(const Layout *layout, int place) {
    int row = layout->rows[place];
    return layout->is_upper ? layout->pattern->diagonal[row] + 1 : layout->pattern->starts[row];
}

static int end_entry(const Layout *layout, int place) {
    int row = layout->rows[place];
    return layout->is_upper ? layout->pattern->starts[row + 1] : layout->pattern->diagonal[row];
}

static int diagonal_of(const Layout *layout, int place, int entry) {
    return layout->places[layout->pattern->columns[entry]] - place;
}

static void emit(const Layout *layout, int word) {
    (void)LIST_PUSH(layout->arena, &layout->triangle->program, word);
}

static void add_source(const Layout *layout, int entry) {
    (void)LIST_PUSH(layout->arena, &layout->triangle->sources, entry);
}

// Gives what close_piece needs.
static int open_piece(const Layout *layout, int place) {
    emit(layout, place);
    emit(layout, 0);
    return layout->triangle->program.count;
}

static void close_piece(const Layout *layout, int opened, int sign) {
    IntList *program = &layout->triangle->program;
    if (layout->arena->failed)
        return;
    program->items[opened - 1] = sign * (program->count - opened);
    program->count -= program->count == opened ? 2 : 0;
}

static void add_to_diagonal(const Layout *layout, int first, int place, int entry) {
    int diagonal = diagonal_of(layout, place, entry);
    IntList *sources = &layout->triangle->sources;
    if (layout->sources[diagonal] == NONE) {
        layout->sources[diagonal] = sources->count;
        emit(layout, first + diagonal);
        for (int i = 0; i < SLICE; i++)
            add_source(layout, NONE);
    }
    layout->is_stored[entry] = true;
    if (!layout->arena->failed)
        sources->items[layout->sources[diagonal] + place - first] = entry;
}

// The entries that no diagonal holds, up to LONG_ROW.
static int row_length(const Layout *layout, int place) {
    int length = 0;
    for (int k = first_entry(layout, place); k < end_entry(layout, place) && length < LONG_ROW; k++)
        length += !layout->is_stored[k];
    return length;
}

static void add_row(const Layout *layout, int place) {
    int opened = open_piece(layout, place);
    for (int k = first_entry(layout, place); k < end_entry(layout, place); k++)
        if (!layout->is_stored[k]) {
            emit(layout, place + diagonal_of(layout, place, k));
            add_source(layout, k);
        }
    close_piece(layout, opened, 1);
}

static void add_slice(const Layout *layout, int first, int end) {
    for (int place = first; place < end; place++)
        for (int k = first_entry(layout, place); k < end_entry(layout, place); k++) {
            layout->counts[diagonal_of(layout, place, k)]++;
            layout->sources[diagonal_of(layout, place, k)] = NONE;
        }
    int opened = open_piece(layout, first);
    for (int place = first; place < end; place++)
        for (int k = first_entry(layout, place); k < end_entry(layout, place); k++)
            if (layout->counts[diagonal_of(layout, place, k)] >= LEAST_ENTRIES)
                add_to_diagonal(layout, first, place, k);
    close_piece(layout, opened, -1);
    for (int place = first; place < end; place++)
        for (int k = first_entry(layout, place); k < end_entry(layout, place); k++)
            layout->counts[diagonal_of(layout, place, k)] = 0;
}

static void lay_out(Layout *layout, Triangle *triangle, bool is_upper) {
    layout->triangle = triangle;
    layout->is_upper = is_upper;
    for (int i = 0; i < layout->level_count; i++) {
        const int *level = layout->levels + (is_upper ? layout->level_count - 1 - i : i);
        for (int first = level[0]; first < level[1]; first += SLICE)
            add_slice(layout, first, first + SLICE < level[1] ? first + SLICE : level[1]);
        for (int length = 1; length <= LONG_ROW; length++)
            for (int place = level[0]; place < level[1]; place++)
                if (row_length(layout, place) == length)
                    add_row(layout, place);
    }
}

bool wavefront_init(Wavefront *wavefront, const Sparse *pattern, Arena *arena) {
    int size = pattern->size;
    *wavefront = (Wavefront){size, .rows = NEW_ARRAY(arena, int, size)};
    Arena scratch = {0};
    int *places = NEW_ARRAY(&scratch, int, size), *levels = NEW_ARRAY(&scratch, int, size + 2);
    int *counts = NEW_ARRAY(&scratch, int, 2 * (size_t)size);
    int *sources = NEW_ARRAY(&scratch, int, 2 * (size_t)size);
    bool *is_stored = NEW_ARRAY(&scratch, bool, pattern->starts[size]);
    if (wavefront->rows && !scratch.failed) {
        Layout layout = {pattern,
                         wavefront->rows,
                         places,
                         levels,
                         sort_by_level(pattern, wavefront->rows, places, levels),
                         arena,
                         .is_stored = is_stored,
                         .counts = counts + size,
                         .sources = sources + size};
        lay_out(&layout, &wavefront->lower, false);
        lay_out(&layout, &wavefront->upper, true);
    }
    arena_free_scratch(&scratch, arena);
    return !arena->failed;
}

// A slice may stick out at either end, where it has only zeros.
double *wavefront_new_vector(const Wavefront *wavefront, Arena *arena) {
    double *room = array_new(arena, (size_t)wavefront->size + 2 * (size_t)SLICE);
    return room ? room + SLICE : NULL;
}

void wavefront_gather(const Triangle *triangle, const double *entries, double *values) {
    for (int i = 0; i < triangle->sources.count; i++)
        values[i] = triangle->sources.items[i] == NONE ? 0 : entries[triangle->sources.items[i]];
}

INLINED void subtract_slice(const double *values, const int *columns, int count, const double *x,
                            double *y) {
    double rest[SLICE];
    memcpy(rest, y, sizeof rest);
    for (int k = 0; k < count; k++, values += SLICE)
        for (int i = 0; i < SLICE; i++)
            rest[i] -= values[i] * x[columns[k] + (ptrdiff_t)i];
    memcpy(y, rest, sizeof rest);
}

INLINED void subtract_row(const double *values, const int *columns, int count, const double *x,
                          double *y) {
    double rest = *y;
    for (int k = 0; k < count; k++)
        rest -= values[k] * x[columns[k]];
    *y = rest;
}

VECTORISED void wavefront_subtract(const Triangle *triangle, const double *values, const double *x,
                                   double *y) {
    const int *program = triangle->program.items;
    for (int at = 0, end = triangle->program.count; at < end;) {
        int row = program[at], count = program[at + 1];
        at += 2;
        if (count > 0) {
            subtract_row(values, program + at, count, x, y + row);
            values += count;
            at += count;
        } else {
            subtract_slice(values, program + at, -count, x, y + row);
            values -= (ptrdiff_t)SLICE * count;
            at -= count;
        }
    }
}
