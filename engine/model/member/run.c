// The `run` section.
#include "model/member/member.h"
#include "model/node.h"
#include "model/timing.h"

static void add_pattern(Loader *loader, const YamlNode *node, RunSpec *run) {
    if (node->kind == YAML_SCALAR) {
        (void)LIST_PUSH(loader->arena, &run->select, ((Word){node->text, node->at}));
        return;
    }
    log_error(loader->log, node->at, "a pattern of 'select' must be a single value, not %s",
              node_kind_name(node));
    log_help(loader->log, "write select: [foxes, \"region[*].rabbits\"]");
}

static void read_select(Loader *loader, const YamlNode *node, RunSpec *run) {
    if (node->kind != YAML_LIST)
        add_pattern(loader, node, run);
    for (int i = 0; node->kind == YAML_LIST && i < node->count; i++)
        add_pattern(loader, node->items[i], run);
}

static void read_calendar(Loader *loader, const Entry *entry, RunSpec *run) {
    int earlier_errors = log_error_count(loader->log);
    Word unit = member_word(loader, entry, "unit");
    run->unit = unit.text ? timing_parse_unit(unit, loader->log) : TIME_UNITLESS;
    run->origin = timing_check_origin(member_expr(loader, entry, "origin"), loader->log);
    run->is_doubtful = entry->is_doubtful || log_error_count(loader->log) > earlier_errors ||
                       (run->start && run->start->kind == EXPR_INVALID);
}

RunSpec member_read_run(Loader *loader, const Entry *entry) {
    RunSpec run = {0};
    run.start = member_expr(loader, entry, "start");
    run.stop = member_expr(loader, entry, "stop");
    run.every = member_expr(loader, entry, "every");
    run.dt = member_expr(loader, entry, "dt");
    run.rtol = member_expr(loader, entry, "rtol");
    run.atol = member_expr(loader, entry, "atol");
    run.seed = member_expr(loader, entry, "seed");
    read_calendar(loader, entry, &run);
    Word method = member_word(loader, entry, "method");
    bool has_method = method.text && method_parse(method, &run.method, loader->log);
    const Field *select = entry_field(entry, "select");
    if (select)
        read_select(loader, select->value, &run);

    // What an error may have hidden is neither missing nor out of place.
    if (!has_method && (entry->is_doubtful || entry_field(entry, "method")))
        run.dt = NULL;
    if (entry->is_doubtful && !run.stop)
        run.stop = node_invalid_expr(entry->name.at, loader->arena);
    if (entry->is_doubtful && !run.dt && method_is(run.method, TRAIT_DISCRETE))
        run.dt = node_invalid_expr(entry->name.at, loader->arena);
    return run;
}
