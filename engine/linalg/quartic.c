#include "linalg/quartic.h"

#include "linalg/bracket.h"

#include <math.h>

enum { NEWTON_ROUNDS = 6, BISECTIONS = 54 }; // each enough to leave only rounding

const double QUARTIC_NODES[QUARTIC_POINTS] = {-1, -M_SQRT1_2, 0, M_SQRT1_2, 1};

Quartic quartic_fit(const double samples[QUARTIC_POINTS]) {
    double outer = (samples[4] + samples[0]) / 2, inner = samples[3] + samples[1];
    double outer_rise = (samples[4] - samples[0]) / 2;
    double inner_rise = M_SQRT1_2 * (samples[3] - samples[1]);
    return (Quartic){{(outer + samples[2] + inner) / 4, (outer_rise + inner_rise) / 2,
                      (outer - samples[2]) / 2, (outer_rise - inner_rise) / 2,
                      (outer + samples[2] - inner) / 4}};
}

double quartic_at(const Quartic *quartic, double x) {
    const double *c = quartic->terms;
    double t2 = 2 * x * x - 1;
    return c[0] + c[1] * x + c[2] * t2 + c[3] * x * (2 * t2 - 1) + c[4] * (2 * t2 * t2 - 1);
}

double quartic_mean(const Quartic *quartic) {
    return quartic->terms[0] - quartic->terms[2] / 3 - quartic->terms[4] / 15;
}

static double newton_towards_peak(const Quartic *quartic, double x) {
    const double *c = quartic->terms;
    for (int round = 0; round < NEWTON_ROUNDS; round++) {
        double slope = c[1] + 4 * c[2] * x + c[3] * (12 * x * x - 3) + c[4] * x * (32 * x * x - 16);
        double bend = 4 * c[2] + 24 * c[3] * x + c[4] * (96 * x * x - 16);
        x = fmax(-1, fmin(1, x - slope / bend));
    }
    return x;
}

double quartic_peak(const Quartic *quartic, double sign) {
    const double *c = quartic->terms;
    if (fabs(c[1]) >= 4 * fabs(c[2]) + 9 * fabs(c[3]) + 16 * fabs(c[4]))
        return sign * c[1] > 0 ? 1 : -1; // the slope never changes sign
    double best = -1;
    for (int i = 1; i < QUARTIC_POINTS; i++)
        if (sign * quartic_at(quartic, QUARTIC_NODES[i]) > sign * quartic_at(quartic, best))
            best = QUARTIC_NODES[i];
    double refined = newton_towards_peak(quartic, best);
    return sign * quartic_at(quartic, refined) > sign * quartic_at(quartic, best) ? refined : best;
}

static double value_at(void *quartic, double x) {
    return quartic_at(quartic, x);
}

double quartic_rise(const Quartic *quartic, double low, double high) {
    Quartic copy = *quartic;
    return bracket_bisect(value_at, &copy, (Bracket){low, high}, BISECTIONS).after;
}
