// Goes through the declarations. The first two demands that conflict get the error, so a
// component's own equations come before what is given to it: the error is then in the user's file.
#include "assemble/lower/lower.h"
#include "assemble/setting.h"
#include "assemble/units/checker.h"

#include <string.h>

typedef void UnitStep(UnitChecker *checker, const QuantityBuilder *builder);

static bool is_flow(const QuantityBuilder *builder) {
    return builder->quantity.member->kind == MEMBER_FLOW;
}

static bool has_unit(const QuantityBuilder *builder) {
    return builder->quantity.kind == MEMBER_PORT || member_kind_has_value(builder->quantity.kind);
}

static const Term *own_term(UnitChecker *checker, const QuantityBuilder *builder,
                            const Expr *expr) {
    return resolve_own(checker->assembler, builder, expr);
}

// ---- What is stated

// False if its rows differ.
static bool find_stock_unit(const System *system, const QuantityBuilder *stock, const char **text) {
    for (int element = 0; element < element_count(stock); element++) {
        const char *own = system->units[column_at(stock->quantity.slots, element)];
        if (element > 0 && own != *text && (!own || !*text || strcmp(own, *text) != 0))
            return false;
        *text = own;
    }
    return true;
}

static void declare(UnitChecker *checker, const QuantityBuilder *builder, const char *text) {
    Unit stated, unit = units_declare(checker, builder, checker->owner);
    if (!text)
        return;
    if (unit_parse(&checker->units, text, &stated)) {
        (void)unit_unify(&checker->units, &unit, &stated);
        return;
    }
    Log *log = checker->assembler->log;
    log_error(log, builder->quantity.member->name.at, "cannot read the unit '%s'", text);
    log_help(log, "write words with *, / and ^, as in kg/(m^2*day), or 1 for no dimension");
}

// Stocks come first, so that the rest is solved in terms of them.
static void declare_stock(UnitChecker *checker, const QuantityBuilder *builder) {
    const char *text = builder->quantity.member->unit;
    if (builder->quantity.kind != MEMBER_STOCK)
        return;
    if (find_stock_unit(checker->assembler->system, builder, &text))
        declare(checker, builder, text);
    else
        log_warning(checker->assembler->log, builder->quantity.member->name.at,
                    "the rows of '%s' differ in their units, which are not checked",
                    checker->owner);
}

static void declare_other(UnitChecker *checker, const QuantityBuilder *builder) {
    if (builder->quantity.kind != MEMBER_STOCK && has_unit(builder))
        declare(checker, builder, builder->quantity.member->unit);
}

// ---- Demands

// Checks the values that hold for some row: those that it declares, or those given from outside.
static void check_values(UnitChecker *checker, const QuantityBuilder *builder, bool are_given) {
    const AttributeSettings *settings = &builder->settings[ATTRIBUTE_VALUE];
    Unit unit = units_of(checker, builder);
    const char *what = is_flow(builder)                         ? "the rate of"
                       : builder->quantity.kind == MEMBER_STOCK ? "the initial value of"
                       : builder->quantity.kind == MEMBER_PORT  ? "the stock that is bound to"
                                                                : "the value of";
    for (int i = settings->all.count - 1; i >= 0; i--) {
        const AttributeSetting *setting = &settings->all.items[i];
        if (are_given == !setting->expr)
            units_require(checker, setting->term, &unit, what);
        if (!setting->pattern)
            break;
    }
}

static void check_port(UnitChecker *checker, const QuantityBuilder *builder) {
    if (builder->quantity.kind == MEMBER_PORT)
        check_values(checker, builder, true);
}

static void check_definition(UnitChecker *checker, const QuantityBuilder *builder) {
    const Member *member = builder->quantity.member;
    if (member->kind != MEMBER_FUNCTION && !builder->quantity.is_implicit)
        units_check_filters(checker, builder->range, builder->scope->range);
    if (!has_unit(builder) || is_flow(builder))
        return;
    Unit unit = units_of(checker, builder);
    check_values(checker, builder, false);
    units_require(checker, own_term(checker, builder, member->min), &unit, "the 'min' of");
    units_require(checker, own_term(checker, builder, member->max), &unit, "the 'max' of");
}

