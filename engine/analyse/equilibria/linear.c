#include "analyse/equilibria/linear.h"

#include "analyse/equilibria/roots.h"
#include "analyse/equilibria/tangent.h"
#include "analyse/kink.h"
#include "analyse/report.h"

static pf_status refuse_rootless(const VectorField *field) {
    log_error(field->analysis.log, (Location){0}, "no equilibrium was found to linearise about");
    log_help(field->analysis.log, "'equilibria' says how far it searched");
    return PF_ERROR_NUMERICS;
}

static pf_status refuse_kink(const VectorField *field, const char *place) {
    log_error(field->analysis.log, (Location){0},
              "the rates have no derivative at the equilibrium nearest the start: %s", place);
    log_help(field->analysis.log, "look for a min, max, abs or root that has its corner there, or "
                                  "an empty stock with 'negative: prevent'");
    return PF_ERROR_NUMERICS;
}

// Leaves the field linearised there.
static bool is_smooth_at(VectorField *field, const double *state, Arena *scratch) {
    bool is_kinked = field->count <= SPECTRUM_MAX_DENSE && kink_is_at(field, state, scratch);
    return vector_field_linearise(field, state) && !field->problem.is_limited && !is_kinked;
}

static pf_status compile_about(VectorField *field, const double *state, const Kernel **kernel,
                               Arena *scratch) {
    Arena *arena = field->analysis.arena;
    Text place = {0};
    report_append_state(&place, field->system, state, STOCKS_IN_A_LINE);
    pf_status status = PF_OK;
    if (is_smooth_at(field, state, scratch)) {
        log_inform(field->analysis.log, "linearised about %s", text_string(&place));
        const System *system = tangent_system(field->system, &field->problem.jacobian.matrix, state,
                                              field->problem.guess, arena);
        if (!system || !(*kernel = kernel_compile(system, arena)))
            status = PF_ERROR_MEMORY;
    } else {
        status = refuse_kink(field, text_string(&place));
    }
    text_free(&place);
    return status;
}

pf_status linear_compile(AnalysisContext analysis, const Kernel **kernel) {
    Arena scratch = {0};
    VectorField field;
    Roots roots = {.arena = &scratch};
    pf_status status = vector_field_init(&field, analysis, "--linearize");
    if (status == PF_OK)
        status = roots_find(&field, (SearchBudget){1, 0, 1}, &roots);
    int nearest = status == PF_OK ? roots_nearest(&field, &roots) : NONE;
    if (nearest != NONE)
        status = compile_about(&field, roots.found.items[nearest].state, kernel, &scratch);
    else if (status == PF_OK && !scratch.failed)
        status = refuse_rootless(&field);
    status = scratch.failed ? PF_ERROR_MEMORY : status;
    vector_field_free(&field);
    arena_free(&scratch);
    return status;
}
