// Each round grows a subspace, projects the Jacobian on it, and keeps the Ritz vectors that grow
// fastest. The first round grows it by the Jacobian itself, which outlines the whole spectrum. The
// others grow it by (J - shift)^-1, with the shift just beyond the best unconverged value.
#include "analyse/leading.h"

#include "analyse/eigenmodes.h"
#include "analyse/shifted.h"
#include "linalg/basis.h"

#include <math.h>
#include <stdlib.h>

enum { WANTED = 6, KEPT = 12, MOST = 72 }; // eigenpairs, vectors at a restart, and in all
enum { MAX_ROUNDS = 30 };

// Beside the norm of the Jacobian: a residual, the first shift, and a shift's least margin.
static const double CONVERGED = 1e-11, FIRST_SHIFT = 1e-6, LEAST_MARGIN = 1e-7;
static const double BREAKDOWN = 1e-14;  // the share of a vector that is new, if it is only rounding
static const double ERROR_FACTOR = 1e3; // how much less exact a Ritz value is than a dense one

typedef struct {
    Eigenpair pair; // its vector mixes those of the basis
    double growth, residual;
} Ritz;

typedef struct {
    VectorField *field;
    Problem *problem;
    Basis basis, kept;
    double *scales;            // each stock is measured against its own
    double *re, *im, *product; // scratch
    Ritz ritz[MOST];
    int ritz_count, converged;
    double norm;
    Arena arena;
} Subspace;

static void rescale(const Subspace *space, double *vector, bool is_back) {
    for (int i = 0; i < space->basis.length; i++)
        vector[i] = is_back ? vector[i] / space->scales[i] : vector[i] * space->scales[i];
}

static void multiply(Subspace *space, const double *vector, double *product) {
    problem_multiply(space->problem, space->scales, vector, product);
}

// In a model this large no two totals share a stock.
static void keep_totals(const Subspace *space, double *vector) {
    for (int t = 0; t < space->field->laws.count; t++) {
        const ConservationLaw *law = &space->field->laws.items[t];
        double overlap = 0, square = 0;
        for (int k = 0; k < law->terms.count; k++) {
            int i = law->terms.items[k].member;
            double weight = law->terms.items[k].weight * space->scales[i];
            overlap += weight * vector[i];
            square += weight * weight;
        }
        for (int k = 0; k < law->terms.count; k++) {
            int i = law->terms.items[k].member;
            vector[i] -= law->terms.items[k].weight * space->scales[i] * overlap / square;
        }
    }
}

// Leaves the vector as it was added. False if it holds nothing new.
static bool add(const Subspace *space, Basis *basis, double *vector) {
    double before = sqrt(basis_dot(vector, vector, basis->length));
    basis_reduce(basis, vector);
    keep_totals(space, vector);
    double length = basis_reduce(basis, vector);
    if (basis->count == MOST || !(length > BREAKDOWN * before))
        return false;
    array_scale(vector, 1 / length, vector, basis->length);
    array_copy(basis_at(basis, basis->count++), vector, basis->length);
    return true;
}

static void add_noise(const Subspace *space, double *vector, double size) {
    for (int i = 0; i < space->basis.length; i++)
        vector[i] += size * problem_random(space->problem);
}

static void grow_by_products(Subspace *space) {
    array_fill(space->re, 0.5, space->basis.length);
    add_noise(space, space->re, 1);
    while (add(space, &space->basis, space->re))
        multiply(space, space->re, space->re);
}

// Begins with the scratch vector. Each step goes on from what was new in the last.
static void grow_by_solves(Subspace *space, Complex shift) {
    Shifted shifted;
    LuStatus status = shifted_init(&shifted, &space->problem->jacobian, shift);
    space->arena.failed |= status == LU_NO_MEMORY;
    for (int step = 0; status == LU_OK && step < MOST && space->basis.count < MOST; step++) {
        array_fill(space->im, 0, space->basis.length);
        rescale(space, space->re, false);
        shifted_solve(&shifted, space->re, space->im);
        rescale(space, space->re, true);
        rescale(space, space->im, true);
        add(space, &space->basis, space->im);
        if (!add(space, &space->basis, space->re))
            add_noise(space, space->re, 1);
    }
    shifted_free(&shifted);
}

// Sets the scratch vectors to a Ritz vector.
static void expand(Subspace *space, const Ritz *ritz) {
    int length = space->basis.length;
    array_fill(space->re, 0, length);
    array_fill(space->im, 0, length);
    for (int k = 0; k < space->basis.count; k++) {
        const double *vector = basis_at(&space->basis, k);
        array_combine(space->re, 1, space->re, ritz->pair.vector[k].re, vector, length);
        array_combine(space->im, 1, space->im, ritz->pair.vector[k].im, vector, length);
    }
}

// The square of the length of J a - re a + im b.
static double squared_residual(Subspace *space, const double *a, const double *b, double re,
                               double im) {
    int length = space->basis.length;
    multiply(space, a, space->product);
    array_combine(space->product, 1, space->product, -re, a, length);
    array_combine(space->product, 1, space->product, im, b, length);
    return basis_dot(space->product, space->product, length);
}

static int compare_ritz(const void *first, const void *second) {
    const Ritz *a = first, *b = second;
    if (a->growth != b->growth)
        return a->growth > b->growth ? -1 : 1;
    return (a->pair.value.im < b->pair.value.im) - (a->pair.value.im > b->pair.value.im);
}

