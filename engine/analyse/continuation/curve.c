// The bordered system is solved by blocks: one set of factors gives Newton's step at a fixed
// parameter, and how that step changes with the parameter. Near a fold both are long, in the same
// direction, and the constraint takes the one from the other.
#include "analyse/continuation/curve.h"

#include <math.h>

enum { MAX_CORRECTIONS = 12 };

static const double MOST_STOCKS = 4;  // that all the stocks together count for in a length
static const double RANGE_PARTS = 20; // the range over the least scale of a parameter that passes 0
// The step for the derivative by the parameter: relative to its scale, and at least to its value.
static const double DIFFERENCE_STEP = 1e-6, LEAST_STEP = 1e-10;
// Relative: a residual that is rounding, a residual or step that will do, and a stock that is 0.
static const double EXACT = 2e-16, CONVERGED = 1e-12, ZERO = 1e-14;
static const double NOISY_STEP = 1e-5; // from a point that balances, a longer step is rounding
static const double MAX_SAG = 0.2;     // how far the curve strays from a chord, beside its length

bool curve_init(EquilibriumCurve *curve, VectorField *field, double from, double to, Arena *arena) {
    *curve = (EquilibriumCurve){.field = field,
                                .newton = &field->newton,
                                .size = field->count + 1,
                                .low = fmin(from, to),
                                .high = fmax(from, to),
                                .is_flat = true};
    curve->floors = curve_new_point(curve, arena);
    curve->weights = curve_new_point(curve, arena);
    curve->step = curve_new_point(curve, arena);
    curve->slope = curve_new_point(curve, arena);
    curve->scratch = curve_new_point(curve, arena);
    if (arena->failed)
        return false;
    array_copy(curve->floors, field->problem.typical, field->count);
    curve->floors[field->count] = from * to > 0 ? 0 : (curve->high - curve->low) / RANGE_PARTS;
    return true;
}

double *curve_new_point(const EquilibriumCurve *curve, Arena *arena) {
    return NEW_ARRAY(arena, double, curve->size);
}

double curve_scale(const EquilibriumCurve *curve, const double *point, int i) {
    double scale = fmax(fabs(point[i]), curve->floors[i]);
    return i == curve->size - 1 ? fmin(scale, curve->high - curve->low) : scale;
}

void curve_measure_at(EquilibriumCurve *curve, const double *point) {
    int count = curve->field->count;
    for (int i = 0; i < curve->size; i++)
        curve->weights[i] =
            (i < count ? fmin(1, MOST_STOCKS / count) : 1) / pow(curve_scale(curve, point, i), 2);
}

double curve_dot(const EquilibriumCurve *curve, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < curve->size; i++)
        sum += curve->weights[i] * a[i] * b[i];
    return sum;
}

