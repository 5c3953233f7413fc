// Finds which of the system's lookups a name stands for, and makes it when it is first needed.
#include "assemble/lookup/lookups.h"
#include "assemble/setting.h"
#include "assemble/term/evaluate.h"

#include <math.h>

int lookups_add(Assembler *assembler, const Lookup *lookup, LookupSource source, LookupUse use) {
    System *system = assembler->system;
    use.low = INFINITY;
    use.high = -INFINITY;
    bool is_added = lookup && LIST_PUSH(assembler->arena, &assembler->lookup_uses, use) &&
                    LIST_PUSH(assembler->arena, &system->lookup_sources, source) &&
                    LIST_PUSH(assembler->arena, &system->lookups, lookup);
    return is_added ? system->lookups.count - 1 : NONE;
}

// Many parts may have one component, whose file is then read for the first alone.
static const DataSeries *whole_series(Assembler *assembler, const SeriesSpec *spec) {
    if (spec->fixed)
        return spec->fixed;
    int known = map_get_bytes(&assembler->lookups_by_spec, spec, sizeof *spec);
    if (known != NONE)
        return assembler->lookup_uses.items[known].series[0];
    return series_read(spec, NULL, &assembler->system->run.calendar, assembler->arena,
                       assembler->log);
}

static int own_lookup(Assembler *assembler, QuantityBuilder *builder) {
    const Member *member = builder->quantity.member;
    const SeriesSpec *spec = member->lookup;
    if (!spec) {
        setting_report_unset(assembler, builder, NONE);
        return NONE;
    }
    if (!spec->fixed && assembler->system->top->run.is_doubtful)
        return NONE;
    if (spec->where.count > 0 || member->loops.count > 0)
        return lookups_add_family(assembler, builder);
    const DataSeries **series = NEW(assembler->arena, const DataSeries *);
    if (!series || !(*series = whole_series(assembler, spec)))
        return NONE;
    int index = lookups_add(assembler, &(*series)->lookup, (LookupSource){&builder->quantity, NULL},
                            (LookupUse){builder, series, .series_count = 1});
    if (index != NONE && !spec->fixed)
        map_put_bytes(&assembler->lookups_by_spec, assembler->arena, spec, sizeof *spec, index);
    return index;
}

// All the instances of a part share its lookups, so a setting is for all of them or for none.
static int find_lookup(Assembler *assembler, QuantityBuilder *builder) {
    if (!range_build(assembler, builder->range))
        return NONE;
    AttributeSettings *settings = &builder->settings[ATTRIBUTE_VALUE];
    AttributeSetting *setting =
        settings->all.count ? &settings->all.items[settings->all.count - 1] : NULL;
    if (element_count(builder) > 0) {
        if (setting_run_end(assembler, builder, ATTRIBUTE_VALUE, 0) < element_count(builder)) {
            assembler_error(assembler, setting ? setting->text.at : (Location){0},
                            "a lookup can only be replaced in all the instances of a part at once");
            return NONE;
        }
        setting = setting_for(assembler, builder, ATTRIBUTE_VALUE, 0);
    }
    if (!setting)
        return own_lookup(assembler, builder);
    const Term *term = setting_term(assembler, builder, setting);
    return term ? lookups_resolve(assembler, term->reference->builder) : NONE;
}

int lookups_resolve(Assembler *assembler, QuantityBuilder *builder) {
    Word name = builder->quantity.member->name;
    if (builder->progress == UNDER_WAY)
        assembler_error(assembler, name.at, "the lookup '%s' is replaced by itself", name.text);
    if (builder->progress == PENDING && assembler_enter(assembler, name.at)) {
        int quiet = assembler->quiet;
        assembler->quiet = 0;
        builder->progress = UNDER_WAY;
        builder->index = find_lookup(assembler, builder);
        builder->progress = READY;
        assembler->quiet = quiet;
        assembler_leave(assembler);
    }
    return builder->progress == READY ? builder->index : NONE;
}

static void note_argument(LookupUse *use, const Term *x) {
    if (x->kind == TERM_TIME) {
        use->is_called_with_time = true;
        return;
    }
    use->low = fmin(use->low, x->kind == TERM_NUMBER ? x->number : -INFINITY);
    use->high = fmax(use->high, x->kind == TERM_NUMBER ? x->number : INFINITY);
}

Term *lookups_call(Assembler *assembler, Term *call, Reference *reference) {
    note_argument(&assembler->lookup_uses.items[call->index], call->args[0]);
    bool is_family = assembler->system->lookups.items[call->index]->members != NULL;
    Term *member = is_family ? term_reference(assembler, reference)
                             : term_new(assembler, (Term){TERM_NUMBER, call->at, .number = 0});
    if (member && is_family)
        member->kind = TERM_MEMBER;
    return term_adopt(call, 1, member) ? call : NULL;
}

// The lookup is resolved, so its replacements are sound and form no circle.
int lookups_member(Assembler *assembler, const Reference *reference, const Place *place) {
    int element = locate_element(assembler, reference, reference->selectors.count, place);
    QuantityBuilder *builder = reference->builder;
    const AttributeSetting *setting =
        element == NONE ? NULL : setting_for(assembler, builder, ATTRIBUTE_VALUE, element);
    if (!setting)
        return element;
    Place there;
    place_set(&there, builder->quantity.domain, element);
    return lookups_member(assembler, setting->term->reference, &there);
}
