#include "steady/shape.h"

#include <math.h>

typedef struct ShapeNode {
    Shape shape;
    double value;  // of a constant; NaN for all else, and where it is not known
    int only;      // the one argument that matters, or NONE if all do
    bool is_input; // the result varies with it
} ShapeNode;

static const Shape CURVED = {.degree = SHAPE_CURVED};

Shape shape_of_stock(int stock) {
    return (Shape){.degree = 1, .factor_count = 1, .factors = {stock}};
}

bool shape_has_factor(Shape shape, int stock) {
    for (int i = 0; i < shape.factor_count; i++)
        if (shape.factors[i] == stock)
            return true;
    return false;
}

static Shape nonlinear(Shape shape) {
    shape.degree = SHAPE_CURVED;
    return shape;
}

static Shape product(Shape a, Shape b) {
    a.degree = (short)(a.degree + b.degree < SHAPE_CURVED ? a.degree + b.degree : SHAPE_CURVED);
    for (int i = 0; i < b.factor_count && a.factor_count < SHAPE_MAX_FACTORS; i++)
        if (!shape_has_factor(a, b.factors[i]))
            a.factors[a.factor_count++] = b.factors[i];
    return a;
}

static Shape sum(Shape a, Shape b) {
    Shape shape = {.degree = (short)(a.degree > b.degree ? a.degree : b.degree)};
    for (int i = 0; i < a.factor_count; i++)
        if (shape_has_factor(b, a.factors[i]))
            shape.factors[shape.factor_count++] = a.factors[i];
    return shape;
}

static Shape either(const ShapeNode *a, const ShapeNode *b) {
    return a->value == 0 ? b->shape : b->value == 0 ? a->shape : sum(a->shape, b->shape);
}

static Shape power(Shape base, double exponent) {
    if (exponent == 1 || exponent == 2)
        return exponent == 1 ? base : product(base, base);
    return exponent > 0 ? nonlinear(base) : CURVED;
}

// Of an operation that is not constant.
static Shape combine(Op op, const ShapeNode *a, const ShapeNode *b, const ShapeNode *c) {
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT: return either(a, b);
    case OP_MULTIPLY: return product(a->shape, b->shape);
    case OP_DIVIDE:
    case OP_RATIO: return b->shape.degree ? nonlinear(a->shape) : a->shape;
    case OP_POWER: return power(a->shape, b->value);
    case OP_NEGATE: return a->shape;
    case OP_ABS:
    case OP_SQRT: return nonlinear(a->shape);
    case OP_MIN:
    case OP_MAX: return nonlinear(either(a, b));
    case OP_IF: return nonlinear(either(b, c));
    default: return CURVED;
    }
}

static bool is_true(double value) {
    return value != 0 && !isnan(value);
}

// The result if one constant argument decides it, or NaN.
static double decided_value(Op op, double a, double b) {
    switch (op) {
    case OP_MULTIPLY:
    case OP_RATIO:
    case OP_AND: return a == 0 || b == 0 ? 0 : NAN;
    case OP_DIVIDE: return a == 0 ? 0 : NAN;
    case OP_OR: return is_true(a) || is_true(b) ? 1 : NAN;
    default: return NAN;
    }
}

static bool reads_only_constants(const Node *node, const ShapeNode *nodes) {
    for (int i = 0; i < node_arity(node); i++)
        if (nodes[node->args[i]].shape.degree)
            return false;
    return true;
}

static ShapeNode varying(Shape shape) {
    return (ShapeNode){.shape = shape, .value = NAN, .only = NONE};
}

static ShapeNode constant(double value) {
    return (ShapeNode){.value = value, .only = NONE};
}

static ShapeNode apply(Op op, const Node *node, const ShapeNode *nodes) {
    const ShapeNode *a = &nodes[node->args[0]], *b = &nodes[node->args[1]];
    const ShapeNode *c = &nodes[node->args[2]];
    if (op == OP_IF && !isnan(a->value)) {
        int taken = node->args[a->value != 0 ? 1 : 2];
        return (ShapeNode){.shape = nodes[taken].shape, .value = nodes[taken].value, .only = taken};
    }
    double decided = decided_value(op, a->value, b->value);
    if (!isnan(decided))
        return constant(decided);
    if (reads_only_constants(node, nodes))
        return constant(op_apply(op, a->value, b->value, c->value));
    return varying(combine(op, a, b, c));
}

