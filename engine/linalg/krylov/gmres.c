// The system is multiplied through by the preconditioner, so that its residual is about the error.
#include "linalg/krylov/gmres.h"

#include "linalg/arrays.h"

#include <math.h>

// The solution is a correction of about the tolerance, so it need not have many digits itself.
static const double RELATIVE_ERROR = 0.005; // of the solution
static const double NEGLIGIBLE = 0.005;     // in tolerances

// The least-squares problem of the iteration, kept triangular by Givens rotations.
typedef struct {
    double columns[GMRES_MOST_ITERATIONS][GMRES_MOST_ITERATIONS + 1];
    double cosines[GMRES_MOST_ITERATIONS], sines[GMRES_MOST_ITERATIONS];
    double right[GMRES_MOST_ITERATIONS + 1]; // the entry after the columns' is the residual
    int count;
} Hessenberg;

void gmres_free(Gmres *gmres) {
    arena_free(&gmres->arena);
    *gmres = (Gmres){gmres->ilu, .solves = gmres->solves, .iterations = gmres->iterations};
}

static double *basis_vector(Gmres *gmres, int index) {
    if (!gmres->basis[index])
        gmres->basis[index] = wavefront_new_vector(&gmres->ilu->wavefront, &gmres->arena);
    return gmres->basis[index];
}

// A step of Arnoldi's process, by modified Gram-Schmidt. The last vector, of this length, is
// scaled only here, since a solve ends without using its last.
static bool extend_basis(Gmres *gmres, int last, double length, double *column) {
    int size = gmres->ilu->matrix->size;
    double *next = basis_vector(gmres, last + 1);
    if (!next)
        return false;
    array_scale(gmres->basis[last], 1 / length, gmres->basis[last], size);
    ilu_solve_product(gmres->ilu, gmres->basis[last], next);
    for (int i = 0; i <= last; i++) {
        column[i] = array_dot(gmres->basis[i], next, size);
        array_combine(next, 1, next, -column[i], gmres->basis[i], size);
    }
    column[last + 1] = sqrt(array_dot(next, next, size));
    return true;
}

static void rotate(double *pair, double cosine, double sine) {
    double first = pair[0];
    pair[0] = cosine * first + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * first;
}

static void take_column(Hessenberg *small) {
    int last = small->count++;
    double *column = small->columns[last];
    for (int i = 0; i < last; i++)
        rotate(column + i, small->cosines[i], small->sines[i]);
    double length = sqrt(column[last] * column[last] + column[last + 1] * column[last + 1]);
    small->cosines[last] = column[last] / length;
    small->sines[last] = column[last + 1] / length;
    column[last] = length;
    small->right[last + 1] = 0;
    rotate(small->right + last, small->cosines[last], small->sines[last]);
}

// The solution's weight on each vector of the basis.
static void find_weights(const Hessenberg *small, double *weights) {
    for (int i = small->count - 1; i >= 0; i--) {
        weights[i] = small->right[i];
        for (int j = i + 1; j < small->count; j++)
            weights[i] -= small->columns[j][i] * weights[j];
        weights[i] /= small->columns[i][i];
    }
}

// The first vector of the basis is the right-hand side, and becomes the solution.
static bool iterate(Gmres *gmres) {
    int size = gmres->ilu->matrix->size;
    double *first = gmres->basis[0], length = sqrt(array_dot(first, first, size));
    if (length <= NEGLIGIBLE || !isfinite(length))
        return isfinite(length);
    Hessenberg small; // too large to zero
    small.count = 0;
    small.right[0] = length;
    double allowed = fmax(RELATIVE_ERROR * length, NEGLIGIBLE);
    do {
        if (small.count == GMRES_MOST_ITERATIONS ||
            !extend_basis(gmres, small.count, length, small.columns[small.count]))
            return false;
        length = small.columns[small.count][small.count + 1];
        take_column(&small);
    } while (fabs(small.right[small.count]) > allowed);
    gmres->iterations += small.count;
    double weights[GMRES_MOST_ITERATIONS] = {0};
    find_weights(&small, weights);
    array_scale(first, weights[0], first, size);
    for (int i = 1; i < small.count; i++)
        array_combine(first, 1, first, weights[i], gmres->basis[i], size);
    return array_is_finite(weights, small.count);
}

bool gmres_solve(Gmres *gmres, double *vector) {
    const Wavefront *wavefront = &gmres->ilu->wavefront;
    double *first = basis_vector(gmres, 0);
    if (!first)
        return false;
    gmres->solves++;
    ilu_solve(gmres->ilu, vector, first);
    if (!iterate(gmres)) {
        gmres_free(gmres); // its margins may no longer be zeros
        return false;
    }
    for (int place = 0; place < wavefront->size; place++)
        vector[wavefront->rows[place]] = first[place];
    return true;
}

double gmres_cost(const Gmres *gmres) {
    const Sparse *matrix = gmres->ilu->matrix;
    double rounds = (double)(gmres->iterations + 3) / (double)(gmres->solves + 1);
    return (2 + 4 * rounds) * matrix->starts[matrix->size] + rounds * rounds * matrix->size;
}
