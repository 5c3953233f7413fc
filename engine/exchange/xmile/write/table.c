// Writes the numbers of a model: its dimensions and arrays as tables, its curves as lookups.
#include "exchange/xmile/write/code.h"

#include <string.h>

static bool is_plain_number(const Syntax *node) {
    if (node && node->kind == SYNTAX_OPERATOR && node->op == OP_NEGATE)
        node = node->args.items[0];
    return node && node->kind == SYNTAX_NUMBER;
}

static const char *cell(Importer *importer, const Variable *array, int place) {
    return xmile_decimal_text(importer->arena,
                              xmile_value(importer, array->elements[place].equation));
}

// A row's name and position are columns too.
static bool can_be_column(Arena *arena, const Variable *array) {
    const char *key = xmile_label_key(arena, array->name);
    return array->rank == 1 && strcmp(key, "name") != 0 && strcmp(key, "position") != 0;
}

// A row for each element, with a column for each dimension.
static Code tabulate_alone(Context *context) {
    Importer *importer = context->importer;
    Arena *arena = context->arena;
    const Variable *array = context->variable;
    const char *name = xmile_helper_name(importer, array->name, "values");
    Item *table = xmile_add_list(arena, &context->home->page.headings[HEADING_TABLES], name);
    const char *loop = xmile_loop_name(context), *columns[XMILE_MAX_DIMENSIONS];
    Map taken = {0};
    (void)xmile_claim(&taken, arena, "name");
    (void)xmile_claim(&taken, arena, "value");
    Text code = {0};
    text_printf(&code, "sum(%s.value for %s in %s", loop, loop, name);
    for (int axis = 0; axis < array->rank; axis++) {
        columns[axis] = xmile_claim_numbered(&taken, arena, array->dimensions[axis]->name);
        text_printf(&code, " %s %s.%s == %s", axis ? "and" : "if", loop, columns[axis],
                    context->rows[axis].loop);
    }
    text_append_char(&code, ')');
    for (int place = 0; place < array->size; place++) {
        Item *row = xmile_add_map(arena, table, NULL);
        for (int axis = 0; axis < array->rank; axis++)
            xmile_add_text(arena, row, columns[axis],
                           xmile_element_name(importer, array->dimensions[axis],
                                              xmile_element_at(array, place, axis)));
        xmile_add_text(arena, row, "value", cell(importer, array, place));
    }
    return (Code){xmile_keep(arena, &code), TIER_ATOM};
}

Code xmile_tabulate(Context *context) {
    Variable *array = context->variable;
    for (int i = 0; i < array->size; i++)
        if (!is_plain_number(array->elements[i].equation) || array->elements[i].curve ||
            array->clause.curve || array->has_start)
            return (Code){0};
    if (!can_be_column(context->arena, array))
        return tabulate_alone(context);
    Listing *listing = xmile_listing(context, array->dimensions[0]);
    if (listing)
        (void)LIST_PUSH(context->arena, &listing->columns, array);
    return xmile_verbatim(
        xmile_format(context->arena, "%s.%s", context->rows[0].loop, array->name));
}

static void define_row(Importer *importer, Item *table, const Listing *listing, int element) {
    Arena *arena = importer->arena;
    const char *name = xmile_element_name(importer, listing->dimension, element);
    if (listing->columns.count == 0 && !listing->has_positions) {
        xmile_add_text(arena, table, NULL, name);
        return;
    }
    Item *row = xmile_add_map(arena, table, NULL);
    xmile_add_text(arena, row, "name", name);
    if (listing->has_positions)
        xmile_add_text(arena, row, "position", xmile_decimal_text(arena, element + 1));
    for (int i = 0; i < listing->columns.count; i++)
        xmile_add_text(arena, row, listing->columns.items[i]->name,
                       cell(importer, listing->columns.items[i], element));
}

void xmile_define_tables(Importer *importer, Module *module) {
    Arena *arena = importer->arena;
    Item *tables = &module->page.headings[HEADING_TABLES];
    for (int i = 0; i < module->listings.count; i++) {
        const Listing *listing = module->listings.items[i];
        const Dimension *dimension = listing->dimension;
        if (dimension->is_numbered && listing->columns.count == 0) {
            Item *range =
                xmile_add_list(arena, xmile_add_map(arena, tables, dimension->name), "range");
            xmile_add_text(arena, range, NULL, "1");
            xmile_add_text(arena, range, NULL, xmile_decimal_text(arena, dimension->size));
            continue;
        }
        Item *table = xmile_add_list(arena, tables, dimension->name);
        for (int element = 0; element < dimension->size; element++)
            define_row(importer, table, listing, element);
    }
}

static void define_lookup(Context *context, const Curve *curve) {
    Arena *arena = context->arena;
    if (!curve)
        return;
    Item *lookup =
        xmile_add_map(arena, &context->home->page.headings[HEADING_LOOKUPS], curve->name);
    if (context->variable->kind == KIND_CURVE)
        xmile_add_text(arena, lookup, "doc",
                       xmile_doc_with_unit(context->importer, context->variable));
    if (curve->is_discrete)
        xmile_add_text(arena, lookup, "between", "step");
    Item *points = xmile_add_list(arena, lookup, "points");
    for (int i = 0; i < curve->count; i++) {
        Item *point = xmile_add_list(arena, points, NULL);
        xmile_add_text(arena, point, NULL, xmile_decimal_text(arena, curve->x[i]));
        xmile_add_text(arena, point, NULL, xmile_decimal_text(arena, curve->y[i]));
    }
}

void xmile_define_lookups(Context *context) {
    const Variable *variable = context->variable;
    define_lookup(context, variable->clause.curve);
    for (int i = 0; variable->elements && i < variable->size; i++)
        define_lookup(context, variable->elements[i].curve);
}
