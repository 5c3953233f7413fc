// Finds which element of an array a reference means, where the equation stands.
#include "exchange/xmile/write/code.h"

#include <math.h>

// The rows of one reference. A subscript that must be worked out is a loop with a condition.
typedef struct {
    Row rows[XMILE_MAX_DIMENSIONS];
    Code wanted[XMILE_MAX_DIMENSIONS]; // the position, for such a loop
    bool moves[XMILE_MAX_DIMENSIONS];  // that position changes during the run
    unsigned used;                     // of the context's rows: a square array takes two
} Selection;

static bool take(const Context *context, int index, unsigned *used, Row *row) {
    *used |= 1U << index;
    *row = context->rows[index];
    return true;
}

static bool take_same(const Context *context, const Dimension *dimension, unsigned *used,
                      Row *row) {
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < context->row_count; i++)
            if (context->rows[i].dimension == dimension && (pass == 1 || !(*used & 1U << i)))
                return take(context, i, used, row);
    return false;
}

// A row of another dimension, whose elements are also in this one.
static bool take_related(const Context *context, const Dimension *dimension, unsigned *used,
                         Row *row) {
    for (int i = 0; i < context->row_count && !dimension->is_numbered; i++) {
        Row other = context->rows[i];
        if (*used & 1U << i)
            continue;
        if (other.loop && xmile_is_subrange(context->importer, other.dimension, dimension))
            return take(context, i, used, row);
        int element = other.loop ? NONE
                                 : xmile_same_element(context->importer, other.dimension,
                                                      other.element, dimension);
        if (element != NONE) {
            *used |= 1U << i;
            *row = (Row){dimension, .element = element};
            return true;
        }
    }
    return false;
}

// A loop of the innermost array function, which all the slices in it share.
static bool take_slice(Context *context, Row slice, unsigned *used, Row *row) {
    if (context->slice == NONE)
        return false;
    for (int i = context->slice; i < context->row_count; i++) {
        const Row *open = &context->rows[i];
        if (open->dimension == slice.dimension && !(*used & 1U << i))
            return open->first == slice.first && open->end == slice.end &&
                   take(context, i, used, row);
    }
    if (context->row_count == XMILE_MAX_LOOPS)
        return false;
    slice.loop = xmile_loop_name(context);
    context->rows[context->row_count] = slice;
    return take(context, context->row_count++, used, row);
}

static bool take_dimension(Context *context, const Dimension *dimension, bool is_whole,
                           unsigned *used, Row *row) {
    Row all = {dimension, .end = dimension->size};
    if (is_whole && context->slice != NONE)
        return take_slice(context, all, used, row);
    return take_same(context, dimension, used, row) ||
           take_related(context, dimension, used, row) || take_slice(context, all, used, row);
}

static bool report_loose(const Context *context, const Syntax *node, const Dimension *dimension) {
    Log *log = context->importer->log;
    log_error(log, node->at, "'%s' reads '%s' without saying which element of '%s'",
              context->variable->label, node->text, dimension->label);
    log_help(log, "name an element, or use an array function such as SUM, whose slices of one "
                  "dimension must all be alike");
    return false;
}

bool xmile_find_row(Context *context, const Syntax *node, Row *row) {
    *row = (Row){node->dimension, .element = node->element};
    return node->kind == SYNTAX_ELEMENT ||
           take_dimension(context, node->dimension, false, &(unsigned){0}, row) ||
           report_loose(context, node, node->dimension);
}

static void want(Context *context, Selection *selection, int axis, const Dimension *dimension,
                 Code position) {
    selection->rows[axis] = xmile_loop_over(context, dimension);
    selection->wanted[axis] = position;
}

// A row of another dimension matches by name if it can, and otherwise by position.
static void fit(Context *context, Selection *selection, int axis, const Dimension *dimension) {
    Row *row = &selection->rows[axis];
    if (row->loop && xmile_is_subrange(context->importer, row->dimension, dimension))
        return;
    int element =
        row->loop ? NONE
                  : xmile_same_element(context->importer, row->dimension, row->element, dimension);
    if (!row->loop && element == NONE && row->element < dimension->size)
        element = row->element;
    if (element != NONE)
        *row = (Row){dimension, .element = element};
    else
        want(context, selection, axis, dimension, xmile_position(context, *row));
}

static bool select_range(Context *context, const Syntax *range, const Dimension *dimension,
                         Selection *selection, int axis) {
    const Syntax *first = range->args.items[0], *last = range->args.items[1];
    if (first->kind == SYNTAX_ELEMENT && last->kind == SYNTAX_ELEMENT &&
        first->element <= last->element && context->slice != NONE) {
        Row slice = {dimension, .first = first->element, .end = last->element + 1};
        if (take_slice(context, slice, &selection->used, &selection->rows[axis]))
            return true;
    }
    log_error(context->importer->log, range->at, "this range in '%s' cannot be carried over",
              context->variable->label);
    log_help(context->importer->log, "a range goes from one element to a later one, in an array "
                                     "function whose slices of that dimension are all alike");
    return false;
}

