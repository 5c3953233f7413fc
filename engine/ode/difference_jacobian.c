#include "ode/difference_jacobian.h"

#include "linalg/arrays.h"

#include <float.h>
#include <math.h>

bool difference_jacobian_open(DifferenceJacobian *differences, const OdeProblem *problem,
                              OdeJacobian *jacobian, Arena *arena) {
    int size = problem->size, count = size * size;
    *differences = (DifferenceJacobian){problem, .state = NEW_ARRAY(arena, double, size),
                                        .rates = NEW_ARRAY(arena, double, size),
                                        .perturbed_rates = NEW_ARRAY(arena, double, size)};
    *jacobian = (OdeJacobian){.matrix = &differences->matrix};
    Coordinate *cells = NEW_ARRAY(arena, Coordinate, count);
    int *entries = NEW_ARRAY(arena, int, count);
    for (int k = 0; cells && k < count; k++)
        cells[k] = (Coordinate){k / size, k % size};
    return !arena->failed && sparse_init(&differences->matrix, size, cells, count, entries, arena);
}

bool difference_jacobian_update(DifferenceJacobian *differences, double time, const double *state) {
    const OdeProblem *problem = differences->problem;
    double *perturbed = differences->state;
    array_copy(perturbed, state, problem->size);
    bool is_finite = problem->rates(problem->context, time, state, differences->rates);
    for (int j = 0; is_finite && j < problem->coupled; j++) {
        perturbed[j] += sqrt(DBL_EPSILON) * fmax(fabs(state[j]), problem->atol[j]);
        is_finite = problem->rates(problem->context, time, perturbed, differences->perturbed_rates);
        for (int i = 0; i < problem->size; i++)
            differences->matrix.values[i * problem->size + j] =
                (differences->perturbed_rates[i] - differences->rates[i]) /
                (perturbed[j] - state[j]);
        perturbed[j] = state[j];
    }
    return is_finite;
}
