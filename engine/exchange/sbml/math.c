#include "exchange/sbml/math.h"

#include "exchange/sbml/ids.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

// A node of one instance of a formula.
typedef struct {
    const Rule *rule;
    int row;
    const Node *node;
} Site;

typedef enum { AS_NUMBER, AS_TRUTH } Sort;

// What follows <apply>. A root is square and a log has base 10 unless they say otherwise.
static const char *const OPERATORS[OP_COUNT] = {
    [OP_ADD] = "<plus/>",
    [OP_SUBTRACT] = "<minus/>",
    [OP_MULTIPLY] = "<times/>",
    [OP_DIVIDE] = "<divide/>",
    [OP_POWER] = "<power/>",
    [OP_NEGATE] = "<minus/>",
    [OP_LESS] = "<lt/>",
    [OP_LESS_EQUAL] = "<leq/>",
    [OP_GREATER] = "<gt/>",
    [OP_GREATER_EQUAL] = "<geq/>",
    [OP_EQUAL] = "<eq/>",
    [OP_NOT_EQUAL] = "<neq/>",
    [OP_AND] = "<and/>",
    [OP_OR] = "<or/>",
    [OP_NOT] = "<not/>",
    [OP_MIN] = "<min/>",
    [OP_MAX] = "<max/>",
    [OP_ABS] = "<abs/>",
    [OP_EXP] = "<exp/>",
    [OP_LOG] = "<ln/>",
    [OP_LOG10] = "<log/>",
    [OP_SQRT] = "<root/>",
    [OP_FLOOR] = "<floor/>",
    [OP_CEIL] = "<ceiling/>",
    [OP_ROUND] = (MATH_ID(SBML_ROUND)),
    [OP_MOD] = (MATH_ID(SBML_MOD)),
    [OP_RATIO] = (MATH_ID(SBML_RATIO)),
    [OP_SIN] = "<sin/>",
    [OP_COS] = "<cos/>",
    [OP_TAN] = "<tan/>",
    [OP_ASIN] = "<arcsin/>",
    [OP_ACOS] = "<arccos/>",
    [OP_ATAN] = "<arctan/>",
    [OP_SINH] = "<sinh/>",
    [OP_COSH] = "<cosh/>",
    [OP_TANH] = "<tanh/>",
    [OP_EXPM1] = (MATH_ID(SBML_EXPM1)),
    [OP_LOG1P] = (MATH_ID(SBML_LOG1P)),
};

static void write_as(Sbml *sbml, Site site, Sort sort);
static void write_slot(Sbml *sbml, int slot);

static Site result_of(const Rule *rule, int slot) {
    return (Site){rule, slot - rule->first, &rule->formula.nodes[rule->formula.count - 1]};
}

static Site argument(Site site, int index) {
    return (Site){site.rule, site.row, &site.rule->formula.nodes[site.node->args[index]]};
}

static int operand_slot(Site site) {
    return column_at(site.rule->operands[site.node->index], site.row);
}

static bool is_op(Site site, Op op) {
    return site.node->kind == NODE_OP && site.node->op == op;
}

static bool takes_truths(Site site) {
    return is_op(site, OP_AND) || is_op(site, OP_OR) || is_op(site, OP_NOT);
}

static Sort sort_of(Site site) {
    bool compares = site.node->kind == NODE_OP && op_is_comparison(site.node->op);
    return compares || takes_truths(site) ? AS_TRUTH : AS_NUMBER;
}

// MathML has its own way to write an exponent.
static void write_number(Sbml *sbml, double number) {
    NumberText digits = sbml_number(number);
    const char *e = strchr(digits.text, 'e');
    if (isnan(number))
        out_put(sbml->out, "<notanumber/>");
    else if (isinf(number))
        out_put(sbml->out, number > 0 ? "<infinity/>" : MATH_APPLY("minus", "<infinity/>"));
    else if (number == M_PI)
        out_put(sbml->out, "<pi/>");
    else if (e)
        text_printf(&sbml->out->text, "<cn type=\"e-notation\">%.*s<sep/>%s</cn>",
                    (int)(e - digits.text), digits.text, e + 1 + (e[1] == '+'));
    else
        text_printf(&sbml->out->text, "<cn>%s</cn>", digits.text);
}

