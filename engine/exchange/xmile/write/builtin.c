// The functions of XMILE 1.0, and the commonest that Stella and Vensim add.
#include "base/suggest.h"
#include "exchange/xmile/write/code.h"
#include "model/choice.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static Translator integer;

static const Builtin BUILTINS[] = {
    {"abs", 1, 1, .form = "abs($1)"},
    {"arccos", 1, 1, .form = "acos($1)"},
    {"arcsin", 1, 1, .form = "asin($1)"},
    {"arctan", 1, 1, .form = "atan($1)"},
    {"cos", 1, 1, .form = "cos($1)"},
    {"cosh", 1, 1, .form = "cosh($1)"},
    {"exp", 1, 1, .form = "exp($1)"},
    {"if_then_else", 3, 3, .form = "if($1, $2, $3)"},
    {"inf", 0, 0, .form = "1 / 0"},
    {"int", 1, 1, .translator = integer},
    {"integer", 1, 1, .translator = integer},
    {"ln", 1, 1, .form = "log($1)"},
    {"log", 2, 2, .form = "log($1) / log($2)"},
    {"log10", 1, 1, .form = "log10($1)"},
    {"mod", 2, 2, .translator = xmile_modulo},
    {"modulo", 2, 2, .translator = xmile_modulo},
    {"nan", 0, 0, .form = "0 / 0"},
    {"pi", 0, 0, .form = "pi"},
    {"round", 1, 1, .form = "floor($1 + 0.5)"},
    {"safediv", 2, 2, .form = "ratio($1, $2)"},
    {"safediv", 3, 3, .form = "if($2 == 0, $3, $1 / $2)"},
    {"sin", 1, 1, .form = "sin($1)"},
    {"sinh", 1, 1, .form = "sinh($1)"},
    {"sqrt", 1, 1, .form = "sqrt($1)"},
    {"tan", 1, 1, .form = "tan($1)"},
    {"tanh", 1, 1, .form = "tanh($1)"},
    {"xidz", 3, 3, .form = "if($2 == 0, $3, $1 / $2)"},
    {"zidz", 2, 2, .form = "ratio($1, $2)"},

    {"max", 1, INT_MAX, "max", .translator = xmile_extreme},
    {"mean", 1, INT_MAX, "mean", .translator = xmile_aggregate},
    {"min", 1, INT_MAX, "min", .translator = xmile_extreme},
    {"prod", 1, INT_MAX, "prod", .translator = xmile_aggregate},
    {"rank", 2, 3, .translator = xmile_rank},
    {"size", 1, 1, NULL, xmile_size, MEMORY_SHAPE},
    {"stddev", 1, 1, .translator = xmile_deviation},
    {"sum", 1, INT_MAX, "sum", .translator = xmile_aggregate},

    {"dt", 0, 0, .form = "$D"},
    {"starttime", 0, 0, .form = "$S"},
    {"stoptime", 0, 0, .form = "$E"},
    {"time_step", 0, 0, .form = "$D"},
    {"initial_time", 0, 0, .form = "$S"},
    {"final_time", 0, 0, .form = "$E"},
    {"time", 0, 0, "time", NULL, MEMORY_TIME},
    {"coswave", 2, 2, "$1 * cos(2 * pi * time / $2)", NULL, MEMORY_TIME},
    {"sinwave", 2, 2, "$1 * sin(2 * pi * time / $2)", NULL, MEMORY_TIME},
    {"pulse", 2, 3, NULL, xmile_pulse, MEMORY_TIME},
    {"ramp", 1, 1, "$1 * (time - $S)", NULL, MEMORY_TIME},
    {"ramp", 2, 2, "$1 * max(0, time - $2)", NULL, MEMORY_TIME},
    {"ramp", 3, 3, "$1 * max(0, min(time, $3) - $2)", NULL, MEMORY_TIME},
    {"step", 2, 2, NULL, xmile_step, MEMORY_TIME},

    // The form is the order, unless that is the third argument.
    {"delay1", 2, 3, "1", xmile_chain, MEMORY_STOCK},
    {"delay3", 2, 3, "3", xmile_chain, MEMORY_STOCK},
    {"delayn", 3, 4, NULL, xmile_chain, MEMORY_STOCK},
    {"smth1", 2, 3, "1", xmile_chain, MEMORY_STOCK},
    {"smth3", 2, 3, "3", xmile_chain, MEMORY_STOCK},
    {"smthn", 3, 4, NULL, xmile_chain, MEMORY_STOCK},
    {"forcst", 3, 4, NULL, xmile_trend, MEMORY_TIME},
    {"trend", 2, 3, NULL, xmile_trend, MEMORY_TIME},
    {"delay", 2, 3, NULL, xmile_pipeline, MEMORY_PIPELINE},
    {"init", 1, 1, NULL, xmile_initial, MEMORY_STOCK},
    {"previous", 1, 2, NULL, xmile_previous, MEMORY_SAMPLE},
};

