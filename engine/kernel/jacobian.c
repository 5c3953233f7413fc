#include "kernel/jacobian.h"

#include "kernel/aggregate.h"
#include "kernel/execute.h"

#include <math.h>
#include <string.h>

enum { IS_READ = -2 }; // in unknown_of_slot, before a slot is known to be a link

typedef struct Share {
    int partial, entry;
    short sign;
    bool is_by_limiter; // the derivative is by the share of a stock, and not by the stock
} Share;

// One partial derivative: of row `row` of a block, by `slot`.
typedef struct {
    int number, row, slot;
} Partial;

typedef struct {
    const Kernel *kernel;
    JacobianScope scope;
    Arena scratch;
    IntList slots;
    LIST(Share) shares;
    LIST(Coordinate) coordinates;
} Builder;

static bool is_differentiated(const Block *block) {
    return block->step->role == ROLE_MOVING && block->step->needed_by & NEEDED_BY_RATES;
}

static int partial_count(const Block *block) {
    const KernelRule *step = block->step;
    if (!is_differentiated(block))
        return 0;
    if (step->kind)
        return step->kind->gradient.output_count * block->count;
    return step->rule.offsets[block->row + block->count] - step->rule.offsets[block->row];
}

typedef void PartialVisitor(Builder *builder, const Block *block, Partial partial);

// In the order that jacobian_update computes them. Gives the next number.
static int visit_block(Builder *builder, const Block *block, int number, PartialVisitor *visit) {
    const KernelRule *step = block->step;
    for (int k = 0; step->kind && k < step->kind->gradient.output_count; k++)
        for (int row = 0; row < block->count; row++) {
            int slot = column_at(block->operands[step->kind->gradient.outputs[k].index], row);
            visit(builder, block, (Partial){number++, row, slot});
        }
    for (int row = 0; !step->kind && row < block->count; row++) {
        const int *offsets = step->rule.offsets + block->row + row;
        for (int k = offsets[0]; k < offsets[1]; k++)
            visit(builder, block, (Partial){number++, row, column_at(step->rule.operands[0], k)});
    }
    return number;
}

static int visit_partials(Builder *builder, PartialVisitor *visit) {
    const Program *program = builder->scope.program;
    int number = 0;
    for (int i = 0; i < program->count; i++)
        if (is_differentiated(&program->items[i]))
            number = visit_block(builder, &program->items[i], number, visit);
    return number;
}

static void mark_read(Builder *builder, const Block *block, Partial partial) {
    (void)block;
    if (builder->scope.unknown_of_slot[partial.slot] == NONE)
        builder->scope.unknown_of_slot[partial.slot] = IS_READ;
}

static void unmark(Builder *builder, const Block *block, Partial partial) {
    (void)block;
    builder->scope.unknown_of_slot[partial.slot] = NONE;
}

static void add_unknown(Builder *builder, int slot) {
    if (LIST_PUSH(&builder->scratch, &builder->slots, slot))
        builder->scope.unknown_of_slot[slot] = builder->slots.count - 1;
}

// Links are numbered in the order that they are computed, which makes D lower triangular.
static void number_unknowns(Builder *builder) {
    JacobianScope scope = builder->scope;
    for (int i = 0; i < scope.stock_count; i++)
        add_unknown(builder, scope.stocks ? scope.stocks[i] : i);
    for (int i = 0; i < scope.quadrature_count; i++)
        (void)LIST_PUSH(&builder->scratch, &builder->slots,
                        builder->kernel->system->stock_count + i);
    visit_partials(builder, mark_read);
    for (int i = 0; i < scope.program->count; i++) {
        const Block *block = &scope.program->items[i];
        for (int row = 0; is_differentiated(block) && row < block->count; row++)
            if (scope.unknown_of_slot[column_at(block->out, row)] == IS_READ)
                add_unknown(builder, column_at(block->out, row));
    }
}

static int unknown_of(const Builder *builder, int slot) {
    return slot == NONE ? NONE : builder->scope.unknown_of_slot[slot];
}

