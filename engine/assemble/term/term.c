#include "assemble/term/term.h"

#include "assemble/term/range.h"

#include <limits.h>

Term *term_new(Assembler *assembler, Term term) {
    return arena_copy(assembler->arena, &term, 1, sizeof term);
}

static void inherit_uses(Term *term, const Term *part) {
    term->rows_used |= part->rows_used;
    term->elements_used |= part->elements_used;
}

bool term_adopt(Term *term, int position, Term *argument) {
    if (!term || !argument)
        return false;
    term->args[position] = argument;
    inherit_uses(term, argument);
    if (argument->height >= term->height)
        term->height = argument->height + 1;
    long descendants = 1L + term->descendants + argument->descendants;
    term->descendants = descendants < INT_MAX ? (int)descendants : INT_MAX;
    return true;
}

Term *term_operation(Assembler *assembler, Op op, Location at, Term *a, Term *b) {
    Term *term = term_new(assembler, (Term){TERM_OP, at, .op = op});
    return term_adopt(term, 0, a) && (op_arity(op) == 1 || term_adopt(term, 1, b)) ? term : NULL;
}

Term *term_number(Assembler *assembler, double number, Location at) {
    return term_new(assembler, (Term){TERM_NUMBER, at, .number = number});
}

Term *term_if(Assembler *assembler, Term *condition, Term *yes, Term *no) {
    Term *term = condition ? term_operation(assembler, OP_IF, condition->at, condition, yes) : NULL;
    return term_adopt(term, 2, no) ? term : NULL;
}

Term *term_checked(Assembler *assembler, TermKind kind, Term *value, const char *what) {
    Term *term = value ? term_new(assembler, (Term){kind, value->at, .text = what}) : NULL;
    return term_adopt(term, 0, value) ? term : NULL;
}

// A path starts from the element of its scope, so this one has a scope that lies within the loops.
Term *term_same_row(Assembler *assembler, QuantityBuilder *builder, Location at) {
    Scope *scope = arena_copy(assembler->arena, builder->scope, 1, sizeof *scope);
    if (!scope)
        return NULL;
    scope->range = builder->range;
    Reference reference = {builder, {.scope = scope, .range = builder->range}, .at = at};
    return term_reference(assembler, arena_copy(assembler->arena, &reference, 1, sizeof reference));
}

Term *term_reference(Assembler *assembler, Reference *reference) {
    if (!reference)
        return NULL;
    Term term = {TERM_REFERENCE, reference->at, .reference = reference,
                 .elements_used = 1U << reference->context.scope->range->domain.depth};
    for (int i = 0; i < reference->selectors.count; i++)
        if (reference->selectors.items[i].term)
            inherit_uses(&term, reference->selectors.items[i].term);
    return term_new(assembler, term);
}

Term *term_as_condition(Assembler *assembler, Term *term) {
    if (!term || (term->kind == TERM_OP && term->op >= OP_LESS && term->op <= OP_NOT))
        return term;
    return term_operation(assembler, OP_NOT_EQUAL, term->at, term,
                          term_number(assembler, 0, term->at));
}

static bool may_be_text(const Term *term) {
    return term->kind == TERM_TEXT || term->kind == TERM_ROW || term->kind == TERM_CELL ||
           term->kind == TERM_TABLE_CELL;
}

static bool is_text_against(const Term *a, const Term *b) {
    return a->kind == TERM_TEXT || (may_be_text(a) && may_be_text(b)) ||
           (a->kind == TERM_ROW && b->kind == TERM_NUMBER);
}

bool term_compares_text(const Term *term) {
    if (term->kind != TERM_OP || (term->op != OP_EQUAL && term->op != OP_NOT_EQUAL))
        return false;
    return is_text_against(term->args[0], term->args[1]) ||
           is_text_against(term->args[1], term->args[0]);
}
