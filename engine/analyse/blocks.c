#include "analyse/blocks.h"

#include "base/graph.h"

#include <math.h>

// A copy without the entries that lie on no cycle. NULL if there are none, or memory ran out.
static const double *cut_links(const double *matrix, int size, Arena *arena) {
    size_t cells = (size_t)size * size;
    int *starts = NEW_ARRAY(arena, int, size + 1), *targets = NEW_ARRAY(arena, int, cells);
    double *cut = arena_copy(arena, matrix, cells, sizeof *matrix);
    for (int i = 0, count = 0; !arena->failed && i < size; starts[++i] = count)
        for (int j = 0; j < size; j++)
            if (matrix[i * size + j] != 0)
                targets[count++] = j;
    GraphOrder sorted;
    if (arena->failed || !graph_sort((Graph){size, starts, targets}, &sorted, arena))
        return NULL;
    bool has_any = false;
    for (int i = 0; i < size; i++)
        for (int k = starts[i]; k < starts[i + 1]; k++)
            if (sorted.component[i] != sorted.component[targets[k]]) {
                cut[i * size + targets[k]] = 0;
                has_any = true;
            }
    return has_any ? cut : NULL;
}

static double gap(const Eigenpair *a, const Eigenpair *b) {
    return hypot(a->value.re - b->value.re, a->value.im - b->value.im);
}

// Each of the whole matrix's pairs keeps its vector, and takes the nearest value not yet taken.
static void adopt(Eigensystem *whole, Eigensystem *cut) {
    whole->norm = cut->norm;
    for (int k = 0; k < whole->count; k++) {
        Eigenpair *pair = &whole->pairs[k], *nearest = cut->pairs;
        for (int j = 1; j < cut->count; j++)
            nearest = gap(pair, &cut->pairs[j]) < gap(pair, nearest) ? &cut->pairs[j] : nearest;
        pair->value = nearest->value;
        pair->sensitivity = nearest->sensitivity;
        *nearest = cut->pairs[--cut->count];
    }
}

bool blocks_eigensystem(const Lapack *lapack, const double *matrix, int size, Eigensystem *result,
                        Arena *arena) {
    if (!lapack_eigensystem(lapack, matrix, size, result, arena))
        return false;
    Arena scratch = {0};
    Eigensystem blocks;
    const double *cut = cut_links(matrix, size, &scratch);
    bool is_found =
        cut ? lapack_eigensystem(lapack, cut, size, &blocks, &scratch) : !scratch.failed;
    if (cut && is_found)
        adopt(result, &blocks);
    arena_free_scratch(&scratch, arena);
    return is_found;
}