// A run without a unit of time may have any word for it, or none.
static bool can_be_time(UnitChecker *checker) {
    Unit time = unit_power(&checker->units, &checker->time, 1);
    if (time.count == 0 || unit_has(&checker->units, &time, SYMBOL_UNKNOWN))
        return true;
    Measure measure = checker->units.symbols.items[time.factors[0].symbol].scale.measure;
    return time.count == 1 && time.factors[0].exponent == 1 && measure <= MEASURE_TIME;
}

static void check_flow(UnitChecker *checker, const QuantityBuilder *builder) {
    const Member *member = builder->quantity.member;
    if (!is_flow(builder))
        return;
    Unit rate = units_of(checker, builder);
    Unit amount = unit_multiply(&checker->units, &rate, &checker->time, 1);
    units_require(checker, own_term(checker, builder, member->from), &amount, "the source of");
    units_require(checker, builder->to ? builder->to : own_term(checker, builder, member->to),
                  &amount, "the destination of");
    for (int i = 0; i < member->branches.count; i++) {
        BranchSpec branch = member->branches.items[i];
        units_require(checker, own_term(checker, builder, branch.to), &amount, "a destination of");
        if (!lower_is_rest(builder, branch.share))
            units_require(checker, own_term(checker, builder, branch.share), &(Unit){0},
                          "a share of");
    }
    check_values(checker, builder, false);
}

static void require_time(UnitChecker *checker, const QuantityBuilder *builder, const Expr *expr,
                         const char *what) {
    if (expr && expr->kind != EXPR_PERIOD)
        units_require(checker, own_term(checker, builder, expr), &checker->time, what);
}

static void check_event(UnitChecker *checker, const QuantityBuilder *builder) {
    const EventSpec *event = builder->quantity.member->event;
    if (!event)
        return;
    for (int i = 0; i < event->at.count; i++)
        require_time(checker, builder, event->at.items[i], "the 'at' of");
    require_time(checker, builder, event->every, "the 'every' of");
    require_time(checker, builder, event->until, "the 'until' of");
    Unit frequency = unit_power(&checker->units, &checker->time, -1);
    units_require(checker, own_term(checker, builder, event->rate), &frequency, "the rate of");
    if (event->when)
        units_infer(checker, own_term(checker, builder, event->when));
    for (int i = 0; i < event->actions.count; i++) {
        ActionSpec action = event->actions.items[i];
        Unit unit = units_infer(checker, own_term(checker, builder, action.to));
        units_require(checker, own_term(checker, builder, action.from), &unit, "the source of");
        units_require(checker, own_term(checker, builder, action.value), &unit,
                      action.from ? "the amount of" : "the value set by");
    }
}

static void check_given(UnitChecker *checker, const QuantityBuilder *builder) {
    if (has_unit(builder) && builder->quantity.kind != MEMBER_PORT)
        check_values(checker, builder, true);
}

static void check_run(UnitChecker *checker) {
    Scope *top = checker->assembler->top;
    const RunSpec *keys = &top->component->run, *flags = &checker->assembler->overrides->run;
    const Expr *times[] = {flags->start ? NULL : keys->start, flags->stop ? NULL : keys->stop,
                           flags->every ? NULL : keys->every, flags->dt ? NULL : keys->dt};
    static const char *const NAMES[] = {"start", "stop", "every", "dt"};
    for (int i = 0; i < COUNT_OF(times); i++) {
        checker->owner = NAMES[i];
        if (times[i] && times[i]->kind != EXPR_PERIOD && times[i]->kind != EXPR_DATE)
            units_require(checker,
                          resolve_expr(checker->assembler, times[i],
                                       (NameContext){.scope = top, .range = top->range}),
                          &checker->time, "the run's");
    }
}

// ---- What is still unknown

// Time is taken to be in the first unit of time that the model mentions.
static void settle_time(UnitChecker *checker) {
    UnitSystem *units = &checker->units;
    int first = 0;
    while (first < units->symbols.count &&
           units->symbols.items[first].scale.measure != MEASURE_TIME)
        first++;
    Unit word = first < units->symbols.count ? unit_of_symbol(first)
                                             : unit_of_word(units, "time", strlen("time"));
    (void)unit_unify(units, &checker->time, &word);
}

