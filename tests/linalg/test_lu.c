#include "linalg/lu.h"
#include "suites.h"

#include <math.h>

typedef double Cell(int row, int column, int size);

static const int SIZES[] = {2, 7, 40, 42, 301};

// The matrix has the diagonal, and the cells that are not zero.
static Sparse make_matrix(int size, Cell *cell, Arena *arena) {
    IntList columns = {0};
    Sparse matrix = {.size = size,
                     .starts = NEW_ARRAY(arena, int, size + 1),
                     .diagonal = NEW_ARRAY(arena, int, size)};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            if (i == j)
                matrix.diagonal[i] = columns.count;
            if (i == j || cell(i, j, size) != 0)
                ck_assert(LIST_PUSH(arena, &columns, j));
        }
        matrix.starts[i + 1] = columns.count;
    }
    matrix.columns = columns.items;
    matrix.values = NEW_ARRAY(arena, double, columns.count);
    return matrix;
}

static void fill(Sparse *matrix, Cell *cell) {
    for (int i = 0; i < matrix->size; i++)
        for (int entry = matrix->starts[i]; entry < matrix->starts[i + 1]; entry++)
            matrix->values[entry] = cell(i, matrix->columns[entry], matrix->size);
}

// Multiplies a known vector by the matrix, and expects to get it back.
static void check_solves(Lu *lu, Sparse *matrix, Cell *cell, Arena *arena) {
    fill(matrix, cell);
    double *vector = NEW_ARRAY(arena, double, matrix->size);
    for (int i = 0; i < matrix->size; i++)
        for (int entry = matrix->starts[i]; entry < matrix->starts[i + 1]; entry++)
            vector[i] += matrix->values[entry] * cos(matrix->columns[entry]);
    ck_assert_int_eq(lu_factor(lu), LU_OK);
    lu_solve(lu, vector);
    for (int i = 0; i < matrix->size; i++)
        ck_assert_double_eq_tol(vector[i], cos(i), 1e-9);
}

static double lopsided(int i, int j, int size) {
    (void)size;
    return j == i ? 4 : j == i + 1 ? -1 : j == i - 1 ? 2 : 0;
}

static double full(int i, int j, int size) {
    return sin(1 + i + 3.0 * j * j) + (j == (i + 1) % size ? size : 0);
}

static double strong_pairs(int i, int j, int size) {
    (void)size;
    return i == j ? 3 : i / 2 == j / 2 ? 1 : 0;
}

static double weak_pairs(int i, int j, int size) {
    return i == j ? 1e-14 : strong_pairs(i, j, size);
}

static double equal_pairs(int i, int j, int size) {
    return i == j ? 1 : strong_pairs(i, j, size);
}

// Pairs with nothing on the diagonal, and a last row and column that are full.
static double bordered(int i, int j, int size) {
    if (i == size - 1)
        return 1;
    if (j == size - 1)
        return 2 + sin(i);
    return i != j && i / 2 == j / 2 ? 1 : 0;
}

START_TEST(solves_at_every_size) {
    Arena arena = {0};
    Sparse matrix = make_matrix(SIZES[_i], lopsided, &arena);
    Lu *lu = lu_new(&matrix);
    ck_assert(lu_is_dense(lu) == (SIZES[_i] <= 40));
    check_solves(lu, &matrix, lopsided, &arena);
    lu_free(lu);
    arena_free(&arena);
}
END_TEST

START_TEST(a_full_matrix_is_dense) {
    Arena arena = {0};
    Sparse matrix = make_matrix(SIZES[_i], full, &arena);
    Lu *lu = lu_new(&matrix);
    ck_assert(lu_is_dense(lu));
    check_solves(lu, &matrix, full, &arena);
    lu_free(lu);
    arena_free(&arena);
}
END_TEST

START_TEST(pivots_are_chosen_again_when_they_decay) {
    Arena arena = {0};
    Sparse matrix = make_matrix(2 * SIZES[_i], strong_pairs, &arena);
    Lu *lu = lu_new(&matrix);
    check_solves(lu, &matrix, strong_pairs, &arena);
    check_solves(lu, &matrix, weak_pairs, &arena);
    check_solves(lu, &matrix, strong_pairs, &arena);
    lu_free(lu);
    arena_free(&arena);
}
END_TEST

START_TEST(recovers_from_a_singular_matrix) {
    Arena arena = {0};
    Sparse matrix = make_matrix(2 * SIZES[_i], strong_pairs, &arena);
    Lu *lu = lu_new(&matrix);
    check_solves(lu, &matrix, strong_pairs, &arena);
    fill(&matrix, equal_pairs);
    ck_assert_int_eq(lu_factor(lu), LU_SINGULAR);
    fill(&matrix, strong_pairs);
    matrix.values[1] = NAN;
    ck_assert_int_eq(lu_factor(lu), LU_SINGULAR);
    check_solves(lu, &matrix, strong_pairs, &arena);
    lu_free(lu);
    arena_free(&arena);
}
END_TEST

START_TEST(a_full_row_and_column_cost_little) {
    enum { SIZE = 4001 };
    Arena arena = {0};
    Sparse matrix = make_matrix(SIZE, bordered, &arena);
    Lu *lu = lu_new(&matrix);
    check_solves(lu, &matrix, bordered, &arena);
    ck_assert_double_lt(lu_factor_cost(lu), 100.0 * SIZE);
    ck_assert_double_lt(lu_solve_cost(lu), 50.0 * SIZE);
    lu_free(lu);
    arena_free(&arena);
}
END_TEST

Suite *linalg_lu_suite(void) {
    Suite *suite = suite_create("linalg/lu");
    TCase *cases = tcase_create("lu");
    tcase_add_loop_test(cases, solves_at_every_size, 0, COUNT_OF(SIZES));
    tcase_add_loop_test(cases, a_full_matrix_is_dense, 0, COUNT_OF(SIZES));
    tcase_add_loop_test(cases, pivots_are_chosen_again_when_they_decay, 0, COUNT_OF(SIZES));
    tcase_add_loop_test(cases, recovers_from_a_singular_matrix, 0, COUNT_OF(SIZES));
    tcase_add_test(cases, a_full_row_and_column_cost_little);
    suite_add_tcase(suite, cases);
    return suite;
}
