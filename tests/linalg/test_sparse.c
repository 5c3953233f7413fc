#include "linalg/sparse.h"
#include "suites.h"
#include "support/dice.h"

enum { MOST_ROWS = 12, MOST_COORDINATES = 60 };

static void expect_row(const Sparse *matrix, int row, const bool *wanted) {
    int entry = matrix->starts[row];
    for (int column = 0; column < matrix->size; column++) {
        if (column == row)
            ck_assert_int_eq(matrix->diagonal[row], entry);
        if (column == row || wanted[column]) {
            ck_assert_double_eq(matrix->values[entry], 0);
            ck_assert_int_eq(matrix->columns[entry++], column);
        }
    }
    ck_assert_int_eq(entry, matrix->starts[row + 1]);
}

START_TEST(rows_are_sorted_and_hold_each_coordinate_and_the_diagonal_once) {
    Dice dice = {(uint64_t)_i};
    int size = 1 + dice_below(&dice, MOST_ROWS), count = _i % 5 * MOST_COORDINATES / 4;
    Coordinate coordinates[MOST_COORDINATES];
    bool wanted[MOST_ROWS][MOST_ROWS] = {0};
    for (int k = 0; k < count; k++) {
        coordinates[k].row = dice_below(&dice, size);
        coordinates[k].column = dice_below(&dice, size);
        wanted[coordinates[k].row][coordinates[k].column] = true;
    }
    Arena arena = {0};
    Sparse matrix;
    int entries[MOST_COORDINATES];
    ck_assert(sparse_init(&matrix, size, coordinates, count, entries, &arena));
    for (int row = 0; row < size; row++)
        expect_row(&matrix, row, wanted[row]);
    for (int k = 0; k < count; k++) {
        int row = coordinates[k].row;
        ck_assert(entries[k] >= matrix.starts[row] && entries[k] < matrix.starts[row + 1]);
        ck_assert_int_eq(matrix.columns[entries[k]], coordinates[k].column);
    }
    arena_free(&arena);
}
END_TEST

Suite *linalg_sparse_suite(void) {
    Suite *suite = suite_create("linalg/sparse");
    TCase *tests = tcase_create("sparse");
    tcase_add_loop_test(tests, rows_are_sorted_and_hold_each_coordinate_and_the_diagonal_once, 0,
                        15);
    suite_add_tcase(suite, tests);
    return suite;
}
