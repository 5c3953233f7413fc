#include "linalg/lapack.h"

#include "base/external/plugin.h"
#include "linalg/arrays.h"

enum { COLUMN_MAJOR = 102 };

typedef struct {
    double *matrix, *left, *right; // by columns
    double *re, *im, *scales, *conditions, *unused;
} Work;

enum { ROOM = 64 }; // in MiB: for the library, and its work arrays

pf_status lapack_load(Lapack *lapack, Log *log) {
    PluginFunction function = {"LAPACKE_dgeevx", &lapack->dgeevx};
    if (!plugin_has_room(ROOM))
        return PF_ERROR_MEMORY;
    if (plugin_load("liblapacke.so.3", &function, 1))
        return PF_OK;
    log_error(log, (Location){0}, "eigenvalues need LAPACKE, and liblapacke.so.3 was not found");
    log_help(log, "install it: on Debian and Ubuntu the package is liblapacke");
    return PF_ERROR_INPUT;
}

// LAPACK keeps the real and imaginary parts of a conjugate pair's vector in two columns.
static Eigenpair unpack(const Work *work, int size, int k, Complex *vector) {
    int first = work->im[k] < 0 ? k - 1 : k;
    const double *re = work->right + (size_t)first * size, *im = re + size;
    for (int i = 0; i < size; i++)
        vector[i] = (Complex){re[i], work->im[k] > 0 ? im[i] : work->im[k] < 0 ? -im[i] : 0};
    return (Eigenpair){{work->re[k], work->im[k]}, vector, 1 / work->conditions[k]};
}

static bool solve(const Lapack *lapack, const double *matrix, double *space, Complex *vectors,
                  Eigensystem *result) {
    int size = result->count, low, high;
    size_t cells = (size_t)size * size;
    double *rest = space + 3 * cells;
    Work work = {space,       space + cells,   space + 2 * cells, rest,
                 rest + size, rest + 2 * size, rest + 3 * size,   rest + 4 * size};
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            work.matrix[j * size + i] = matrix[i * size + j];
    if (lapack->dgeevx(COLUMN_MAJOR, 'B', 'V', 'V', 'E', size, work.matrix, size, work.re, work.im,
                       work.left, size, work.right, size, &low, &high, work.scales, &result->norm,
                       work.conditions, work.unused) != 0)
        return false;
    for (int k = 0; k < size; k++)
        result->pairs[k] = unpack(&work, size, k, vectors + (size_t)k * size);
    return true;
}

bool lapack_eigensystem(const Lapack *lapack, const double *matrix, int size, Eigensystem *result,
                        Arena *arena) {
    *result = (Eigensystem){.pairs = NEW_ARRAY(arena, Eigenpair, size), .count = size};
    Complex *vectors = NEW_ARRAY(arena, Complex, (size_t)size * size);
    double *space = NEW_ARRAY(arena, double, (size_t)size *(3 * size + 5));
    return !arena->failed && array_is_finite(matrix, size * size) &&
           solve(lapack, matrix, space, vectors, result);
}
