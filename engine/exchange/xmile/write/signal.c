// STEP and PULSE, which must fall on the right step of Euler's method whatever the rounding.
#include "exchange/xmile/write/code.h"

#include <math.h>

bool xmile_is_on_step(const Importer *importer, double span) {
    double steps = span / importer->clock[CLOCK_STEP].value;
    return fabs(steps - round(steps)) < 1e-6;
}

static bool is_exact_in_binary(double value) {
    double scaled = ldexp(value, 20);
    return scaled == floor(scaled);
}

Code xmile_now(Context *context) {
    const Importer *importer = context->importer;
    bool is_exact = is_exact_in_binary(importer->clock[CLOCK_START].value) &&
                    is_exact_in_binary(importer->clock[CLOCK_STEP].value);
    return is_exact || !importer->is_euler ? xmile_verbatim("time")
                                           : xmile_compose(context, "time + $D / 1e6", NULL);
}

// Vensim steps at the nearest step, and so perhaps early.
Code xmile_step(Context *context, const Syntax *call) {
    const Importer *importer = context->importer;
    Code height = xmile_translate(context, call->args.items[0]);
    Code when = xmile_translate(context, call->args.items[1]);
    double wait = xmile_value(importer, call->args.items[1]) - importer->clock[CLOCK_START].value;
    if (importer->is_vensim && importer->is_euler && !xmile_is_on_step(importer, wait))
        return XMILE_FILL(context, "if(time + $D / 2 > $1, $2, 0)", when, height);
    return XMILE_FILL(context, "if($1 >= $2, $3, 0)", xmile_now(context), when, height);
}

Code xmile_pulse(Context *context, const Syntax *call) {
    static const char ONCE[] = "if($1 >= $2 and $1 < $2 + $D, $3 / $D, 0)";
    static const char REPEATED[] = "if($1 >= $2 and mod($1 - $2, $4) < $D, $3 / $D, 0)";
    static const char EITHER[] =
        "if($1 >= $2 and if($4 > 0, mod($1 - $2, $4), $1 - $2) < $D, $3 / $D, 0)";
    Importer *importer = context->importer;
    const Syntax *interval = call->args.count == 3 ? call->args.items[2] : NULL;
    if (!interval && (importer->is_isee || importer->is_vensim)) {
        log_warning(importer->log, call->at,
                    "this PULSE has no interval, so by the standard it comes once, for one step");
        log_help(importer->log, "%s may read it otherwise: compare the results",
                 importer->is_isee ? "Stella" : "Vensim");
    }
    const char *form = EITHER;
    if (!interval || interval->kind == SYNTAX_NUMBER)
        form = interval && interval->number > 0 ? REPEATED : ONCE;
    Code amount = xmile_translate(context, call->args.items[0]);
    Code first = xmile_translate(context, call->args.items[1]);
    Code period = interval ? xmile_translate(context, interval) : xmile_verbatim("0");
    return XMILE_FILL(context, form, xmile_now(context), first, amount, period);
}
