// From the observations' variables to data, and to the probes that predict them.
#include "fit/reader.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { ERRORS_PER_OBSERVATION = 5 };

typedef struct {
    FitProblem *problem;
    const System *system;
    Arena *arena;
    Log *log;
    Observation *observation;
    int row;
    bool *omitted;
    LIST(Probe) probes;
} Gatherer;

static void find_variables(FitProblem *problem) {
    const System *system = problem->kernel->system;
    for (int q = 0; q < system->quantities.count; q++) {
        const Quantity *quantity = system->quantities.items[q];
        for (int i = 0;
             !quantity->part && !quantity->is_implicit && i < problem->observations.count; i++) {
            Observation *observation = &problem->observations.items[i];
            for (int field = 0; field < FIELD_COUNT; field++)
                if (observation->members[field] != NONE &&
                    quantity->member == &system->top->members.items[observation->members[field]])
                    observation->variables[field] = quantity;
        }
    }
}

static int slot_of(const Gatherer *gatherer, ObservationField field) {
    return column_at(gatherer->observation->variables[field]->slots, gatherer->row);
}

static double value_of(const Gatherer *gatherer, ObservationField field) {
    return gatherer->observation->variables[field]
               ? gatherer->problem->start_values[slot_of(gatherer, field)]
               : NAN;
}

static const Expr *expr_of(const Gatherer *gatherer, ObservationField field) {
    return gatherer->observation->variables[field]->member->value;
}

// The cell that the field is read from, or else the field.
static Location location_of(const Gatherer *gatherer, ObservationField field) {
    const Expr *expr = expr_of(gatherer, field);
    const Domain *domain = gatherer->observation->variables[field]->domain;
    if (domain->depth == 0)
        return expr->at;
    const Table *table = domain->tables[column_at(domain->parents, gatherer->row)];
    const char *key = expr->kind == EXPR_PATH && expr->path.count == 2
                          ? unicode_column_key(expr->path.steps[1].name.text, gatherer->arena)
                          : NULL;
    Location at = table_cell_location(table, column_at(domain->rows, gatherer->row),
                                      key ? table_match_column(table, key) : NONE);
    return at.source ? at : expr->at;
}

// ---- Checks

static bool refuse(const Gatherer *gatherer, ObservationField field, const char *fault,
                   const char *remedy) {
    double value = value_of(gatherer, field);
    bool is_time = field == FIELD_TIME || field == FIELD_SINCE;
    log_error(gatherer->log, location_of(gatherer, field), "'%s' is %s, %s",
              gatherer->observation->variables[field]->member->name.text,
              is_time && isfinite(value)
                  ? calendar_text(&gatherer->system->run.calendar, value, NUMBER_RESULT_DIGITS).text
                  : number_text_digits(value, NUMBER_RESULT_DIGITS).text,
              fault);
    log_help(gatherer->log, "%s", remedy);
    return false;
}

static bool check_time(const Gatherer *gatherer, ObservationField field) {
    const RunSettings *run = &gatherer->system->run;
    double time = value_of(gatherer, field);
    if (!isfinite(time))
        return refuse(gatherer, field, "which is no time", "check its expression");
    if (time >= run->start)
        return true;
    const char *fault =
        arena_printf(gatherer->arena, "which is before the start at %s",
                     calendar_text(&run->calendar, run->start, NUMBER_RESULT_DIGITS).text);
    return refuse(gatherer, field, fault ? fault : "",
                  "give 'run' an earlier 'start', or leave the row out with 'if' in 'for'");
}

static bool is_count(double x) {
    return x >= 0 && x == floor(x) && isfinite(x);
}

static bool check_datum(const Gatherer *gatherer) {
    ErrorModel error = gatherer->observation->error;
    double datum = value_of(gatherer, FIELD_DATA), trials = value_of(gatherer, FIELD_SPREAD);
    const char *fault =
        arena_printf(gatherer->arena, "which the error '%s' cannot give", ERROR_MODEL_NAMES[error]);
    if (!fault || !isfinite(datum))
        return refuse(gatherer, FIELD_DATA, "which is no datum", "write NA to skip it");
    if (error == ERROR_LOGNORMAL && datum <= 0)
        return refuse(
            gatherer, FIELD_DATA, fault,
            "for counts with zeros use poisson or negative_binomial, or write NA to skip it");
    if (!error_model_has_sd(error) && !is_count(datum))
        return refuse(gatherer, FIELD_DATA, fault,
                      "a count is a whole number, 0 or more; for measures use normal or lognormal");
    if (error == ERROR_BINOMIAL && !is_count(trials))
        return refuse(gatherer, FIELD_SPREAD, "which is no number of trials",
                      "it must be a whole number, 0 or more");
    return error != ERROR_BINOMIAL || datum <= trials ||
           refuse(gatherer, FIELD_DATA, "which is more than its 'trials'",
                  "the data are the successes, and 'trials' all that were tried");
}

