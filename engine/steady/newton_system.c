#include "steady/newton_system.h"

#include <float.h>
#include <math.h>

static const double NOISE = 4 * DBL_EPSILON; // of an entry, relative to the terms that it sums
static const double NEUTRAL = 1e-9; // a rate of invasion this small beside the turnover is none

static int count_entries(const Sparse *jacobian, const ConservationLaws *laws) {
    int count = jacobian->starts[jacobian->size];
    for (int t = 0; t < laws->count; t++)
        count += 2 * laws->items[t].terms.count;
    return count;
}

static void list_coordinates(const Sparse *jacobian, const ConservationLaws *laws,
                             Coordinate *next) {
    for (int i = 0; i < jacobian->size; i++)
        for (int entry = jacobian->starts[i]; entry < jacobian->starts[i + 1]; entry++)
            *next++ = (Coordinate){i, jacobian->columns[entry]};
    for (int t = 0; t < laws->count; t++) {
        for (int k = 0; k < laws->items[t].terms.count; k++) {
            int member = laws->items[t].terms.items[k].member;
            *next++ = (Coordinate){jacobian->size + t, member};
            *next++ = (Coordinate){member, jacobian->size + t};
        }
    }
}

bool newton_system_init(NewtonSystem *system, Problem *problem, const ConservationLaws *laws,
                        Arena *arena) {
    const Sparse *jacobian = &problem->jacobian.matrix;
    int size = jacobian->size + laws->count, count = count_entries(jacobian, laws);
    Coordinate *coordinates = NEW_ARRAY(arena, Coordinate, count);
    *system = (NewtonSystem){.problem = problem,
                             .laws = laws,
                             .entries = NEW_ARRAY(arena, int, count),
                             .scales = NEW_ARRAY(arena, double, jacobian->size),
                             .weights = NEW_ARRAY(arena, double, size),
                             .is_deflated = NEW_ARRAY(arena, bool, problem->count)};
    if (arena->failed)
        return false;
    list_coordinates(jacobian, laws, coordinates);
    return linear_init(&system->linear, size, coordinates, count, system->entries, arena);
}

void newton_system_free(NewtonSystem *system) {
    linear_free(&system->linear);
}

double *newton_system_new_step(const NewtonSystem *system, Arena *arena) {
    return NEW_ARRAY(arena, double, system->linear.matrix.size);
}

static double *diagonal_of(NewtonSystem *system, int row) {
    return &system->linear.matrix.values[system->linear.matrix.diagonal[row]];
}

// Makes the row say that its unknown is zero.
static void hold(NewtonSystem *system, int row) {
    *diagonal_of(system, row) = 1;
    system->weights[row] = 0;
}

// Given the scales of the members, copies the Jacobian's rows for what moves, and holds the rest.
static void load_jacobian(NewtonSystem *system) {
    const Sparse *jacobian = &system->problem->jacobian.matrix;
    Sparse *matrix = &system->linear.matrix;
    array_fill(matrix->values, 0, matrix->starts[matrix->size]);
    problem_bound_links(system->problem, system->scales);
    for (int i = 0; i < matrix->size; i++) {
        if (i >= jacobian->size || system->scales[i] == 0) {
            hold(system, i);
            continue;
        }
        double weight = i < system->problem->count ? 1 : 1 / system->scales[i];
        for (int entry = jacobian->starts[i]; entry < jacobian->starts[i + 1]; entry++)
            matrix->values[system->entries[entry]] =
                jacobian->values[entry] * system->scales[jacobian->columns[entry]] * weight;
        if (i >= system->problem->count)
            *diagonal_of(system, i) = -1;
    }
}

static void weigh_row(NewtonSystem *system, int row, double weight) {
    Sparse *matrix = &system->linear.matrix;
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++)
        matrix->values[entry] *= weight;
    system->weights[row] = weight;
}

// A row that is nothing but rounding errors is not blown up, and so shows as singular.
static void weigh_member(NewtonSystem *system, int i) {
    const Problem *problem = system->problem;
    const Sparse *matrix = &system->linear.matrix;
    int first = matrix->starts[i];
    double largest = linear_max_norm(matrix->values + first, matrix->starts[i + 1] - first),
           size = problem->size[i];
    bool is_noise = fmax(largest, fabs(problem->net[i])) <= 4 * NOISE * size;
    if (!is_noise && largest > DBL_MIN) {
        weigh_row(system, i, 1 / largest);
        return;
    }
    weigh_row(system, i, 0);
    system->weights[i] = isnormal(size) ? 1 / size : 1;
}