static void find_residuals(Subspace *space) {
    space->converged = 0;
    for (int k = 0; k < space->ritz_count && k < KEPT; k++) {
        Ritz *ritz = &space->ritz[k];
        Complex value = ritz->pair.value;
        expand(space, ritz);
        ritz->residual = sqrt(squared_residual(space, space->re, space->im, value.re, value.im) +
                              squared_residual(space, space->im, space->re, value.re, -value.im));
        space->converged += space->converged == k && ritz->residual <= CONVERGED * space->norm;
    }
}

static bool project(Subspace *space) {
    int size = space->basis.count;
    double *matrix = NEW_ARRAY(&space->arena, double, size *size);
    Eigensystem small;
    for (int j = 0; matrix && j < size; j++) {
        multiply(space, basis_at(&space->basis, j), space->product);
        for (int i = 0; i < size; i++)
            matrix[i * size + j] =
                basis_dot(basis_at(&space->basis, i), space->product, space->basis.length);
    }
    if (!matrix || size == 0 ||
        !lapack_eigensystem(&space->field->lapack, matrix, size, &small, &space->arena))
        return false;
    for (int k = 0; k < size; k++) {
        Complex value = small.pairs[k].value;
        space->ritz[k] = (Ritz){small.pairs[k], eigenmodes_growth(space->field, value), 0};
        space->norm = fmax(space->norm, hypot(value.re, value.im));
    }
    space->ritz_count = size;
    qsort(space->ritz, (size_t)size, sizeof(Ritz), compare_ritz);
    find_residuals(space);
    return true;
}

// Leaves in the scratch vector a mix of all that are kept, to go on from.
static void restart(Subspace *space) {
    int length = space->basis.length;
    space->kept.count = 0;
    array_fill(space->product, 0, length);
    for (int k = 0; k < space->ritz_count && k < KEPT; k++) {
        if (space->ritz[k].pair.value.im < 0)
            continue;
        expand(space, &space->ritz[k]);
        array_combine(space->product, 1, space->product, 1, space->re, length);
        add(space, &space->kept, space->re);
        add(space, &space->kept, space->im);
    }
    space->basis.count = space->kept.count;
    array_copy(space->basis.cells, space->kept.cells, space->kept.count * length);
    array_copy(space->re, space->product, length);
}

// As far beyond the value as it may be wrong, in the direction of faster growth.
static Complex choose_shift(const Subspace *space) {
    const Ritz *ritz = &space->ritz[space->converged < space->ritz_count ? space->converged : 0];
    Complex value = {ritz->pair.value.re, fabs(ritz->pair.value.im)};
    double dt = space->field->dt, angle = dt > 0 ? atan2(value.im, 1 / dt + value.re) : 0;
    double margin =
        fmin(ritz->residual, hypot(value.re, value.im)) / 10 + LEAST_MARGIN * space->norm;
    return (Complex){value.re + margin * cos(angle),
                     value.im > 0 ? value.im + margin * sin(angle) : 0};
}

// In a stiff model the outline says little about the slow modes, so the second round seeks them.
static bool iterate(Subspace *space) {
    grow_by_products(space);
    for (int round = 0; project(space); round++) {
        bool has_all = space->converged >= WANTED || space->converged == space->ritz_count;
        if ((round > 1 && has_all) || round == MAX_ROUNDS || space->norm == 0)
            return space->converged > 0;
        Complex shift = round == 0 ? (Complex){FIRST_SHIFT * space->norm, 0} : choose_shift(space);
        restart(space);
        if (round < 2)
            add_noise(space, space->re, 1 / sqrt(space->basis.length));
        grow_by_solves(space, shift);
    }
    return false;
}

static bool collect_pairs(Subspace *space, Eigensystem *result, Arena *arena) {
    int length = space->basis.length, count = space->converged < WANTED ? space->converged : WANTED;
    count += count < space->converged && space->ritz[count - 1].pair.value.im > 0;
    *result = (Eigensystem){NEW_ARRAY(arena, Eigenpair, count), count, space->norm};
    Complex *vector = NEW_ARRAY(arena, Complex, (size_t)count * length);
    for (int k = 0; !arena->failed && k < count; k++, vector += length) {
        const Ritz *ritz = &space->ritz[k];
        expand(space, ritz);
        for (int i = 0; i < length; i++)
            vector[i] = (Complex){space->re[i] * space->scales[i], space->im[i] * space->scales[i]};
        result->pairs[k] =
            (Eigenpair){ritz->pair.value, vector, ERROR_FACTOR * ritz->pair.sensitivity};
    }
    return !arena->failed;
}

bool leading_find(VectorField *field, const double *state, Eigensystem *result, Arena *arena) {
    int count = field->count;
    Subspace space = {.field = field, .problem = &field->problem};
    space.basis = (Basis){NEW_ARRAY(&space.arena, double, (size_t)MOST *count), count, 0};
    space.kept = (Basis){NEW_ARRAY(&space.arena, double, (size_t)2 * KEPT * count), count, 0};
    space.scales = vector_field_new_state(field, &space.arena);
    space.re = vector_field_new_state(field, &space.arena);
    space.im = vector_field_new_state(field, &space.arena);
    space.product = vector_field_new_state(field, &space.arena);
    for (int i = 0; space.scales && i < count; i++)
        space.scales[i] = fmax(fabs(state[i]), field->problem.typical[i]);
    bool is_found = !space.arena.failed && problem_linearise(&field->problem, state) &&
                    iterate(&space) && collect_pairs(&space, result, arena);
    arena_free_scratch(&space.arena, arena);
    return is_found && !arena->failed;
}
