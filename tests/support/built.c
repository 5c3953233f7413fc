#include "support/built.h"

#include "ode/prepare.h"
#include "support/oracle.h"

#include <math.h>
#include <string.h>

static pf_status prepare(Built *built, const char *yaml, const Overrides *overrides) {
    Loading *loading = built->loading = loading_start();
    built->arena = &loading->arena;
    return prepare_kernel(loading_try(loading, yaml), overrides, 0, built->arena, loading->log,
                          &built->kernel);
}

Built built_with(const char *yaml, const Overrides *overrides) {
    Built built = {0};
    pf_status status = prepare(&built, yaml, overrides);
    const char *messages = log_text(built.loading->log);
    ck_assert_msg(status == PF_OK && !*messages, "%.2000s", messages);
    built.system = built.kernel->system;
    return built;
}

Built built_from(const char *yaml) {
    return built_with(yaml, &(Overrides){0});
}

void built_free(Built *built) {
    loading_end(built->loading);
}

void built_check_mistake(const Mistake *mistake) {
    Built built = {0};
    ck_assert_int_eq(prepare(&built, mistake->model, &(Overrides){0}), PF_ERROR_INPUT);
    ck_assert_ptr_nonnull(built.loading->marked);
    loading_expect_error(built.loading, mistake->message, mistake->remedy);
    built_free(&built);
}

double *built_numbers(const Built *built, int count) {
    return NEW_ARRAY(built->arena, double, count);
}

const char *built_slot_name(const Built *built, int slot) {
    Text text = {0};
    system_slot_name(built->system, slot, &text);
    const char *name = arena_strdup(built->arena, text_string(&text));
    text_free(&text);
    return name;
}

int built_slot(const Built *built, const char *name) {
    const System *system = built->system;
    for (int slot = 0; slot < system->slot_count; slot++) {
        int owner = system->owners[slot];
        bool is_named = owner != NONE && system->rules.items[owner].element != NONE;
        if (is_named && !strcmp(built_slot_name(built, slot), name))
            return slot;
    }
    ck_abort_msg("nothing is named '%s'", name);
    return NONE;
}

double built_start_value(const Built *built, const char *name) {
    double *values = built_numbers(built, built->system->slot_count);
    oracle_start(built->system, values);
    return values[built_slot(built, name)];
}

bool numbers_agree(double found, double expected, double tolerance) {
    if (isnan(expected))
        return isnan(found);
    if (isinf(expected))
        return found == expected;
    return fabs(found - expected) <= tolerance * (1 + fabs(expected));
}
