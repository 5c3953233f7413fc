#include "analyse/kink.h"

#include "analyse/eigenmodes.h"

#include <math.h>

enum { SIDE_BITS = 4 }; // the stocks whose sides are tried in every combination

static const double NEAR = 1e-9, FARTHER = 1e-7; // relative steps aside
static const double SMOOTH_GROWTH = 5; // a smooth change grows at least so much between those
static const double LEAST_CHANGE = 1e-4, LEAST_RATE = 1e-30; // of the Jacobian: relative, absolute
// Beside its typical size, the trace of a stock that is 0.
static const double SIGNED_TRACE = 1e-90, HIGH_TRACE = 1e-96, LOW_TRACE = 1e-104;

// The bits of `side` say which stocks rise. They repeat, so with many only some sides are seen.
static void step_aside(const VectorField *field, const double *state, int side, double length,
                       double *beside) {
    const Problem *problem = &field->problem;
    for (int i = 0; i < field->count; i++) {
        bool rises = side >> i % SIDE_BITS & 1;
        double step = length * (1 + sin(i + side + 1) / 2) * (rises ? 1 : -1);
        beside[i] = state[i] != 0 ? state[i] * (1 + step)
                    : problem->is_signed[i]
                        ? SIGNED_TRACE * step * problem->typical[i]
                        : (rises ? HIGH_TRACE : LOW_TRACE) * problem->typical[i];
    }
}

// Compares the exact Jacobians in relative terms. Gives 0 if they hardly differ.
static double change_between(const VectorField *field, const double *state, const double *a,
                             const double *b) {
    double largest = 0, change = 0;
    for (int i = 0; i < field->count; i++) {
        double size = fmax(fabs(state[i]), field->problem.typical[i]);
        largest = fmax(largest, field->problem.gross[i] / size);
        for (int j = 0, cell = i * field->count; j < field->count; j++, cell++) {
            double scale = fmax(fabs(state[j]), field->problem.typical[j]) / size;
            largest = fmax(largest, fabs(a[cell]) * scale);
            change = fmax(change, fabs(a[cell] - b[cell]) * scale);
        }
    }
    return change > LEAST_CHANGE * largest && change > LEAST_RATE ? change : 0;
}

static double change_at(VectorField *field, const double *state, const double *here, int side,
                        double length) {
    Arena arena = {0};
    double *beside = vector_field_new_state(field, &arena);
    if (beside)
        step_aside(field, state, side, length, beside);
    const double *there = beside ? eigenmodes_jacobian(field, beside, &arena) : NULL;
    double change = there ? change_between(field, state, here, there) : 0;
    arena_free_scratch(&arena, &field->arena);
    return change;
}

// Where a smooth Jacobian passes through zero, its change shrinks with the step.
bool kink_is_at(VectorField *field, const double *state, Arena *arena) {
    const double *here = eigenmodes_jacobian(field, state, arena);
    if (!here || field->problem.is_limited)
        return false;
    for (int side = 0; side < kink_side_count(field); side++) {
        double change = change_at(field, state, here, side, NEAR);
        if (change > 0 && change > change_at(field, state, here, side, FARTHER) / SMOOTH_GROWTH)
            return true;
    }
    return false;
}

int kink_side_count(const VectorField *field) {
    return 1 << (field->count < SIDE_BITS ? field->count : SIDE_BITS);
}

void kink_step_aside(const VectorField *field, const double *state, int side, double *beside) {
    step_aside(field, state, side, NEAR, beside);
}
