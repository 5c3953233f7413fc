#include "assemble/assembler.h"
#include "model/timing.h"

static void (*const PASSES[])(Assembler *) = {
    expand_parts,
    assign_from_command_line,
    lower_mark_set_parameters,
    range_build_all,
    smooth_declare_all,
    layout_slots,
    run_settings_resolve,
    lower_occurrences,
    lower_quantities,
    lower_randoms,
    lower_reactions,
    lower_events,
    lower_totals,
    lower_metrics,
    assign_report_unmatched,
    unmatched_warn,
    order_rules,
    lower_latch_parameters,
    lower_check_constants,
    lower_finish_constraints,
    select_columns,
    lookups_warn,
};

const System *assemble(const Component *top, const Overrides *overrides, Arena *arena, Log *log) {
    Assembler assembler = {
        .arena = arena, .log = log, .overrides = overrides, .system = NEW(arena, System)};
    if (!assembler.system)
        return NULL;
    assembler.system->top = top;
    assembler.system->run.calendar = timing_calendar(top, &overrides->run);
    int earlier_errors = log_error_count(log);
    for (int i = 0; i < COUNT_OF(PASSES) && !assembler_gave_up(&assembler); i++)
        PASSES[i](&assembler);
    if (overrides->checks_units && !assembler_gave_up(&assembler) &&
        log_error_count(log) == earlier_errors)
        units_check(&assembler);
    text_free(&assembler.name);
    return assembler_gave_up(&assembler) ? NULL : assembler.system;
}