static ShapeNode read_slot(const Shapes *shapes, int slot) {
    Shape shape = shapes->of_slot[slot];
    return shape.degree ? varying(shape) : constant(shapes->evaluator->values[slot]);
}

static ShapeNode infer_node(const Shapes *shapes, const Rule *rule, int row, const Node *node) {
    switch (node->kind) {
    case NODE_NUMBER: return constant(node->number);
    case NODE_OPERAND:
    case NODE_STATE: return read_slot(shapes, column_at(rule->operands[node->index], row));
    case NODE_OP: return apply(node->op, node, shapes->nodes);
    case NODE_TIMES: return apply(OP_MULTIPLY, node, shapes->nodes);
    default: return reads_only_constants(node, shapes->nodes) ? constant(NAN) : varying(CURVED);
    }
}

// Gives the node of the result.
static ShapeNode *infer_formula(Shapes *shapes, const Rule *rule, int row) {
    for (int k = 0; k < rule->formula.count; k++)
        shapes->nodes[k] = infer_node(shapes, rule, row, &rule->formula.nodes[k]);
    return &shapes->nodes[rule->formula.count - 1];
}

static Shape infer_aggregate(const Shapes *shapes, const Rule *rule, int row) {
    Shape shape = {0};
    for (int term = rule->offsets[row]; term < rule->offsets[row + 1]; term++) {
        Shape next = shapes->of_slot[column_at(rule->operands[0], term)];
        shape = term == rule->offsets[row] ? next : sum(shape, next);
    }
    bool is_extreme = rule->kind == RULE_MIN || rule->kind == RULE_MAX;
    return is_extreme && shape.degree ? nonlinear(shape) : shape;
}

static bool reads_what_varies(const Shapes *shapes, const Rule *rule, int row) {
    for (int j = 0; j < rule->formula.operand_count; j++)
        if (shapes->of_slot[column_at(rule->operands[j], row)].degree)
            return true;
    return false;
}

void shape_infer(Shapes *shapes, const Rule *rule) {
    for (int row = 0; row < rule->count; row++) {
        if (rule_is_aggregate(rule))
            shapes->of_slot[rule->first + row] = infer_aggregate(shapes, rule, row);
        else if (rule->kind == RULE_FORMULA && reads_what_varies(shapes, rule, row))
            shapes->of_slot[rule->first + row] = infer_formula(shapes, rule, row)->shape;
    }
}

bool shape_init(Shapes *shapes, const Evaluator *evaluator, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    int longest = 0;
    for (int i = 0; i < kernel->steps.count; i++)
        if (kernel->steps.items[i].rule.formula.count > longest)
            longest = kernel->steps.items[i].rule.formula.count;
    *shapes = (Shapes){.evaluator = evaluator,
                       .of_slot = NEW_ARRAY(arena, Shape, kernel->slot_count),
                       .nodes = NEW_ARRAY(arena, ShapeNode, longest),
                       .arena = arena};
    return !arena->failed;
}

void shape_propagate(Shapes *shapes) {
    const Kernel *kernel = shapes->evaluator->kernel;
    for (int i = 0; i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        if (step->role == ROLE_MOVING || step->role == ROLE_MODE)
            shape_infer(shapes, &step->rule);
    }
}

static bool add_input(Shapes *shapes, int slot) {
    return !shapes->of_slot[slot].degree || LIST_PUSH(shapes->arena, &shapes->inputs, slot);
}

static bool list_formula_inputs(Shapes *shapes, const Rule *rule, int row) {
    infer_formula(shapes, rule, row)->is_input = true;
    for (int k = rule->formula.count - 1; k >= 0; k--) {
        const Node *node = &rule->formula.nodes[k];
        const ShapeNode *inferred = &shapes->nodes[k];
        if (!inferred->is_input || !inferred->shape.degree)
            continue;
        for (int i = 0; i < node_arity(node); i++)
            if (inferred->only == NONE || inferred->only == node->args[i])
                shapes->nodes[node->args[i]].is_input = true;
        bool is_operand = node_is_operand(node);
        if (is_operand && !add_input(shapes, column_at(rule->operands[node->index], row)))
            return false;
    }
    return true;
}

bool shape_list_inputs(Shapes *shapes, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    shapes->inputs.count = 0;
    if (!rule_is_aggregate(rule))
        return rule->kind != RULE_FORMULA || list_formula_inputs(shapes, rule, row);
    for (int term = rule->offsets[row]; term < rule->offsets[row + 1]; term++)
        if (!add_input(shapes, column_at(rule->operands[0], term)))
            return false;
    return true;
}
