// The columns for references and cells: the only work that is done for every instance.
#include "assemble/lower/lower.h"
#include "assemble/term/evaluate.h"
#include "assemble/term/join.h"

#include <math.h>

enum { ERRORS_PER_LEAF = 10 }; // rows reported for one reference or cell

// True if the condition surely comes out as `truth`, even though some of it is not yet known.
static bool surely_is(Assembler *assembler, Term *condition, bool truth, const Place *place) {
    if (condition->kind == TERM_OP && condition->op == OP_NOT)
        return surely_is(assembler, condition->args[0], !truth, place);
    if (condition->kind == TERM_OP && condition->op == (truth ? OP_OR : OP_AND))
        return surely_is(assembler, condition->args[0], truth, place) ||
               surely_is(assembler, condition->args[1], truth, place);
    bool found;
    return evaluate_truth(assembler, condition, place, &found) && found == truth;
}

bool lower_is_unreachable(Span span, const Place *place) {
    const BranchGuard *guard = span.guard;
    span.assembler->quiet++;
    while (guard && !surely_is(span.assembler, guard->condition, !guard->holds, place))
        guard = guard->outer;
    span.assembler->quiet--;
    return guard != NULL;
}

// Stores the term's outcome at one place in row `row` of `results`.
typedef bool Reader(Assembler *assembler, Term *term, const Place *place, void *results, int row);

// A reader leaves a missing value where it fails, which is no error if unreachable.
static bool read_rows(Span span, Term *term, Reader *read, void *results) {
    Assembler *assembler = span.assembler;
    int errors = 0;
    for (int row = 0; row < span.count && errors < ERRORS_PER_LEAF; row++) {
        Place place;
        place_set(&place, &span.range->domain, span.first + row);
        assembler->quiet++;
        bool is_read = read(assembler, term, &place, results, row);
        assembler->quiet--;
        if (!is_read && !lower_is_unreachable(span, &place))
            errors += !read(assembler, term, &place, results, row);
    }
    return errors == 0;
}

static bool read_slot(Assembler *assembler, Term *term, const Place *place, void *results,
                      int row) {
    const Reference *reference = term->reference;
    int element = locate_element(assembler, reference, reference->selectors.count, place);
    ((int *)results)[row] = element == NONE
                                ? assembler->system->missing_slot
                                : column_at(reference->builder->quantity.slots, element);
    return element != NONE;
}

static bool join_slots(Span span, const Reference *reference, int *slots) {
    for (int row = 0; row < span.count; row++)
        slots[row] = span.first + row;
    if (!join_elements(span.assembler, reference, &span.range->domain, slots, span.count))
        return false;
    Column column = reference->builder->quantity.slots;
    for (int row = 0; row < span.count; row++)
        slots[row] = column_at(column, slots[row]);
    return true;
}

Column lower_reference(Span span, Term *term) {
    Assembler *assembler = span.assembler;
    QuantityBuilder *target = term->reference->builder;
    if (target->is_broken ||
        (target->quantity.kind == MEMBER_PORT && !ports_bind(assembler, target)))
        return column_same(NONE);
    Column slots = target->quantity.slots;
    if (term->reference->selectors.count == 0 &&
        (target->range == span.range || column_is_uniform(slots)))
        return column_from(slots, span.first);
    int *found = assembler_scratch(assembler, span.count);
    if (!found ||
        (!join_slots(span, term->reference, found) && !read_rows(span, term, read_slot, found)))
        return column_same(NONE);
    return column_pack(found, span.count, assembler->arena);
}

static bool read_number(Assembler *assembler, Term *term, const Place *place, void *results,
                        int row) {
    double *number = (double *)results + row;
    bool is_read = evaluate_number(assembler, term, place, number);
    if (!is_read)
        *number = NAN;
    return is_read;
}

Column lower_data(Span span, Term *term) {
    double *data = NEW_ARRAY(span.assembler->arena, double, span.count);
    if (!data || !read_rows(span, term, read_number, data))
        return column_same(NONE);
    Rule rule = unnamed_rule(span, RULE_DATA, term->at);
    rule.data = data;
    return lower_add_rule(span.assembler, rule);
}
