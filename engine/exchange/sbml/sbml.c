#include "exchange/sbml/sbml.h"

#include "exchange/sbml/ids.h"
#include "exchange/sbml/parts.h"
#include "ode/chance_check.h"
#include "ode/label.h"
#include "ode/start.h"
#include "report/describe.h"
#include "steady/steady.h"

#include <math.h>

typedef void WriteItems(Sbml *sbml);

// In the order that SBML prescribes.
static const struct {
    const char *tag;
    WriteItems *of_model, *of_events;
} LISTS[] = {
    {"listOfFunctionDefinitions", sbml_write_functions, NULL},
    {"listOfCompartments", sbml_write_compartment, NULL},
    {"listOfSpecies", sbml_write_species, NULL},
    {"listOfParameters", sbml_write_parameters, sbml_write_event_parameters},
    {"listOfInitialAssignments", sbml_write_initial_assignments, sbml_write_first_turns},
    {"listOfRules", sbml_write_rules, sbml_write_event_rules},
    {"listOfReactions", sbml_write_reactions, NULL},
    {"listOfEvents", sbml_write_events, NULL},
};

// ---- What SBML cannot say

enum { MOST_LISTED_YEARS = 1000 };

static void refuse_euler(const System *system, Log *log) {
    const Expr *dt = system->top->run.dt;
    log_error(log, dt ? dt->at : system->top->name.at,
              "SBML cannot say 'method: euler': its reactions run in continuous time");
    log_help(log, "if the steps only approximate continuous time, export with --method auto");
}

// Names the first instance of the stock that has it.
static void refuse_prevent(const System *system, const Quantity *stock, Log *log) {
    for (int element = 0; element < stock->domain->count; element++) {
        if (system->negative[column_at(stock->slots, element)] != NEGATIVE_PREVENT)
            continue;
        log_error(log, stock->member->name.at,
                  "SBML cannot say 'negative: prevent', which the stock '%s' has",
                  label_instance((Instance){stock, element}).text);
        log_help(log, "let its outflows fall to 0 as it empties, and give it 'negative: error'");
        return;
    }
}

static void refuse_together(const Quantity *event, Log *log) {
    if (event->member->event->together != TOGETHER_TRUE || event->domain->count < 2)
        return;
    log_error(log, event->member->name.at,
              "SBML cannot say 'together: true', which the event '%s' has",
              label_instance((Instance){event, NONE}).text);
    log_help(log, "write it as one event without 'for', whose 'set' names each stock");
}

static void refuse_open_calendar(const Event *event, Log *log) {
    const Expr *every = event->quantity->member->event->every;
    log_error(log, every->at, "SBML has no calendar, so 'every: %s' needs a time to stop at",
              every->text);
    log_help(log, "give --stop: the event's times are listed up to then");
}

static void refuse_endless_season(const System *system, const char *name, Log *log) {
    double year = period_length((Period){1, TIME_YEAR}, &system->run.calendar);
    if (!name || (system->run.stop - system->run.start) / year <= MOST_LISTED_YEARS)
        return;
    log_error(log, system->top->name.at,
              "SBML has no calendar, so '%s' needs a run of at most %d years", name,
              MOST_LISTED_YEARS);
    log_help(log, "give --stop: its values are listed up to then");
}

static bool can_be_said(const System *system, Log *log) {
    int errors = log_error_count(log);
    if (chance_check_refuse(system, "SBML cannot say this model", log))
        return false;
    if (method_is(system->run.method, TRAIT_DISCRETE))
        refuse_euler(system, log);
    for (int i = 0; i < system->quantities.count; i++)
        if (system->quantities.items[i]->kind == MEMBER_STOCK)
            refuse_prevent(system, system->quantities.items[i], log);
    for (int i = 0; i < system->events.count; i++)
        refuse_together(system->events.items[i].quantity, log);
    for (int i = 0; i < system->events.count; i++)
        if (isnan(system->run.stop) && sbml_lists_turns(system, &system->events.items[i]))
            refuse_open_calendar(&system->events.items[i], log);
    for (int i = 0; i < system->lookups.count; i++)
        refuse_endless_season(system, system->lookup_sources.items[i].built_in, log);
    return log_error_count(log) == errors;
}

