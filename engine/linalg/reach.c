#include "linalg/reach.h"

#include "base/map.h"

bool reach_init(Reach *reach, const Sparse *matrix, Arena *arena) {
    int size = matrix->size, entries = matrix->starts[size];
    *reach = (Reach){matrix,
                     NEW_ARRAY(arena, int, size),
                     NEW_ARRAY(arena, int, entries),
                     NEW_ARRAY(arena, int, entries),
                     NEW_ARRAY(arena, int, size),
                     NEW_ARRAY(arena, bool, size)};
    if (arena->failed)
        return false;
    for (int column = 0; column < size; column++)
        reach->firsts[column] = NONE;
    for (int row = 0; row < size; row++)
        for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++) {
            reach->rows[entry] = row;
            reach->nexts[entry] = reach->firsts[matrix->columns[entry]];
            reach->firsts[matrix->columns[entry]] = entry;
        }
    return true;
}

static bool reads_reached(const Reach *reach, int row) {
    const Sparse *matrix = reach->matrix;
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++)
        if (reach->is_reached[matrix->columns[entry]] && matrix->values[entry] != 0)
            return true;
    return false;
}

static void spread_from(Reach *reach, int start) {
    reach->is_reached[start] = true;
    reach->stack[0] = start;
    for (int height = 1; height > 0;)
        for (int entry = reach->firsts[reach->stack[--height]]; entry != NONE;
             entry = reach->nexts[entry]) {
            int row = reach->rows[entry];
            if (!reach->is_reached[row] && reach->matrix->values[entry] != 0) {
                reach->is_reached[row] = true;
                reach->stack[height++] = row;
            }
        }
}

const bool *reach_find(Reach *reach, const double *right, int count) {
    int first_zero = 0, size = reach->matrix->size;
    while (first_zero < count && right[first_zero] != 0)
        first_zero++;
    if (first_zero == count)
        return NULL;
    for (int i = 0; i < size; i++)
        reach->is_reached[i] = i < count && right[i] != 0;
    for (int i = first_zero; i < size; i++)
        if (!reach->is_reached[i] && reads_reached(reach, i))
            spread_from(reach, i);
    return reach->is_reached;
}
