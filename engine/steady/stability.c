#include "steady/stability.h"

#include <math.h>

enum { MAX = STABILITY_MAX_COUNT, SQUARINGS = 30 };

static const double RARE = 1e-100; // beside the guess

typedef struct {
    int size;
    double cells[MAX][MAX];
} Square;

static bool can_be_invaded(Newton *newton, const double *root, bool *is_rare) {
    Problem *problem = newton->problem;
    problem_evaluate(problem, root);
    for (int i = 0; i < problem->count; i++) {
        is_rare[i] = problem_is_absent(problem, root, i) && !problem_is_drained(problem, i);
        newton->trial[i] = is_rare[i] ? RARE * problem->typical[i] : root[i];
    }
    if (!problem_evaluate(problem, newton->trial))
        return true;
    problem_linearise(problem, newton->trial);
    return newton_system_can_invade(&newton->system, newton->trial, is_rare, newton->next_step);
}

// The Jacobian proper of the survivors, in relative terms.
static Square survivors_jacobian(Problem *problem, const double *root) {
    double scales[MAX], column[MAX];
    Square jacobian = {.size = problem->count};
    problem_evaluate(problem, root);
    problem_linearise(problem, root);
    for (int i = 0; i < jacobian.size; i++)
        scales[i] = problem_scale(problem, root, i);
    for (int j = 0; j < jacobian.size; j++) {
        for (int i = 0; i < jacobian.size; i++)
            problem->reach[i] = i == j ? scales[j] : 0;
        jacobian_multiply(&problem->jacobian, problem->reach, column);
        for (int i = 0; i < jacobian.size; i++)
            jacobian.cells[i][j] = scales[i] != 0 ? column[i] / scales[i] : 0;
    }
    return jacobian;
}

// Divides the matrix by the sum of the sizes of its cells, and gives that.
static double normalise(Square *matrix) {
    double norm = 0;
    for (int i = 0; i < matrix->size; i++)
        for (int j = 0; j < matrix->size; j++)
            norm += fabs(matrix->cells[i][j]);
    for (int i = 0; norm > 0 && i < matrix->size; i++)
        for (int j = 0; j < matrix->size; j++)
            matrix->cells[i][j] /= norm;
    return norm;
}

static Square multiply(const Square *a, const Square *b) {
    Square product = {.size = a->size};
    for (int i = 0; i < a->size; i++)
        for (int k = 0; k < a->size; k++)
            for (int j = 0; j < a->size; j++)
                product.cells[i][j] += a->cells[i][k] * b->cells[k][j];
    return product;
}

// By Taylor's series in Horner's form, which with a norm of at most 1 is exact to rounding.
static Square exponential(const Square *matrix) {
    Square sum = {.size = matrix->size};
    for (int order = 18; order > 0; order--) {
        sum = multiply(matrix, &sum);
        for (int i = 0; i < sum.size; i++)
            for (int j = 0; j < sum.size; j++)
                sum.cells[i][j] = sum.cells[i][j] / order + (i == j);
    }
    return sum;
}

// Follows the linearised motion for 2^SQUARINGS times its shortest time scale. If it is neutral it
// grows no faster than a power of that.
static bool grows(Square jacobian) {
    normalise(&jacobian);
    Square motion = exponential(&jacobian);
    double log_growth = 0;
    for (int k = 0; k < SQUARINGS; k++) {
        motion = multiply(&motion, &motion);
        log_growth = 2 * log_growth + log(normalise(&motion));
    }
    return log_growth > 100;
}

Stability stability_of(Newton *newton, const double *root, bool *is_rare) {
    if (can_be_invaded(newton, root, is_rare))
        return STABILITY_INVADED;
    if (newton->problem->count <= MAX && grows(survivors_jacobian(newton->problem, root)))
        return STABILITY_UNSETTLED;
    return STABILITY_HOLDS;
}