static bool deflates(const Problem *problem, int member, Deflation deflation) {
    if (problem->is_signed[member])
        return false;
    switch (deflation) {
    case DEFLATE_VANISHING: return problem->group->members.items[member].vanishes;
    case DEFLATE_GROWING: return problem->net[member] > 0;
    default: return true;
    }
}

static void finish_member(NewtonSystem *system, int i, double inverse_dt) {
    double *diagonal = diagonal_of(system, i);
    if (system->is_deflated[i]) {
        double noise = NOISE * (fabs(*diagonal) + system->problem->gross[i]) / 2;
        *diagonal -= system->problem->net[i];
        *diagonal = fabs(*diagonal) > noise ? *diagonal : 0;
    }
    *diagonal -= inverse_dt * system->scales[i];
    weigh_member(system, i);
}

// `entries` has for each term its place in the total's row, then that in its column.
static void load_law(NewtonSystem *system, const ConservationLaw *law, int row,
                     const int *entries) {
    double *values = system->linear.matrix.values;
    double in_row = 0, in_column = 0;
    for (int k = 0; k < law->terms.count; k++) {
        ConservationTerm term = law->terms.items[k];
        if (system->scales[term.member] == 0)
            continue;
        values[entries[2 * k]] = term.weight * system->scales[term.member];
        values[entries[2 * k + 1]] = term.weight / system->weights[term.member];
        in_row = fmax(in_row, fabs(values[entries[2 * k]]));
        in_column = fmax(in_column, fabs(values[entries[2 * k + 1]]));
    }
    if (in_row == 0)
        return;
    *diagonal_of(system, row) = 0;
    weigh_row(system, row, 1 / in_row);
    for (int k = 0; k < law->terms.count; k++)
        values[entries[2 * k + 1]] /= in_column;
}

static void load_laws(NewtonSystem *system) {
    const Sparse *jacobian = &system->problem->jacobian.matrix;
    const int *entries = system->entries + jacobian->starts[jacobian->size];
    for (int t = 0; t < system->laws->count; t++) {
        load_law(system, &system->laws->items[t], jacobian->size + t, entries);
        entries += 2 * system->laws->items[t].terms.count;
    }
}

bool newton_system_factor(NewtonSystem *system, const double *state, Deflation deflation,
                          double inverse_dt) {
    const Problem *problem = system->problem;
    for (int i = 0; i < problem->count; i++) {
        system->scales[i] = problem_scale(problem, state, i);
        system->is_deflated[i] = state[i] != 0 && deflates(problem, i, deflation);
    }
    load_jacobian(system);
    for (int i = 0; i < problem->count; i++)
        if (system->scales[i] != 0)
            finish_member(system, i, inverse_dt);
    load_laws(system);
    return linear_factor(&system->linear);
}

double newton_system_solve(NewtonSystem *system, const double *state, double *step) {
    const Problem *problem = system->problem;
    int first_law = problem->jacobian.matrix.size;
    array_fill(step, 0, first_law);
    for (int i = 0; i < problem->count; i++)
        step[i] = -problem->net[i] * system->weights[i] *
                  (system->is_deflated[i] ? system->scales[i] / state[i] : 1);
    for (int t = 0; t < system->laws->count; t++)
        step[first_law + t] =
            conservation_shortfall(&system->laws->items[t], state) * system->weights[first_law + t];
    linear_solve(&system->linear, step);
    return linear_max_norm(step, problem->count);
}

// Rare stocks can only add to one another. Such a system declines exactly if feeding every stock
// brings it to rest at positive values: the test for an M-matrix (Berman and Plemmons 1979).
bool newton_system_can_invade(NewtonSystem *system, const double *state, const bool *is_rare,
                              double *step) {
    const Problem *problem = system->problem;
    for (int i = 0; i < problem->count; i++)
        system->scales[i] = is_rare[i] ? state[i] : 0;
    load_jacobian(system);
    array_fill(step, 0, system->linear.matrix.size);
    for (int i = 0; i < problem->count; i++) {
        if (!is_rare[i])
            continue;
        weigh_row(system, i, isnormal(problem->size[i]) ? 1 / problem->size[i] : 0);
        *diagonal_of(system, i) -= NEUTRAL;
        step[i] = -1;
    }
    if (!linear_factor(&system->linear))
        return true;
    linear_solve(&system->linear, step);
    for (int i = 0; i < problem->count; i++)
        if (is_rare[i] && !(step[i] > 0))
            return true;
    return false;
}
