#include "problem.h"

#include "base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { DIGITS = 13 };

void require(bool holds, const char *what) {
    if (holds)
        return;
    (void)fprintf(stderr, "failed: %s\n", what);
    exit(1);
}

static Numbers read_numbers(const char *path) {
    FILE *file = fopen(path, "r");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    require(size >= 0 && fseek(file, 0, SEEK_SET) == 0, path);
    char *text = calloc((size_t)size + 1, 1);
    Numbers numbers = {.items = calloc((size_t)size / 2 + 1, sizeof(double))};
    require(text && numbers.items && fread(text, 1, (size_t)size, file) == (size_t)size, path);
    (void)fclose(file);
    for (char *next = text; next < text + size; next++) {
        numbers.items[numbers.count++] = strtod(next, &next);
        numbers.rows += *next == '\n';
    }
    free(text);
    return numbers;
}

static size_t count_results(const Problem *problem) {
    return (size_t)problem->parameters.rows * (size_t)(problem->times.count - 1) *
           (size_t)problem->columns.count;
}

Problem problem_read(void) {
    Numbers integers = read_numbers("integers");
    Problem problem = {
        .initial = read_numbers("initial"),
        .times = read_numbers("times"),
        .parameters = read_numbers("parameters"),
        .columns = read_numbers("columns"),
        .integers = calloc((size_t)integers.count + 1, sizeof(int)),
    };
    problem.results = calloc(count_results(&problem) + 1, sizeof(double));
    require(problem.integers && problem.results, "memory");
    for (int i = 0; i < integers.count; i++)
        problem.integers[i] = (int)integers.items[i];
    free(integers.items);
    return problem;
}

const double *problem_parameters(const Problem *problem, int scenario) {
    Numbers all = problem->parameters;
    return all.items + (size_t)scenario * (size_t)(all.count / all.rows);
}

double *problem_row(const Problem *problem, int scenario, int time) {
    int row = scenario * (problem->times.count - 1) + time - 1;
    return problem->results + (size_t)row * (size_t)problem->columns.count;
}

// Under a limit on processor time, the clock of the whole process moves only in ticks.
static double thread_seconds(void) {
    struct timespec now;
    require(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) == 0, "clock");
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void problem_run(const Problem *problem, void solve(const Problem *, void *), void *context) {
    double began = thread_seconds();
    solve(problem, context);
    (void)fprintf(stderr, "solve time: %g s\n", thread_seconds() - began);
    for (size_t i = 0; i < count_results(problem); i++) {
        char text[NUMBER_TEXT_SIZE]; // printf would take as long as solving the web
        size_t length = number_format(text, problem->results[i], DIGITS);
        text[length] = '\n';
        require(fwrite(text, 1, length + 1, stdout) == length + 1, "output");
    }
}
