// smooth(x, tau) is first-order exponential smoothing: an implicit stock s that starts at x, with
// ds/dt = (x - s) / tau.
#include "assemble/setting.h"
#include "assemble/term/range.h"

Term *term_while_initializing(Assembler *assembler, Term *during, Term *after) {
    if (!after || !assembler->may_start_steady)
        return after;
    return term_if(assembler,
                   term_new(assembler, (Term){.kind = TERM_INITIALIZING, .at = after->at}), during,
                   after);
}

static QuantityBuilder *declare(Assembler *assembler, NameContext context, Member member,
                                const char *name) {
    member.name.text = arena_printf(assembler->arena, "%s#%d", name, assembler->smooth_count);
    return expand_implicit(assembler, context, member);
}

static void give_value(Assembler *assembler, QuantityBuilder *builder, Term *term) {
    setting_add(assembler, builder, ATTRIBUTE_VALUE,
                (AttributeSetting){builder_context(builder), builder->quantity.member->name,
                                   .term = term, .is_resolved = true});
}

// The stock needs a slot, and an element in each of the loops that its arguments read.
static bool check_place(Assembler *assembler, const Expr *call, NameContext context,
                        unsigned rows_used) {
    bool is_fit = !assembler->is_laid_out && !assembler->quiet && !context.range->is_aggregated &&
                  rows_used >> (context.range->domain.depth + 1) == 0;
    if (!is_fit && assembler_error(assembler, call->at, "'smooth' cannot keep its stock here"))
        log_help(assembler->log,
                 "put it in a variable of its own, with 'for' if it has rows, and read that");
    return is_fit;
}

Term *resolve_smooth(Assembler *assembler, const Expr *call, NameContext context) {
    enum { INPUT, TAU, COUNT };
    Term *given[COUNT];
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    if (context.call && context.call->is_trial)
        return given[INPUT];
    if (!check_place(assembler, call, context, given[INPUT]->rows_used | given[TAU]->rows_used))
        return NULL;
    Location at = call->at;
    assembler->smooth_count++;
    QuantityBuilder *stock = declare(
        assembler, context,
        (Member){MEMBER_STOCK, .name.at = at, .negative = NEGATIVE_ALLOW, .is_continuous = true},
        "smooth");
    QuantityBuilder *flow =
        declare(assembler, context, (Member){MEMBER_FLOW, .name.at = at}, "smoothing");
    if (!stock || !flow)
        return NULL;
    Term *level = flow->to = term_same_row(assembler, stock, at);
    Term *gap = term_operation(assembler, OP_SUBTRACT, at, given[INPUT], level);
    Term *tau = term_checked(assembler, TERM_POSITIVE, given[TAU], "the averaging time of ");
    give_value(assembler, stock, given[INPUT]);
    give_value(assembler, flow, term_operation(assembler, OP_DIVIDE, at, gap, tau));
    return term_while_initializing(assembler, given[INPUT], level);
}

// A setting for some rows is not resolved unless one of them takes it.
static void resolve_values(Assembler *assembler, QuantityBuilder *builder) {
    AttributeSettings *settings = &builder->settings[ATTRIBUTE_VALUE];
    for (int i = 0; i < settings->all.count; i++)
        if (!settings->all.items[i].pattern)
            setting_term(assembler, builder, &settings->all.items[i]);
    for (int first = 0; settings->has_patterns && first < element_count(builder);
         first = setting_run_end(assembler, builder, ATTRIBUTE_VALUE, first)) {
        AttributeSetting *setting = setting_for(assembler, builder, ATTRIBUTE_VALUE, first);
        if (setting)
            setting_term(assembler, builder, setting);
    }
}

// Stocks are laid out first, so whatever may call `smooth` is resolved before that.
void smooth_declare_all(Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        const Member *member = builder->quantity.member;
        if (builder->is_broken)
            continue;
        if (member_kind_has_value(member->kind))
            resolve_values(assembler, builder);
        for (int k = 0; k < member->branches.count; k++)
            if (!expr_is_name(member->branches.items[k].share))
                resolve_own(assembler, builder, member->branches.items[k].share);
        for (int k = 0; member->event && k < member->event->actions.count; k++)
            resolve_own(assembler, builder, member->event->actions.items[k].value);
        resolve_own(assembler, builder, member->event ? member->event->when : NULL);
        resolve_own(assembler, builder, member->event ? member->event->rate : NULL);
    }
}