static const char *const RANDOM[] = {
    "beta",      "binomial",   "exprnd",      "gamma",   "geometric",  "logistic",
    "lognormal", "montecarlo", "negbinomial", "normal",  "normalpink", "pareto",
    "poisson",   "random",     "triangular",  "uniform", "weibull",    NULL,
};

// Vensim cuts towards zero, where the standard rounds down.
static Code integer(Context *context, const Syntax *call) {
    bool cuts = context->importer->is_vensim;
    if (cuts)
        log_warning(context->importer->log, call->at,
                    "in a file from Vensim, INT cuts towards zero as Vensim does, and not down");
    return XMILE_FILL(context, cuts ? "if($1 < 0, ceil($1), floor($1))" : "floor($1)",
                      xmile_translate(context, call->args.items[0]));
}

Code xmile_modulo(Context *context, const Syntax *call) {
    bool cuts = context->importer->is_vensim;
    if (cuts)
        log_warning(context->importer->log, call->at,
                    "in a file from Vensim, MOD has the sign of its first operand as in Vensim");
    Code dividend = xmile_translate(context, call->args.items[0]);
    return XMILE_FILL(context, cuts ? "if($1 < 0, -1, 1) * mod(abs($1), abs($2))" : "mod($1, $2)",
                      dividend, xmile_translate(context, call->args.items[1]));
}

const Builtin *xmile_find_builtin(const char *key, int argument_count) {
    for (const Builtin *each = BUILTINS; each < BUILTINS + COUNT_OF(BUILTINS); each++)
        if (argument_count >= each->least && argument_count <= each->most &&
            strcmp(each->key, key) == 0)
            return each;
    return NULL;
}

double xmile_builtin_value(const Importer *importer, const Builtin *builtin) {
    static const char *const CLOCK_FORMS[CLOCK_COUNT] = {"$S", "$E", "$D"};
    for (int i = 0; i < CLOCK_COUNT; i++)
        if (strcmp(builtin->form, CLOCK_FORMS[i]) == 0)
            return importer->clock[i].value;
    return strcmp(builtin->form, "pi") == 0 ? M_PI : NAN;
}

Op xmile_builtin_op(const Builtin *builtin) {
    static const char *const WHOLE_CALLS[] = {"", "($1)", "($1, $2)", "($1, $2, $3)"};
    for (Op op = (Op)OP_FIRST_FUNCTION; builtin->form && op < OP_COUNT; op++) {
        size_t length = strlen(op_name(op));
        if (strncmp(builtin->form, op_name(op), length) == 0 &&
            (!builtin->form[length] ||
             strcmp(builtin->form + length, WHOLE_CALLS[op_arity(op)]) == 0))
            return op;
    }
    return OP_COUNT;
}

void xmile_refuse_call(Importer *importer, const Variable *owner, const Syntax *call) {
    Log *log = importer->log;
    Suggestion suggestion = {.word = call->path.items[call->path.count - 1]};
    bool is_known = false;
    for (int i = 0; i < COUNT_OF(BUILTINS); i++) {
        is_known |= strcmp(BUILTINS[i].key, suggestion.word) == 0;
        suggest_offer(&suggestion, BUILTINS[i].key);
    }
    if (is_known) {
        log_error(log, call->at, "in '%s', %s cannot take %d argument%s", owner->label, call->text,
                  call->args.count, call->args.count == 1 ? "" : "s");
    } else if (choice_find(suggestion.word, RANDOM) != NONE ||
               strncmp(suggestion.word, "random_", strlen("random_")) == 0) {
        log_error(log, call->at, "'%s' draws random numbers with %s, which cannot be carried over",
                  owner->label, call->text);
        log_help(log, "put a constant in its place; a study can then sample that, run by run");
    } else {
        log_error(log, call->at, "'%s' calls %s, which cannot be carried over", owner->label,
                  call->text);
        if (!suggest_help(&suggestion, log))
            log_help(log, "it is no function of XMILE 1.0, nor a macro or a graphical function of "
                          "this file: write it out, or define it as a <macro>");
    }
}