double curve_distance(const EquilibriumCurve *curve, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < curve->size; i++)
        sum += curve->weights[i] * (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

void curve_normalise(const EquilibriumCurve *curve, double *direction) {
    array_scale(direction, 1 / sqrt(curve_dot(curve, direction, direction)), direction,
                curve->size);
}

// Newton's step with the factors as they stand, in the stocks' own units.
static bool solve(EquilibriumCurve *curve, const double *point, double *step) {
    Newton *newton = curve->newton;
    bool is_finite = isfinite(newton_system_solve(&newton->system, point, newton->step));
    for (int i = 0; i < curve->field->count; i++)
        step[i] = newton->step[i] * newton->system.scales[i];
    step[curve->field->count] = 0;
    return is_finite;
}

static bool find_step(EquilibriumCurve *curve, const double *point) {
    VectorField *field = curve->field;
    vector_field_vary(field, point[field->count]);
    return problem_linearise(&field->problem, point) &&
           newton_system_factor(&curve->newton->system, point, DEFLATE_VANISHING, 0) &&
           solve(curve, point, curve->step);
}

// After find_step. The parameter is nudged inwards, since it may mean nothing outside its range.
static bool find_slope(EquilibriumCurve *curve, const double *point) {
    VectorField *field = curve->field;
    double parameter = point[field->count];
    double size = fmax(DIFFERENCE_STEP * curve_scale(curve, point, field->count),
                       LEAST_STEP * fabs(parameter));
    double nudged = parameter + (parameter + size <= curve->high ? size : -size);
    vector_field_vary(field, nudged);
    if (!problem_evaluate(&field->problem, point) || !solve(curve, point, curve->slope))
        return false;
    for (int i = 0; i < field->count; i++) {
        curve->slope[i] = (curve->slope[i] - curve->step[i]) / (nudged - parameter);
        curve->is_flat &= curve->slope[i] == 0;
    }
    curve->slope[field->count] = 1;
    return true;
}

// False if the point is no longer allowed.
static bool take_step(EquilibriumCurve *curve, double *point) {
    const VectorField *field = curve->field;
    bool is_allowed = true;
    for (int i = 0; i < field->count; i++) {
        bool is_absent = problem_is_absent(&field->problem, point, i);
        point[i] += curve->step[i];
        is_allowed &= is_absent || vector_field_is_signed(field, i) || point[i] > 0;
        if (vector_field_is_signed(field, i) && fabs(point[i]) < ZERO * curve->floors[i])
            point[i] = 0;
    }
    point[field->count] += curve->step[field->count];
    return is_allowed && point[field->count] >= curve->low && point[field->count] <= curve->high;
}

// Steps say nothing of the absent stocks, nor of anything once the matrix is singular.
static double hidden_imbalance(const EquilibriumCurve *curve, const double *point) {
    const VectorField *field = curve->field;
    bool is_singular = newton_is_singular(curve->newton);
    double worst = is_singular ? conservation_worst_drift(&field->laws, point) : 0;
    for (int i = 0; i < field->count; i++)
        if (is_singular || problem_is_absent(&field->problem, point, i))
            worst = fmax(worst, problem_imbalance(&field->problem, i));
    return worst;
}

bool curve_correct(EquilibriumCurve *curve, double *point, const double *normal) {
    double last = INFINITY;
    for (int k = 0; k < MAX_CORRECTIONS && find_step(curve, point); k++) {
        bool is_balanced = hidden_imbalance(curve, point) <= PROBLEM_BALANCED;
        double imbalance = newton_imbalance(curve->newton, point);
        if (imbalance <= EXACT)
            return true;
        if (normal && !find_slope(curve, point))
            return false;
        if (normal)
            array_combine(curve->step, 1, curve->step,
                          -curve_dot(curve, normal, curve->step) /
                              curve_dot(curve, normal, curve->slope),
                          curve->slope, curve->size);
        double length = sqrt(curve_dot(curve, curve->step, curve->step));
        if (imbalance <= CONVERGED && !(length < last / 2 && length < NOISY_STEP))
            return true;
        if (!isfinite(length) || (k > 1 && length > last) || !take_step(curve, point))
            return false;
        if (length < CONVERGED && is_balanced)
            return true;
        last = length;
    }
    return false;
}

bool curve_tangent(EquilibriumCurve *curve, const double *point, const double *guide,
                   double *tangent) {
    if (!find_step(curve, point) || newton_is_singular(curve->newton) || !find_slope(curve, point))
        return false;
    double sign = guide && curve_dot(curve, guide, curve->slope) < 0 ? -1 : 1;
    array_scale(tangent, sign, curve->slope, curve->size);
    curve_normalise(curve, tangent);
    return array_is_finite(tangent, curve->size);
}

bool curve_passes(EquilibriumCurve *curve, const double *a, const double *b, const double *point,
                  Arena *arena) {
    double *foot = curve->scratch, length = curve_distance(curve, a, b);
    if (curve_distance(curve, a, point) > (1 + MAX_SAG) * length + CURVE_SAME_POINT || length == 0)
        return false;
    double *chord = curve_new_point(curve, arena);
    if (!chord)
        return false;
    array_combine(chord, 1, b, -1, a, curve->size);
    array_combine(foot, 1, point, -1, a, curve->size);
    double share = curve_dot(curve, foot, chord) / (length * length);
    array_combine(foot, 1, a, fmax(0, fmin(1, share)), chord, curve->size);
    double distance = curve_distance(curve, foot, point);
    return distance < CURVE_SAME_POINT ||
           (distance < MAX_SAG * length && curve_correct(curve, foot, chord) &&
            curve_distance(curve, foot, point) < CURVE_SAME_POINT);
}
