// Gillespie's direct method for workloads/chance_small.yaml, as a programmer would write it by
// hand. It has patchflow's generator, and prints the jumps and the seconds that they took.
#include "base/sampling/variates.h"

#include <stdio.h>
#include <time.h>

static const double SIZE = 10000, BETA = 0.3, GAMMA = 0.1, WANING = 0.05, STOP = 30000;

int main(void) {
    RandomStream stream = {1, 0};
    double susceptible = 0.4 * SIZE, infected = 0.2 * SIZE, recovered = 0.4 * SIZE, time = 0;
    long jumps = 0;
    clock_t began = clock();
    for (;; jumps++) {
        double infection = BETA / SIZE * susceptible * infected, recovery = GAMMA * infected;
        double total = infection + recovery + WANING * recovered;
        time += variate_exponential(&stream) / total;
        if (time > STOP)
            break;
        double target = random_uniform(&stream) * total;
        if (target < infection) {
            susceptible--;
            infected++;
        } else if (target < infection + recovery) {
            infected--;
            recovered++;
        } else {
            recovered--;
            susceptible++;
        }
    }
    double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    return fprintf(stderr, "random jumps: %ld\nsolve time: %g s\n", jumps, seconds) < 0;
}