static bool check_row(const Gatherer *gatherer) {
    if (!check_time(gatherer, FIELD_TIME) || !check_datum(gatherer))
        return false;
    if (!gatherer->observation->variables[FIELD_SINCE])
        return true;
    return check_time(gatherer, FIELD_SINCE) &&
           (value_of(gatherer, FIELD_SINCE) < value_of(gatherer, FIELD_TIME) ||
            refuse(gatherer, FIELD_SINCE, "which is not before its 'time'",
                   "the model is integrated from 'since' to 'time'"));
}

// `follows` marks the slots that change with the run or with an estimate.
static bool check_fixed(const Gatherer *gatherer, const unsigned char *follows) {
    const Observation *observation = gatherer->observation;
    for (int field = FIELD_TIME; field < FIELD_COUNT; field++) {
        const Quantity *variable = observation->variables[field];
        bool may_follow =
            field == FIELD_MODEL || (field == FIELD_SPREAD && observation->error != ERROR_BINOMIAL);
        if (!variable || may_follow ||
            !column_varies(variable->slots, 0, variable->domain->count, follows))
            continue;
        log_error(gatherer->log, variable->member->value->at,
                  "'%s' changes with the run or with an estimate", variable->member->name.text);
        log_help(gatherer->log, "it must be known beforehand; put what changes in 'model'");
        return false;
    }
    return true;
}

static const unsigned char *find_followers(const System *system, Arena *arena) {
    unsigned char *follows = arena_copy(arena, system->varies, (size_t)system->slot_count, 1);
    for (int i = 0; follows && i < system->inputs.count; i++)
        follows[system->inputs.items[i].slot] = true;
    for (int i = 0; follows && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (rule_reads(rule, follows))
            memset(follows + rule->first, true, (size_t)rule->count);
    }
    return follows;
}

// ---- Probes

// A variable that only repeats another value is read at its source, and so costs a run nothing.
static int add_probe(Gatherer *gatherer, ObservationField field, double time, bool is_integral) {
    int slot = slot_of(gatherer, field);
    const Rule *rule = system_rule(gatherer->system, slot);
    if (rule->kind == RULE_FORMULA && rule->formula.count == 1 &&
        rule->formula.operand_count == 1) {
        gatherer->omitted[gatherer->system->owners[slot]] = true;
        slot = column_at(rule->operands[0], slot - rule->first);
    }
    (void)LIST_PUSH(gatherer->arena, &gatherer->probes, ((Probe){time, slot, is_integral, NONE}));
    return gatherer->probes.count - 1;
}

static void add_datum(Gatherer *gatherer, int index) {
    const Observation *observation = gatherer->observation;
    bool is_total = observation->variables[FIELD_SINCE] != NULL;
    Datum datum = {index, value_of(gatherer, FIELD_TIME), value_of(gatherer, FIELD_DATA),
                   .since = NONE, .spread = NONE};
    datum.model = add_probe(gatherer, FIELD_MODEL, datum.time, is_total);
    if (is_total)
        datum.since = add_probe(gatherer, FIELD_MODEL, value_of(gatherer, FIELD_SINCE), true);
    if (observation->error == ERROR_BINOMIAL)
        datum.trials = value_of(gatherer, FIELD_SPREAD);
    else if (observation->variables[FIELD_SPREAD])
        datum.spread = add_probe(gatherer, FIELD_SPREAD, datum.time, false);
    (void)LIST_PUSH(gatherer->arena, &gatherer->problem->data, datum);
}

static void gather(Gatherer *gatherer, int index, const unsigned char *follows) {
    FitProblem *problem = gatherer->problem;
    Observation *observation = gatherer->observation = &problem->observations.items[index];
    observation->first = problem->data.count;
    observation->count = observation->variables[FIELD_DATA]->domain->count;
    problem->skipped += observation->variables[FIELD_ROWS]->domain->count - observation->count;
    if (observation->count == 0) {
        log_error(gatherer->log, observation->name.at, "the observation '%s' has no data",
                  observation->name.text);
        log_help(gatherer->log, "every row is left out by its 'for', or is empty or NA");
    }
    int errors = check_fixed(gatherer, follows) ? 0 : ERRORS_PER_OBSERVATION;
    for (gatherer->row = 0; gatherer->row < observation->count && errors < ERRORS_PER_OBSERVATION;
         gatherer->row++)
        if (check_row(gatherer))
            add_datum(gatherer, index);
        else
            errors++;
}

void fit_gather_data(FitProblem *problem, Arena *arena, Log *log) {
    const System *system = problem->kernel->system;
    Gatherer gatherer = {problem, system, arena, log,
                         .omitted = NEW_ARRAY(arena, bool, system->rules.count)};
    const unsigned char *follows = find_followers(system, arena);
    int errors = log_error_count(log);
    find_variables(problem);
    for (int i = 0; i < problem->observations.count && !arena->failed; i++)
        gather(&gatherer, i, follows);
    problem->has_steady = system_has_steady(system, problem->start_values);
    problem->omitted = gatherer.omitted;
    if (log_error_count(log) == errors && !arena->failed)
        arena->failed |= !prediction_plan_init(&problem->plan, system, gatherer.probes.items,
                                               gatherer.probes.count, gatherer.omitted,
                                               problem->has_steady, arena);
}
