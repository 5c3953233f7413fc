// The table that each instance of a component has. It may follow from parameters, or be replaced.
#include "assemble/setting.h"
#include "assemble/term/evaluate.h"

typedef struct {
    Assembler *assembler;
    Family *family;
    Place place;
    bool failed;
} Maker;

static double number_of(Maker *maker, const Expr *expr) {
    double number = 0;
    if (expr) {
        Term *term = resolve(maker->assembler, expr, family_context(maker->family));
        maker->failed |= !term || !evaluate_number(maker->assembler, term, &maker->place, &number);
    }
    return number;
}

static Table *table_at(Maker *maker, const Reference *reference) {
    int element = NONE;
    if (reference)
        element = locate(maker->assembler, reference, reference->selectors.count, &maker->place);
    Table *table =
        element == NONE ? NULL : family_table(maker->assembler, reference->family, element);
    maker->failed |= !table;
    return table;
}

// What a generated table follows from. Instances that agree on it share one table.
typedef struct {
    double sizes[2];
    Table *of;
    bool wrap, diagonal;
} Recipe;

static Recipe read_recipe(Maker *maker, const TableSpec *spec) {
    Recipe recipe = {0};
    recipe.sizes[0] = number_of(maker, spec->sizes[0]);
    recipe.sizes[1] = number_of(maker, spec->sizes[1]);
    recipe.wrap = number_of(maker, spec->wrap) != 0;
    recipe.diagonal = number_of(maker, spec->diagonal) != 0;
    if (spec->of)
        recipe.of = table_at(maker, resolve_target(maker->assembler, spec->of,
                                                   family_context(maker->family), MEMBER_TABLE));
    return recipe;
}

static bool is_same_recipe(Recipe a, Recipe b) {
    return a.sizes[0] == b.sizes[0] && a.sizes[1] == b.sizes[1] && a.of == b.of &&
           a.wrap == b.wrap && a.diagonal == b.diagonal;
}

static Table *generate(Assembler *assembler, const Member *member, Recipe recipe) {
    Location at = member->name.at;
    Arena *arena = assembler->arena;
    Log *log = assembler->log;
    switch (member->table->kind) {
    case TABLE_RANGE: return table_range(recipe.sizes[0], recipe.sizes[1], at, arena, log);
    case TABLE_GRID: return table_grid(recipe.sizes[0], recipe.sizes[1], at, arena, log);
    case TABLE_WITHIN: return table_within(recipe.of, recipe.sizes[0], at, arena, log);
    default: return table_neighbours(recipe.of, recipe.wrap, recipe.diagonal, at, arena, log);
    }
}

struct LatestTable {
    Recipe recipe;
    Table *table;
};

static Table *generated_table(Maker *maker) {
    Family *family = maker->family;
    Recipe recipe = read_recipe(maker, family->quantity.member->table);
    if (!family->latest)
        family->latest = NEW(maker->assembler->arena, struct LatestTable);
    if (maker->failed || !family->latest)
        return NULL;
    if (!family->latest->table || !is_same_recipe(recipe, family->latest->recipe))
        *family->latest = (struct LatestTable){
            recipe, generate(maker->assembler, family->quantity.member, recipe)};
    return family->latest->table;
}

static Table *make_table(Assembler *assembler, Family *family, int element) {
    Maker maker = {.assembler = assembler, .family = family};
    place_set(&maker.place, family->quantity.domain, element);
    Setting *replacement = setting_for(assembler, family, ATTRIBUTE_VALUE, element);
    if (replacement) {
        const Term *term = setting_term(assembler, family, replacement);
        return table_at(&maker, term ? term->reference : NULL);
    }
    const TableSpec *spec = family->quantity.member->table;
    if (spec->kind == TABLE_OPEN)
        report_unset(assembler, family, element);
    return spec->kind == TABLE_OPEN || spec->kind == TABLE_FIXED ? spec->rows
                                                                 : generated_table(&maker);
}

Table *family_table(Assembler *assembler, Family *family, int element) {
    if (!family->tables) {
        family->element_progress = NEW_ARRAY(assembler->arena, unsigned char, family_count(family));
        family->tables = NEW_ARRAY(assembler->arena, Table *, family_count(family));
    }
    if (family->is_broken || assembler_gave_up(assembler))
        return NULL;
    Word name = family->quantity.member->name;
    if (family->element_progress[element] == UNDER_WAY)
        assembler_error(assembler, name.at, "the table '%s' depends on itself", name.text);
    if (family->element_progress[element] == PENDING && assembler_enter(assembler, name.at)) {
        int quiet = assembler->quiet;
        assembler->quiet = 0;
        family->element_progress[element] = UNDER_WAY;
        family->tables[element] = make_table(assembler, family, element);
        family->element_progress[element] = READY;
        assembler->quiet = quiet;
        assembler_leave(assembler);
    }
    return family->tables[element];
}
