// If each net flow is linear, or is its stock times something linear, then each choice of which of
// the latter stocks are present gives linear equations, and these have all the roots. This
// is support enumeration, as for a linear complementarity problem (Cottle, Pang and Stone 1992).
#include "analyse/equilibria/roots.h"

#include "analyse/equilibria/tableau.h"

#include <math.h>

enum { MAX_CHOICES = 16, MAX_STOCKS = SPECTRUM_MAX_DENSE }; // stocks that vanish, and in all

static const double MAX_WORK = 1e9;   // arithmetic operations
static const double ROUNDING = 1e-14; // of a net flow, relative to the gross flow
// Powers of 2, beside which the other terms of a rate do not count.
static const double HUGE_SHARE = 0x1p100, TINY_SHARE = 0x1p-100;

typedef struct {
    VectorField *field;
    Sized *terms; // for each stock its equation: a coefficient for each stock, then the constant
    Tableau tableau;
    int *stocks; // of the tableau's columns
    double *state, *weights, *steps, *point;
    bool *is_present, *is_free, *column_is_free;
} Enumeration;

static int count_choices(const VectorField *field) {
    int count = 0;
    for (int i = 0; i < field->count; i++)
        count += vector_field_vanishes(field, i);
    return count;
}

bool roots_can_enumerate(const VectorField *field) {
    int choices = count_choices(field);
    return group_is_linear(&field->group) && choices <= MAX_CHOICES && field->count <= MAX_STOCKS &&
           ldexp(pow(field->count, 3), choices) <= MAX_WORK;
}

static Sized *term(const Enumeration *all, int stock, int column) {
    return &all->terms[stock * (all->field->count + 1) + column];
}

// Flows that cancel but for rounding give zero.
static Sized measured(double value, double size) {
    return fabs(value) > ROUNDING * size ? (Sized){value, fmax(size, fabs(value))} : (Sized){0, 0};
}

// Where all stocks are all but zero, each equation shows its constant.
static void read_constants(Enumeration *all) {
    VectorField *field = all->field;
    Problem *problem = &field->problem;
    for (int i = 0; i < field->count; i++) {
        double amount = vector_field_vanishes(field, i) ? TINY_SHARE : 0;
        all->state[i] = amount;
        problem_linearise(&field->problem, all->state);
        all->state[i] = 0;
        Sized constant = measured(problem->net[i], problem->gross[i]);
        double per = amount > 0 ? amount : 1;
        *term(all, i, field->count) = (Sized){-constant.value / per, constant.size / per};
    }
}

static void read_coefficient(Enumeration *all, int i, int j, double per) {
    const Problem *problem = &all->field->problem;
    Sized constant = *term(all, i, all->field->count);
    Sized change =
        measured(problem->net[i] / per + constant.value, problem->gross[i] / per + constant.size);
    *term(all, i, j) = (Sized){change.value / HUGE_SHARE, change.size / HUGE_SHARE};
}

// Where one stock is huge and the others zero, each equation shows its coefficient. One that
// vanishes needs a trace of its own stock, which must not leak into the others.
static void read_column(Enumeration *all, int j) {
    VectorField *field = all->field;
    array_fill(all->state, 0, field->count);
    all->state[j] = HUGE_SHARE;
    problem_linearise(&field->problem, all->state);
    for (int i = 0; i < field->count; i++)
        if (i == j || !vector_field_vanishes(field, i))
            read_coefficient(all, i, j, vector_field_vanishes(field, i) ? HUGE_SHARE : 1);
    for (int i = 0; i < field->count; i++) {
        if (i == j || !vector_field_vanishes(field, i))
            continue;
        all->state[i] = TINY_SHARE;
        problem_linearise(&field->problem, all->state);
        all->state[i] = 0;
        read_coefficient(all, i, j, TINY_SHARE);
    }
}

// Takes out of a constant what the trace of its own stock put in.
static void clean_constant(Enumeration *all, int i) {
    Sized *constant = term(all, i, all->field->count);
    if (vector_field_vanishes(all->field, i))
        *constant = measured(constant->value + TINY_SHARE * term(all, i, i)->value, constant->size);
}

