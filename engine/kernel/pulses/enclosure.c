#include "kernel/pulses/enclosure.h"

#include "kernel/execute.h"

#include <math.h>
#include <string.h>

// Of a value's size: an excursion that counts, and one that does where the two ends are equal.
static const double EXCURSION = 0.05, FLAT_EXCURSION = 1e-9;
// Of a wave: one crest within a quarter of a turn, which any stepper sees for itself.
static const double WAVE_EXCURSION = 0.3;
static const double CONFIRMING = 0.7; // of an excursion; an overestimate would fall to a half

// An excursion is confirmed by bounds that reach an end of the one, or a value beyond the other.
typedef struct Mark {
    Interval bounds, values;
} Mark;

static int count_pulses(const KernelRule *step) {
    int count = 0;
    for (int i = 0; step->shapes && i < step->rule.formula.count; i++)
        count += (step->shapes[i] & SHAPE_PULSES) != 0;
    return count;
}

bool enclosure_init(Enclosure *enclosure, const Evaluator *evaluator, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    *enclosure = (Enclosure){evaluator, .firsts = NEW_ARRAY(arena, int, kernel->steps.count)};
    int rows = 0, nodes = 0;
    size_t marks = 0;
    for (int i = 0; !arena->failed && i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        nodes = step->rule.formula.count > nodes ? step->rule.formula.count : nodes;
        enclosure->firsts[i] = NONE;
        if (step->role != ROLE_MOVING || !(step->needed_by & NEEDED_BY_PULSES))
            continue;
        (void)LIST_PUSH(arena, &enclosure->steps, i);
        enclosure->firsts[i] = rows;
        rows += step->rule.count;
        marks += (size_t)count_pulses(step) * (size_t)step->rule.count;
    }
    enclosure->stocks = NEW_ARRAY(
        arena, ValueRange, kernel->pulses_vary & VARIES_STATE ? kernel->system->stock_count : 0);
    enclosure->rows = NEW_ARRAY(arena, ValueRange, rows);
    enclosure->nodes = NEW_ARRAY(arena, ValueRange, nodes);
    enclosure->marks = NEW_ARRAY(arena, Mark, marks);
    enclosure->is_idle = NEW_ARRAY(arena, bool, kernel->slot_count);
    enclosure->is_node_used = NEW_ARRAY(arena, bool, nodes);
    return !arena->failed;
}

// ---- Ranges

static ValueRange constant(double value) {
    return (ValueRange){value, value, {value, value}};
}

static ValueRange range_of_slot(const Enclosure *enclosure, int slot) {
    const Kernel *kernel = enclosure->evaluator->kernel;
    int owner = kernel->owners[slot];
    if (slot == kernel->system->time_slot)
        return enclosure->time;
    if (slot < kernel->system->stock_count && kernel->pulses_vary & VARIES_STATE)
        return enclosure->stocks[slot];
    if (owner == NONE || enclosure->firsts[owner] == NONE)
        return constant(enclosure->evaluator->values[slot]);
    return enclosure->rows[enclosure->firsts[owner] + slot - kernel->steps.items[owner].rule.first];
}

static Interval lookup_bounds(const Lookup *family, Interval x, double member) {
    const Lookup *lookup = lookup_member(family, member);
    if (!lookup)
        return interval_of(NAN, NAN);
    Interval bounds = interval_of(lookup_value(lookup, x.low), lookup_value(lookup, x.high));
    double piece = lookup_piece(lookup, x.low), last = lookup_piece(lookup, x.high), low, high;
    for (int k = 1; k <= lookup->count && piece + k <= last; k++) {
        lookup_piece_bounds(lookup, piece + k, &low, &high);
        bounds = interval_join(bounds, interval_of(lookup_value(lookup, low), NAN));
    }
    return bounds;
}

// A piece is monotone. The past was followed when it was the present.
static ValueRange range_of_node(const Enclosure *enclosure, const Node *node) {
    const ValueRange *a = &enclosure->nodes[node->args[0]], *b = &enclosure->nodes[node->args[1]],
                     *c = &enclosure->nodes[node->args[2]];
    const Evaluator *evaluator = enclosure->evaluator;
    ValueRange result = {execute_node(evaluator, node, a->start, b->start, c->start),
                         execute_node(evaluator, node, a->end, b->end, c->end),
                         {0, 0}};
    if (node->kind == NODE_LOOKUP)
        result.bounds = lookup_bounds(evaluator->kernel->system->lookups.items[node->index],
                                      a->bounds, b->start);
    else if (node->kind != NODE_OP)
        result.bounds = interval_of(result.start, result.end);
    else if (node->op == OP_MULTIPLY && a == b)
        result.bounds = interval_square(a->bounds);
    else
        result.bounds = interval_apply(node->op, a->bounds, b->bounds, c->bounds);
    return result;
}

