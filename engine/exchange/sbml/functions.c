#include "exchange/sbml/ids.h"
#include "exchange/sbml/math.h"
#include "exchange/sbml/parts.h"

#define X MATH_ID(SBML_X)
#define Y MATH_ID(SBML_Y)
#define OF_X "<lambda><bvar>" X "</bvar>"
#define OF_X_AND_Y OF_X "<bvar>" Y "</bvar>"
#define FLOOR(x) MATH_APPLY("floor", x)

static const struct {
    Op op;
    const char *id, *doc, *lambda;
} BUILT_INS[] = {
    {OP_EXPM1, SBML_EXPM1, "exp(x) - 1.",
     OF_X MATH_APPLY("minus", MATH_APPLY("exp", X) MATH_NUMBER(1))},
    {OP_LOG1P, SBML_LOG1P, "log(1 + x).",
     OF_X MATH_APPLY("ln", MATH_APPLY("plus", MATH_NUMBER(1) X))},
    {OP_MOD, SBML_MOD, "The remainder, with the sign of the divisor.",
     OF_X_AND_Y MATH_APPLY("minus", X MATH_APPLY("times", Y FLOOR(MATH_APPLY("divide", X Y))))},
    {OP_RATIO, SBML_RATIO, "The quotient, or 0 if the divisor is 0.",
     OF_X_AND_Y MATH_IF(MATH_APPLY("eq", Y MATH_NUMBER(0)), MATH_NUMBER(0),
                        MATH_APPLY("divide", X Y))},
    {OP_ROUND, SBML_ROUND, "The nearest whole number. Halves go away from 0.",
     OF_X MATH_IF(MATH_APPLY("lt", X MATH_NUMBER(0)),
                  MATH_APPLY("ceiling", MATH_APPLY("minus", X MATH_NUMBER(0.5))),
                  FLOOR(MATH_APPLY("plus", X MATH_NUMBER(0.5))))},
};

static void enter_function(Sbml *sbml, const char *id, const char *name, const char *doc) {
    sbml_begin(sbml, "functionDefinition");
    sbml_attribute(sbml, "id", id);
    sbml_attribute(sbml, "name", name);
    sbml_enter_with_notes(sbml, doc, NULL);
    sbml_enter_math(sbml);
}

static void leave_function(Sbml *sbml) {
    sbml_put(sbml, "</lambda>");
    sbml_leave_math(sbml, "functionDefinition");
}

static void find_used(const System *system, bool is_used[OP_COUNT]) {
    for (int i = 0; i < system->rules.count; i++) {
        Formula formula = system->rules.items[i].formula;
        for (const Node *node = formula.nodes; formula.count-- > 0; node++)
            is_used[node->op] |= node->kind == NODE_OP;
    }
    for (int i = 0; i < system->lookups.count; i++)
        is_used[OP_MOD] |= system->lookups.items[i]->repeats;
}

static void write_built_ins(Sbml *sbml) {
    bool is_used[OP_COUNT] = {false};
    find_used(sbml->system, is_used);
    for (int i = 0; i < COUNT_OF(BUILT_INS); i++) {
        if (!is_used[BUILT_INS[i].op])
            continue;
        enter_function(sbml, BUILT_INS[i].id, op_name(BUILT_INS[i].op), BUILT_INS[i].doc);
        sbml_put(sbml, BUILT_INS[i].lambda);
        leave_function(sbml);
    }
}

// The value from this point to the next, in Horner's form.
static void write_piece(Sbml *sbml, const Lookup *lookup, int point) {
    double c[4];
    lookup_polynomial(lookup, point, c);
    int degree = 3;
    while (degree > 0 && c[degree] == 0)
        degree--;
    for (int i = 0; i < degree; i++)
        sbml_put(sbml, "<apply><plus/>$n<apply><times/>", c[i]);
    sbml_put(sbml, "$n", c[degree]);
    for (int i = 0; i < degree; i++)
        sbml_put(sbml, MATH_APPLY("minus", X "$n") "</apply></apply>", lookup->x[point]);
}