static void warn_of_delay(const Delay *delay, Log *log) {
    log_warning(log, delay->origin->at, "few SBML simulators can run 'delay'");
    log_help(log, "it is written as SBML's own delay, which libRoadRunner for one refuses");
}

// ---- The document

static void write_calendar_notes(Sbml *sbml) {
    const System *system = sbml->system;
    Text *meaning = out_scratch(sbml->out);
    describe_calendar(meaning, &system->run.calendar);
    sbml_paragraph(sbml, "The model's own time is ", text_string(meaning));
    for (int i = 0; i < system->events.count; i++)
        if (sbml_lists_turns(system, &system->events.items[i]))
            sbml_paragraph(sbml, "Its times are listed only up to the stop, for the event ",
                           system->events.items[i].quantity->member->name.text);
}

// SBML has no parts and no run settings, so they are told in words.
static void write_notes(Sbml *sbml) {
    const System *system = sbml->system;
    RunSettings run = system->run;
    sbml_enter_notes(sbml);
    sbml_paragraph(sbml, "", system->top->doc);
    for (int i = 0; i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        if (quantity->kind != MEMBER_PART || !quantity->member->doc)
            continue;
        Text *lead = out_scratch(sbml->out);
        quantity_name(quantity, NONE, lead);
        text_append(lead, ": ");
        sbml_paragraph(sbml, text_string(lead), quantity->member->doc);
    }
    if (!isnan(run.stop))
        sbml_paragraph(sbml, "Simulate from time 0 to ", sbml_number(run.stop - run.start).text);
    if (run.start != 0)
        sbml_paragraph(sbml, "At time 0 the model's own time is ", sbml_number(run.start).text);
    if (run.calendar.unit != TIME_UNITLESS)
        write_calendar_notes(sbml);
    if (system_has_steady(system, sbml->values))
        sbml_paragraph(sbml, "", "The steady start was solved for the parameters as given here.");
    sbml_paragraph(sbml, "", "Written by patchflow.");
    sbml_leave_notes(sbml);
}

static void write_document(Sbml *sbml) {
    out_put(sbml->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    sbml_begin(sbml, "sbml xmlns=\"http://www.sbml.org/sbml/level3/version2/core\" "
                     "level=\"3\" version=\"2\"");
    sbml_enter(sbml);
    sbml_begin(sbml, "model");
    sbml_attribute(sbml, "id", sbml->model_id);
    sbml_attribute(sbml, "name", sbml->system->top->name.text);
    sbml_enter(sbml);
    write_notes(sbml);
    for (int i = 0; i < COUNT_OF(LISTS); i++) {
        sbml_enter_list(sbml, LISTS[i].tag);
        LISTS[i].of_model(sbml);
        if (LISTS[i].of_events)
            LISTS[i].of_events(sbml);
        sbml_leave_list(sbml, LISTS[i].tag);
    }
    sbml_leave(sbml, "model");
    sbml_leave(sbml, "sbml");
}

static pf_status find_start(Evaluator *evaluator, const Kernel *kernel, Arena *arena, Log *log) {
    if (!can_be_said(kernel->system, log))
        return PF_ERROR_INPUT;
    if (!evaluator_init(evaluator, kernel, arena))
        return PF_ERROR_MEMORY;
    return start_check(evaluator, false, log) ? steady_start(evaluator, log) : PF_ERROR_INPUT;
}

void sbml_write(Out *out, const Kernel *kernel, Log *log) {
    Evaluator evaluator = {0};
    pf_status status = find_start(&evaluator, kernel, &out->arena, log);
    Sbml sbml = {out, kernel->system, evaluator.values, .has_delays = kernel->delays.count > 0};
    if (status != PF_OK)
        out_fail(out, status);
    else if (sbml.has_delays)
        warn_of_delay(&kernel->delays.items[0], log);
    if (out_is_ok(out) && infix_init(&sbml.infix, sbml.system, out))
        sbml_assign_ids(&sbml);
    if (out_is_ok(out))
        sbml_plan_events(&sbml);
    if (out_is_ok(out))
        write_document(&sbml);
    evaluator_free(&evaluator);
}
