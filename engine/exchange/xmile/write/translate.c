// Walks an equation's tree.
#include "exchange/xmile/write/code.h"

enum { MOST_ARGUMENTS = 4 }; // of anything that is a form alone

static const char *const FORMS[OP_COUNT] = {
    [OP_ADD] = "$1 + $2",         [OP_SUBTRACT] = "$1 - $2",
    [OP_MULTIPLY] = "$1 * $2",    [OP_DIVIDE] = "$1 / $2",
    [OP_POWER] = "$1 ^ $2",       [OP_NEGATE] = "-$1",
    [OP_LESS] = "$1 < $2",        [OP_LESS_EQUAL] = "$1 <= $2",
    [OP_GREATER] = "$1 > $2",     [OP_GREATER_EQUAL] = "$1 >= $2",
    [OP_EQUAL] = "$1 == $2",      [OP_NOT_EQUAL] = "$1 != $2",
    [OP_AND] = "$1 and $2",       [OP_OR] = "$1 or $2",
    [OP_NOT] = "not $1",          [OP_IF] = "if($1, $2, $3)",
    [OP_RATIO] = "ratio($1, $2)",
};

static Code fill_with_arguments(Context *context, const char *form, const Syntax *node) {
    Code args[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < node->args.count; i++)
        args[i] = xmile_translate(context, node->args.items[i]);
    return xmile_compose(context, form, args);
}

static bool is_named_row(const Syntax *node) {
    return (node->kind == SYNTAX_DIMENSION || node->kind == SYNTAX_ELEMENT) &&
           !node->dimension->is_numbered;
}

// Dimensions that share elements number them differently, so their rows are compared by name.
static bool compares_names(Context *context, const Syntax *node) {
    if (node->op != OP_EQUAL && node->op != OP_NOT_EQUAL)
        return false;
    const Syntax *a = node->args.items[0], *b = node->args.items[1];
    if (!is_named_row(a) || !is_named_row(b))
        return false;
    for (int i = 0; i < a->dimension->size; i++)
        if (xmile_same_element(context->importer, a->dimension, i, b->dimension) != NONE)
            return true;
    return false;
}

static Code compare_names(Context *context, const Syntax *node) {
    Row a, b;
    if (!xmile_find_row(context, node->args.items[0], &a) ||
        !xmile_find_row(context, node->args.items[1], &b))
        return xmile_verbatim("0");
    if (!a.loop && !b.loop) {
        int element = xmile_same_element(context->importer, a.dimension, a.element, b.dimension);
        return xmile_decimal(context, (element == b.element) == (node->op == OP_EQUAL));
    }
    Code same = xmile_same_row(context, a, b);
    return node->op == OP_EQUAL ? same : XMILE_FILL(context, "not $1", same);
}

// Whether the value follows from the rows alone, and so is known when the model is put together.
static bool is_of_rows(const Syntax *node) {
    for (int i = 0; node->kind == SYNTAX_OPERATOR && i < node->args.count; i++)
        if (!is_of_rows(node->args.items[i]))
            return false;
    return node->kind == SYNTAX_OPERATOR || node->kind == SYNTAX_NUMBER ||
           node->kind == SYNTAX_DIMENSION || node->kind == SYNTAX_ELEMENT;
}

static Code translate_if(Context *context, const Syntax *node) {
    Code gate = is_of_rows(node->args.items[0]) ? xmile_gate(context) : (Code){0};
    if (!gate.text)
        return fill_with_arguments(context, FORMS[OP_IF], node);
    Code condition = xmile_translate(context, node->args.items[0]);
    Code yes = xmile_translate(context, node->args.items[1]);
    return XMILE_FILL(context, "sum($1 for $2 and $3) + sum($4 for $2 and not $5)", yes, gate,
                      condition, xmile_translate(context, node->args.items[2]), condition);
}

static Code translate_operator(Context *context, const Syntax *node) {
    if (node->op == OP_IF)
        return translate_if(context, node);
    if (node->op == OP_MOD)
        return xmile_modulo(context, node);
    return compares_names(context, node) ? compare_names(context, node)
                                         : fill_with_arguments(context, FORMS[node->op], node);
}