// MathML does not say which of two pieces that both hold is taken, so none overlap.
static void write_points(Sbml *sbml, const Lookup *lookup) {
    const double *x = lookup->x;
    sbml_put(sbml, OF_X "<piecewise><piece>$n" MATH_APPLY("lt", X "$n") "</piece>", lookup->y[0],
             x[0]);
    for (int i = 0; i + 1 < lookup->count; i++) {
        if (x[i] == x[i + 1])
            continue;
        sbml_put(sbml, "<piece>");
        write_piece(sbml, lookup, i);
        sbml_put(sbml, MATH_APPLY("and", MATH_APPLY("geq", X "$n") MATH_APPLY("lt", X "$n")), x[i],
                 x[i + 1]);
        sbml_put(sbml, "</piece>");
    }
    sbml_put(sbml, "<otherwise>$n</otherwise></piecewise>", lookup->y[lookup->count - 1]);
}

// The whole cycle of the calendar would choke a simulator, so a built-in lookup is written out from
// a year before the run to a year after it. Its `count` is 0 when memory ran out.
static Lookup cut_to_run(Sbml *sbml, const Lookup *cycle) {
    const RunSettings *run = &sbml->system->run;
    double year = period_length((Period){1, TIME_YEAR}, &run->calendar);
    double first = lookup_piece(cycle, run->start - year);
    int pieces = (int)(lookup_piece(cycle, run->stop + year) - first) + 1;
    double *x = NEW_ARRAY(&sbml->out->arena, double, 2 * pieces);
    double *y = NEW_ARRAY(&sbml->out->arena, double, 2 * pieces);
    for (int i = 0; x && y && i < 2 * pieces; i += 2) {
        int piece = i / 2;
        lookup_piece_bounds(cycle, first + piece, &x[i], &x[i + 1]);
        y[i] = lookup_on_piece(cycle, first + piece, x[i]);
        y[i + 1] = lookup_on_piece(cycle, first + piece, x[i + 1]);
    }
    return (Lookup){x, y, .count = x && y ? 2 * pieces : 0};
}

static void write_lookup(Sbml *sbml, int index, int member) {
    const Lookup *lookup = lookup_member(sbml->system->lookups.items[index], member);
    const char *id = sbml->lookup_ids[index][member], *doc = sbml->infix.lookup_docs[index];
    const char *name =
        arena_strdup(&sbml->out->arena, infix_lookup_name(&sbml->infix, index, member));
    Lookup stretch;
    if (sbml->system->lookup_sources.items[index].built_in) {
        stretch = cut_to_run(sbml, lookup);
        lookup = &stretch;
        doc = "It holds only from a year before the run to a year after it.";
    }
    if (!name || lookup->count == 0)
        return;
    const char *points = lookup->repeats ? sbml_new_id(sbml, id, "_period") : id;
    enter_function(sbml, points, lookup->repeats ? points : name, doc);
    write_points(sbml, lookup);
    leave_function(sbml);
    if (!lookup->repeats)
        return;
    double first = lookup->x[0], period = lookup->x[lookup->count - 1] - first;
    enter_function(sbml, id, name, doc);
    sbml_put(sbml, OF_X "<apply>$i", points);
    sbml_put(sbml, MATH_APPLY("plus", "$n" MATH_CALL(SBML_MOD, MATH_APPLY("minus", X "$n") "$n")),
             first, first, period);
    sbml_put(sbml, "</apply>");
    leave_function(sbml);
}

void sbml_write_functions(Sbml *sbml) {
    write_built_ins(sbml);
    for (int i = 0; i < sbml->system->lookups.count; i++)
        for (int k = 0; k < lookup_series_count(sbml->system->lookups.items[i]); k++)
            write_lookup(sbml, i, k);
}
