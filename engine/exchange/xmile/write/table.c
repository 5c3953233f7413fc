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
    YamlItem *table = yaml_writer_list(&context->home->yaml.of[YAML_TABLES], name);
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
        YamlItem *row = yaml_writer_map(table, NULL);
        for (int axis = 0; axis < array->rank; axis++)
            yaml_writer_text(row, columns[axis],
                             xmile_element_name(importer, array->dimensions[axis],
                                                xmile_element_at(array, place, axis)));
        yaml_writer_text(row, "value", cell(importer, array, place));
    }
    return (Code){text_keep(&code, arena), PREC_ATOM};
}

Code xmile_tabulate(Context *context) {
    Variable *array = context->variable;
    for (int i = 0; i < array->size; i++)
        if (!is_plain_number(array->elements[i].equation) || array->elements[i].curve ||
            array->clause.curve || array->has_start)
            return (Code){0};
    if (!can_be_column(context->arena, array))
        return tabulate_alone(context);
    DimensionTable *declared = xmile_dimension_table(context, array->dimensions[0]);
    if (declared)
        (void)LIST_PUSH(context->arena, &declared->columns, array);
    return xmile_verbatim(
        xmile_format(context->arena, "%s.%s", context->rows[0].loop, array->name));
}

static void define_row(Importer *importer, YamlItem *table, const DimensionTable *declared,
                       int element) {
    Arena *arena = importer->arena;
    const char *name = xmile_element_name(importer, declared->dimension, element);
    if (declared->columns.count == 0 && !declared->has_positions) {
        yaml_writer_text(table, NULL, name);
        return;
    }
    YamlItem *row = yaml_writer_map(table, NULL);
    yaml_writer_text(row, "name", name);
    if (declared->has_positions)
        yaml_writer_text(row, "position", xmile_decimal_text(arena, element + 1));
    for (int i = 0; i < declared->columns.count; i++)
        yaml_writer_text(row, declared->columns.items[i]->name,
                         cell(importer, declared->columns.items[i], element));
}

void xmile_define_range(Module *module, const char *name, const char *last) {
    YamlItem *table = yaml_writer_map(&module->yaml.of[YAML_TABLES], name);
    YamlItem *range = yaml_writer_list(table, "range");
    yaml_writer_text(range, NULL, "1");
    yaml_writer_text(range, NULL, last);
}

void xmile_define_tables(Importer *importer, Module *module) {
    Arena *arena = importer->arena;
    YamlItem *tables = &module->yaml.of[YAML_TABLES];
    for (int i = 0; i < module->tables.count; i++) {
        const DimensionTable *declared = module->tables.items[i];
        const Dimension *dimension = declared->dimension;
        if (dimension->is_numbered && declared->columns.count == 0) {
            xmile_define_range(module, dimension->name, xmile_decimal_text(arena, dimension->size));
            continue;
        }
        YamlItem *table = yaml_writer_list(tables, dimension->name);
        for (int element = 0; element < dimension->size; element++)
            define_row(importer, table, declared, element);
    }
}

static void define_lookup(Context *context, const XmileCurve *curve) {
    Arena *arena = context->arena;
    if (!curve)
        return;
    YamlItem *lookup = yaml_writer_map(&context->home->yaml.of[YAML_LOOKUPS], curve->name);
    if (context->variable->kind == KIND_CURVE)
        yaml_writer_text(lookup, "doc", xmile_doc_with_unit(context->importer, context->variable));
    if (curve->is_discrete)
        yaml_writer_text(lookup, "between", "step");
    YamlItem *points = yaml_writer_list(lookup, "points");
    for (int i = 0; i < curve->count; i++) {
        YamlItem *point = yaml_writer_list(points, NULL);
        yaml_writer_text(point, NULL, xmile_decimal_text(arena, curve->x[i]));
        yaml_writer_text(point, NULL, xmile_decimal_text(arena, curve->y[i]));
    }
}

void xmile_define_lookups(Context *context) {
    const Variable *variable = context->variable;
    define_lookup(context, variable->clause.curve);
    for (int i = 0; variable->elements && i < variable->size; i++)
        define_lookup(context, variable->elements[i].curve);
}
