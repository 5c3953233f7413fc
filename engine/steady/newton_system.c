#include "steady/newton_system.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double NOISE = 4 * DBL_EPSILON;
static const double NEUTRAL = 1e-9; // a rate of invasion this small beside the turnover is none

static int count_entries(const Sparse *jacobian, const Totals *totals) {
    int count = jacobian->starts[jacobian->size];
    for (int t = 0; t < totals->count; t++)
        count += 2 * totals->items[t].terms.count;
    return count;
}

static void list_coordinates(const Sparse *jacobian, const Totals *totals, Coordinate *next) {
    for (int i = 0; i < jacobian->size; i++)
        for (int entry = jacobian->starts[i]; entry < jacobian->starts[i + 1]; entry++)
            *next++ = (Coordinate){i, jacobian->columns[entry]};
    for (int t = 0; t < totals->count; t++) {
        for (int k = 0; k < totals->items[t].terms.count; k++) {
            int member = totals->items[t].terms.items[k].member;
            *next++ = (Coordinate){jacobian->size + t, member};
            *next++ = (Coordinate){member, jacobian->size + t};
        }
    }
}

bool tangent_init(Tangent *tangent, Problem *problem, const Totals *totals, Arena *arena) {
    const Sparse *jacobian = &problem->jacobian.matrix;
    int size = jacobian->size + totals->count, count = count_entries(jacobian, totals);
    Coordinate *coordinates = NEW_ARRAY(arena, Coordinate, count);
    *tangent = (Tangent){.problem = problem,
                         .totals = totals,
                         .entries = NEW_ARRAY(arena, int, count),
                         .scales = NEW_ARRAY(arena, double, jacobian->size),
                         .weights = NEW_ARRAY(arena, double, size),
                         .is_divided = NEW_ARRAY(arena, bool, problem->count)};
    if (arena->failed)
        return false;
    list_coordinates(jacobian, totals, coordinates);
    return linear_init(&tangent->linear, size, coordinates, count, tangent->entries, arena);
}

void tangent_free(Tangent *tangent) {
    linear_free(&tangent->linear);
}

double *tangent_new_step(const Tangent *tangent, Arena *arena) {
    return NEW_ARRAY(arena, double, tangent->linear.matrix.size);
}

static double *diagonal_of(Tangent *tangent, int row) {
    return &tangent->linear.matrix.values[tangent->linear.matrix.diagonal[row]];
}

// Makes the row say that its unknown is zero.
static void hold(Tangent *tangent, int row) {
    *diagonal_of(tangent, row) = 1;
    tangent->weights[row] = 0;
}

// Given the scales of the members, copies the Jacobian's rows for what moves, and holds the rest.
static void load_jacobian(Tangent *tangent) {
    const Sparse *jacobian = &tangent->problem->jacobian.matrix;
    Sparse *matrix = &tangent->linear.matrix;
    memset(matrix->values, 0, (size_t)matrix->starts[matrix->size] * sizeof *matrix->values);
    problem_reach_links(tangent->problem, tangent->scales);
    for (int i = 0; i < matrix->size; i++) {
        if (i >= jacobian->size || tangent->scales[i] == 0) {
            hold(tangent, i);
            continue;
        }
        double weight = i < tangent->problem->count ? 1 : 1 / tangent->scales[i];
        for (int entry = jacobian->starts[i]; entry < jacobian->starts[i + 1]; entry++)
            matrix->values[tangent->entries[entry]] =
                jacobian->values[entry] * tangent->scales[jacobian->columns[entry]] * weight;
        if (i >= tangent->problem->count)
            *diagonal_of(tangent, i) = -1;
    }
}

static double largest_in_row(const Sparse *matrix, int row) {
    double largest = 0;
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++)
        if (fabs(matrix->values[entry]) > largest)
            largest = fabs(matrix->values[entry]);
    return largest;
}

static void weigh_row(Tangent *tangent, int row, double weight) {
    Sparse *matrix = &tangent->linear.matrix;
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++)
        matrix->values[entry] *= weight;
    tangent->weights[row] = weight;
}

// A row that is nothing but rounding errors is not blown up, and so shows as singular.
static void weigh_member(Tangent *tangent, int i) {
    const Problem *problem = tangent->problem;
    double largest = largest_in_row(&tangent->linear.matrix, i), size = problem->size[i];
    bool is_noise = fmax(largest, fabs(problem->net[i])) <= 4 * NOISE * size;
    if (!is_noise && largest > DBL_MIN) {
        weigh_row(tangent, i, 1 / largest);
        return;
    }
    weigh_row(tangent, i, 0);
    tangent->weights[i] = isnormal(size) ? 1 / size : 1;
}

