#include "analyse/applies.h"

#include "ode/chance_check.h"
#include "ode/label.h"
#include "steady/shape.h"

#include <stdio.h>

typedef struct {
    const System *system;
    Shapes shapes;
    int *flow_of_slot; // one more than the slot of a flow that varies with it, or 0
    // The first flow found that reads each of these, and the rule in which it does.
    struct Reader {
        int flow;
        const Rule *rule;
    } time, delay;
} Tracer;

static bool has_delay(const Rule *rule) {
    for (int k = 0; rule->kind == RULE_FORMULA && k < rule->formula.count; k++)
        if (rule->formula.nodes[k].kind == NODE_DELAY ||
            rule->formula.nodes[k].kind == NODE_RECALL || rule->formula.nodes[k].kind == NODE_EPOCH)
            return true;
    return false;
}

static bool trace_row(Tracer *tracer, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    int slot = rule->first + row;
    if (column_at(rule->from, row) != NONE || column_at(rule->to, row) != NONE)
        tracer->flow_of_slot[slot] = slot + 1;
    int flow = tracer->flow_of_slot[slot] - 1;
    if (flow == NONE)
        return true;
    if (!shape_list_inputs(&tracer->shapes, step, row))
        return false;
    for (int i = 0; i < tracer->shapes.inputs.count; i++) {
        int input = tracer->shapes.inputs.items[i];
        tracer->flow_of_slot[input] = flow + 1;
        if (input == tracer->system->time_slot)
            *(has_delay(step->origin) ? &tracer->delay : &tracer->time) =
                (struct Reader){flow, step->origin};
    }
    return true;
}

// Goes backwards, so that a row is visited after all those that read it.
static bool trace(Tracer *tracer, const Evaluator *evaluator, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    tracer->flow_of_slot = NEW_ARRAY(arena, int, kernel->slot_count);
    if (!shape_init(&tracer->shapes, evaluator, arena))
        return false;
    for (int stock = 0; stock < kernel->system->stock_count; stock++)
        tracer->shapes.of_slot[stock] = shape_of_stock(stock);
    tracer->shapes.of_slot[kernel->system->time_slot].degree = SHAPE_CURVED;
    tracer->shapes.of_slot[kernel->horizon_slot].degree = SHAPE_CURVED;
    shape_propagate(&tracer->shapes);
    for (int i = kernel->steps.count - 1; i >= 0; i--) {
        const KernelRule *step = &kernel->steps.items[i];
        for (int row = 0; step_moves(step) && row < step->rule.count; row++)
            if (!trace_row(tracer, step, row))
                return false;
    }
    return true;
}

static void refuse_flows(const Tracer *tracer, const char *analysis, Log *log) {
    if (tracer->time.rule) {
        log_error(log, tracer->time.rule->at,
                  "%s does not apply to this model: the rate of '%s' depends on time", analysis,
                  label_slot(tracer->system, tracer->time.flow).text);
        log_help(log, "the stocks alone must decide the rates: replace the forcing by a "
                      "parameter, or --set its amplitude to 0");
    }
    if (tracer->delay.rule) {
        log_error(log, tracer->delay.rule->at,
                  "%s does not apply to this model: the rate of '%s' has a delay", analysis,
                  label_slot(tracer->system, tracer->delay.flow).text);
        log_help(log, "with a delay the past counts as well as the stocks: use 'run', or replace "
                      "the delay by a chain of stocks");
    }
}

static void refuse_events(const System *system, const char *analysis, Log *log) {
    if (system->event_order.count == 0)
        return;
    EventInstance first = system->event_order.items[0];
    const Quantity *event = system->events.items[first.event].quantity;
    log_error(log, event->member->name.at,
              "%s does not apply to this model: the event '%s' makes %s jump", analysis,
              label_instance((Instance){event, first.element}).text,
              column_at(system->events.items[first.event].actions.items[0].to, first.element) <
                      system->stock_count
                  ? "stocks"
                  : "a parameter");
    log_help(log,
             "to analyse the flows alone, extend the model and remove each event, as in "
             "'events: {%s: null}'",
             event->member->name.text);
}

pf_status applies_check(const Evaluator *evaluator, const char *analysis, Log *log) {
    const System *system = evaluator->kernel->system;
    int errors = log_error_count(log);
    char refusal[128];
    (void)snprintf(refusal, sizeof refusal, "%s does not apply to this model", analysis);
    if (chance_check_refuse(system, refusal, log))
        return PF_ERROR_INPUT;
    Arena arena = {0};
    Tracer tracer = {.system = system};
    bool is_traced = trace(&tracer, evaluator, &arena);
    arena_free(&arena);
    if (!is_traced)
        return PF_ERROR_MEMORY;
    refuse_flows(&tracer, analysis, log);
    refuse_events(system, analysis, log);
    if (system->stock_count == 0)
        log_error(log, system->top->name.at, "%s does not apply to this model: it has no stocks",
                  analysis);
    return log_error_count(log) == errors ? PF_OK : PF_ERROR_INPUT;
}
