// The functions that are a chain of stocks: DELAY1, DELAY3, DELAYN, the SMTH family, TREND, FORCST.
#include "exchange/xmile/write/code.h"

#include <math.h>
#include <string.h>

typedef struct {
    bool is_material; // what goes in comes out, even while the time changes
    const Syntax *tau;
    Code input, order;
    Code initial; // of the output
} Chain;

static Code stage_time(Context *context, Code tau, Code order) {
    return strcmp(order.text, "1") == 0 ? tau : XMILE_FILL(context, "$1 / $2", tau, order);
}

static Code stage_start(Context *context, const Chain *chain) {
    if (!chain->is_material)
        return chain->initial;
    Code tau = xmile_translate_at_start(context, chain->tau);
    return XMILE_FILL(context, "$1 * $2", chain->initial, stage_time(context, tau, chain->order));
}

static Code use_component(Context *context, const Chain *chain, Code tau, Code start) {
    const char *name = xmile_helper_name(context->importer, context->variable->name,
                                         chain->is_material ? "delay" : "smooth");
    YamlItem *entry = xmile_entry(context, YAML_PARTS, name);
    yaml_writer_text(entry, "use", chain->is_material ? "material_delay" : "smoothing");
    yaml_writer_text(entry, "tau", tau.text);
    if (strcmp(chain->order.text, "1") != 0)
        yaml_writer_text(entry, "order", chain->order.text);
    yaml_writer_text(entry, "stage.initial", start.text);

    Code part = xmile_instance(context, name), rate = chain->input;
    if (!chain->is_material)
        rate = XMILE_FILL(context, "$1 / $2.stage_time", rate, part);
    YamlItem *flow =
        xmile_entry(context, YAML_FLOWS, xmile_helper_name(context->importer, name, "input"));
    yaml_writer_text(flow, "to", XMILE_FILL(context, "$1.stage[1]", part).text);
    yaml_writer_text(flow, "rate", rate.text);
    return XMILE_FILL(context, "$1.output", part);
}

static YamlItem *stage_entry(Context *context, YamlSection section, const char *name,
                             const char *loop) {
    YamlItem *entry = yaml_writer_map(&context->home->yaml.of[section], name);
    const char *outer = xmile_loops(context, context->rows, context->row_count).text;
    yaml_writer_text(entry, "for",
                     xmile_format(context->arena, "%s%s%s", outer, *outer ? ", " : "", loop));
    return entry;
}

// A part's time is a parameter, so a chain whose time changes is written out.
static Code write_out(Context *context, const Chain *chain, Code tau, Code start) {
    Importer *importer = context->importer;
    Arena *arena = context->arena;
    const char *table = xmile_helper_name(importer, context->variable->name, "stages");
    xmile_define_range(context->home, table, chain->order.text);

    Code row = xmile_verbatim(xmile_loop_name(context));
    const char *loop = xmile_format(arena, "%s in %s", row.text, table);
    const char *name = xmile_helper_name(importer, context->variable->name, "stage");
    YamlItem *stock = stage_entry(context, YAML_STOCKS, name, loop);
    yaml_writer_text(stock, "initial", start.text);
    yaml_writer_text(stock, "negative", "allow");

    Code stage = xmile_instance(context, name);
    Code time = xmile_share(context, stage_time(context, tau, chain->order));
    const char *form = chain->is_material ? "if($2 == 1, $3, $1[$2 - 1] / $4) - $1[$2] / $4"
                                          : "(if($2 == 1, $3, $1[$2 - 1]) - $1[$2]) / $4";
    YamlItem *flow =
        stage_entry(context, YAML_FLOWS, xmile_helper_name(importer, name, "gain"), loop);
    yaml_writer_text(flow, "to", XMILE_FILL(context, "$1[$2]", stage, row).text);
    yaml_writer_text(flow, "rate", XMILE_FILL(context, form, stage, row, chain->input, time).text);
    return XMILE_FILL(context, chain->is_material ? "$1[$2] / $3" : "$1[$2]", stage, chain->order,
                      time);
}

// The arguments are translated before any entry is made, since they may open loops.
static Code build(Context *context, const Chain *chain) {
    Code tau = xmile_translate(context, chain->tau), start = stage_start(context, chain);
    context->importer->has_own_stocks = true;
    return (xmile_is_constant(chain->tau) ? use_component : write_out)(context, chain, tau, start);
}

static Code read_order(Context *context, const Syntax *call) {
    if (call->builtin->form)
        return xmile_verbatim(call->builtin->form);
    const Syntax *order = call->args.items[2];
    double value = xmile_value(context->importer, order);
    if (order->kind != SYNTAX_BROKEN &&
        (!xmile_is_constant(order) || value < 1 || value > floor(value))) {
        log_error(context->importer->log, order->at,
                  "in '%s', the order of %s must be a constant whole number from 1 up",
                  context->variable->label, call->text);
    }
    return xmile_translate(context, order);
}

Code xmile_chain(Context *context, const Syntax *call) {
    bool is_material = strncmp(call->builtin->key, "delay", strlen("delay")) == 0;
    int given = call->args.count > call->builtin->least ? call->builtin->least : 0;
    Chain chain = {is_material, call->args.items[1],
                   .initial = xmile_translate_at_start(context, call->args.items[given])};
    if (context->is_at_start)
        return chain.initial;
    chain.input = xmile_translate(context, call->args.items[0]);
    chain.order = read_order(context, call);
    return build(context, &chain);
}

// The input's lead over its own average, as a share of that average per unit of time.
static Code trend_of(Context *context, const Syntax *call, Code input) {
    const Syntax *tau = call->args.items[1];
    bool has_start = call->args.count > call->builtin->least;
    Code start = has_start
                     ? xmile_translate_at_start(context, call->args.items[call->builtin->least])
                     : xmile_verbatim("0");
    if (context->is_at_start)
        return start;
    Chain chain = {false, tau, input, xmile_verbatim("1"),
                   xmile_translate_at_start(context, call->args.items[0])};
    if (has_start)
        chain.initial = XMILE_FILL(context, "$1 / (1 + $2 * $3)", chain.initial, start,
                                   xmile_translate_at_start(context, tau));
    Code average = build(context, &chain);
    return XMILE_FILL(context, "ratio($1 - $2, $2 * $3)", input, average,
                      xmile_translate(context, tau));
}

// FORCST carries the trend on over the time that is its third argument.
Code xmile_trend(Context *context, const Syntax *call) {
    Code input = xmile_share(context, xmile_translate(context, call->args.items[0]));
    Code trend = trend_of(context, call, input);
    if (strcmp(call->builtin->key, "trend") == 0)
        return trend;
    return XMILE_FILL(context, "$1 * (1 + $2 * $3)", input, trend,
                      xmile_translate(context, call->args.items[2]));
}
