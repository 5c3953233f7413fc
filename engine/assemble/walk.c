// Visits elements in the order that a reader of the model would list them.
#include "assemble/term/range.h"

typedef struct {
    Assembler *assembler;
    Visit *visit;
    const void *context;
} Walk;

static void walk_scope(const Walk *walk, const Scope *scope, int instance) {
    const Domain *outer = &scope->range->domain;
    for (int i = 0; i < scope->component->members.count; i++) {
        Family *family = &scope->families[i];
        if (!family->is_wanted)
            continue;
        const Domain *domain = family->quantity.domain;
        int end = domain_first_under(domain, outer, instance + 1);
        for (int element = domain_first_under(domain, outer, instance); element < end; element++) {
            if (family->inner)
                walk_scope(walk, family->inner, element);
            else
                walk->visit(walk->assembler, family, element, walk->context);
        }
    }
}

void walk_elements(Assembler *assembler, Wants *wants, Visit *visit, const void *context) {
    for (int i = 0; i < assembler->families.count; i++) {
        Family *family = assembler->families.items[i];
        family->is_wanted =
            !family->is_broken && !family->inner && wants(assembler, family, context);
        if (family->is_wanted)
            for (Family *part = family->scope->part; part && !part->is_wanted;
                 part = part->scope->part)
                part->is_wanted = true;
    }
    walk_scope(&(Walk){assembler, visit, context}, assembler->top, 0);
}
