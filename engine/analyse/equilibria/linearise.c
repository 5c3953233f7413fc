#include "analyse/equilibria/linearise.h"

#include "analyse/equilibria/roots.h"
#include "analyse/kink.h"
#include "analyse/report.h"

#include <string.h>

typedef struct {
    System *system;
    const Sparse *matrix;
    int *slots; // for each unknown of the matrix, the slot of its deviation from the centre
    Arena *arena;
} Builder;

// The entries of some rows of the matrix that are not zero.
typedef struct {
    LIST(double) factors;
    IntList inputs, rows, offsets;
} Terms;

// Gives the slots that it sets. A new rule serves the first stock, as far as messages go.
static Column add_rule(Builder *builder, Rule rule, int count) {
    System *system = builder->system;
    const Rule *stock = &system->rules.items[system->owners[0]];
    rule.first = system->slot_count;
    rule.count = count;
    rule.from = column_same(NONE);
    rule.to = rule.to.slots ? rule.to : rule.from;
    rule.varies = rule.kind == RULE_DATA ? 0 : VARIES_STATE;
    rule.quantity = stock->quantity;
    rule.element = NONE;
    rule.at = stock->at;
    system->slot_count += count;
    if (count > 0)
        (void)LIST_PUSH(builder->arena, &system->rules, rule);
    return column_run(rule.first);
}

// Each row is an input and a number, joined by the operator.
static Column add_formula(Builder *builder, Column inputs, Op op, const double *numbers, Column to,
                          int count) {
    Column given = add_rule(builder, (Rule){RULE_DATA, .data = numbers}, count);
    FormulaBuilder formula = {.arena = builder->arena};
    int left = formula_operand(&formula, NODE_OPERAND, inputs);
    formula_op(&formula, op, left, formula_operand(&formula, NODE_OPERAND, given), 0);
    Rule rule = {RULE_FORMULA, .formula = formula_finish(&formula),
                 .operands = formula.operands.items, .to = to};
    return add_rule(builder, rule, count);
}

static Terms list_terms(const Builder *builder, int begin, int end) {
    const Sparse *matrix = builder->matrix;
    Arena *arena = builder->arena;
    Terms terms = {0};
    (void)LIST_PUSH(arena, &terms.offsets, 0);
    for (int row = begin; row < end; row++) {
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            if (matrix->values[k] != 0)
                (void)(LIST_PUSH(arena, &terms.factors, matrix->values[k]) &&
                       LIST_PUSH(arena, &terms.inputs, builder->slots[matrix->columns[k]]) &&
                       LIST_PUSH(arena, &terms.rows, row));
        (void)LIST_PUSH(arena, &terms.offsets, terms.rows.count);
    }
    return terms;
}

static Column add_products(Builder *builder, const Terms *terms, Column to) {
    return add_formula(builder, (Column){.slots = terms->inputs.items}, OP_MULTIPLY,
                       terms->factors.items, to, terms->rows.count);
}

static void name_slots(Builder *builder, int begin, int end, Column slots) {
    for (int i = begin; i < end; i++)
        builder->slots[i] = column_at(slots, i - begin);
}

// The end of the longest run of links, from this one on, of which none reads another.
static int end_of_run(const Sparse *matrix, int begin) {
    for (int row = begin + 1; row < matrix->size; row++)
        for (int k = matrix->starts[row]; k < matrix->diagonal[row]; k++)
            if (matrix->columns[k] >= begin)
                return row;
    return matrix->size;
}

static void add_links(Builder *builder) {
    for (int begin = builder->system->stock_count, end; begin < builder->matrix->size;
         begin = end) {
        end = end_of_run(builder->matrix, begin);
        Terms terms = list_terms(builder, begin, end);
        Column products = add_products(builder, &terms, column_same(NONE));
        Rule sums = {RULE_SUM,
                     .operands = arena_copy(builder->arena, &products, 1, sizeof products),
                     .offsets = terms.offsets.items};
        name_slots(builder, begin, end, add_rule(builder, sums, end - begin));
    }
}

// The stocks begin where they are told to, and no flow reaches them.
static void copy_rules(System *system, const System *model, const double *start, Arena *arena) {
    memset(&system->rules, 0, sizeof system->rules);
    for (int i = 0; i < model->rules.count; i++) {
        Rule rule = model->rules.items[i];
        rule.from = rule.to = column_same(NONE);
        if (rule_defines(&rule, MEMBER_STOCK)) {
            rule.kind = RULE_DATA;
            rule.formula = (Formula){0};
            rule.data = start + rule.first;
        }
        (void)LIST_PUSH(arena, &system->rules, rule);
    }
}

