#include "ode/start.h"
#include "report/balances.h"
#include "report/describe.h"
#include "report/infix.h"
#include "report/prose.h"
#include "report/report.h"

typedef struct {
    Out *out;
    const System *system;
    const double *values; // for each slot, at the start
    Infix infix;
    Balances balances;
    const char *heading; // of the current section, until its first line is written
    bool has_lines;
} Printer;

// Writes one line, but for its indent and its end.
typedef void WriteSlot(Printer *printer, int slot);

// A section without lines has no heading.
static void begin_line(Printer *printer) {
    if (printer->heading)
        text_printf(&printer->out->text, "%s%s\n", printer->has_lines ? "\n" : "",
                    printer->heading);
    printer->heading = NULL;
    printer->has_lines = true;
    out_put(printer->out, "  ");
}

static void write_instance(Printer *printer, Instance instance) {
    prose_append(&printer->out->text,
                 quantity_name(instance.quantity, instance.element, out_scratch(printer->out)));
}

// Writes nothing for what was left out.
static void write_after(Printer *printer, const char *lead, int slot) {
    if (slot == NONE)
        return;
    out_put(printer->out, lead);
    infix_slot(&printer->infix, slot);
}

// A flow from the stock to itself has cancelled, and is left out.
static void write_terms(Printer *printer, Balance balance) {
    bool is_first = true;
    for (const BalanceTerm *term = balance.first; term; term = term->next) {
        if (term->amount == 0)
            continue;
        if (term->amount < 0)
            out_put(printer->out, is_first ? "-" : " - ");
        else
            out_put(printer->out, is_first ? "" : " + ");
        write_instance(printer, term->cause);
        is_first = false;
    }
    out_put(printer->out, is_first ? "0" : "");
}

static void write_derivative(Printer *printer, int stock) {
    Negative negative = (Negative)printer->system->negative[stock];
    write_after(printer, "d(", stock);
    out_put(printer->out, ")/dt = ");
    write_terms(printer, printer->balances.of_stock[stock]);
    if (negative != NEGATIVE_ERROR)
        text_printf(&printer->out->text, "  # negative: %s", negative_name(negative));
}

static void write_definition(Printer *printer, int slot) {
    const Rule *rule = system_rule(printer->system, slot);
    const RandomSpec *random =
        rule && rule->element != NONE ? rule->quantity->member->random : NULL;
    infix_slot(&printer->infix, slot);
    out_put(printer->out, random ? " ~ " : " = ");
    if (random)
        describe_random(&printer->out->text, random);
    else
        infix_definition(&printer->infix, slot);
}

static void write_value(Printer *printer, int slot, bool is_derived) {
    if (is_derived)
        write_definition(printer, slot);
    else
        infix_slot(&printer->infix, slot);
    out_put(printer->out, " = ");
    out_number(printer->out, printer->values[slot],
               is_derived ? NUMBER_RESULT_DIGITS : NUMBER_EXACT_DIGITS);
}

static void write_parameter(Printer *printer, int slot) {
    if (system_is_driven(printer->system, slot))
        write_definition(printer, slot);
    else
        write_value(printer, slot, !infix_is_number(&printer->infix, slot));
    if (system_rule(printer->system, slot)->quantity->is_set_by_event)
        out_put(printer->out, "  # until an event sets it");
}

// Nobody wrote the guess of a stock without `initial`, so its rule points at the stock's name.
static bool has_default_guess(const System *system, int stock) {
    const Rule *rule = system_rule(system, stock);
    Location name = rule->quantity->member->name.at;
    return rule->at.source == name.source && rule->at.offset == name.offset;
}

static void write_initial(Printer *printer, int stock) {
    write_value(printer, stock,
                !infix_is_number(&printer->infix, stock) &&
                    !has_default_guess(printer->system, stock));
    out_put(printer->out, system_is_steady(printer->system, printer->values, stock)
                              ? "  # steady: this is only the guess"
                              : "");
}

// Instances that all share one value have one line, with [*] in its name.
static void write_quantity(Printer *printer, const Quantity *quantity, WriteSlot *write) {
    int count = quantity->domain->count;
    count = column_is_uniform(quantity->slots) && count > 1 ? 1 : count;
    for (int element = 0; element < count && out_is_ok(printer->out); element++) {
        begin_line(printer);
        write(printer, column_at(quantity->slots, element));
        out_end_line(printer->out);
    }
}

static void write_section(Printer *printer, const char *heading, MemberKind kind,
                          WriteSlot *write) {
    printer->heading = heading;
    for (int i = 0; i < printer->system->quantities.count; i++)
        if (printer->system->quantities.items[i]->member->kind == kind)
            write_quantity(printer, printer->system->quantities.items[i], write);
}

