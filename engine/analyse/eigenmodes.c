#include "analyse/eigenmodes.h"

#include "analyse/blocks.h"
#include "analyse/leading.h"

#include <math.h>
#include <stdlib.h>

// The error of the Jacobian's entries, beside the terms that they are made of: when it is exact but
// for rounding and the last digits of the state, and when it is made of differences.
static const double ROUNDING = 1e-13, TRUNCATION = 1e-9;
static const double MOST_SENSITIVE = 1e7; // a double eigenvalue moves by the root of the error
// The relative step of a difference, and what stands in for a stock of 0, beside its typical size.
static const double DIFFERENCE_STEP = 1e-5, ABSENT_SIZE = 1e-4;
static const double TIE = 1e-9, REAL = 1e-15; // relative: between entries, and an imaginary part

const char *verdict_name(Verdict verdict) {
    return verdict == VERDICT_STABLE    ? "stable"
           : verdict == VERDICT_NEUTRAL ? "neutral"
                                        : "unstable";
}

// The exact Jacobian does not know that an empty stock passes on just what comes in.
static void difference_column(VectorField *field, double *state, int j, double *column) {
    Problem *problem = &field->problem;
    double value = state[j],
           step = DIFFERENCE_STEP * (value != 0 ? fabs(value) : ABSENT_SIZE * problem->typical[j]);
    double below = problem_is_absent(problem, state, j) ? 0 : value - step;
    state[j] = below;
    problem_evaluate(problem, state);
    array_copy(column, problem->net, field->count);
    state[j] = value + step;
    problem_evaluate(problem, state);
    array_combine(column, 1, problem->net, -1, column, field->count);
    array_scale(column, 1 / (state[j] - below), column, field->count);
    state[j] = value;
    problem_evaluate(problem, state);
}

double *eigenmodes_jacobian(VectorField *field, const double *state, Arena *arena) {
    int count = field->count;
    double *jacobian = NEW_ARRAY(arena, double, (size_t)count *count);
    double *column = vector_field_new_state(field, arena),
           *unit = vector_field_new_state(field, arena);
    double *moved = arena_copy(arena, state, (size_t)count, sizeof *state);
    if (arena->failed)
        return NULL;
    problem_linearise(&field->problem, state);
    for (int j = 0; j < count; j++) {
        if (problem_is_drained(&field->problem, j))
            continue;
        unit[j] = 1;
        if (field->problem.is_limited)
            difference_column(field, moved, j, column);
        else
            problem_multiply(&field->problem, NULL, unit, column);
        unit[j] = 0;
        for (int i = 0; i < count; i++)
            jacobian[i * count + j] = column[i];
    }
    return jacobian;
}

double eigenmodes_growth(const VectorField *field, Complex value) {
    double dt = field->dt;
    return dt == 0 ? value.re
                   : log1p(fmax(-1, dt * (2 * value.re +
                                          dt * (value.re * value.re + value.im * value.im)))) /
                         (2 * dt);
}

// The fastest rate at which a survivor's flows replace it. Their rounding is in the Jacobian even
// where they cancel.
static double turnover(const VectorField *field, const double *state) {
    double fastest = 0;
    for (int i = 0; i < field->count; i++)
        if (state[i] != 0)
            fastest =
                fmax(fastest, field->problem.gross[i] / problem_scale(&field->problem, state, i));
    return fastest;
}

// Of length 1, with its largest entry real and positive.
static void normalise(Complex *vector, int count) {
    Complex pivot = {0};
    double length = 0, largest = 0;
    for (int i = 0; i < count; i++) {
        double size = hypot(vector[i].re, vector[i].im);
        length = hypot(length, size);
        if (size > (1 + TIE) * largest) {
            largest = size;
            pivot = vector[i];
        }
    }
    pivot = (Complex){pivot.re / largest / length, -pivot.im / largest / length};
    for (int i = 0; largest > 0 && i < count; i++) {
        Complex z = vector[i];
        double im = z.re * pivot.im + z.im * pivot.re;
        vector[i] = (Complex){z.re * pivot.re - z.im * pivot.im,
                              fabs(im) * length > REAL * hypot(z.re, z.im) ? im : 0};
    }
}

static Eigenmode make_mode(const VectorField *field, Eigenpair pair, double error) {
    double dt = field->dt;
    Complex rate = {fabs(pair.value.re) > error ? pair.value.re : 0,
                    fabs(pair.value.im) > error ? pair.value.im : 0};
    Eigenmode mode = {.value = dt == 0 ? rate : (Complex){1 + dt * rate.re, dt * rate.im},
                      .growth = eigenmodes_growth(field, pair.value),
                      .vector = pair.vector};
    double frequency = dt == 0 ? fabs(rate.im) : atan2(fabs(mode.value.im), mode.value.re) / dt;
    mode.period = frequency > 0 ? 2 * M_PI / frequency : 0;
    if (fabs(mode.growth) <= error)
        mode.growth = 0;
    normalise(mode.vector, field->count);
    return mode;
}

