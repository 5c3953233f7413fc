#include "steady/stability.h"

#include <math.h>

enum { MAX = STABILITY_MAX_COUNT, SQUARINGS = 30, TAYLOR_ORDER = 18 };

static const double RARE = 1e-100;        // an invader, beside its guess
static const double MAX_LOG_GROWTH = 100; // more than a neutral motion gains in all the squarings

typedef struct {
    int size;
    double cells[MAX][MAX];
} Square;

static bool can_be_invaded(NewtonSystem *system, const double *root, Arena *scratch) {
    Problem *problem = system->problem;
    bool *is_rare = NEW_ARRAY(scratch, bool, problem->count);
    double *state = NEW_ARRAY(scratch, double, problem->count);
    double *step = newton_system_new_step(system, scratch);
    if (scratch->failed)
        return true;
    problem_evaluate(problem, root);
    for (int i = 0; i < problem->count; i++) {
        is_rare[i] = problem_is_absent(problem, root, i) && !problem_is_drained(problem, i);
        state[i] = is_rare[i] ? RARE * problem->typical[i] : root[i];
    }
    return !problem_linearise(problem, state) ||
           newton_system_can_invade(system, state, is_rare, step);
}

// The Jacobian proper of the survivors, in relative terms. Transposed, it grows just as fast.
static Square survivors_jacobian(Problem *problem, const double *root) {
    double scales[MAX];
    Square jacobian = {.size = problem->count};
    problem_linearise(problem, root);
    for (int i = 0; i < jacobian.size; i++)
        scales[i] = problem_scale(problem, root, i);
    for (int j = 0; j < jacobian.size; j++) {
        jacobian.cells[j][j] = 1;
        problem_multiply(problem, scales, jacobian.cells[j], jacobian.cells[j]);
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
    for (int order = TAYLOR_ORDER; order > 0; order--) {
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
    return log_growth > MAX_LOG_GROWTH;
}

Stability stability_of(NewtonSystem *system, const double *root, Arena *arena) {
    Arena scratch = {0};
    bool is_invaded = can_be_invaded(system, root, &scratch);
    arena_free_scratch(&scratch, arena);
    if (is_invaded)
        return STABILITY_INVADED;
    bool is_unstable =
        system->problem->count <= MAX && grows(survivors_jacobian(system->problem, root));
    return is_unstable ? STABILITY_UNSTABLE : STABILITY_STABLE;
}
