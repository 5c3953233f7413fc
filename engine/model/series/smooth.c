// The slopes of a monotone piecewise cubic (PCHIP): Fritsch and Carlson (1980, SIAM J. Numer. Anal.
// 17:238), with the weighted harmonic mean of Fritsch and Butland (1984, SIAM J. Sci. Stat. Comput.
// 5:300) and the ends of Moler (2004, Numerical Computing with MATLAB, chapter 3).
#include "model/lookup.h"

#include <math.h>

// From one point to the next. Its width is 0 at a jump, and beyond the ends.
typedef struct {
    double width, slope;
} Secant;

static Secant secant(const Lookup *lookup, int point) {
    int last = lookup->count - 1;
    if (lookup->repeats && last > 0 && lookup->y[0] == lookup->y[last])
        point = (point + 2 * last) % last;
    if (point < 0 || point >= last || lookup->x[point] == lookup->x[point + 1])
        return (Secant){0};
    double width = lookup->x[point + 1] - lookup->x[point];
    return (Secant){width, (lookup->y[point + 1] - lookup->y[point]) / width};
}

static bool have_one_sign(double a, double b) {
    return (a > 0 && b > 0) || (a < 0 && b < 0);
}

static double inner_slope(Secant left, Secant right) {
    if (!have_one_sign(left.slope, right.slope))
        return 0;
    double a = 2 * right.width + left.width, b = right.width + 2 * left.width;
    return (a + b) / (a / left.slope + b / right.slope);
}

// That of the parabola through the three nearest points, as far as it keeps the piece monotone.
static double end_slope(Secant near, Secant far) {
    if (near.width == 0 || far.width == 0)
        return near.slope;
    double slope = ((2 * near.width + far.width) * near.slope - near.width * far.slope) /
                   (near.width + far.width);
    if (!have_one_sign(slope, near.slope))
        return 0;
    return fabs(slope) > 3 * fabs(near.slope) ? 3 * near.slope : slope;
}

void lookup_smooth(Lookup *lookup, Arena *arena) {
    double *slopes = NEW_ARRAY(arena, double, lookup->count);
    for (int i = 0; slopes && i < lookup->count; i++) {
        Secant left = secant(lookup, i - 1), right = secant(lookup, i);
        slopes[i] = left.width == 0    ? end_slope(right, secant(lookup, i + 1))
                    : right.width == 0 ? end_slope(left, secant(lookup, i - 2))
                                       : inner_slope(left, right);
    }
    lookup->slopes = slopes;
}
