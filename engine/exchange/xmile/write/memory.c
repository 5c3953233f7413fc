// The functions that give back an earlier value: INIT, PREVIOUS and DELAY.
#include "base/number.h"
#include "exchange/xmile/write/code.h"

#include <math.h>

// A stock without flows keeps its starting value.
static Code freeze(Context *context, const Syntax *node) {
    Code start = xmile_translate_at_start(context, node);
    return context->is_at_start || xmile_is_constant(node)
               ? start
               : xmile_helper_stock(context, "initial", start);
}

Code xmile_initial(Context *context, const Syntax *call) {
    return freeze(context, call->args.items[0]);
}

static void set_at_each_step(Context *context, YamlSection section, const char *role, Code stock,
                             Code value) {
    YamlItem *event = xmile_entry(
        context, section, xmile_helper_name(context->importer, context->variable->name, role));
    yaml_writer_text(event, "at", xmile_compose(context, "$S", NULL).text);
    yaml_writer_text(event, "every", xmile_compose(context, "$D", NULL).text);
    yaml_writer_text(yaml_writer_map(event, "set"), stock.text, value.text);
}

// A stock that takes the input's value at each step: it has the value, but does not depend on it.
static Code sample(Context *context, Code input, Code start) {
    Code latest = xmile_helper_stock(context, "latest", start);
    set_at_each_step(context, YAML_LATE_EVENTS, "sample", latest, input);
    return latest;
}

// A flow could move a stock to the input's value too, but not without rounding.
Code xmile_previous(Context *context, const Syntax *call) {
    Code start = call->args.count == 2 ? xmile_translate_at_start(context, call->args.items[1])
                                       : xmile_verbatim("0");
    if (context->is_at_start)
        return start;
    Code latest = sample(context, xmile_translate(context, call->args.items[0]), start);
    Code previous = xmile_helper_stock(context, "previous", latest);
    set_at_each_step(context, YAML_EVENTS, "shift", previous, latest);
    return previous;
}

// Vensim fixes the time at the start, and rounds it to a whole number of steps.
static Code read_lag(Context *context, const Syntax *node) {
    const Importer *importer = context->importer;
    double lag = xmile_value(importer, node);
    bool is_between = importer->is_euler && !xmile_is_on_step(importer, lag);
    if (importer->is_vensim) {
        Code fixed = freeze(context, node);
        return is_between || lag == 0 ? XMILE_FILL(context, "$D * max(1, round($1 / $D))", fixed)
                                      : fixed;
    }
    if (!xmile_is_constant(node))
        log_warning(importer->log, node->at,
                    "this delay time changes: '%s' will look back by its value at each moment, "
                    "where some tools keep its first",
                    context->variable->label);
    else if (is_between && !isnan(lag))
        log_warning(importer->log, node->at,
                    "a delay of %s is no whole number of steps: '%s' will interpolate between two, "
                    "where some tools round",
                    number_text(lag).text, context->variable->label);
    return xmile_translate(context, node);
}

Code xmile_pipeline(Context *context, const Syntax *call) {
    bool has_start = call->args.count == 3;
    if (context->is_at_start)
        return xmile_translate(context, call->args.items[has_start ? 2 : 0]);
    Code input = xmile_translate(context, call->args.items[0]);
    Code lag = read_lag(context, call->args.items[1]);
    if (!has_start)
        return XMILE_FILL(context, "delay($1, $2)", input, lag);
    Code start = freeze(context, call->args.items[2]);
    if (context->variable->is_on_cycle)
        input = sample(context, input, start);
    return XMILE_FILL(context, "if($1 < $S + $2, $3, delay($4, $2))", xmile_now(context), lag,
                      start, input);
}