static ValueRange enclose_formula(Enclosure *enclosure, const Rule *rule, int row) {
    for (int i = 0; i < rule->formula.count; i++) {
        const Node *node = &rule->formula.nodes[i];
        enclosure->nodes[i] =
            node_is_operand(node)
                ? range_of_slot(enclosure, column_at(rule->operands[node->index], row))
            : node->kind == NODE_NUMBER ? constant(node->number)
                                        : range_of_node(enclosure, node);
    }
    return enclosure->nodes[rule->formula.count - 1];
}

static ValueRange combine(Op op, ValueRange a, ValueRange b) {
    return (ValueRange){op_apply(op, a.start, b.start, 0), op_apply(op, a.end, b.end, 0),
                        interval_apply(op, a.bounds, b.bounds, b.bounds)};
}

static ValueRange enclose_aggregate(const Enclosure *enclosure, const Rule *rule, int row) {
    Op op = rule->kind == RULE_MIN ? OP_MIN : rule->kind == RULE_MAX ? OP_MAX : OP_ADD;
    int first = rule->offsets[row], count = rule->offsets[row + 1] - first;
    ValueRange total = constant(enclosure->evaluator->values[rule->first + row]);
    for (int k = 0; k < count; k++) {
        ValueRange member = range_of_slot(enclosure, column_at(rule->operands[0], first + k));
        total = k == 0 ? member : combine(op, total, member);
    }
    return rule->kind == RULE_MEAN ? combine(OP_DIVIDE, total, constant(count)) : total;
}

// ---- Excursions

static double size_of(ValueRange range) {
    return fabs(range.start) > fabs(range.end) ? fabs(range.start) : fabs(range.end);
}

static bool is_wave(const Node *node) {
    return node->kind == NODE_OP && (node->op == OP_SIN || node->op == OP_COS);
}

// A wave is as large as its crest, and a sum as its terms, however near to zero they pass.
static double scale_of(const ValueRange *nodes, const Node *node, ValueRange range) {
    Op op = node->kind == NODE_OP ? node->op : OP_COUNT;
    if (op == OP_ADD || op == OP_SUBTRACT)
        return fmax(size_of(range), size_of(nodes[node->args[0]]));
    return is_wave(node) ? 1 : size_of(range);
}

// Sets an end of the mark's bounds only if there is an excursion to that side.
static Excursion suspect(const ValueRange *nodes, const Node *node, ValueRange range, Mark *mark) {
    Interval ends = interval_of(range.start, range.end);
    double size = scale_of(nodes, node, range);
    double share = is_wave(node) ? WAVE_EXCURSION : EXCURSION;
    double least = size * (ends.low == ends.high ? FLAT_EXCURSION : share);
    double below = ends.low - range.bounds.low, above = range.bounds.high - ends.high;
    mark->values = (Interval){ends.low - least, ends.high + least};
    mark->bounds = (Interval){below > least ? ends.low - CONFIRMING * below : NAN,
                              above > least ? ends.high + CONFIRMING * above : NAN};
    double most = fmax(below, above);
    return most > size ? EXCURSION_LARGE : most > least ? EXCURSION_SLIGHT : EXCURSION_NONE;
}

static Excursion confirm(const ValueRange *nodes, const Node *node, ValueRange range, Mark *mark) {
    (void)nodes, (void)node;
    bool is_real = range.bounds.low <= mark->bounds.low || range.bounds.high >= mark->bounds.high ||
                   range.end < mark->values.low || range.end > mark->values.high;
    return is_real ? EXCURSION_LARGE : EXCURSION_NONE;
}

typedef Excursion PulseTest(const ValueRange *nodes, const Node *node, ValueRange range,
                            Mark *mark);

