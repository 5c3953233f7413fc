// A result's numbers as flat arrays.
#include "api/result.h"

_Static_assert((int)PF_STABLE == VERDICT_STABLE && (int)PF_NEUTRAL == VERDICT_NEUTRAL &&
                   (int)PF_UNSTABLE == VERDICT_UNSTABLE,
               "pf_stability is Verdict");
_Static_assert((int)PF_FOLD == BIFURCATION_FOLD &&
                   (int)PF_TRANSCRITICAL == BIFURCATION_TRANSCRITICAL &&
                   (int)PF_PITCHFORK == BIFURCATION_PITCHFORK && (int)PF_HOPF == BIFURCATION_HOPF &&
                   (int)PF_FLIP == BIFURCATION_FLIP && (int)PF_BORDER == BIFURCATION_BORDER,
               "pf_bifurcation is BifurcationKind");

// Takes the numbers that fit, and counts them all.
typedef struct {
    pf_array wanted;
    double *values;
    size_t capacity, count;
} ArrayWriter;

// Every number of a result is offered under its array's name, and the writer keeps those wanted.
static void put_all(ArrayWriter *writer, pf_array array, const double *values, size_t count) {
    for (size_t i = 0; array == writer->wanted && i < count; i++, writer->count++)
        if (writer->count < writer->capacity)
            writer->values[writer->count] = values[i];
}

static void put(ArrayWriter *writer, pf_array array, double value) {
    put_all(writer, array, &value, 1);
}

static void put_complex(ArrayWriter *writer, pf_array array, Complex value) {
    put_all(writer, array, (double[]){value.re, value.im}, 2);
}

static void put_spectrum(ArrayWriter *writer, const Spectrum *spectrum, size_t stocks) {
    for (int k = 0; k < spectrum->count; k++) {
        const Eigenmode *mode = &spectrum->modes[k];
        put_complex(writer, PF_EQUILIBRIUM_EIGENVALUES, mode->value);
        put(writer, PF_EQUILIBRIUM_PERIODS, mode->period);
        for (size_t i = 0; i < stocks; i++)
            put_complex(writer, PF_EQUILIBRIUM_EIGENVECTORS, mode->vector[i]);
    }
    if (spectrum->jacobian)
        put_all(writer, PF_EQUILIBRIUM_JACOBIAN, spectrum->jacobian, stocks * stocks);
}

static void put_equilibria(ArrayWriter *writer, const Equilibria *found, size_t item) {
    size_t stocks = (size_t)found->system->stock_count;
    put(writer, PF_SEARCH_IS_COMPLETE, found->coverage == COVERAGE_COMPLETE);
    for (int k = 0; k < found->count; k++) {
        const Equilibrium *each = &found->items[k];
        put_all(writer, PF_EQUILIBRIA_STATES, each->state, stocks);
        put(writer, PF_EQUILIBRIA_STABILITY, each->spectrum.verdict);
        put(writer, PF_EQUILIBRIA_ON_CONTINUUM, each->is_free != NULL);
        put(writer, PF_EQUILIBRIA_AT_KINK, each->is_kinked);
    }
    if (item < (size_t)found->count)
        put_spectrum(writer, &found->items[item].spectrum, stocks);
}

static void put_branch(ArrayWriter *writer, const Branch *branch, size_t stocks) {
    for (int k = 0; k < branch->count; k++) {
        put(writer, PF_BRANCH_PARAMETERS, branch->items[k].parameter);
        put_all(writer, PF_BRANCH_STATES, branch->items[k].state, stocks);
        put(writer, PF_BRANCH_STABILITY, branch->items[k].verdict);
    }
}

static void put_scan(ArrayWriter *writer, const Scan *scan, size_t item) {
    size_t stocks = (size_t)scan->system->stock_count;
    put(writer, PF_SEARCH_IS_COMPLETE, scan->coverage == COVERAGE_COMPLETE);
    for (int k = 0; k < scan->branches.count; k++)
        put(writer, PF_BRANCHES_LENGTHS, scan->branches.items[k].count);
    if (item < (size_t)scan->branches.count)
        put_branch(writer, &scan->branches.items[item], stocks);
    for (int k = 0; k < scan->bifurcations.count; k++) {
        const Bifurcation *each = &scan->bifurcations.items[k];
        put(writer, PF_BIFURCATIONS_KINDS, each->kind);
        put(writer, PF_BIFURCATIONS_PARAMETERS, each->parameter);
        put_all(writer, PF_BIFURCATIONS_STATES, each->state, stocks);
        put(writer, PF_BIFURCATIONS_PERIODS, each->period);
    }
    for (int k = 0; k < scan->orbits.count; k++) {
        const Orbit *each = &scan->orbits.items[k];
        put(writer, PF_ORBITS_PARAMETERS, each->parameter);
        put(writer, PF_ORBITS_PERIODS, each->period);
        if ((size_t)k == item)
            put_all(writer, PF_ORBIT_STATES, each->states, (size_t)each->count * stocks);
    }
}

static void put_lyapunov(ArrayWriter *writer, const Lyapunov *found) {
    for (int k = 0; k < found->count; k++) {
        put(writer, PF_LYAPUNOV_EXPONENTS, found->exponents[k].value);
        put(writer, PF_LYAPUNOV_UNCERTAINTIES, found->exponents[k].uncertainty);
    }
    put(writer, PF_LYAPUNOV_DIMENSION, found->dimension);
    put_all(writer, PF_LYAPUNOV_SPAN, (double[]){found->from, found->to}, 2);
}

size_t pf_result_array(const pf_result *result, pf_array array, size_t item, double *values,
                       size_t capacity) {
    ArrayWriter writer = {.wanted = array, .capacity = capacity};
    writer.values = values;
    switch (result->kind) {
    case RESULT_EQUILIBRIA: put_equilibria(&writer, &result->equilibria, item); break;
    case RESULT_SCAN: put_scan(&writer, &result->scan, item); break;
    case RESULT_LYAPUNOV: put_lyapunov(&writer, &result->lyapunov); break;
    }
    return writer.count;
}
