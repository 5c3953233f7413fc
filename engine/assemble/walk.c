// Visits elements in the order that a reader of the model would list them.
#include "assemble/term/range.h"

typedef struct {
    Assembler *assembler;
    WalkVisitor *visit;
    const void *context;
} Walk;

static void walk_scope(const Walk *walk, const Scope *scope, int instance) {
    const Domain *outer = &scope->range->domain;
    for (int i = 0; i < scope->component->members.count; i++) {
        QuantityBuilder *builder = &scope->builders[i];
        if (!builder->is_wanted)
            continue;
        const Domain *domain = builder->quantity.domain;
        int end = domain_first_under(domain, outer, instance + 1);
        for (int element = domain_first_under(domain, outer, instance); element < end; element++) {
            if (builder->inner)
                walk_scope(walk, builder->inner, element);
            else
                walk->visit(walk->assembler, builder, element, walk->context);
        }
    }
}

void walk_elements(Assembler *assembler, WalkFilter *filter, WalkVisitor *visit,
                   const void *context) {
    for (int i = 0; i < assembler->builders.count; i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        builder->is_wanted =
            !builder->is_broken && !builder->inner && filter(assembler, builder, context);
        if (builder->is_wanted)
            for (QuantityBuilder *part = builder->scope->part; part && !part->is_wanted;
                 part = part->scope->part)
                part->is_wanted = true;
    }
    walk_scope(&(Walk){assembler, visit, context}, assembler->top, 0);
}
