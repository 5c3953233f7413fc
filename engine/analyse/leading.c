// Each round grows a subspace, projects the Jacobian on it, and keeps the Ritz vectors that grow
// fastest. The first round grows it by the Jacobian itself, which outlines the whole spectrum. The
// others grow it by (J - shift)^-1, with the shift just beyond the best value that has yet to
// converge.
#include "analyse/leading.h"

#include "analyse/eigenmodes.h"
#include "analyse/shifted.h"
#include "linalg/arrays.h"
#include "linalg/basis.h"

#include <math.h>
#include <stdlib.h>

enum { WANTED = 6, KEPT = 12, MOST = 72, MAX_ROUNDS = 30 };

// A residual beside the size of the Jacobian.
static const double CONVERGED = 1e-11;

typedef struct {
    Eigenpair pair; // its vector mixes those of the basis
    double growth, residual;
} Ritz;

typedef struct {
    VectorField *field;
    const Lapack *lapack;
    Basis basis, kept;
    double *scales;            // each stock is measured against its own
    double *re, *im, *product; // scratch
    Ritz ritz[MOST];
    int ritz_count, converged;
    double norm;
    Arena arena;
} Krylov;

static void rescale(const Krylov *krylov, double *vector, bool is_back) {
    for (int i = 0; i < krylov->field->count; i++)
        vector[i] = is_back ? vector[i] / krylov->scales[i] : vector[i] * krylov->scales[i];
}

static void multiply(Krylov *krylov, const double *vector, double *product) {
    array_copy(product, vector, krylov->field->count);
    rescale(krylov, product, false);
    vector_field_multiply(krylov->field, product, product);
    rescale(krylov, product, true);
}

// In a model this large no two totals share a stock.
static void keep_totals(const Krylov *krylov, double *vector) {
    for (int t = 0; t < krylov->field->laws.count; t++) {
        const ConservationLaw *total = &krylov->field->laws.items[t];
        double overlap = 0, square = 0;
        for (int pass = 0; pass < 2; pass++)
            for (int k = 0; k < total->terms.count; k++) {
                int i = total->terms.items[k].member;
                double weight = total->terms.items[k].weight * krylov->scales[i];
                if (pass) {
                    vector[i] -= weight * overlap / square;
                } else {
                    overlap += weight * vector[i];
                    square += weight * weight;
                }
            }
    }
}

// Leaves the vector as it was added. False if it holds nothing new.
static bool add(const Krylov *krylov, Basis *basis, double *vector) {
    double before = sqrt(basis_dot(vector, vector, basis->length));
    basis_reduce(basis, vector);
    keep_totals(krylov, vector);
    double length = basis_reduce(basis, vector);
    if (basis->count == MOST || !(length > 1e-14 * before))
        return false;
    array_scale(vector, 1 / length, vector, basis->length);
    array_copy(basis_at(basis, basis->count++), vector, basis->length);
    return true;
}

static void add_noise(const Krylov *krylov, double *vector, double size) {
    for (int i = 0; i < krylov->field->count; i++)
        vector[i] += size * problem_random(&krylov->field->problem);
}

static void grow_by_products(Krylov *krylov) {
    array_fill(krylov->re, 0.5, krylov->field->count);
    add_noise(krylov, krylov->re, 1);
    while (add(krylov, &krylov->basis, krylov->re))
        multiply(krylov, krylov->re, krylov->re);
}

// Begins with the scratch vector. Each step goes on from what was new in the last.
static void grow_by_solves(Krylov *krylov, Complex shift) {
    Shifted shifted;
    LuStatus status = shifted_init(&shifted, &krylov->field->problem.jacobian, shift);
    krylov->arena.failed |= status == LU_NO_MEMORY;
    for (int step = 0; status == LU_OK && step < MOST && krylov->basis.count < MOST; step++) {
        array_fill(krylov->im, 0, krylov->field->count);
        rescale(krylov, krylov->re, false);
        shifted_solve(&shifted, krylov->re, krylov->im);
        rescale(krylov, krylov->re, true);
        rescale(krylov, krylov->im, true);
        add(krylov, &krylov->basis, krylov->im);
        if (!add(krylov, &krylov->basis, krylov->re))
            add_noise(krylov, krylov->re, 1);
    }
    shifted_free(&shifted);
}

