// The table that each instance of a component has. It may follow from parameters, or be replaced.
#include "assemble/setting.h"
#include "assemble/term/evaluate.h"
#include "model/table/read.h"

typedef struct {
    Assembler *assembler;
    QuantityBuilder *builder;
    Place place;
    bool failed;
} TableBuilder;

static double number_of(TableBuilder *maker, const Expr *expr) {
    double number = 0;
    if (expr) {
        Term *term = resolve_expr(maker->assembler, expr, builder_context(maker->builder));
        maker->failed |= !term || !evaluate_number(maker->assembler, term, &maker->place, &number);
    }
    return number;
}

static Table *table_at(TableBuilder *maker, const Reference *reference) {
    int element = NONE;
    if (reference)
        element =
            locate_element(maker->assembler, reference, reference->selectors.count, &maker->place);
    Table *table =
        element == NONE ? NULL : tables_instance(maker->assembler, reference->builder, element);
    maker->failed |= !table;
    return table;
}

// What a generated table follows from. Instances that agree on it share one table.
typedef struct {
    double sizes[2];
    Table *of, *columns;
    bool wrap, diagonal;
} TableInputs;

static Table *table_named(TableBuilder *maker, const Expr *path) {
    NameContext context = builder_context(maker->builder);
    return path ? table_at(maker, resolve_target(maker->assembler, path, context, MEMBER_TABLE))
                : NULL;
}

static TableInputs read_inputs(TableBuilder *maker, const TableSpec *spec) {
    TableInputs inputs = {0};
    inputs.sizes[0] = number_of(maker, spec->sizes[0]);
    inputs.sizes[1] = number_of(maker, spec->sizes[1]);
    inputs.wrap = number_of(maker, spec->wrap) != 0;
    inputs.diagonal = number_of(maker, spec->diagonal) != 0;
    inputs.of = table_named(maker, spec->of);
    inputs.columns = table_named(maker, spec->columns);
    return inputs;
}

static bool is_same_inputs(TableInputs a, TableInputs b) {
    return a.sizes[0] == b.sizes[0] && a.sizes[1] == b.sizes[1] && a.of == b.of &&
           a.columns == b.columns && a.wrap == b.wrap && a.diagonal == b.diagonal;
}

static Table *generate(Assembler *assembler, const Member *member, TableInputs inputs) {
    Location at = member->name.at;
    Arena *arena = assembler->arena;
    Log *log = assembler->log;
    switch (member->table->kind) {
    case TABLE_RANGE: return table_range(inputs.sizes[0], inputs.sizes[1], at, arena, log);
    case TABLE_GRID: return table_grid(inputs.sizes[0], inputs.sizes[1], at, arena, log);
    case TABLE_WITHIN: return table_within(inputs.of, inputs.sizes[0], at, arena, log);
    case TABLE_MATRIX:
        return table_matrix(member->table->matrix, inputs.of, inputs.columns, at, arena, log);
    default: return table_neighbours(inputs.of, inputs.wrap, inputs.diagonal, at, arena, log);
    }
}

static Table *generate_named(Assembler *assembler, const Member *member, TableInputs inputs) {
    Table *table = generate(assembler, member, inputs);
    ColumnNames key = member->table->key;
    return table && (!key.count || table_name_rows_by(table, key, assembler->log)) ? table : NULL;
}

struct LatestTable {
    TableInputs inputs;
    Table *table;
};

static Table *generated_table(TableBuilder *maker) {
    QuantityBuilder *builder = maker->builder;
    TableInputs inputs = read_inputs(maker, builder->quantity.member->table);
    if (!builder->latest)
        builder->latest = NEW(maker->assembler->arena, struct LatestTable);
    if (maker->failed || !builder->latest)
        return NULL;
    if (!builder->latest->table || !is_same_inputs(inputs, builder->latest->inputs))
        *builder->latest = (struct LatestTable){
            inputs, generate_named(maker->assembler, builder->quantity.member, inputs)};
    return builder->latest->table;
}

static Table *make_table(Assembler *assembler, QuantityBuilder *builder, int element) {
    TableBuilder maker = {.assembler = assembler, .builder = builder};
    place_set(&maker.place, builder->quantity.domain, element);
    AttributeSetting *replacement = setting_for(assembler, builder, ATTRIBUTE_VALUE, element);
    if (replacement) {
        const Term *term = setting_term(assembler, builder, replacement);
        return table_at(&maker, term ? term->reference : NULL);
    }
    const TableSpec *spec = builder->quantity.member->table;
    if (spec->kind == TABLE_OPEN)
        setting_report_unset(assembler, builder, element);
    return spec->kind == TABLE_OPEN || spec->kind == TABLE_FIXED ? spec->rows
                                                                 : generated_table(&maker);
}

Table *tables_instance(Assembler *assembler, QuantityBuilder *builder, int element) {
    if (!builder->tables) {
        builder->element_progress =
            NEW_ARRAY(assembler->arena, unsigned char, element_count(builder));
        builder->tables = NEW_ARRAY(assembler->arena, Table *, element_count(builder));
    }
    if (builder->is_broken || assembler_gave_up(assembler))
        return NULL;
    Word name = builder->quantity.member->name;
    if (builder->element_progress[element] == UNDER_WAY)
        assembler_error(assembler, name.at, "the table '%s' depends on itself", name.text);
    if (builder->element_progress[element] == PENDING && assembler_enter(assembler, name.at)) {
        int quiet = assembler->quiet;
        assembler->quiet = 0;
        builder->element_progress[element] = UNDER_WAY;
        builder->tables[element] = make_table(assembler, builder, element);
        builder->element_progress[element] = READY;
        assembler->quiet = quiet;
        assembler_leave(assembler);
    }
    return builder->tables[element];
}
