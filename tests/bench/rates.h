// The workloads' rates as a C programmer would write them, for every peer that can take C.
// workloads.py says what the integers and the parameters are.
#ifndef BENCH_RATES_H
#define BENCH_RATES_H

typedef void Rates(const int *integers, const double *parameters, const double *restrict y,
                   double *restrict change);

enum { WEB_SPECIES = 200 };

Rates region_rates, sweep_rates, grid_rates, sites_rates, web_rates;
// "web" gives web_rates. NULL if there is none.
Rates *rates_named(const char *kind);

// All the rabbits come first, then the foxes, then the wolves, so that the loops vectorise.
static inline void rates_live(int regions, const double *restrict y, double *restrict change) {
    for (int i = 0; i < regions; i++) {
        double rabbits = y[i], foxes = y[regions + i], wolves = y[2 * regions + i];
        change[i] = rabbits * (0.1 - 0.02 * (foxes + wolves) - 0.001 * rabbits);
        change[regions + i] = foxes * (0.02 * rabbits - 0.04 * wolves - 0.4);
        change[2 * regions + i] = wolves * (0.01 * rabbits + 0.08 * foxes - 0.4);
    }
}

// The exact Jacobian of grid_rates, by columns: at most GRID_COLUMN entries in each, sorted.
enum { GRID_COLUMN = 7 };
void grid_jacobian(int side, double mu, const double *y, long *starts, long *rows, double *values);

// The same rates as deSolve calls them. `out` and `ip` carry its rpar and ipar.
typedef void DesolveRates(const int *count, const double *time, const double *y, double *change,
                          const double *out, const int *ip);

DesolveRates desolve_region, desolve_sweep, desolve_grid, desolve_sites, desolve_web;

#endif
