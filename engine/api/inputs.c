// An input replaces the formulas that it is aimed at. So the model is assembled a second time with
// its inputs, and their defaults are read from the first, which all reports go on describing.
#include "api/inputs.h"

#include "steady/steady.h"

#include <math.h>

// ---- Assembling

// The scanned parameter comes last, where the scan looks for it.
static Overrides with_inputs(const Request *request, Arena *arena) {
    Overrides overrides = request->overrides;
    overrides.inputs.items = NULL;
    overrides.inputs.count = overrides.inputs.capacity = 0;
    for (int i = 0; i < request->inputs.count; i++)
        (void)LIST_PUSH(arena, &overrides.inputs, ((InputSpec){request->inputs.items[i], 1}));
    for (int i = 0; i < request->overrides.inputs.count; i++)
        (void)LIST_PUSH(arena, &overrides.inputs, request->overrides.inputs.items[i]);
    return overrides;
}

static bool check_none_shapes(const Request *request, const System *system, Log *log) {
    bool shapes = false;
    for (int i = 0; i < request->inputs.count; i++) {
        if (!system->inputs.items[i].shapes)
            continue;
        Word path = request->inputs.items[i];
        log_error(log, path.at,
                  "'%s' cannot be an input: a table, a filter, an index or a run setting reads it",
                  path.text);
        log_help(log, "load the model again with 'set' for each of its values");
        shapes = true;
    }
    return !shapes;
}

// An input that shapes the model does so with a made-up value, whose errors would mislead. So
// errors are told only once that is ruled out. NULL after one, or when memory ran out.
static const System *assemble_with_inputs(pf_model *model, Log *quiet, Log *log) {
    Overrides overrides = with_inputs(&model->request, &model->arena);
    const Component *top = model->system->top;
    const System *system =
        model->arena.failed ? NULL : assemble(top, &overrides, &model->arena, quiet);
    if (model->arena.failed || (system && !check_none_shapes(&model->request, system, log)))
        return NULL;
    if (log_error_count(quiet) == 0)
        return system;
    (void)assemble(top, &overrides, &model->arena, log);
    return NULL;
}

// ---- Defaults

typedef struct {
    const System *system; // with the inputs
    int count;            // of the caller's inputs
    Evaluator *plain;     // at the start of the model without them
    double *defaults;
    bool *is_used;
} DefaultReader;

static int input_in(const DefaultReader *reader, int slot) {
    int input = slot - reader->system->inputs.items[0].slot;
    return slot != NONE && input >= 0 && input < reader->count ? input : NONE;
}

// The input that the slot is a copy of, or NONE.
static int input_behind(const DefaultReader *reader, int slot) {
    int owner = reader->system->owners[slot];
    const Rule *rule = owner == NONE ? NULL : &reader->system->rules.items[owner];
    if (!rule || rule->kind != RULE_FORMULA || rule->formula.operand_count != 1)
        return NONE;
    return input_in(reader, column_at(rule->operands[0], slot - rule->first));
}

static void offer_default(const DefaultReader *reader, int input, double value) {
    if (input == NONE)
        return;
    bool differs = reader->is_used[input] && reader->defaults[input] != value;
    reader->defaults[input] = differs ? (double)NAN : value;
    reader->is_used[input] = true;
}

static bool starts_steady(const Evaluator *evaluator, int stock) {
    int slot = evaluator->kernel->system->steady[stock];
    return slot != NONE && evaluator->values[slot] != 0;
}

// The two systems have the same declared quantities, and their stocks have the same slots.
static void read_parameters(const DefaultReader *reader) {
    const System *plain = reader->plain->kernel->system;
    for (int i = 0; i < plain->quantities.count; i++) {
        const Quantity *before = plain->quantities.items[i];
        if (before->is_implicit)
            continue;
        Column after = reader->system->quantities.items[i]->slots;
        for (int k = 0; before->kind == MEMBER_PARAMETER && k < before->domain->count; k++)
            offer_default(reader, input_behind(reader, column_at(after, k)),
                          system_is_driven(plain, column_at(before->slots, k))
                              ? (double)NAN
                              : reader->plain->values[column_at(before->slots, k)]);
    }
}