// Sets the scratch vectors to a Ritz vector.
static void expand(Krylov *krylov, const Ritz *ritz) {
    int length = krylov->basis.length;
    array_fill(krylov->re, 0, length);
    array_fill(krylov->im, 0, length);
    for (int k = 0; k < krylov->basis.count; k++) {
        const double *vector = basis_at(&krylov->basis, k);
        array_combine(krylov->re, 1, krylov->re, ritz->pair.vector[k].re, vector, length);
        array_combine(krylov->im, 1, krylov->im, ritz->pair.vector[k].im, vector, length);
    }
}

// The square of the length of J a - re a + im b.
static double misfit(Krylov *krylov, const double *a, const double *b, double re, double im) {
    int length = krylov->basis.length;
    multiply(krylov, a, krylov->product);
    array_combine(krylov->product, 1, krylov->product, -re, a, length);
    array_combine(krylov->product, 1, krylov->product, im, b, length);
    return basis_dot(krylov->product, krylov->product, length);
}

static int compare_ritz(const void *first, const void *second) {
    const Ritz *a = first, *b = second;
    if (a->growth != b->growth)
        return a->growth > b->growth ? -1 : 1;
    return (a->pair.value.im < b->pair.value.im) - (a->pair.value.im > b->pair.value.im);
}

static void measure(Krylov *krylov) {
    krylov->converged = 0;
    for (int k = 0; k < krylov->ritz_count && k < KEPT; k++) {
        Ritz *ritz = &krylov->ritz[k];
        Complex value = ritz->pair.value;
        expand(krylov, ritz);
        ritz->residual = sqrt(misfit(krylov, krylov->re, krylov->im, value.re, value.im) +
                              misfit(krylov, krylov->im, krylov->re, value.re, -value.im));
        krylov->converged += krylov->converged == k && ritz->residual <= CONVERGED * krylov->norm;
    }
}

static bool project(Krylov *krylov) {
    int size = krylov->basis.count;
    double *matrix = NEW_ARRAY(&krylov->arena, double, size *size);
    Eigensystem small;
    for (int j = 0; matrix && j < size; j++) {
        multiply(krylov, basis_at(&krylov->basis, j), krylov->product);
        for (int i = 0; i < size; i++)
            matrix[i * size + j] =
                basis_dot(basis_at(&krylov->basis, i), krylov->product, krylov->basis.length);
    }
    if (!matrix || size == 0 ||
        !lapack_eigensystem(krylov->lapack, matrix, size, &small, &krylov->arena))
        return false;
    for (int k = 0; k < size; k++) {
        Complex value = small.pairs[k].value;
        krylov->ritz[k] = (Ritz){small.pairs[k], eigenmodes_growth(krylov->field, value), 0};
        krylov->norm = fmax(krylov->norm, hypot(value.re, value.im));
    }
    krylov->ritz_count = size;
    qsort(krylov->ritz, (size_t)size, sizeof(Ritz), compare_ritz);
    measure(krylov);
    return true;
}

// Leaves in the scratch vector a mix of all that are kept, to go on from.
static void restart(Krylov *krylov) {
    int length = krylov->basis.length;
    krylov->kept.count = 0;
    array_fill(krylov->product, 0, length);
    for (int k = 0; k < krylov->ritz_count && k < KEPT; k++) {
        if (krylov->ritz[k].pair.value.im < 0)
            continue;
        expand(krylov, &krylov->ritz[k]);
        array_combine(krylov->product, 1, krylov->product, 1, krylov->re, length);
        add(krylov, &krylov->kept, krylov->re);
        add(krylov, &krylov->kept, krylov->im);
    }
    krylov->basis.count = krylov->kept.count;
    array_copy(krylov->basis.cells, krylov->kept.cells, krylov->kept.count * length);
    array_copy(krylov->re, krylov->product, length);
}

