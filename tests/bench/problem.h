// What the benchmark's C programs share: a problem's folder (see workloads.py), and their output.
#ifndef BENCH_PROBLEM_H
#define BENCH_PROBLEM_H

#include <stdbool.h>

typedef struct {
    double *items;
    int count, rows;
} Numbers;

typedef struct {
    Numbers initial, times, parameters, columns;
    int *integers;
    double *results; // for each scenario, each time after the first, and each column
} Problem;

// Ends the program unless it holds.
void require(bool holds, const char *what);

// From the current folder.
Problem problem_read(void);
const double *problem_parameters(const Problem *problem, int scenario);
// Where the columns go for one of the times, counted from 1.
double *problem_row(const Problem *problem, int scenario, int time);
// Prints the results, and the processor time that `solve` took to find them.
void problem_run(const Problem *problem, void solve(const Problem *, void *), void *context);

#endif
