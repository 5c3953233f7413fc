// Machine code of each width must give the interpreter's bits, and those the oracle's numbers.
#include "kernel/native/native.h"
#include "kernel/native/x86.h"
#include "kernel/rates.h"
#include "linalg/arrays.h"
#include "suites.h"
#include "support/random_model.h"

#include <math.h>
#include <string.h>

enum { RANDOM_MODELS = 120 };

#define GRID(side, stock)                                                                          \
    "tables: {cells: {grid: [" side ", " side "]}, edges: {neighbours: cells}}\n"                  \
    "stocks: {n: {for: c in cells, initial: 1" stock                                               \
    "}, m: {for: c in cells, initial: 2}, all: 0}\n"                                               \
    "flows:\n"                                                                                     \
    "  move: {for: e in edges, from: 'n[e.from]', to: 'n[e.to]', rate: '0.3 * (n[e.from] - "       \
    "n[e.to])'}\n"                                                                                 \
    "  eat: {for: c in cells, from: 'n[c]', to: 'm[c]', rate: 'n[c] * m[c] / (c.x + "              \
    "sqrt(m[c]))'}\n"

static const char *const SHAPES[] = {
    "extends: four_regions",
    "extends: food_web",
    GRID("7", ""),
    GRID("45", ""),
    GRID("45", ", negative: allow"),
    // Threads, flows that are read or share an end, and one that is more than arithmetic.
    GRID("90", "") "  die: {for: c in cells, from: 'm[c]', to: all, rate: '-eat[c] * time'}\n"
                   "  grow: {for: c in cells, to: 'm[c]', rate: 'exp(-m[c])'}",
    // A web whose diets overlap, and read stocks to either side.
    "tables: {all: {range: [1, 125]}}\nstocks: {n: {for: s in all, initial: 1}}\n"
    "flows: {eat: {for: 'a in all, b in all if b > mod(37 * a, 105) and b < 21 + mod(37 * a, 105) "
    "+ mod(a, 2) * a',\n"
    "  from: 'n[b]', rate: 'n[a] * n[b] / (a + b)'},\n"
    "  lag: {for: s in all if s > 3, to: 'n[s]', rate: 'n[s - 3] / (1 + n[s])'}}",
    // Links at random.
    "tables: {sites: {range: [1, 3000]}}\nstocks: {n: {for: s in sites, initial: 1}}\n"
    "flows:\n  grow: {for: s in sites, to: 'n[s]', rate: 'n[s] * (1 - n[s])'}\n"
    "  go: {for: s in sites, from: 'n[1 + mod(700 * s, 1999)]', to: 'n[1 + mod(s * s, 1997)]',\n"
    "       rate: 'n[1 + mod(700 * s, 1999)] - n[s] * n[1 + mod(3 * s, 1993)] * n[1 + mod(5 * s, "
    "97)]'}",
};

// Also checks them against the pass that keeps every flow, and that a NaN is noticed.
static double *rates_of(const Built *built, const Kernel *kernel, int threads,
                        const double *state) {
    int count = built->system->stock_count, wrong = 0;
    double *net = built_numbers(built, count), *plain = built_numbers(built, count);
    Evaluator evaluator;
    ck_assert(evaluator_init(&evaluator, kernel, built->arena) &&
              evaluator_start_threads(&evaluator, threads, built->arena));
    evaluator_start(&evaluator, NULL);
    evaluator_begin_rates(&evaluator, 1.5, state, plain);
    evaluator_run(&evaluator, &kernel->run, (Pass){.needed_by = NEEDED_BY_RATES, .net = plain});
    for (int i = 0; i < count; i++)
        net[i] = evaluator.values[i] = NAN;
    ck_assert(rates_evaluate(&evaluator, 1.5, state, net));
    for (int i = 0; i < count; i++)
        wrong += net[i] != plain[i];
    ck_assert_int_eq(wrong, 0);
    double *spoilt = arena_copy(built->arena, state, (size_t)count, sizeof *state);
    spoilt[count / 2] = NAN;
    bool is_finite = rates_evaluate(&evaluator, 1.5, spoilt, plain);
    ck_assert(is_finite == array_is_finite(plain, count));
    evaluator_free(&evaluator);
    return net;
}

START_TEST(every_width_gives_the_same_bits) {
    Built built = _i < COUNT_OF(SHAPES) ? built_from(SHAPES[_i]) : random_model(_i);
    int count = built.system->stock_count;
    Dice dice = {(uint64_t)_i};
    double *state = built_numbers(&built, count);
    for (int i = 0; i < count; i++)
        state[i] = i % 11 == 10 ? -1e-3 : dice_between(&dice, 0.5, 2);
    Kernel kernel = *built.kernel;
    StockRuns runs;
    ck_assert(by_stock_regroup(&kernel, &runs, built.arena));
    kernel.native = NULL;
    for (int i = 0; i < kernel.run.count; i++)
        kernel.run.items[i].function = NULL;
    const double *interpreted = rates_of(&built, &kernel, 1, state);
    for (int width = 4; width <= x86_widest(); width *= 2) {
        kernel.native = native_compile(&kernel, &runs, width, built.arena);
        ck_assert(kernel.native || _i >= COUNT_OF(SHAPES));
        for (int threads = 1; threads <= 2; threads++)
            ck_assert_mem_eq(rates_of(&built, &kernel, threads, state), interpreted,
                             (size_t)count * sizeof(double));
    }
    built_free(&built);
}
END_TEST

Suite *kernel_native_native_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("kernel/native/native", &tests);
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, every_width_gives_the_same_bits, 0,
                        COUNT_OF(SHAPES) + RANDOM_MODELS);
    return suite;
}
