// Dimensions as tables: loops over them, and their rows as indices and in conditions.
#include "exchange/xmile/write/code.h"
#include "read/unicode.h"

#include <string.h>

// Nested conditions read best, but an expression may be only so deep. Every element tests them all.
enum { MOST_NESTED_CASES = 30, MAX_CASES = 2000 };

DimensionTable *xmile_dimension_table(Context *context, const Dimension *dimension) {
    Module *home = context->home;
    int index = map_get(&home->table_index, dimension->name);
    if (index != NONE)
        return home->tables.items[index];
    DimensionTable *declared =
        arena_copy(context->arena, &(DimensionTable){.dimension = dimension}, 1, sizeof *declared);
    bool is_added =
        declared && LIST_PUSH(context->arena, &home->tables, declared) &&
        map_put(&home->table_index, context->arena, dimension->name, home->tables.count - 1);
    return is_added ? declared : NULL;
}

// A loop's name would hide a variable of the same name, or an element in an index.
const char *xmile_loop_name(Context *context) {
    static const char LETTERS[] = "ijklmn";
    Importer *importer = context->importer;
    StringList *names = &importer->loop_names;
    while (names->count <= context->loops_named) {
        const char *letter = xmile_format(context->arena, "%c", LETTERS[names->count % 6]), *name;
        do
            name = xmile_claim_numbered(&importer->names, context->arena, letter);
        while (!context->arena->failed && map_get(&importer->element_owner, name) != NONE);
        if (!LIST_PUSH(context->arena, names, name))
            return "";
    }
    return names->items[context->loops_named++];
}

Row xmile_loop_over(Context *context, const Dimension *dimension) {
    return (Row){dimension, xmile_loop_name(context), .end = dimension->size};
}

Code xmile_position(Context *context, Row row) {
    if (!row.loop)
        return xmile_decimal(context, row.element + 1);
    if (row.dimension->is_numbered)
        return xmile_verbatim(row.loop);
    DimensionTable *declared = xmile_dimension_table(context, row.dimension);
    if (declared)
        declared->has_positions = true;
    return xmile_verbatim(xmile_format(context->arena, "%s.position", row.loop));
}

Code xmile_loops(Context *context, const Row *rows, int count) {
    Text text = {0};
    for (const Row *row = rows; row < rows + count; row++) {
        if (!row->loop || !xmile_dimension_table(context, row->dimension))
            continue;
        text_printf(&text, "%s%s in %s", text.length ? ", " : "", row->loop, row->dimension->name);
        if (row->end - row->first < row->dimension->size) {
            const char *position = xmile_position(context, *row).text;
            text_printf(&text, " if %s >= %d and %s <= %d", position, row->first + 1, position,
                        row->end);
        }
    }
    return xmile_verbatim(text_keep(&text, context->arena));
}

static const char *row_text(Context *context, Row row, bool may_be_bare) {
    if (row.loop)
        return row.loop;
    const char *name = xmile_element_name(context->importer, row.dimension, row.element);
    bool is_bare = may_be_bare && unicode_name_length(name) == strlen(name) &&
                   xmile_is_free(&context->importer->names, context->arena, name);
    return is_bare || row.dimension->is_numbered ? name
                                                 : xmile_format(context->arena, "\"%s\"", name);
}

const char *xmile_indices(Context *context, const Row *rows, int count) {
    Text text = {0};
    for (int i = 0; i < count; i++)
        text_printf(&text, "[%s]", row_text(context, rows[i], true));
    return text_keep(&text, context->arena);
}

Code xmile_same_row(Context *context, Row a, Row b) {
    return XMILE_FILL(context, "$1 == $2", xmile_verbatim(row_text(context, a, false)),
                      xmile_verbatim(row_text(context, b, false)));
}

// Whether the rows can be those of the element at that place, and if so the condition.
static bool select_place(Context *context, const Variable *array, const Row *rows, int place,
                         Code *condition) {
    *condition = (Code){0};
    for (int axis = 0; axis < array->rank; axis++) {
        Row own = {array->dimensions[axis], .element = xmile_element_at(array, place, axis)};
        if (!rows[axis].loop && rows[axis].element != own.element)
            return false;
        if (!rows[axis].loop)
            continue;
        Code test = xmile_same_row(context, rows[axis], own);
        *condition = condition->text ? XMILE_FILL(context, "$1 and $2", *condition, test) : test;
    }
    return true;
}

Code xmile_gate(Context *context) {
    const Row *own = &context->rows[0];
    if (!context->variable->is_on_cycle || context->variable->rank == 0 || !own->loop)
        return (Code){0};
    Row twin = xmile_loop_over(context, own->dimension);
    return xmile_verbatim(xmile_format(context->arena, "%s if %s == %s",
                                       xmile_loops(context, &twin, 1).text, twin.loop, own->loop));
}

// Adds the value where the condition holds, and 0 elsewhere.
static void add_term(Text *text, Code condition, Code value, Code gate) {
    if (gate.text)
        text_printf(text, "sum(%s for %s and %s)", value.text, gate.text, condition.text);
    else
        text_printf(text, "if(%s, %s, 0)", condition.text, value.text);
}

static bool check_cases(const Context *context, const Variable *array) {
    if (array->size <= MAX_CASES)
        return true;
    log_error(context->importer->log, array->at,
              "'%s' has more than %d elements, each with an equation or a function of its own",
              array->label, MAX_CASES);
    log_help(context->importer->log, "give it one equation, which reads arrays of numbers");
    return false;
}

Code xmile_cases(Context *context, const Variable *array, const Row *rows, const Code *values,
                 Code gate) {
    if (!check_cases(context, array))
        return xmile_verbatim("0");
    bool nests = array->size <= MOST_NESTED_CASES && !gate.text;
    Text text = {0};
    Code condition, pending = {0}, value = xmile_verbatim("0");
    int count = 0;
    for (int place = 0; place < array->size; place++) {
        if (!select_place(context, array, rows, place, &condition))
            continue;
        if (count > 0 && nests) {
            text_printf(&text, "if(%s, %s,\n", pending.text, value.text);
        } else if (count > 0) {
            add_term(&text, pending, value, gate);
            text_append(&text, " +\n");
        }
        count++;
        pending = condition;
        value = values[place];
    }
    if (count <= 1)
        return value;
    if (nests)
        text_append(&text, value.text);
    else
        add_term(&text, pending, value, gate);
    while (nests && --count > 0)
        text_append_char(&text, ')');
    return (Code){text_keep(&text, context->arena), nests ? PREC_ATOM : PREC_SUM};
}