// a + b + c is one sum of three, so that a long sum is not deep.
static void write_arguments(Sbml *sbml, Site site) {
    Op op = site.node->op;
    bool chains = is_op(site, OP_ADD) || is_op(site, OP_MULTIPLY) || is_op(site, OP_AND) ||
                  is_op(site, OP_OR) || is_op(site, OP_MIN) || is_op(site, OP_MAX);
    for (int i = 0; i < node_arity(site.node); i++)
        if (chains && is_op(argument(site, i), op))
            write_arguments(sbml, argument(site, i));
        else
            write_as(sbml, argument(site, i), takes_truths(site) ? AS_TRUTH : AS_NUMBER);
}

// A family without members can only be called in a branch that is not taken.
static void write_lookup(Sbml *sbml, Site site) {
    int member = system_lookup_member(sbml->system, site.rule, site.row, site.node);
    const char *id = sbml->lookup_ids[site.node->index][member];
    if (!id) {
        out_put(sbml->out, "<notanumber/>");
        return;
    }
    sbml_put(sbml, "<apply>$i", id);
    write_as(sbml, argument(site, 0), AS_NUMBER);
    out_put(sbml->out, "</apply>");
}

static void write_application(Sbml *sbml, Site site) {
    if (site.node->kind == NODE_LOOKUP) {
        write_lookup(sbml, site);
        return;
    }
    out_put(sbml->out, "<apply>");
    out_put(sbml->out, OPERATORS[site.node->op]);
    write_arguments(sbml, site);
    out_put(sbml->out, "</apply>");
}

static bool needs_initializing(const Sbml *sbml, Site condition) {
    if (is_op(condition, OP_AND))
        return needs_initializing(sbml, argument(condition, 0)) ||
               needs_initializing(sbml, argument(condition, 1));
    return condition.node->kind == NODE_OPERAND &&
           operand_slot(condition) == sbml->system->initializing_slot;
}

// The steady start is solved already, so a branch that only it takes is left out.
static void write_if(Sbml *sbml, Site site) {
    if (needs_initializing(sbml, argument(site, 0))) {
        write_as(sbml, argument(site, 2), AS_NUMBER);
        return;
    }
    out_put(sbml->out, "<piecewise><piece>");
    write_as(sbml, argument(site, 1), AS_NUMBER);
    write_as(sbml, argument(site, 0), AS_TRUTH);
    out_put(sbml->out, "</piece><otherwise>");
    write_as(sbml, argument(site, 2), AS_NUMBER);
    out_put(sbml->out, "</otherwise></piecewise>");
}

static bool reads_time(const Sbml *sbml, Site site) {
    if (site.node->kind == NODE_OPERAND)
        return sbml->system->varies[operand_slot(site)] & VARIES_TIME;
    for (int i = 0; i < node_arity(site.node); i++)
        if (reads_time(sbml, argument(site, i)))
            return true;
    return false;
}

// Before the start SBML holds the stocks still, but lets time run on backwards. So a delay of
// something that reads time reaches back no further than to the start.
static void write_delay(Sbml *sbml, Site site) {
    bool is_capped = reads_time(sbml, argument(site, 0));
    out_put(sbml->out, "<apply><csymbol encoding=\"text\" "
                       "definitionURL=\"http://www.sbml.org/sbml/symbols/delay\">delay</csymbol>");
    write_as(sbml, argument(site, 0), AS_NUMBER);
    out_put(sbml->out, is_capped ? "<apply><min/>" MATH_CLOCK : "");
    write_as(sbml, argument(site, 1), AS_NUMBER);
    out_put(sbml->out, is_capped ? "</apply></apply>" : "</apply>");
}

static void write_node(Sbml *sbml, Site site) {
    if (site.node->kind == NODE_NUMBER)
        write_number(sbml, site.node->number);
    else if (site.node->kind == NODE_OPERAND)
        write_slot(sbml, operand_slot(site));
    else if (site.node->kind == NODE_DELAY)
        write_delay(sbml, site);
    else if (is_op(site, OP_IF))
        write_if(sbml, site);
    else
        write_application(sbml, site);
}

static void write_as(Sbml *sbml, Site site, Sort sort) {
    static const char *const CASTS[][2] = {
        [AS_NUMBER] = {"<piecewise><piece><cn>1</cn>",
                       "</piece><otherwise><cn>0</cn></otherwise></piecewise>"},
        [AS_TRUTH] = {"<apply><neq/>", "<cn>0</cn></apply>"},
    };
    bool is_cast = sort_of(site) != sort;
    out_put(sbml->out, is_cast ? CASTS[sort][0] : "");
    write_node(sbml, site);
    out_put(sbml->out, is_cast ? CASTS[sort][1] : "");
}