// Marks the eigenvalue that is nearest zero.
static void ignore_one(const VectorField *field, const Eigensystem *found, Eigenmode *modes) {
    int nearest = NONE;
    double least = INFINITY;
    for (int k = 0; k < found->count; k++) {
        double size = hypot(found->pairs[k].value.re, found->pairs[k].value.im);
        if (!modes[k].is_ignored && size < least) {
            least = size;
            nearest = k;
        }
    }
    if (nearest != NONE)
        modes[nearest] = (Eigenmode){
            .value = {field->dt > 0, 0}, .is_ignored = true, .vector = modes[nearest].vector};
}

static void ignore_zeros(const VectorField *field, const Eigensystem *found, Eigenmode *modes) {
    for (int t = 0; t < field->laws.count; t++)
        ignore_one(field, found, modes);
    for (int i = 0; i < field->count; i++)
        if (problem_is_drained(&field->problem, i))
            ignore_one(field, found, modes);
}

static int compare_modes(const void *first, const void *second) {
    const Eigenmode *a = first, *b = second;
    if (a->growth != b->growth)
        return a->growth > b->growth ? -1 : 1;
    if (a->is_ignored != b->is_ignored)
        return a->is_ignored ? 1 : -1;
    if (a->period != b->period)
        return a->period < b->period ? -1 : 1;
    if (a->value.im != b->value.im)
        return a->value.im > b->value.im ? -1 : 1;
    return (a->vector > b->vector) - (a->vector < b->vector);
}

void eigenmodes_classify(Spectrum *spectrum) {
    qsort(spectrum->modes, (size_t)spectrum->count, sizeof(Eigenmode), compare_modes);
    bool has_neutral = false;
    spectrum->unstable_count = 0;
    for (int k = 0; k < spectrum->count; k++) {
        spectrum->unstable_count += spectrum->modes[k].growth > 0;
        has_neutral |= spectrum->modes[k].growth == 0 && !spectrum->modes[k].is_ignored;
    }
    spectrum->verdict = spectrum->unstable_count ? VERDICT_UNSTABLE
                        : has_neutral            ? VERDICT_NEUTRAL
                                                 : VERDICT_STABLE;
}

static void turn_into_map(double *jacobian, int count, double dt) {
    array_scale(jacobian, dt, jacobian, count * count);
    for (int i = 0; i < count; i++)
        jacobian[i * count + i] += 1;
}

static bool find_eigensystem(VectorField *field, const double *state, Spectrum *spectrum,
                             Eigensystem *found, Arena *arena) {
    if (field->count > SPECTRUM_MAX_DENSE)
        return leading_find(field, state, found, arena);
    spectrum->jacobian = eigenmodes_jacobian(field, state, arena);
    return spectrum->jacobian &&
           blocks_eigensystem(&field->lapack, spectrum->jacobian, field->count, found, arena);
}

bool eigenmodes_find(VectorField *field, const double *state, Spectrum *spectrum, Arena *arena) {
    Eigensystem found;
    *spectrum = (Spectrum){0};
    if (!find_eigensystem(field, state, spectrum, &found, arena) ||
        !(spectrum->modes = NEW_ARRAY(arena, Eigenmode, found.count)))
        return false;
    double error = (field->problem.is_limited ? TRUNCATION : ROUNDING) *
                   fmax(found.norm, turnover(field, state));
    spectrum->count = found.count;
    for (int k = 0; k < found.count; k++)
        spectrum->modes[k] = make_mode(field, found.pairs[k],
                                       error * fmin(found.pairs[k].sensitivity, MOST_SENSITIVE));
    if (spectrum->jacobian)
        ignore_zeros(field, &found, spectrum->modes);
    if (spectrum->jacobian && field->dt > 0)
        turn_into_map(spectrum->jacobian, field->count, field->dt);
    eigenmodes_classify(spectrum);
    return true;
}

pf_status eigenmodes_fail(const VectorField *field, const Arena *arena) {
    if (arena->failed || field->arena.failed)
        return PF_ERROR_MEMORY;
    Log *log = field->analysis.log;
    log_error(log, (Location){0}, "the eigenvalues at an equilibrium could not be found");
    log_help(log,
             "look for rates that are very steep there, or analyse a smaller part of the model");
    return PF_ERROR_NUMERICS;
}
