#include "base/arena.h"
#include "linalg/vector.h"
#include "suites.h"
#include "support/dice.h"

#include <math.h>
#include <stdlib.h>

enum { VECTORS = 15, MOVES = 150 };

static const int LENGTHS[] = {1, 13, 399, 400, 1031, 4100};

// The same operations are done on our vectors and, one at a time, on plain arrays.
typedef struct {
    Dice dice;
    int length;
    N_Vector vectors[VECTORS];
    double *plain[VECTORS];
} Game;

static void combine(Game *game, double a, int x, double b, int y, int out) {
    N_VLinearSum(a, game->vectors[x], b, game->vectors[y], game->vectors[out]);
    for (int i = 0; i < game->length; i++)
        game->plain[out][i] = a * game->plain[x][i] + b * game->plain[y][i];
}

static void refill(Game *game, int out) {
    double *entries = vector_data(game->vectors[out]);
    dice_fill(&game->dice, entries, game->length, -1, 1);
    for (int i = 0; i < game->length; i++)
        game->plain[out][i] = entries[i];
}

// As CVODE predicts, or with a sign of -1 takes it back. Some are left unfinished.
static void predict(Game *game, double sign) {
    int order = 1 + dice_below(&game->dice, VECTORS - 2);
    int left = dice_below(&game->dice, 3) ? VECTORS * VECTORS : dice_below(&game->dice, 30);
    for (int k = 1; k <= order; k++)
        for (int j = order; j >= k && left-- > 0; j--)
            combine(game, 1, j - 1, sign, j, j - 1);
}

static void expect_norm(const Game *game, int x, int weights) {
    double largest = 0;
    for (int i = 0; i < game->length; i++)
        largest = fmax(largest, fabs(game->plain[x][i] * game->plain[weights][i]));
    ck_assert_double_eq(N_VWrmsNorm(game->vectors[x], game->vectors[weights]), largest);
}

static void expect_entries(const Game *game, int x) {
    const double *entries = vector_read(game->vectors[x]);
    int wrong = 0;
    for (int i = 0; i < game->length; i++)
        wrong += entries[i] != game->plain[x][i];
    ck_assert_int_eq(wrong, 0);
}

static void move(Game *game) {
    Dice *dice = &game->dice;
    int x = dice_below(dice, VECTORS), y = dice_below(dice, VECTORS);
    int out = dice_below(dice, VECTORS);
    switch (dice_below(dice, 10)) {
    case 0: refill(game, out); break;
    case 1: expect_norm(game, x, y); break;
    case 2: expect_entries(game, x); break;
    case 3: predict(game, x % 4 ? 1 : -1); break;
    case 4: combine(game, 1, x, 1, y, x); break;
    default: combine(game, dice_between(dice, -1, 1), x, y % 2 ? 1 : 0.5, y, out);
    }
}

START_TEST(putting_operations_off_changes_no_bit) {
    Game game = {.dice = {(uint64_t)_i}, .length = LENGTHS[_i % COUNT_OF(LENGTHS)]};
    ThreadTeam *team = team_new(1 + _i / COUNT_OF(LENGTHS) % 3);
    VectorSpace *space = vector_space_new(game.length, team);
    for (int k = 0; k < VECTORS; k++) {
        game.vectors[k] = vector_new(space);
        game.plain[k] = calloc((size_t)game.length, sizeof(double));
        refill(&game, k);
    }
    for (int i = 0; i < MOVES; i++)
        move(&game);
    for (int k = 0; k < VECTORS; k++) {
        expect_entries(&game, k);
        free(game.plain[k]);
    }
    vector_space_free(space);
    team_free(team);
}
END_TEST

START_TEST(a_norm_does_not_hide_a_nan) {
    VectorSpace *space = vector_space_new(100, NULL);
    N_Vector x = vector_new(space);
    N_VConst(1, x);
    vector_data(x)[37] = NAN;
    ck_assert_double_nan(N_VWrmsNorm(x, x));
    vector_space_free(space);
}
END_TEST

Suite *linalg_vector_suite(void) {
    Suite *suite = suite_create("linalg/vector");
    TCase *tests = tcase_create("vector");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, putting_operations_off_changes_no_bit, 0, 3 * COUNT_OF(LENGTHS));
    tcase_add_test(tests, a_norm_does_not_hide_a_nan);
    suite_add_tcase(suite, tests);
    return suite;
}