static bool divides(const Problem *problem, int member, Division division) {
    if (problem->is_signed[member])
        return false;
    switch (division) {
    case DIVIDE_VANISHING: return problem->group->members.items[member].vanishes;
    case DIVIDE_GROWING: return problem->net[member] > 0;
    default: return true;
    }
}

static void finish_member(Tangent *tangent, int i, double inertia) {
    double *diagonal = diagonal_of(tangent, i);
    if (tangent->is_divided[i]) {
        double noise = NOISE * (fabs(*diagonal) + tangent->problem->gross[i]) / 2;
        *diagonal -= tangent->problem->net[i];
        *diagonal = fabs(*diagonal) > noise ? *diagonal : 0;
    }
    *diagonal -= inertia * tangent->scales[i];
    weigh_member(tangent, i);
}

// `entries` has for each term its place in the total's row, then that in its column.
static void load_total(Tangent *tangent, const Total *total, int row, const int *entries) {
    double *values = tangent->linear.matrix.values;
    double in_row = 0, in_column = 0;
    for (int k = 0; k < total->terms.count; k++) {
        TotalTerm term = total->terms.items[k];
        if (tangent->scales[term.member] == 0)
            continue;
        values[entries[2 * k]] = term.weight * tangent->scales[term.member];
        values[entries[2 * k + 1]] = term.weight / tangent->weights[term.member];
        in_row = fmax(in_row, fabs(values[entries[2 * k]]));
        in_column = fmax(in_column, fabs(values[entries[2 * k + 1]]));
    }
    if (in_row == 0)
        return;
    *diagonal_of(tangent, row) = 0;
    weigh_row(tangent, row, 1 / in_row);
    for (int k = 0; k < total->terms.count; k++)
        values[entries[2 * k + 1]] /= in_column;
}

static void load_totals(Tangent *tangent) {
    const Sparse *jacobian = &tangent->problem->jacobian.matrix;
    const int *entries = tangent->entries + jacobian->starts[jacobian->size];
    for (int t = 0; t < tangent->totals->count; t++) {
        load_total(tangent, &tangent->totals->items[t], jacobian->size + t, entries);
        entries += 2 * tangent->totals->items[t].terms.count;
    }
}

bool tangent_factor(Tangent *tangent, const double *state, Division division, double inertia) {
    const Problem *problem = tangent->problem;
    for (int i = 0; i < problem->count; i++) {
        tangent->scales[i] = problem_scale(problem, state, i);
        tangent->is_divided[i] = state[i] != 0 && divides(problem, i, division);
    }
    load_jacobian(tangent);
    for (int i = 0; i < problem->count; i++)
        if (tangent->scales[i] != 0)
            finish_member(tangent, i, inertia);
    load_totals(tangent);
    return linear_factor(&tangent->linear);
}

double tangent_solve(Tangent *tangent, const double *state, double *step) {
    const Problem *problem = tangent->problem;
    int first_total = problem->jacobian.matrix.size;
    memset(step, 0, (size_t)first_total * sizeof *step);
    for (int i = 0; i < problem->count; i++)
        step[i] = -problem->net[i] * tangent->weights[i] *
                  (tangent->is_divided[i] ? tangent->scales[i] / state[i] : 1);
    for (int t = 0; t < tangent->totals->count; t++)
        step[first_total + t] =
            total_shortfall(&tangent->totals->items[t], state) * tangent->weights[first_total + t];
    linear_solve(&tangent->linear, step);
    double longest = 0;
    for (int i = 0; i < problem->count; i++)
        if (!(fabs(step[i]) <= longest))
            longest = isnan(step[i]) ? INFINITY : fabs(step[i]);
    return longest;
}

// Rare stocks can only add to one another. Such a system declines exactly if feeding every stock
// brings it to rest at positive values.
bool tangent_can_invade(Tangent *tangent, const double *state, const bool *is_rare, double *step) {
    const Problem *problem = tangent->problem;
    for (int i = 0; i < problem->count; i++)
        tangent->scales[i] = is_rare[i] ? state[i] : 0;
    load_jacobian(tangent);
    memset(step, 0, (size_t)tangent->linear.matrix.size * sizeof *step);
    for (int i = 0; i < problem->count; i++) {
        if (!is_rare[i])
            continue;
        weigh_row(tangent, i, isnormal(problem->size[i]) ? 1 / problem->size[i] : 0);
        *diagonal_of(tangent, i) -= NEUTRAL;
        step[i] = -1;
    }
    if (!linear_factor(&tangent->linear))
        return true;
    linear_solve(&tangent->linear, step);
    for (int i = 0; i < problem->count; i++)
        if (is_rare[i] && !(step[i] > 0))
            return true;
    return false;
}
