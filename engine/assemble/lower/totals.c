// Finds the flows and events that each conserved total binds: those of its component and of that
// one's parts, but for its exceptions. The weights wait for the values, in ode/totals.c.
#include "assemble/lower/lower.h"

typedef struct {
    Assembler *assembler;
    const Quantity *total;
    LIST(const Quantity *) exceptions;
    IntList rows, items; // in pairs
} Binder;

static bool names_rows(const Path *path) {
    for (const PathStep *step = path->steps; step < path->steps + path->count; step++)
        for (int i = 0; i < step->index_count; i++)
            if (!step->indices[i].is_star)
                return true;
    return false;
}

static const Quantity *resolve_exception(Assembler *assembler, const Scope *scope,
                                         const Expr *expr) {
    if (expr->kind != EXPR_PATH)
        return NULL;
    int steps;
    const QuantityBuilder *found = resolve_peek(scope, &expr->path, &steps);
    if (!found) {
        Word name = expr->path.steps[steps - 1].name;
        if (steps > 1)
            scope = resolve_peek(scope, &(Path){expr->path.steps, steps - 1}, &steps)->inner;
        resolve_report_unknown(assembler, scope, name, (Suggestion){.word = name.text});
        return NULL;
    }
    MemberKind kind = found->quantity.member->kind;
    bool is_fit = (kind == MEMBER_FLOW || kind == MEMBER_EVENT || kind == MEMBER_PART) &&
                  steps == expr->path.count && !names_rows(&expr->path);
    if (!is_fit && !found->is_broken &&
        assembler_error(assembler, expr->at, "'%s' cannot be excepted", expr->text))
        log_help(assembler->log, "name a flow, an event or a part, without an index");
    return &found->quantity;
}

static bool is_bound(const Binder *binder, const Quantity *quantity) {
    const Quantity *part = binder->total->part;
    for (int i = 0; i < binder->exceptions.count; i++)
        if (quantity_is_within(quantity, binder->exceptions.items[i]))
            return false;
    return !part || quantity_is_within(quantity, part);
}

static void add_pair(Binder *binder, const Quantity *quantity, int element, int item,
                     Arena *scratch) {
    int row = domain_ancestor(quantity->domain, element, binder->total->domain);
    (void)(LIST_PUSH(scratch, &binder->rows, row) && LIST_PUSH(scratch, &binder->items, item));
}

// Sorts the pairs by row, and empties the lists.
static RowLists take_lists(Binder *binder) {
    int rows = binder->total->domain->count, count = binder->items.count;
    int *offsets = NEW_ARRAY(binder->assembler->arena, int, rows + 2);
    int *items = NEW_ARRAY(binder->assembler->arena, int, count);
    binder->rows.count = binder->items.count = 0;
    if (!offsets || !items)
        return (RowLists){0};
    for (int i = 0; i < count; i++)
        offsets[binder->rows.items[i] + 2]++;
    for (int row = 0; row < rows; row++)
        offsets[row + 2] += offsets[row + 1];
    for (int i = 0; i < count; i++)
        items[offsets[binder->rows.items[i] + 1]++] = binder->items.items[i];
    return (RowLists){offsets, items};
}

static void bind_flow(Binder *binder, const QuantityBuilder *builder, Arena *scratch) {
    const Quantity *flow = &builder->quantity;
    for (int element = 0; element < element_count(builder); element++)
        add_pair(binder, flow, element, column_at(flow->slots, element), scratch);
}

static void bind_flows(Binder *binder, const Scope *scope, Arena *scratch) {
    for (int i = 0; i < scope->component->members.count; i++) {
        const QuantityBuilder *builder = &scope->builders[i];
        if (builder->is_broken || !is_bound(binder, &builder->quantity))
            continue;
        if (builder->inner)
            bind_flows(binder, builder->inner, scratch);
        if (builder->quantity.kind == MEMBER_FLOW)
            bind_flow(binder, builder, scratch);
        for (int k = 0; k < builder->quantity.member->branches.count; k++)
            bind_flow(binder, builder->branches[k], scratch);
    }
}

static void bind_events(Binder *binder, Arena *scratch) {
    const System *system = binder->assembler->system;
    for (int i = 0; i < system->event_order.count; i++) {
        EventInstance instance = system->event_order.items[i];
        const Quantity *event = system->events.items[instance.event].quantity;
        if (is_bound(binder, event))
            add_pair(binder, event, instance.element, i, scratch);
    }
}

static void define_total(Assembler *assembler, const QuantityBuilder *builder) {
    const Member *member = builder->quantity.member;
    Binder binder = {assembler, .total = &builder->quantity};
    Arena scratch = {0};
    for (int i = 0; i < member->exceptions.count; i++) {
        const Quantity *exception =
            resolve_exception(assembler, builder->scope, member->exceptions.items[i]);
        (void)(exception && LIST_PUSH(&scratch, &binder.exceptions, exception));
    }
    Total total = {.quantity = binder.total};
    bind_flows(&binder, builder->scope, &scratch);
    total.flows = take_lists(&binder);
    bind_events(&binder, &scratch);
    total.events = take_lists(&binder);
    (void)LIST_PUSH(assembler->arena, &assembler->system->totals, total);
    arena_free_scratch(&scratch, assembler->arena);
}

void lower_totals(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.member->kind == MEMBER_TOTAL && !builder->is_broken)
            define_total(assembler, builder);
    }
}
