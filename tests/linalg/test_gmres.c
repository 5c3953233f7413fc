#include "linalg/krylov/gmres.h"
#include "suites.h"
#include "support/dice.h"

#include <math.h>

enum { SIDE = 21, SIZE = SIDE * SIDE, MOST_LINKS = 4 * SIZE };

typedef enum { GRID, SHUFFLED, ONE_WAY, CHAIN, STAR, APART, PATTERN_COUNT } Pattern;

static int list_links(Pattern pattern, Dice *dice, Coordinate *links) {
    int count = 0;
    for (int i = 1; i < SIZE && pattern != APART; i++) {
        int near = pattern == STAR ? SIZE - 1 : i, other = dice_below(dice, SIZE);
        Coordinate pairs[] = {{near, i - 1},
                              pattern == GRID ? (Coordinate){i, i - SIDE} : (Coordinate){i, other}};
        for (int k = 0; k < (pattern < CHAIN ? 2 : 1) && pairs[k].column >= 0; k++) {
            links[count++] = pairs[k];
            if (pattern != ONE_WAY)
                links[count++] = (Coordinate){pairs[k].column, pairs[k].row};
        }
    }
    return count;
}

// Each row's diagonal exceeds the rest by 1, so the inverse has a norm of at most 1.
static Sparse make_matrix(Pattern pattern, Dice *dice, Arena *arena) {
    Coordinate links[MOST_LINKS];
    int entries[MOST_LINKS], count = list_links(pattern, dice, links);
    Sparse matrix;
    ck_assert(sparse_init(&matrix, SIZE, links, count, entries, arena));
    for (int row = 0; row < SIZE; row++)
        matrix.values[matrix.diagonal[row]] = 1;
    for (int k = 0; k < count; k++) {
        double rate = dice_between(dice, 0, 3);
        matrix.values[entries[k]] -= rate;
        matrix.values[matrix.diagonal[links[k].row]] += rate;
    }
    return matrix;
}

START_TEST(it_finds_a_known_solution) {
    Arena arena = {0};
    Dice dice = {(uint64_t)_i};
    Sparse matrix = make_matrix((Pattern)_i, &dice, &arena);
    double known[SIZE], found[SIZE], error = 0, length = 0;
    const int groups[SIZE] = {0};
    dice_fill(&dice, known, SIZE, -100, 100);
    sparse_multiply(&matrix, known, found, SIZE);
    Ilu ilu;
    ck_assert(ilu_init(&ilu, &matrix, groups, _i % 2 ? 0 : SIZE, &arena) && ilu_factor(&ilu));
    Gmres gmres = {.ilu = &ilu};
    ck_assert(gmres_solve(&gmres, found));
    for (int i = 0; i < SIZE; i++) {
        error = hypot(error, found[i] - known[i]);
        length = hypot(length, known[i]);
    }
    // From the chain on, elimination fills nothing in, and so the factors are complete.
    ck_assert_double_lt(error / length, _i >= CHAIN ? 1e-13 : 0.02);
    gmres_free(&gmres);
    arena_free(&arena);
}
END_TEST

START_TEST(a_failed_solve_leaves_the_vector_and_spoils_no_other) {
    Arena arena = {0};
    Dice dice = {1};
    Sparse matrix = make_matrix(GRID, &dice, &arena);
    Ilu ilu;
    ck_assert(ilu_init(&ilu, &matrix, NULL, 0, &arena) && ilu_factor(&ilu));
    Gmres gmres = {.ilu = &ilu};
    double vector[SIZE] = {INFINITY, 5};
    ck_assert(!gmres_solve(&gmres, vector));
    ck_assert_double_eq(vector[1], 5);
    vector[0] = 0;
    ck_assert(gmres_solve(&gmres, vector));
    gmres_free(&gmres);
    arena_free(&arena);
}
END_TEST

Suite *linalg_gmres_suite(void) {
    Suite *suite = suite_create("linalg/gmres");
    TCase *tests = tcase_create("gmres");
    tcase_add_loop_test(tests, it_finds_a_known_solution, 0, PATTERN_COUNT);
    tcase_add_test(tests, a_failed_solve_leaves_the_vector_and_spoils_no_other);
    suite_add_tcase(suite, tests);
    return suite;
}