static Excursion test_pulses(Enclosure *enclosure, PulseTest *test) {
    const Kernel *kernel = enclosure->evaluator->kernel;
    ValueRange *out = enclosure->rows;
    Mark *mark = enclosure->marks;
    Excursion gravest = EXCURSION_NONE;
    for (int k = 0; k < enclosure->steps.count; k++) {
        const KernelRule *step = &kernel->steps.items[enclosure->steps.items[k]];
        const Rule *rule = &step->rule;
        for (int row = 0; row < rule->count; row++) {
            *out++ = step->kind ? enclose_formula(enclosure, rule, row)
                                : enclose_aggregate(enclosure, rule, row);
            bool counts = !enclosure->knows_idle || !enclosure->is_idle[rule->first + row];
            for (int i = 0; step->shapes && i < rule->formula.count; i++) {
                if (!(step->shapes[i] & SHAPE_PULSES))
                    continue;
                Excursion found =
                    test(enclosure->nodes, &rule->formula.nodes[i], enclosure->nodes[i], mark++);
                gravest = counts && found > gravest ? found : gravest;
            }
        }
    }
    return gravest;
}

Excursion enclosure_suspect(Enclosure *enclosure) {
    return test_pulses(enclosure, suspect);
}

bool enclosure_confirms(Enclosure *enclosure) {
    return test_pulses(enclosure, confirm) != EXCURSION_NONE;
}

// ---- What is idle

static void use_column(Enclosure *enclosure, Column column, int from, int to) {
    for (int row = from; row < to && !column_is_none(column); row++)
        enclosure->is_idle[column_at(column, row)] = false;
}

// With whatever moves free to take any value.
static void enclose_loosely(Enclosure *enclosure, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    for (int i = 0; i < rule->formula.count; i++) {
        const Node *node = &rule->formula.nodes[i];
        ValueRange *range = &enclosure->nodes[i];
        if (node->kind == NODE_OP || node->kind == NODE_NUMBER)
            *range =
                node->kind == NODE_OP ? range_of_node(enclosure, node) : constant(node->number);
        else if (node_is_operand(node) && step->shapes && !step->shapes[i])
            *range =
                constant(enclosure->evaluator->values[column_at(rule->operands[node->index], row)]);
        else
            *range = (ValueRange){0, 0, {-INFINITY, INFINITY}};
    }
}

static bool is_zero(ValueRange range) {
    return range.bounds.low == 0 && range.bounds.high == 0;
}

static bool ignores(const Enclosure *enclosure, const Node *node, int position) {
    if (node->kind == NODE_OP && node->op == OP_MULTIPLY)
        return is_zero(enclosure->nodes[node->args[1 - position]]);
    ValueRange condition = enclosure->nodes[node->args[0]];
    return node->kind == NODE_OP && node->op == OP_IF &&
           condition.bounds.low == condition.bounds.high &&
           position == (is_zero(condition) ? 1 : 2);
}

static void use_operands(Enclosure *enclosure, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    if (!step->kind) {
        use_column(enclosure, rule->operands[0], rule->offsets[row], rule->offsets[row + 1]);
        return;
    }
    enclose_loosely(enclosure, step, row);
    bool *is_used = enclosure->is_node_used;
    memset(is_used, false, (size_t)rule->formula.count);
    is_used[rule->formula.count - 1] = true;
    for (int i = rule->formula.count - 1; i >= 0; i--) {
        const Node *node = &rule->formula.nodes[i];
        if (is_used[i] && node_is_operand(node))
            use_column(enclosure, rule->operands[node->index], row, row + 1);
        for (int k = 0; is_used[i] && k < node_arity(node); k++)
            is_used[node->args[k]] |= !ignores(enclosure, node, k);
    }
}

void enclosure_find_idle(Enclosure *enclosure) {
    const Kernel *kernel = enclosure->evaluator->kernel;
    memset(enclosure->is_idle, true, (size_t)kernel->slot_count);
    for (int i = 0; i < kernel->delays.count; i++) {
        const Delay *delay = &kernel->delays.items[i];
        use_column(enclosure, delay->input, 0, delay->count);
    }
    for (int i = 0; i < kernel->system->metrics.count; i++)
        use_column(enclosure, column_same(kernel->system->metrics.items[i].curve), 0, 1);
    for (int i = kernel->steps.count - 1; i >= 0; i--) {
        const KernelRule *step = &kernel->steps.items[i];
        const Rule *rule = &step->rule;
        if (!step_moves(step) || !(step->needed_by & NEEDED_IN_RUN))
            continue;
        if (step->role == ROLE_MODE || step->needed_by & NEEDED_BY_CONSTRAINTS ||
            !column_is_none(rule->from) || !column_is_none(rule->to))
            use_column(enclosure, column_run(rule->first), 0, rule->count);
        for (int row = 0; row < rule->count; row++)
            if (!enclosure->is_idle[rule->first + row])
                use_operands(enclosure, step, row);
    }
    enclosure->knows_idle = true;
}