static void write_trigger(Printer *printer, const Event *event, int element) {
    int every = column_at(event->every, element);
    write_after(printer, " when ", column_at(event->when, element));
    write_after(printer, " by chance at the rate ", column_at(event->rate, element));
    if (event->period.count > 0)
        text_printf(&printer->out->text, " every %s", event->quantity->member->event->every->text);
    else
        write_after(printer, " every ", every);
    const char *first_lead = every == NONE ? " at " : ", first at ";
    for (int i = 0; i < event->at.count; i++)
        write_after(printer, i ? ", " : first_lead, column_at(event->at.items[i], element));
    write_after(printer, ", until ", column_at(event->until, element));
    if (event->quantity->member->event->together == TOGETHER_TRUE)
        out_put(printer->out, ", together with its other rows");
}

static void write_action(Printer *printer, Action action, int element) {
    int from = column_at(action.from, element), to = column_at(action.to, element);
    int value = column_at(action.value, element);
    if (from == NONE) {
        write_after(printer, "    set ", to);
        write_after(printer, " = ", value);
    } else {
        write_after(printer, "    move ", value);
        write_after(printer, " from ", from);
        write_after(printer, " to ", to);
    }
    out_end_line(printer->out);
}

static void write_events(Printer *printer) {
    const System *system = printer->system;
    printer->heading = "Events";
    for (int i = 0; i < system->event_order.count && out_is_ok(printer->out); i++) {
        const Event *event = &system->events.items[system->event_order.items[i].event];
        int element = system->event_order.items[i].element;
        begin_line(printer);
        write_instance(printer, (Instance){event->quantity, element});
        out_put(printer->out, ":");
        write_trigger(printer, event, element);
        out_end_line(printer->out);
        for (int j = 0; j < event->actions.count; j++)
            write_action(printer, event->actions.items[j], element);
    }
}

// One definition may bring in another label, so the list grows as it is written.
static void write_shared(Printer *printer) {
    printer->heading = "Aggregates that several equations share";
    for (int i = 0; i < printer->infix.labelled.count; i++) {
        begin_line(printer);
        write_definition(printer, printer->infix.labelled.items[i]);
        out_end_line(printer->out);
    }
}

static void write_lookups(Printer *printer) {
    printer->heading = "Lookups";
    for (int i = 0; i < printer->system->lookups.count; i++) {
        const Lookup *lookup = printer->system->lookups.items[i];
        if (printer->system->lookup_sources.items[i].built_in)
            continue;
        for (int k = 0; k < lookup_series_count(lookup) && out_is_ok(printer->out); k++) {
            begin_line(printer);
            prose_append(&printer->out->text, infix_lookup_name(&printer->infix, i, k));
            out_put(printer->out, ": ");
            describe_lookup(&printer->out->text, lookup_member(lookup, k));
            out_end_line(printer->out);
        }
    }
}

// The equations have dates as times, so this tells what those mean.
static void write_calendar(Printer *printer) {
    const Calendar *calendar = &printer->system->run.calendar;
    if (calendar->unit == TIME_UNITLESS)
        return;
    printer->heading = "Time";
    begin_line(printer);
    describe_calendar(&printer->out->text, calendar);
    out_end_line(printer->out);
}

static const char *stocks_heading(Printer *printer) {
    RunSettings run = printer->system->run;
    if (method_is(run.method, TRAIT_STOCHASTIC))
        return arena_printf(&printer->out->arena, "Stocks, as the mean rates of the method %s",
                            method_name(run.method));
    if (!method_is(run.method, TRAIT_DISCRETE))
        return "Stocks";
    return arena_printf(&printer->out->arena, "Stocks, by Euler's method with dt = %s",
                        number_text_digits(run.dt, NUMBER_RESULT_DIGITS).text);
}

static void write_sections(Printer *printer) {
    bool has_steady = system_has_steady(printer->system, printer->values);
    write_section(printer, stocks_heading(printer), MEMBER_STOCK, write_derivative);
    write_section(printer, "Flows", MEMBER_FLOW, write_definition);
    write_section(printer, "Variables", MEMBER_VARIABLE, write_definition);
    write_section(printer, "Conserved totals", MEMBER_TOTAL, write_definition);
    write_section(printer, "Parameters", MEMBER_PARAMETER, write_parameter);
    write_section(printer,
                  has_steady ? "Initial values, before the steady start" : "Initial values",
                  MEMBER_STOCK, write_initial);
    write_events(printer);
    write_shared(printer);
    write_lookups(printer);
    write_calendar(printer);
    out_put(printer->out, printer->has_lines ? "" : "The model has no equations.\n");
}

void report_equations(Out *out, const Kernel *kernel, Log *log) {
    const System *system = kernel->system;
    Printer printer = {.out = out, .system = system};
    Evaluator evaluator = {0};
    if (!evaluator_init(&evaluator, kernel, &out->arena) ||
        !infix_init(&printer.infix, system, out) ||
        !balances_of_flows(&printer.balances, system, NULL, &out->arena))
        out_fail(out, PF_ERROR_MEMORY);
    else if (!start_check(&evaluator, false, log))
        out_fail(out, PF_ERROR_INPUT);
    printer.values = evaluator.values;
    if (out_is_ok(out))
        write_sections(&printer);
    evaluator_free(&evaluator);
}