static void add_share(Builder *builder, int row, Partial partial, short sign) {
    int stock = partial.slot - builder->kernel->share_slot;
    bool is_by_limiter =
        builder->scope.share_slopes && stock >= 0 && stock < builder->scope.stock_count;
    Coordinate coordinate = {row, unknown_of(builder, is_by_limiter ? stock : partial.slot)};
    Share share = {partial.number, .sign = sign, is_by_limiter};
    if (row >= 0 && coordinate.column >= 0 &&
        LIST_PUSH(&builder->scratch, &builder->coordinates, coordinate))
        (void)LIST_PUSH(&builder->scratch, &builder->shares, share);
}

static void add_shares(Builder *builder, const Block *block, Partial partial) {
    int out = column_at(block->out, partial.row);
    int flow = out - builder->kernel->system->stock_count;
    add_share(builder, unknown_of(builder, out), partial, 1);
    add_share(builder, unknown_of(builder, column_at(block->from, partial.row)), partial, -1);
    add_share(builder, unknown_of(builder, column_at(block->to, partial.row)), partial, 1);
    if (flow < builder->scope.quadrature_count)
        add_share(builder, builder->scope.stock_count + flow, partial, 1);
}

static bool lay_out(Jacobian *jacobian, Builder *builder, Arena *arena) {
    int count = builder->shares.count;
    int *entries = NEW_ARRAY(&builder->scratch, int, count);
    if (builder->scratch.failed || !sparse_init(&jacobian->matrix, builder->slots.count,
                                                builder->coordinates.items, count, entries, arena))
        return false;
    for (int i = 0; i < count; i++)
        builder->shares.items[i].entry = entries[i];
    jacobian->shares = arena_copy(arena, builder->shares.items, (size_t)count, sizeof(Share));
    jacobian->share_count = count;
    jacobian->slots =
        arena_copy(arena, builder->slots.items, (size_t)builder->slots.count, sizeof(int));
    return jacobian->shares && jacobian->slots;
}

bool jacobian_init(Jacobian *jacobian, const Kernel *kernel, JacobianScope scope, Arena *arena) {
    Builder builder = {.kernel = kernel, .scope = scope};
    *jacobian = (Jacobian){.rate_count = scope.stock_count + scope.quadrature_count,
                           .program = scope.program,
                           .share_slopes = scope.share_slopes};
    number_unknowns(&builder);
    jacobian->partials = NEW_ARRAY(arena, double, visit_partials(&builder, add_shares));
    visit_partials(&builder, unmark);
    for (int i = 0; i < builder.slots.count; i++)
        scope.unknown_of_slot[builder.slots.items[i]] = NONE;
    bool is_ready = jacobian->partials && lay_out(jacobian, &builder, arena);
    arena->failed |= builder.scratch.failed;
    arena_free(&builder.scratch);
    return is_ready;
}

static void block_partials(const Block *block, Evaluator *evaluator, double *partials) {
    const Rule *rule = &block->step->rule;
    if (block->step->kind) {
        execute_tape(&block->step->kind->gradient, evaluator->workspaces, block->operands, 0,
                     block->count, partials);
        return;
    }
    for (int row = block->row; row < block->row + block->count; row++)
        aggregate_partials(rule, row, evaluator->values,
                           partials + rule->offsets[row] - rule->offsets[block->row]);
}

void jacobian_update(Jacobian *jacobian, Evaluator *evaluator) {
    double *partials = jacobian->partials;
    for (int i = 0; i < jacobian->program->count; i++) {
        const Block *block = &jacobian->program->items[i];
        int count = partial_count(block);
        if (count > 0)
            block_partials(block, evaluator, partials);
        partials += count;
    }
    Sparse *matrix = &jacobian->matrix;
    memset(matrix->values, 0, (size_t)matrix->starts[matrix->size] * sizeof(double));
    for (int i = 0; i < jacobian->share_count; i++) {
        Share share = jacobian->shares[i];
        double partial = jacobian->partials[share.partial];
        if (share.is_by_limiter)
            partial *= jacobian->share_slopes[matrix->columns[share.entry]];
        if (isfinite(partial))
            matrix->values[share.entry] += share.sign * partial;
    }
}

void jacobian_multiply(const Jacobian *jacobian, double *vector, double *product) {
    for (int link = jacobian->rate_count; link < jacobian->matrix.size; link++) {
        vector[link] = 0;
        vector[link] = sparse_row_times(&jacobian->matrix, link, vector);
    }
    sparse_multiply(&jacobian->matrix, vector, product, jacobian->rate_count);
}