// A steady stock's `initial` is a guess, but another's may follow from where those come to rest.
// If they do not, the runs will say so.
static pf_status read_stocks(const DefaultReader *reader, Log *quiet) {
    Evaluator *plain = reader->plain;
    bool needs_rest = false;
    for (int stock = 0; stock < reader->system->stock_count; stock++) {
        bool is_steady = starts_steady(plain, stock);
        offer_default(reader, input_in(reader, reader->system->steady[stock]), is_steady);
        if (is_steady)
            offer_default(reader, input_behind(reader, stock), plain->values[stock]);
        else
            needs_rest |= input_behind(reader, stock) != NONE;
    }
    pf_status status = needs_rest ? steady_start(plain, quiet) : PF_OK;
    if (status != PF_OK)
        evaluator_start(plain, NULL);
    for (int stock = 0; stock < reader->system->stock_count; stock++)
        if (!starts_steady(plain, stock))
            offer_default(reader, input_behind(reader, stock), plain->values[stock]);
    return status == PF_ERROR_MEMORY ? status : PF_OK;
}

static pf_status check_all_used(const Request *request, const bool *is_used, Log *log) {
    pf_status status = PF_OK;
    for (int i = 0; i < request->inputs.count; i++) {
        if (is_used[i])
            continue;
        Word path = request->inputs.items[i];
        log_error(log, path.at, "the input '%s' has no effect: a later one%s sets all it matches",
                  path.text, request->over.path.text ? ", or 'over'," : "");
        log_help(log, "name each input once, and a pattern before its exceptions");
        status = PF_ERROR_INPUT;
    }
    return status;
}

static pf_status find_defaults(pf_model *model, Log *quiet, Log *log) {
    Arena scratch = {0};
    Evaluator plain = {0};
    int count = model->request.inputs.count;
    DefaultReader reader = {model->input_kernel->system, count, &plain, model->defaults,
                            NEW_ARRAY(&scratch, bool, count)};
    pf_status status = PF_ERROR_MEMORY;
    if (reader.is_used && evaluator_init(&plain, model->kernel, &scratch)) {
        evaluator_start(&plain, NULL);
        read_parameters(&reader);
        status = read_stocks(&reader, quiet);
    }
    if (status == PF_OK)
        status = check_all_used(&model->request, reader.is_used, log);
    evaluator_free(&plain);
    arena_free(&scratch);
    return status;
}

static pf_status prepare(pf_model *model, Log *quiet, Log *log) {
    const System *system = assemble_with_inputs(model, quiet, log);
    if (!system)
        return model->arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT;
    model->input_kernel = kernel_compile(system, &model->arena);
    model->defaults = NEW_ARRAY(&model->arena, double, model->request.inputs.count);
    return model->input_kernel && model->defaults ? find_defaults(model, quiet, log)
                                                  : PF_ERROR_MEMORY;
}

pf_status inputs_prepare(pf_model *model, Log *log) {
    model->input_kernel = model->kernel;
    if (model->request.inputs.count == 0)
        return PF_OK;
    Log *quiet = log_new();
    pf_status status = quiet ? prepare(model, quiet, log) : PF_ERROR_MEMORY;
    log_free(quiet);
    return status;
}

// ---- Values

double *inputs_new(const pf_model *model, Arena *arena) {
    const System *system = model->input_kernel->system;
    double *values = NEW_ARRAY(arena, double, system->inputs.count);
    for (int i = 0; values && i < system->inputs.count; i++)
        values[i] = system->inputs.items[i].value;
    return values;
}

void inputs_choose(const pf_model *model, const double *given, double *values) {
    for (int i = 0; i < model->request.inputs.count; i++)
        values[i] = given ? given[i] : model->defaults[i];
}

bool inputs_check(const pf_model *model, const double *values, Log *log) {
    for (int i = 0; i < model->request.inputs.count; i++) {
        if (isfinite(values[i]))
            continue;
        log_error(log, (Location){0}, "the input '%s' needs a finite number",
                  model->request.inputs.items[i].text);
        if (isnan(model->defaults[i]))
            log_help(
                log,
                "give it one: it has no default, since the values that it matches differ or vary");
        return false;
    }
    return true;
}
