#include "analyse/kink.h"

#include "analyse/eigenmodes.h"

#include <math.h>

enum { SIDE_BITS = 4 };

static const double NEAR = 1e-9, FARTHER = 1e-7;

// A state just to one side, and with a trace of each absent stock. The bits of `side` say which
// stocks rise. They repeat, so with many stocks only some of the sides are seen.
static void step_aside(const VectorField *field, const double *state, int side, double length,
                       double *beside) {
    const Problem *problem = &field->problem;
    for (int i = 0; i < field->count; i++) {
        bool rises = side >> i % SIDE_BITS & 1;
        double step = length * (1 + sin(i + side + 1) / 2) * (rises ? 1 : -1);
        beside[i] = state[i] != 0           ? state[i] * (1 + step)
                    : problem->is_signed[i] ? 1e-90 * step * problem->typical[i]
                                            : (rises ? 1e-96 : 1e-104) * problem->typical[i];
    }
}

// Compares the exact Jacobians in relative terms. Gives 0 if they hardly differ.
static double change_between(const VectorField *field, const double *state, const double *a,
                             const double *b) {
    double largest = 0, change = 0;
    for (int i = 0; i < field->count; i++)
        for (int j = 0; j < field->count; j++) {
            double scale = fmax(fabs(state[j]), field->problem.typical[j]) /
                           fmax(fabs(state[i]), field->problem.typical[i]);
            largest = fmax(largest, fabs(a[i * field->count + j]) * scale);
            change = fmax(change, fabs(a[i * field->count + j] - b[i * field->count + j]) * scale);
        }
    for (int i = 0; i < field->count; i++)
        largest = fmax(largest,
                       field->problem.gross[i] / fmax(fabs(state[i]), field->problem.typical[i]));
    return change > 1e-4 * largest && change > 1e-30 ? change : 0;
}

static double change_at(VectorField *field, const double *state, const double *here, int side,
                        double length) {
    Arena arena = {0};
    double *beside = vector_field_new_state(field, &arena);
    if (beside)
        step_aside(field, state, side, length, beside);
    const double *there = beside ? eigenmodes_jacobian(field, beside, &arena) : NULL;
    double change = there ? change_between(field, state, here, there) : 0;
    field->arena.failed |= arena.failed;
    arena_free(&arena);
    return change;
}

// Where a smooth Jacobian passes through zero, its change shrinks with the step.
bool kink_is_at(VectorField *field, const double *state, Arena *arena) {
    const double *here = eigenmodes_jacobian(field, state, arena);
    if (!here || field->problem.is_limited)
        return false;
    for (int side = 0; side < kink_side_count(field); side++) {
        double change = change_at(field, state, here, side, NEAR);
        if (change > 0 && change > change_at(field, state, here, side, FARTHER) / 5)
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
