#include "assemble/term/term.h"

#include "assemble/term/range.h"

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
    return true;
}

Term *term_operation(Assembler *assembler, Op op, Location at, Term *a, Term *b) {
    Term *term = term_new(assembler, (Term){TERM_OP, at, .op = op});
    return term_adopt(term, 0, a) && (op_arity(op) == 1 || term_adopt(term, 1, b)) ? term : NULL;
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
                          term_new(assembler, (Term){TERM_NUMBER, term->at, .number = 0}));
}

static bool may_be_text(const Term *term) {
    return term->kind == TERM_TEXT || term->kind == TERM_ROW || term->kind == TERM_CELL;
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
