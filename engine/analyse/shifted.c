#include "analyse/shifted.h"

#include "linalg/arrays.h"

typedef struct {
    Coordinate *coordinates;
    double *values;
    int count;
} Cells;

static void add(Cells *cells, int row, int column, double value) {
    cells->coordinates[cells->count] = (Coordinate){row, column};
    cells->values[cells->count++] = value;
}

// The real and imaginary parts of an unknown are neighbours. A link's row says that it equals what
// it is computed from.
static void list_row(const Shifted *shifted, Complex shift, int i, Cells *cells) {
    const Sparse *jacobian = &shifted->jacobian->matrix;
    int parts = shifted->parts;
    bool is_link = i >= shifted->jacobian->rate_count;
    for (int part = 0; part < parts; part++) {
        int row = parts * i + part;
        for (int k = jacobian->starts[i]; k < jacobian->starts[i + 1]; k++)
            if (jacobian->values[k] != 0)
                add(cells, row, parts * jacobian->columns[k] + part, jacobian->values[k]);
        add(cells, row, row, is_link ? -1 : -shift.re);
        if (parts == 2 && !is_link)
            add(cells, row, row ^ 1, part ? -shift.im : shift.im);
    }
}

LuStatus shifted_init(Shifted *shifted, const Jacobian *jacobian, Complex shift) {
    *shifted = (Shifted){.jacobian = jacobian, .parts = shift.im == 0 ? 1 : 2};
    Arena *arena = &shifted->arena;
    int size = shifted->parts * jacobian->matrix.size;
    int most = shifted->parts * jacobian->matrix.starts[jacobian->matrix.size] + 2 * size;
    Cells cells = {NEW_ARRAY(arena, Coordinate, most), NEW_ARRAY(arena, double, most), 0};
    int *entries = NEW_ARRAY(arena, int, most);
    shifted->solution = NEW_ARRAY(arena, double, size);
    if (arena->failed)
        return LU_NO_MEMORY;
    for (int i = 0; i < jacobian->matrix.size; i++)
        list_row(shifted, shift, i, &cells);
    if (!sparse_init(&shifted->matrix, size, cells.coordinates, cells.count, entries, arena))
        return LU_NO_MEMORY;
    for (int k = 0; k < cells.count; k++)
        shifted->matrix.values[entries[k]] += cells.values[k];
    shifted->lu = lu_new(&shifted->matrix);
    return shifted->lu ? lu_factor(shifted->lu) : LU_NO_MEMORY;
}

void shifted_free(Shifted *shifted) {
    lu_free(shifted->lu);
    arena_free(&shifted->arena);
}

void shifted_solve(Shifted *shifted, double *re, double *im) {
    int count = shifted->jacobian->rate_count, parts = shifted->parts;
    array_fill(shifted->solution, 0, shifted->matrix.size);
    for (int part = 0; part < parts; part++)
        for (int i = 0; i < count; i++)
            shifted->solution[parts * i + part] = (part ? im : re)[i];
    lu_solve(shifted->lu, shifted->solution);
    for (int part = 0; part < parts; part++)
        for (int i = 0; i < count; i++)
            (part ? im : re)[i] = shifted->solution[parts * i + part];
}
