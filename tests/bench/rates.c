#include "rates.h"

#include <stdbool.h>
#include <string.h>

void region_rates(const int *integers, const double *parameters, const double *restrict y,
                  double *restrict change) {
    (void)integers;
    rates_live(1, y, change);
    change[0] += (parameters[0] - 0.1) * y[0];
}

void sweep_rates(const int *integers, const double *parameters, const double *restrict y,
                 double *restrict change) {
    (void)integers;
    rates_live(4, y, change);
    change[1] += (parameters[1] - 0.1) * y[1];
    const double *foxes = y + 4;
    for (int i = 0; i < 4; i++)
        change[4 + i] += parameters[0] * (foxes[i ^ 1] + foxes[i ^ 2] - 2 * foxes[i]);
}

// At an edge a region is its own neighbour, which moves nobody.
static inline void migrate(int side, double mu, const double *restrict n, double *restrict change) {
    int last = side - 1;
    for (int row = 0; row < side; row++, n += side, change += side) {
        const double *up = row ? n - side : n, *down = row < last ? n + side : n;
        change[0] += mu * (up[0] + down[0] + n[1] - 3 * n[0]);
        for (int i = 1; i < last; i++)
            change[i] += mu * (up[i] + down[i] + n[i - 1] + n[i + 1] - 4 * n[i]);
        change[last] += mu * (up[last] + down[last] + n[last - 1] - 3 * n[last]);
    }
}

void grid_rates(const int *integers, const double *parameters, const double *restrict y,
                double *restrict change) {
    int side = integers[0], regions = side * side;
    rates_live(regions, y, change);
    for (int species = 0; species < 3; species++)
        migrate(side, parameters[0], y + species * regions, change + species * regions);
}

void sites_rates(const int *integers, const double *parameters, const double *restrict y,
                 double *restrict change) {
    int sites = integers[0];
    const int *first = integers + 1, *neighbours = first + sites + 1;
    rates_live(sites, y, change);
    for (int i = 0; i < sites; i++) {
        double near[3] = {0}, count = first[i + 1] - first[i];
        for (int link = first[i]; link < first[i + 1]; link++)
            for (int species = 0; species < 3; species++)
                near[species] += y[species * sites + neighbours[link]];
        for (int species = 0; species < 3; species++)
            change[species * sites + i] +=
                parameters[0] * (near[species] - count * y[species * sites + i]);
    }
}

typedef struct {
    long *rows;
    double *values;
    long count;
} Entries;

static inline void put(Entries *entries, bool exists, int row, double value) {
    if (!exists)
        return;
    entries->rows[entries->count] = row;
    entries->values[entries->count++] = value;
}

static inline void put_column(Entries *entries, int side, double mu, int species, int region,
                              const double *y) {
    int regions = side * side, own = species * regions + region;
    double r = y[region], f = y[regions + region], w = y[2 * regions + region];
    const double local[3][3] = {{0.1 - 0.02 * (f + w) - 0.002 * r, 0.02 * f, 0.01 * w},
                                {-0.02 * r, 0.02 * r - 0.04 * w - 0.4, 0.08 * w},
                                {-0.02 * r, -0.04 * f, 0.01 * r + 0.08 * f - 0.4}};
    bool up = region >= side, down = region < regions - side;
    bool left = region % side > 0, right = region % side < side - 1;
    for (int other = 0; other < species; other++)
        put(entries, true, other * regions + region, local[species][other]);
    put(entries, up, own - side, mu);
    put(entries, left, own - 1, mu);
    put(entries, true, own, local[species][species] - mu * (up + down + left + right));
    put(entries, right, own + 1, mu);
    put(entries, down, own + side, mu);
    for (int other = species + 1; other < 3; other++)
        put(entries, true, other * regions + region, local[species][other]);
}

// NOLINTNEXTLINE(readability-non-const-parameter): they are written through `entries`
void grid_jacobian(int side, double mu, const double *y, long *starts, long *rows, double *values) {
    Entries entries = {rows, values, 0};
    *starts = 0;
    for (int species = 0; species < 3; species++)
        for (int region = 0; region < side * side; region++) {
            put_column(&entries, side, mu, species, region, y);
            *++starts = entries.count;
        }
}

// Two sums, so that neither addition waits for the other.
static inline double weigh(int link, int end, const int *others, const double *attack,
                           const double *amounts) {
    double even = 0, odd = 0;
    for (; link + 1 < end; link += 2) {
        even += attack[link] * amounts[others[link]];
        odd += attack[link + 1] * amounts[others[link + 1]];
    }
    return even + odd + (link < end ? attack[link] * amounts[others[link]] : 0);
}

void web_rates(const int *integers, const double *parameters, const double *restrict y,
               double *restrict change) {
    enum { N = WEB_SPECIES };
    const int *diet = integers + 1, *enemies = diet + N, *others = enemies + N + 1;
    const double *growth = parameters, *crowding = growth + N, *handling = crowding + N;
    const double *efficiency = handling + N, *attack = efficiency + N;
    double searching[N];
    for (int i = 0; i < N; i++) {
        double food = weigh(diet[i], diet[i + 1], others, attack, y);
        double share = 1 / (1 + handling[i] * food);
        searching[i] = share * y[i];
        change[i] = growth[i] - crowding[i] * y[i] + efficiency[i] * food * share;
    }
    for (int i = 0; i < N; i++)
        change[i] =
            y[i] * (change[i] - weigh(enemies[i], enemies[i + 1], others, attack, searching));
}

Rates *rates_named(const char *kind) {
    static const struct {
        const char *kind;
        Rates *rates;
    } ALL[] = {{"region", region_rates},
               {"sweep", sweep_rates},
               {"grid", grid_rates},
               {"sites", sites_rates},
               {"web", web_rates}};
    for (size_t i = 0; i < sizeof ALL / sizeof *ALL; i++)
        if (strcmp(kind, ALL[i].kind) == 0)
            return ALL[i].rates;
    return NULL;
}

#define FOR_DESOLVE(name)                                                                          \
    void desolve_##name(const int *count, const double *time, const double *y, double *change,     \
                        const double *out, const int *ip) {                                        \
        (void)count, (void)time;                                                                   \
        name##_rates(ip + 3, out + ip[0], y, change);                                              \
    }

FOR_DESOLVE(region)
FOR_DESOLVE(sweep)
FOR_DESOLVE(grid)
FOR_DESOLVE(sites)
FOR_DESOLVE(web)