static void describe_slots(System *system, const System *model, Arena *arena) {
    int *owners = NEW_ARRAY(arena, int, system->slot_count);
    int *steady = NEW_ARRAY(arena, int, system->stock_count);
    unsigned char *varies = NEW_ARRAY(arena, unsigned char, system->slot_count);
    unsigned char *negative = NEW_ARRAY(arena, unsigned char, system->stock_count);
    if (arena->failed)
        return;
    memcpy(owners, model->owners, (size_t)model->slot_count * sizeof *owners);
    memcpy(varies, model->varies, (size_t)model->slot_count);
    for (int i = model->rules.count; i < system->rules.count; i++)
        for (int row = 0; row < system->rules.items[i].count; row++) {
            owners[system->rules.items[i].first + row] = i;
            varies[system->rules.items[i].first + row] =
                (unsigned char)system->rules.items[i].varies;
        }
    memset(negative, NEGATIVE_ALLOW, (size_t)system->stock_count);
    for (int stock = 0; stock < system->stock_count; stock++)
        steady[stock] = NONE;
    system->owners = owners;
    system->varies = varies;
    system->negative = negative;
    system->steady = steady;
}

// `matrix` is laid out as kernel/jacobian.h says. NULL when memory ran out.
static const System *build_system(const System *model, const Sparse *matrix, const double *centre,
                                  const double *start, Arena *arena) {
    int count = model->stock_count;
    Builder builder = {arena_copy(arena, model, 1, sizeof *model), matrix,
                       NEW_ARRAY(arena, int, matrix->size), arena};
    centre = arena_copy(arena, centre, (size_t)count, sizeof *centre);
    start = arena_copy(arena, start, (size_t)count, sizeof *start);
    if (!arena->failed)
        copy_rules(builder.system, model, start, arena);
    if (arena->failed)
        return NULL;
    name_slots(&builder, 0, count,
               add_formula(&builder, column_run(0), OP_SUBTRACT, centre, column_same(NONE), count));
    add_links(&builder);
    Terms terms = list_terms(&builder, 0, count);
    add_products(&builder, &terms, (Column){.slots = terms.rows.items});
    describe_slots(builder.system, model, arena);
    return arena->failed ? NULL : builder.system;
}

static pf_status refuse_rootless(const VectorField *field) {
    log_error(field->analysis.log, (Location){0}, "no equilibrium was found to linearise about");
    log_help(field->analysis.log, "'equilibria' says how far it searched");
    return PF_ERROR_NUMERICS;
}

static pf_status refuse_kink(const VectorField *field, const char *place) {
    log_error(field->analysis.log, (Location){0},
              "the rates have no derivative at the equilibrium nearest the start: %s", place);
    log_help(field->analysis.log, "look for a min, max, abs or root that has its corner there, or "
                                  "an empty stock with 'negative: prevent'");
    return PF_ERROR_NUMERICS;
}

// Leaves the field linearised there.
static bool is_smooth_at(VectorField *field, const double *state, Arena *scratch) {
    bool is_kinked = field->count <= SPECTRUM_MAX_DENSE && kink_is_at(field, state, scratch);
    return problem_linearise(&field->problem, state) && !field->problem.is_limited && !is_kinked;
}

static pf_status compile_about(VectorField *field, const double *state, const Kernel **kernel,
                               Arena *scratch) {
    Arena *arena = field->analysis.arena;
    Text place = {0};
    report_append_state(&place, field->system, state, STOCKS_IN_A_LINE);
    pf_status status = PF_OK;
    if (is_smooth_at(field, state, scratch)) {
        log_inform(field->analysis.log, "linearised about %s", text_string(&place));
        const System *system = build_system(field->system, &field->problem.jacobian.matrix, state,
                                            field->problem.guess, arena);
        if (!system || !(*kernel = kernel_compile(system, arena)))
            status = PF_ERROR_MEMORY;
    } else {
        status = refuse_kink(field, text_string(&place));
    }
    text_free(&place);
    return status;
}

pf_status linearise_compile(AnalysisContext analysis, const Kernel **kernel) {
    Arena scratch = {0};
    VectorField field;
    Roots roots = {.field = &field, .budget = {1, 0, 1}, .arena = &scratch};
    pf_status status = vector_field_init(&field, analysis, "--linearize");
    if (status == PF_OK)
        status = roots_find(&roots);
    int nearest = status == PF_OK ? roots_nearest(&roots) : NONE;
    if (nearest != NONE)
        status = compile_about(&field, roots.found.items[nearest].state, kernel, &scratch);
    else if (status == PF_OK && !scratch.failed)
        status = refuse_rootless(&field);
    status = scratch.failed ? PF_ERROR_MEMORY : status;
    vector_field_free(&field);
    arena_free(&scratch);
    return status;
}