static void write_members(Sbml *sbml, const Rule *rule, int row) {
    int first = rule->offsets[row], count = rule->offsets[row + 1] - first;
    Op op = rule->kind == RULE_MIN ? OP_MIN : rule->kind == RULE_MAX ? OP_MAX : OP_ADD;
    if (count == 0)
        write_number(sbml, rule->kind == RULE_SUM ? 0 : NAN);
    if (count > 1)
        text_printf(&sbml->out->text, "<apply>%s", OPERATORS[op]);
    for (int i = first; i < first + count; i++)
        write_slot(sbml, column_at(rule->operands[0], i));
    out_put(sbml->out, count > 1 ? "</apply>" : "");
}

static void write_aggregate(Sbml *sbml, const Rule *rule, int row) {
    out_put(sbml->out, rule->kind == RULE_MEAN ? "<apply><divide/>" : "");
    write_members(sbml, rule, row);
    if (rule->kind == RULE_MEAN)
        sbml_put(sbml, "$n</apply>", (double)(rule->offsets[row + 1] - rule->offsets[row]));
}

static void write_definition(Sbml *sbml, int slot) {
    const Rule *rule = system_rule(sbml->system, slot);
    if (rule->kind == RULE_FORMULA)
        write_as(sbml, result_of(rule, slot), AS_NUMBER);
    else if (rule->kind == RULE_DATA)
        write_number(sbml, rule->data[slot - rule->first]);
    else
        write_aggregate(sbml, rule, slot - rule->first);
}

static void write_slot(Sbml *sbml, int slot) {
    const System *system = sbml->system;
    if (sbml->slot_ids[slot])
        sbml_put(sbml, "$i", sbml->slot_ids[slot]);
    else if (system_rule(sbml->system, slot))
        write_definition(sbml, slot);
    else if (slot == system->time_slot)
        out_put(sbml->out, system->run.start == 0 ? MATH_CLOCK : MATH_ID(SBML_TIME));
    else
        write_number(sbml, slot == system->initializing_slot ? 0 : NAN);
}

static void write_condition(Sbml *sbml, int slot) {
    const Rule *rule = system_rule(sbml->system, slot);
    if (!sbml->slot_ids[slot] && rule && rule->kind == RULE_FORMULA)
        write_as(sbml, result_of(rule, slot), AS_TRUTH);
    else
        sbml_put(sbml, MATH_APPLY("neq", "$v" MATH_NUMBER(0)), slot);
}

static void fill_pattern(Sbml *sbml, const char *pattern, va_list arguments) {
    for (const char *mark; (mark = strchr(pattern, '$')); pattern = mark + 2) {
        text_append_bytes(&sbml->out->text, pattern, (size_t)(mark - pattern));
        switch (mark[1]) {
        case 'n': write_number(sbml, va_arg(arguments, double)); break;
        case 'i':
            text_printf(&sbml->out->text, MATH_ID("%s"), va_arg(arguments, const char *));
            break;
        case 'v': write_slot(sbml, va_arg(arguments, int)); break;
        case 'c': write_condition(sbml, va_arg(arguments, int)); break;
        default: write_definition(sbml, va_arg(arguments, int));
        }
    }
    out_put(sbml->out, pattern);
}

void sbml_put(Sbml *sbml, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    fill_pattern(sbml, pattern, arguments);
    va_end(arguments);
}

void sbml_enter_math(Sbml *sbml) {
    sbml_begin(sbml, "math xmlns=\"http://www.w3.org/1998/Math/MathML\">");
}

void sbml_enter_with_math(Sbml *sbml, const char *tag, const char *key, const char *value) {
    sbml_begin(sbml, tag);
    if (key)
        sbml_attribute(sbml, key, value);
    sbml_enter(sbml);
    sbml_enter_math(sbml);
}

void sbml_leave_math(Sbml *sbml, const char *tag) {
    out_put(sbml->out, "</math>\n");
    sbml_leave(sbml, tag);
}

void sbml_math(Sbml *sbml, const char *tag, const char *key, const char *value, const char *pattern,
               ...) {
    va_list arguments;
    va_start(arguments, pattern);
    sbml_enter_with_math(sbml, tag, key, value);
    fill_pattern(sbml, pattern, arguments);
    sbml_leave_math(sbml, tag);
    va_end(arguments);
}