// As far beyond the value as it may be wrong, in the direction of faster growth.
static Complex choose_shift(const Krylov *krylov) {
    const Ritz *ritz =
        &krylov->ritz[krylov->converged < krylov->ritz_count ? krylov->converged : 0];
    Complex value = {ritz->pair.value.re, fabs(ritz->pair.value.im)};
    double dt = krylov->field->dt, angle = dt > 0 ? atan2(value.im, 1 / dt + value.re) : 0;
    double margin = fmin(ritz->residual, hypot(value.re, value.im)) / 10 + 1e-7 * krylov->norm;
    return (Complex){value.re + margin * cos(angle),
                     value.im > 0 ? value.im + margin * sin(angle) : 0};
}

// In a stiff model the outline says little about the slow modes, so the second round looks at
// those.
static bool iterate(Krylov *krylov) {
    grow_by_products(krylov);
    for (int round = 0; project(krylov); round++) {
        bool has_all = krylov->converged >= WANTED || krylov->converged == krylov->ritz_count;
        if ((round > 1 && has_all) || round == MAX_ROUNDS || krylov->norm == 0)
            return krylov->converged > 0;
        Complex shift = round == 0 ? (Complex){1e-6 * krylov->norm, 0} : choose_shift(krylov);
        restart(krylov);
        if (round < 2)
            add_noise(krylov, krylov->re, 1 / sqrt(krylov->field->count));
        grow_by_solves(krylov, shift);
    }
    return false;
}

static bool hand_over(Krylov *krylov, Eigensystem *result, Arena *arena) {
    int length = krylov->basis.length,
        count = krylov->converged < WANTED ? krylov->converged : WANTED;
    count += count < krylov->converged && krylov->ritz[count - 1].pair.value.im > 0;
    *result = (Eigensystem){NEW_ARRAY(arena, Eigenpair, count), count, krylov->norm};
    Complex *vector = NEW_ARRAY(arena, Complex, (size_t)count * length);
    for (int k = 0; !arena->failed && k < count; k++, vector += length) {
        const Ritz *ritz = &krylov->ritz[k];
        expand(krylov, ritz);
        for (int i = 0; i < length; i++)
            vector[i] =
                (Complex){krylov->re[i] * krylov->scales[i], krylov->im[i] * krylov->scales[i]};
        result->pairs[k] = (Eigenpair){ritz->pair.value, vector, 1e3 * ritz->pair.sensitivity};
    }
    return !arena->failed;
}

bool leading_find(VectorField *field, const Lapack *lapack, const double *state,
                  Eigensystem *result, Arena *arena) {
    int count = field->count;
    Krylov krylov = {.field = field, .lapack = lapack};
    krylov.basis = (Basis){NEW_ARRAY(&krylov.arena, double, (size_t)MOST *count), count, 0};
    krylov.kept = (Basis){NEW_ARRAY(&krylov.arena, double, (size_t)2 * KEPT * count), count, 0};
    krylov.scales = vector_field_new_state(field, &krylov.arena);
    krylov.re = vector_field_new_state(field, &krylov.arena);
    krylov.im = vector_field_new_state(field, &krylov.arena);
    krylov.product = vector_field_new_state(field, &krylov.arena);
    for (int i = 0; krylov.scales && i < count; i++)
        krylov.scales[i] = fmax(fabs(state[i]), field->problem.typical[i]);
    bool is_found = !krylov.arena.failed && vector_field_linearise(field, state) &&
                    iterate(&krylov) && hand_over(&krylov, result, arena);
    arena->failed |= krylov.arena.failed;
    arena_free(&krylov.arena);
    return is_found && !arena->failed;
}
