// The functions of whole arrays. The slices in an argument open the loops that it runs over.
#include "exchange/xmile/write/code.h"

#include <string.h>

// What an array function must put back when it is done.
typedef struct {
    int slice, row_count, loops_named;
    bool takes_whole;
} SavedSlices;

static SavedSlices open_slices(Context *context, bool takes_whole) {
    SavedSlices outside = {context->slice, context->row_count, context->loops_named,
                           context->takes_whole};
    context->slice = context->row_count;
    context->takes_whole = takes_whole;
    return outside;
}

// Inside another such function the names of loops stay taken, since that one may yet open more.
static void close_slices(Context *context, SavedSlices outside) {
    context->slice = outside.slice;
    context->row_count = outside.row_count;
    context->takes_whole = outside.takes_whole;
    if (outside.slice == NONE)
        context->loops_named = outside.loops_named;
}

static Code open_loops(Context *context) {
    return xmile_loops(context, context->rows + context->slice,
                       context->row_count - context->slice);
}

static double open_size(const Context *context) {
    double size = 1;
    for (int i = context->slice; i < context->row_count; i++)
        size *= context->rows[i].end - context->rows[i].first;
    return size;
}

// Applies a form of the value and its loops, unless the argument is a single value.
static Code reduce(Context *context, const Syntax *argument, const char *form, bool takes_whole,
                   double *count) {
    SavedSlices outside = open_slices(context, takes_whole);
    Code code = xmile_translate(context, argument);
    if (context->row_count > context->slice)
        code = XMILE_FILL(context, form, code, open_loops(context));
    else if (takes_whole && argument->kind == SYNTAX_VARIABLE && argument->variable->rank > 0)
        log_warning(
            context->importer->log, argument->at,
            "this array function takes just one element of '%s'; for all of them, write [*]",
            argument->text);
    *count += open_size(context);
    close_slices(context, outside);
    return code;
}

Code xmile_aggregate(Context *context, const Syntax *call) {
    static const char PRODUCT[] =
        "exp(sum(log(abs($1)) for $2)) * (1 - 2 * mod(sum($1 < 0 for $2), 2))";
    bool is_product = strcmp(call->builtin->form, "prod") == 0;
    bool is_mean = strcmp(call->builtin->form, "mean") == 0, is_single = call->args.count == 1;
    const char *form = is_product             ? PRODUCT
                       : is_mean && is_single ? "mean($1 for $2)"
                                              : "sum($1 for $2)";
    double count = 0;
    Code all = reduce(context, call->args.items[0], form, is_single, &count);
    for (int i = 1; i < call->args.count; i++)
        all = XMILE_FILL(context, is_product ? "$1 * $2" : "$1 + $2", all,
                         reduce(context, call->args.items[i], form, false, &count));
    return is_mean && !is_single
               ? XMILE_FILL(context, "$1 / $2", all, xmile_decimal(context, count))
               : all;
}

// In SUM(MAX(a[*], 0)) the slice is the sum's, and in an array's equation MAX(a, 0) is by element.
Code xmile_extreme(Context *context, const Syntax *call) {
    bool is_least = strcmp(call->builtin->form, "min") == 0, is_single = call->args.count == 1;
    const char *form = is_least ? "min($1 for $2)" : "max($1 for $2)";
    Code all = {0};
    for (int i = 0; i < call->args.count; i++) {
        const Syntax *argument = call->args.items[i];
        Code next = is_single || context->slice == NONE
                        ? reduce(context, argument, form, is_single, &(double){0})
                        : xmile_translate(context, argument);
        all = i ? XMILE_FILL(context, is_least ? "min($1, $2)" : "max($1, $2)", all, next) : next;
    }
    return all;
}

Code xmile_size(Context *context, const Syntax *call) {
    const Syntax *argument = call->args.items[0];
    double count = 0;
    if (argument->kind == SYNTAX_DIMENSION)
        count = argument->dimension->size;
    else
        (void)reduce(context, argument, "0", true, &count);
    return xmile_decimal(context, count);
}

Code xmile_deviation(Context *context, const Syntax *call) {
    log_warning(context->importer->log, call->at,
                "STDDEV divides by n here; the standard does not say whether by n or by n - 1");
    const Syntax *argument = call->args.items[0];
    SavedSlices outside = open_slices(context, true);
    Code mean = reduce(context, argument, "mean($1 for $2)", true, &(double){0});
    Code value = xmile_translate(context, argument), code = xmile_verbatim("0");
    if (context->row_count > context->slice)
        code = XMILE_FILL(context, "sqrt(mean(($1 - $2) ^ 2 for $3))", value, mean,
                          open_loops(context));
    close_slices(context, outside);
    return code;
}

// What RANK compares, in order: the value, the value that breaks ties, and the index.
typedef struct {
    Code value, second, index, loops;
} Ranked;

static Ranked open_ranked(Context *context, const Syntax *call) {
    Ranked ranked = {.value = xmile_share(context, xmile_translate(context, call->args.items[0])),
                     .index = xmile_verbatim("1")};
    ranked.second = call->args.count == 3
                        ? xmile_share(context, xmile_translate(context, call->args.items[2]))
                        : xmile_verbatim("0");
    for (int i = context->slice; i < context->row_count; i++) {
        Row row = context->rows[i];
        Code position = xmile_position(context, row);
        if (row.first > 0)
            position = XMILE_FILL(context, "$1 - $2", position, xmile_decimal(context, row.first));
        ranked.index = i == context->slice
                           ? position
                           : XMILE_FILL(context, "($1 - 1) * $2 + $3", ranked.index,
                                        xmile_decimal(context, row.end - row.first), position);
    }
    ranked.loops = open_loops(context);
    return ranked;
}

// The element of rank n is the one that n - 1 others come before.
Code xmile_rank(Context *context, const Syntax *call) {
    Code rank = xmile_translate(context, call->args.items[1]);
    SavedSlices outside = open_slices(context, true);
    Ranked own = open_ranked(context, call);
    (void)open_slices(context, true);
    Ranked other = open_ranked(context, call);
    Code before = XMILE_FILL(context, "$1 < $2", other.index, own.index);
    if (call->args.count == 3)
        before = XMILE_FILL(context, "if($1 == $2, $3, $1 < $2)", other.second, own.second, before);
    before = XMILE_FILL(context, "sum(if($1 == $2, $3, $1 < $2) for $4)", other.value, own.value,
                        before, other.loops);
    close_slices(context, outside);
    if (!*own.loops.text)
        return xmile_verbatim("1");
    return XMILE_FILL(context, "sum(if($1 + 1 == $2, $3, 0) for $4)", before, rank, own.index,
                      own.loops);
}