static void load_law(Enumeration *all, const ConservationLaw *law) {
    Tableau *tableau = &all->tableau;
    Sized *row = tableau_row(tableau, tableau->rows++);
    array_fill(all->weights, 0, all->field->count);
    for (int k = 0; k < law->terms.count; k++)
        all->weights[law->terms.items[k].member] = law->terms.items[k].weight;
    for (int j = 0; j < tableau->columns; j++)
        row[j] = (Sized){all->weights[all->stocks[j]], fabs(all->weights[all->stocks[j]])};
    row[tableau->columns] = (Sized){law->value, fabs(law->value)};
}

static void load(Enumeration *all) {
    const VectorField *field = all->field;
    Tableau *tableau = &all->tableau;
    tableau->rows = tableau->columns = 0;
    for (int i = 0; i < field->count; i++) {
        tableau->is_signed[tableau->columns] = vector_field_is_signed(field, i);
        all->steps[tableau->columns] = field->problem.typical[i];
        all->stocks[tableau->columns] = i;
        tableau->columns += all->is_present[i];
    }
    for (; tableau->rows < tableau->columns; tableau->rows++) {
        Sized *row = tableau_row(tableau, tableau->rows);
        for (int j = 0; j <= tableau->columns; j++)
            row[j] = *term(all, all->stocks[tableau->rows],
                           j < tableau->columns ? all->stocks[j] : field->count);
    }
    for (int t = 0; t < field->laws.count; t++)
        load_law(all, &field->laws.items[t]);
}

// A root in which a stock that was chosen is zero belongs to another choice.
static void solve_choice(Enumeration *all, Roots *roots) {
    VectorField *field = all->field;
    load(all);
    if (!tableau_solve(&all->tableau))
        return;
    tableau_interior(&all->tableau, all->steps, all->point, all->column_is_free);
    for (int i = 0, j = 0; i < field->count; j += all->is_present[i++]) {
        all->state[i] = all->is_present[i] ? all->point[j] : 0;
        all->is_free[i] = all->is_present[i] && all->column_is_free[j];
        if (all->is_present[i] && all->state[i] == 0 && vector_field_vanishes(field, i))
            return;
    }
    roots_add(roots, all->state, all->is_free);
}

static bool prepare(Enumeration *all, Arena *arena) {
    VectorField *field = all->field;
    int count = field->count;
    all->terms = NEW_ARRAY(arena, Sized, (count + 1) * count);
    all->stocks = NEW_ARRAY(arena, int, count);
    all->state = vector_field_new_state(field, arena);
    all->weights = vector_field_new_state(field, arena);
    all->steps = vector_field_new_state(field, arena);
    all->point = vector_field_new_state(field, arena);
    all->is_present = NEW_ARRAY(arena, bool, count);
    all->is_free = NEW_ARRAY(arena, bool, count);
    all->column_is_free = NEW_ARRAY(arena, bool, count);
    if (!tableau_init(&all->tableau, count + field->laws.count, count, arena))
        return false;
    read_constants(all);
    for (int j = 0; j < count; j++)
        read_column(all, j);
    for (int i = 0; i < count; i++)
        clean_constant(all, i);
    return true;
}

// A set comes before its subsets, so a continuum is known before its edges.
bool roots_enumerate(Roots *roots, Arena *scratch) {
    VectorField *field = roots->field;
    Enumeration all = {.field = field};
    unsigned sets = 1U << count_choices(field);
    bool goes_on = prepare(&all, scratch);
    for (unsigned absent = 0; goes_on && absent < sets; absent++) {
        for (int i = 0, bit = 0; i < field->count; i++)
            all.is_present[i] = !vector_field_vanishes(field, i) || !(absent >> bit++ & 1);
        solve_choice(&all, roots);
        goes_on = roots_report_progress(roots, (double)absent / sets);
    }
    return goes_on;
}
