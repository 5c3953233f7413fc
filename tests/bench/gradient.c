// Usage: gradient FIT
// Prints the seconds of one likelihood at the starting estimates, and then of one with its
// gradient.
#include "api/fit.h"
#include "problem.h"

#include <stdio.h>
#include <time.h>

enum { REPEATS = 1000 };

static double seconds_of(Likelihood *likelihood, double *z, double *gradient) {
    clock_t began = clock();
    for (int i = 0; i < REPEATS; i++)
        require(likelihood_evaluate(likelihood, z, &(double){0}, gradient, NULL) == PF_OK, "solve");
    return (double)(clock() - began) / CLOCKS_PER_SEC / REPEATS;
}

int main(int count, char **arguments) {
    require(count == 2, "usage: gradient FIT");
    pf_log *log = pf_log_new();
    pf_fit *fit = NULL;
    require(log && pf_fit_load(arguments[1], NULL, log, &fit) == PF_OK, arguments[1]);
    const FitProblem *problem = &fit->problem;
    Likelihood likelihood;
    require(likelihood_init(&likelihood, problem, 0, NULL), "memory");
    double z[FIT_MAX_ESTIMATES], gradient[FIT_MAX_ESTIMATES];
    for (int i = 0; i < problem->estimates.count; i++)
        z[i] = estimate_coordinate(&problem->estimates.items[i], problem->estimates.items[i].start);
    double plain = seconds_of(&likelihood, z, NULL);
    printf("%g %g\n", plain, seconds_of(&likelihood, z, gradient));
    likelihood_free(&likelihood);
    pf_fit_free(fit);
    pf_log_free(log);
    return 0;
}