// Otherwise 0.1 * rabbits * foxes, as a rate, would put the foxes in 1/year.
static void settle_stock(UnitChecker *checker, const QuantityBuilder *builder) {
    if (builder->quantity.kind != MEMBER_STOCK || builder->quantity.is_implicit)
        return;
    Unit unit = units_of(checker, builder);
    Unit own =
        unit_new(&checker->units, (UnitSymbol){.kind = SYMBOL_UNSTATED, .name = checker->owner});
    (void)unit_unify(&checker->units, &unit, &own);
}

static void record(UnitChecker *checker, const QuantityBuilder *builder) {
    const Quantity *quantity = &builder->quantity;
    UnitSystem *units = &checker->units;
    Unit unit = units_of(checker, builder);
    const AttributeSettings *values = &builder->settings[ATTRIBUTE_VALUE];
    const Term *value =
        values->all.count > 0 ? values->all.items[values->all.count - 1].term : NULL;
    if (quantity->kind == MEMBER_PARAMETER && !quantity->member->unit && value)
        units_warn_of_conversion(checker, builder, value);
    if (quantity->is_implicit || quantity->kind == MEMBER_PORT ||
        unit_has(units, &unit, SYMBOL_UNKNOWN) || unit_has(units, &unit, SYMBOL_UNSTATED))
        return;
    Assembler *assembler = checker->assembler;
    InferredUnit entry = {quantity, arena_strdup(assembler->arena, unit_text(units, &unit))};
    (void)LIST_PUSH(assembler->arena, &assembler->system->inferred_units, entry);
}

static void report_time(UnitChecker *checker, const QuantityBuilder *builder) {
    Log *log = checker->assembler->log;
    log_error(log, builder->quantity.member->name.at,
              "the units of '%s' agree only if time is in %s", checker->owner,
              unit_text(&checker->units, &checker->time));
    log_help(log, "give 'run' a 'unit' to see which of them differ");
}

static void for_each(UnitChecker *checker, const char *const *names, UnitStep *step) {
    const Assembler *assembler = checker->assembler;
    for (int i = 0; i < assembler->builders.count && !checker->units.arena->failed; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->is_broken || builder->quantity.whole)
            continue;
        bool could_be_time = can_be_time(checker);
        checker->owner = names[i];
        step(checker, builder);
        if (could_be_time && !can_be_time(checker))
            report_time(checker, builder);
    }
}

static void check_all(UnitChecker *checker, const char *const *names) {
    static UnitStep *const STEPS[] = {declare_stock, declare_other, check_port, check_definition,
                                      check_flow,    check_event,   check_given};
    for (int i = 0; i < COUNT_OF(STEPS); i++)
        for_each(checker, names, STEPS[i]);
    check_run(checker);
    settle_time(checker);
    for_each(checker, names, settle_stock);
    units_settle_coefficients(checker);
    for_each(checker, names, record);
    if (checker->units.has_overflowed)
        log_warning(checker->assembler->log, (Location){0},
                    "products of more than %d different or unknown units are not checked",
                    UNIT_MAX_FACTORS);
}

void units_check(Assembler *assembler) {
    Arena scratch = {0};
    UnitChecker checker = {.assembler = assembler, .units.arena = &scratch};
    const char *time = time_unit_name(assembler->system->run.calendar.unit);
    checker.time =
        *time ? unit_of_word(&checker.units, time, strlen(time))
              : unit_new(&checker.units, (UnitSymbol){.kind = SYMBOL_UNKNOWN, .name = "time"});
    const char **names = NEW_ARRAY(&scratch, const char *, assembler->builders.count);
    for (int i = 0; names && i < assembler->builders.count; i++)
        names[i] =
            arena_strdup(&scratch, assembler_name(assembler, assembler->builders.items[i], NONE));
    assembler->system->has_checked_units = true;
    if (!scratch.failed)
        check_all(&checker, names);
    arena_free_scratch(&scratch, assembler->arena);
}