static bool is_whole_number(const Context *context, const Syntax *node) {
    if (node->kind == SYNTAX_OPERATOR && node->op <= OP_MULTIPLY)
        return is_whole_number(context, node->args.items[0]) &&
               is_whole_number(context, node->args.items[1]);
    return node->kind == SYNTAX_DIMENSION || node->kind == SYNTAX_ELEMENT ||
           (node->kind == SYNTAX_NUMBER && node->number == floor(node->number));
}

static void select_computed(Context *context, const Syntax *subscript, const Dimension *dimension,
                            Selection *selection, int axis) {
    const Dimension *outer = context->indexed;
    context->indexed = dimension;
    Code position = xmile_translate(context, subscript);
    context->indexed = outer;
    bool is_whole = is_whole_number(context, subscript);
    want(context, selection, axis, dimension,
         is_whole ? position : XMILE_FILL(context, "floor($1)", position));
    selection->moves[axis] = !is_whole;
}

static bool select_written(Context *context, const Syntax *node, Selection *selection, int axis) {
    const Syntax *subscript = node->subscripts.items[axis];
    const Dimension *dimension = node->variable->dimensions[axis];
    Row *row = &selection->rows[axis];
    switch (subscript->kind) {
    case SYNTAX_ELEMENT: (void)xmile_find_row(context, subscript, row); break;
    case SYNTAX_DIMENSION:
    case SYNTAX_STAR:
        if (!take_dimension(context, subscript->dimension, subscript->kind == SYNTAX_STAR,
                            &selection->used, row))
            return report_loose(context, node, subscript->dimension);
        break;
    case SYNTAX_POSITION:
        if (subscript->number < 1 || subscript->number > context->variable->rank)
            return report_loose(context, node, dimension);
        *row = context->rows[(int)subscript->number - 1];
        break;
    case SYNTAX_RANGE: return select_range(context, subscript, dimension, selection, axis);
    default: select_computed(context, subscript, dimension, selection, axis); return true;
    }
    fit(context, selection, axis, dimension);
    return true;
}

static bool select_rows(Context *context, const Syntax *node, Selection *selection) {
    const Variable *array = node->variable;
    for (int i = 0; i < array->rank; i++) {
        int axis = node->is_transposed ? array->rank - 1 - i : i;
        const Dimension *dimension = array->dimensions[axis];
        if (node->subscripts.count > 0) {
            if (!select_written(context, node, selection, axis))
                return false;
        } else if (!take_dimension(context, dimension, context->takes_whole, &selection->used,
                                   &selection->rows[axis])) {
            return report_loose(context, node, dimension);
        }
    }
    return true;
}

static Code read_curves(Context *context, const Variable *array, const Row *rows, Code input) {
    if (!array->elements)
        return xmile_apply_curve(context, array, array->clause.curve, input);
    Code *values = NEW_ARRAY(context->arena, Code, array->size);
    input = xmile_share(context, input);
    for (int i = 0; values && i < array->size; i++) {
        const XmileCurve *own = array->elements[i].curve;
        values[i] = xmile_apply_curve(context, array, own ? own : array->clause.curve, input);
    }
    return values ? xmile_cases(context, array, rows, values, (Code){0}) : input;
}

static const char *name_to_read(Context *context, Variable *variable) {
    Importer *importer = context->importer;
    if (!context->is_at_start || !variable->differs_at_start)
        return variable->name;
    if (!variable->start_name) {
        variable->start_name = xmile_helper_name(importer, variable->name, "at_start");
        (void)LIST_PUSH(context->arena, &importer->wanted_starts, variable);
    }
    return variable->start_name;
}

static Code read_value(Context *context, const Syntax *node, const Row *rows) {
    Importer *importer = context->importer;
    Variable *variable = node->variable;
    if (variable->kind == KIND_CURVE) {
        log_error(importer->log, node->at, "'%s' is a graphical function, and has no value itself",
                  variable->label);
        log_help(importer->log, "call it with its input, as in f(TIME)");
    }
    const char *path = xmile_path(importer, context->home, xmile_home(importer, variable),
                                  name_to_read(context, variable));
    return xmile_verbatim(
        xmile_format(context->arena, "%s%s", path, xmile_indices(context, rows, variable->rank)));
}

// A sum over the rows at the wanted position is 0 if there is none, which is what XMILE asks for.
Code xmile_read(Context *context, const Syntax *node, const Code *input) {
    Selection selection = {0};
    const Variable *variable = node->variable;
    bool is_one_curve = input && !variable->elements;
    if (variable->is_broken || (!is_one_curve && !select_rows(context, node, &selection)))
        return xmile_verbatim("0");
    Code code = input ? read_curves(context, variable, selection.rows, *input)
                      : read_value(context, node, selection.rows);
    for (int axis = 0; axis < variable->rank; axis++) {
        if (!selection.wanted[axis].text)
            continue;
        const char *form = selection.moves[axis] ? "sum(if($3 == $4, $1, 0) for $2)"
                                                 : "sum($1 for $2 if $3 == $4)";
        code = XMILE_FILL(context, form, code, xmile_loops(context, &selection.rows[axis], 1),
                          xmile_position(context, selection.rows[axis]), selection.wanted[axis]);
    }
    return code;
}