// The position that a row of a subrange has in the whole.
static Code position_within(Context *context, Row row, const Dimension *whole) {
    if (row.dimension == whole || whole->is_numbered || row.dimension->is_numbered ||
        !xmile_is_subrange(context->importer, row.dimension, whole))
        return xmile_position(context, row);
    if (!row.loop)
        return xmile_decimal(
            context, xmile_same_element(context->importer, row.dimension, row.element, whole) + 1);
    Row twin = xmile_loop_over(context, whole);
    return XMILE_FILL(context, "sum($1 for $2 if $3)", xmile_position(context, twin),
                      xmile_loops(context, &twin, 1), xmile_same_row(context, twin, row));
}

// In a subscript, as in x[Older - 1], it counts along the array's own dimension.
static Code translate_row(Context *context, const Syntax *node) {
    Row row;
    if (!xmile_find_row(context, node, &row))
        return xmile_verbatim("0");
    return position_within(context, row, context->indexed ? context->indexed : node->dimension);
}

static Code translate_curve(Context *context, const Syntax *node) {
    Code input = xmile_translate(context, node->args.items[0]);
    return xmile_read(context, node, &input);
}

static Code refuse(const Context *context, const Syntax *node) {
    log_error(context->importer->log, node->at, "in '%s', a %s stands where one value should be",
              context->variable->label, node->kind == SYNTAX_LIST ? "list" : "subscript");
    return xmile_verbatim("0");
}

Code xmile_translate(Context *context, const Syntax *node) {
    if (!xmile_spend(context->importer, sizeof(Code), node->at))
        return xmile_verbatim("0");
    switch (node->kind) {
    case SYNTAX_NUMBER: return xmile_verbatim(node->text);
    case SYNTAX_OPERATOR: return translate_operator(context, node);
    case SYNTAX_VARIABLE: return xmile_read(context, node, NULL);
    case SYNTAX_CURVE: return translate_curve(context, node);
    case SYNTAX_BUILTIN:
        return node->builtin->translator ? node->builtin->translator(context, node)
                                         : fill_with_arguments(context, node->builtin->form, node);
    case SYNTAX_DIMENSION:
    case SYNTAX_ELEMENT: return translate_row(context, node);
    case SYNTAX_BROKEN: return xmile_verbatim("0");
    default: return refuse(context, node);
    }
}

Code xmile_translate_at_start(Context *context, const Syntax *node) {
    bool was_at_start = context->is_at_start;
    context->is_at_start = true;
    Code code = xmile_translate(context, node);
    context->is_at_start = was_at_start;
    return code;
}

// A lookup is level past its ends, so the slope of the piece from `point` is added there.
static Code extend(Context *context, Code value, Code input, const XmileCurve *curve, int point,
                   bool is_below) {
    double width = curve->x[point + 1] - curve->x[point];
    double slope = width > 0 ? (curve->y[point + 1] - curve->y[point]) / width : 0;
    if (slope == 0)
        return value;
    return XMILE_FILL(context, is_below ? "$1 + $2 * min(0, $3 - $4)" : "$1 + $2 * max(0, $3 - $4)",
                      value, xmile_decimal(context, slope), input,
                      xmile_decimal(context, curve->x[is_below ? point : point + 1]));
}

Code xmile_apply_curve(Context *context, const Variable *owner, const XmileCurve *curve,
                       Code input) {
    Importer *importer = context->importer;
    const char *path =
        xmile_path(importer, context->home, xmile_home(importer, owner), curve->name);
    if (!curve->extrapolates || curve->count < 2)
        return XMILE_FILL(context, "$1($2)", xmile_verbatim(path), input);
    input = xmile_share(context, input);
    Code value = XMILE_FILL(context, "$1($2)", xmile_verbatim(path), input);
    value = extend(context, value, input, curve, 0, true);
    return extend(context, value, input, curve, curve->count - 2, false);
}
