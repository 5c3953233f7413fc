// Works out who needs each step, and which steps can run side by side.
#include "kernel/compiler.h"

// Step i reads from the steps inputs[starts[i]] to inputs[starts[i + 1]].
typedef struct {
    Kernel *kernel;
    int *starts;
    IntList inputs;
} Schedule;

static const int *find_owners(const Kernel *kernel, Arena *arena) {
    int *owners = NEW_ARRAY(arena, int, kernel->slot_count);
    for (int slot = 0; owners && slot < kernel->slot_count; slot++)
        owners[slot] = NONE;
    for (int i = 0; owners && i < kernel->steps.count; i++)
        for (int row = 0; row < kernel->steps.items[i].rule.count; row++)
            owners[kernel->steps.items[i].rule.first + row] = i;
    return owners;
}

static bool find_inputs(Schedule *schedule, Arena *scratch) {
    const Kernel *kernel = schedule->kernel;
    int *seen = NEW_ARRAY(scratch, int, kernel->steps.count);
    schedule->starts = NEW_ARRAY(scratch, int, kernel->steps.count + 1);
    for (int i = 0; i < kernel->steps.count && !scratch->failed; i++) {
        rule_list_inputs(&kernel->steps.items[i].rule, kernel->owners, seen, i + 1,
                         &schedule->inputs, scratch);
        schedule->starts[i + 1] = schedule->inputs.count;
    }
    return !scratch->failed;
}

static void need_column(Kernel *kernel, Column column, int count, unsigned need) {
    for (int row = 0; row < count && !column_is_none(column); row++) {
        int owner = kernel->owners[column_at(column, row)];
        if (owner != NONE && step_moves(&kernel->steps.items[owner]))
            kernel->steps.items[owner].needed_by |= need | NEEDED_BY_OUTPUT;
    }
}

// Constraints and conserved totals are checked at the start, as well as during the run.
static void seed_checks(Kernel *kernel) {
    const System *system = kernel->system;
    for (int i = 0; i < system->constraints.count; i++) {
        const Constraint *constraint = &system->constraints.items[i];
        const Column columns[] = {constraint->value, constraint->min, constraint->max};
        for (int k = 0; k < COUNT_OF(columns); k++)
            need_column(kernel, columns[k], constraint->count,
                        NEEDED_BY_START | NEEDED_BY_CONSTRAINTS);
    }
    for (int i = 0; i < system->totals.count; i++) {
        const Total *total = &system->totals.items[i];
        int rows = total->quantity->domain->count;
        need_column(kernel, total->quantity->slots, rows, NEEDED_BY_START);
        need_column(kernel, (Column){.slots = total->flows.items}, total->flows.offsets[rows],
                    NEEDED_BY_START);
    }
}

// An event works out its actions when it fires, or a calendar would cost its length in every row.
static unsigned own_need(const KernelRule *step) {
    if (!step_moves(step))
        return NEEDED_BY_START;
    return step->origin->quantity->kind == MEMBER_EVENT ? 0 : NEEDED_BY_OUTPUT;
}

static void seed_reactions(Kernel *kernel) {
    const ReactionNetwork *network = &kernel->system->chance.network;
    for (int i = 0; i < network->reactions.count; i++)
        need_column(kernel, column_same(network->reactions.items[i].rate), 1, NEEDED_BY_HAZARDS);
    for (int i = 0; i < network->transfers.count; i++) {
        const Transfer *transfer = &network->transfers.items[i];
        need_column(kernel, column_same(transfer->amount), 1, NEEDED_BY_HAZARDS);
        need_column(kernel, column_same(transfer->share), 1, NEEDED_BY_HAZARDS);
    }
}

static void seed_needs(Kernel *kernel) {
    for (int i = 0; i < kernel->steps.count; i++) {
        KernelRule *step = &kernel->steps.items[i];
        step->needed_by = own_need(step);
        if (!column_is_none(step->rule.from) || !column_is_none(step->rule.to) ||
            step->rule.is_counted)
            step->needed_by |= NEEDED_BY_RATES;
        if (rule_defines(&step->rule, MEMBER_PARAMETER))
            step->needed_by |= NEEDED_BY_START;
    }
    for (int i = 0; i < kernel->system->events.count; i++) {
        const Event *event = &kernel->system->events.items[i];
        need_column(kernel, event->when, event_row_count(event),
                    NEEDED_BY_ROOTS | NEEDED_BY_CONDITIONS);
        need_column(kernel, event->rate, event_row_count(event), NEEDED_BY_HAZARDS);
    }
    for (int i = 0; i < kernel->delays.count; i++) {
        const Delay *delay = &kernel->delays.items[i];
        need_column(kernel, delay->input, delay->count, NEEDED_BY_DELAYS);
        need_column(kernel, delay->lag, delay->count, NEEDED_BY_DELAYS);
    }
    for (int i = 0; i < kernel->system->metrics.count; i++) {
        const Metric *metric = &kernel->system->metrics.items[i];
        if (metric->kind == METRIC_FINAL)
            continue;
        need_column(kernel, column_same(metric->slot), 1, NEEDED_BY_METRICS);
        need_column(kernel, column_same(metric->curve), 1, NEEDED_BY_METRICS | NEEDED_BY_CURVES);
    }
}

static void spread_needs(const Schedule *schedule) {
    KernelRule *steps = schedule->kernel->steps.items;
    for (int i = schedule->kernel->steps.count - 1; i >= 0; i--)
        for (int k = schedule->starts[i]; k < schedule->starts[i + 1]; k++) {
            KernelRule *input = &steps[schedule->inputs.items[k]];
            if (step_moves(input))
                input->needed_by |= steps[i].needed_by;
            input->is_read |= steps[i].needed_by & NEEDED_BY_RATES;
        }
}

static void list_timed_switches(Kernel *kernel, Arena *arena) {
    for (int i = 0; i < kernel->switches.count; i++) {
        Switch each = kernel->switches.items[i];
        if (each.varies & VARIES_TIME && LIST_PUSH(arena, &kernel->timed_switches, each))
            need_column(kernel, column_same(each.mode), 1, NEEDED_BY_TIMED);
    }
}

// A jump in something that is only ever printed need not be located.
static void keep_needed_switches(Kernel *kernel) {
    int kept = 0;
    for (int i = 0; i < kernel->switches.count; i++) {
        Switch candidate = kernel->switches.items[i];
        KernelRule *mode = &kernel->steps.items[kernel->owners[candidate.mode]];
        if (mode->needed_by & NEEDED_IN_RUN)
            kernel->switches.items[kept++] = candidate;
        else
            mode->role = ROLE_MOVING;
    }
    kernel->switches.count = kept;
    for (int i = 0; i < kept; i++)
        need_column(kernel, column_same(kernel->switches.items[i].mode), 1, NEEDED_BY_ROOTS);
}

static void find_levels(const Schedule *schedule) {
    KernelRule *steps = schedule->kernel->steps.items;
    for (int i = 0; i < schedule->kernel->steps.count; i++)
        for (int k = schedule->starts[i]; k < schedule->starts[i + 1]; k++) {
            const KernelRule *input = &steps[schedule->inputs.items[k]];
            if (input->start_level >= steps[i].start_level)
                steps[i].start_level = input->start_level + 1;
            if (step_moves(input) && input->run_level >= steps[i].run_level)
                steps[i].run_level = input->run_level + 1;
        }
}

static bool reads_time(const Kernel *kernel) {
    for (int i = 0; i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        if (step->needed_by & NEEDED_IN_RUN && step->origin->varies & VARIES_TIME)
            return true;
    }
    return false;
}

static void mark_stocks_read(const Rule *rule, int stock_count, bool *is_read) {
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = 0; k < rule_operand_row(rule, rule->count); k++)
            if (column_at(rule->operands[j], k) < stock_count)
                is_read[column_at(rule->operands[j], k)] = true;
}

static void list_watched(Kernel *kernel, Arena *arena, Arena *scratch) {
    const System *system = kernel->system;
    bool *is_read = NEW_ARRAY(scratch, bool, system->stock_count);
    for (int i = 0; is_read && i < kernel->steps.count; i++)
        if (kernel->steps.items[i].needed_by & NEEDED_BY_CONDITIONS)
            mark_stocks_read(&kernel->steps.items[i].rule, system->stock_count, is_read);
    for (int stock = 0; is_read && stock < system->stock_count; stock++)
        if (is_read[stock] && system->negative[stock] == NEGATIVE_ERROR)
            (void)LIST_PUSH(arena, &kernel->watched, stock);
}

void compiler_schedule(Compiler *compiler) {
    Kernel *kernel = compiler->kernel;
    Arena scratch = {0};
    Schedule schedule = {.kernel = kernel};
    kernel->owners = find_owners(kernel, compiler->arena);
    if (kernel->owners && find_inputs(&schedule, &scratch)) {
        seed_needs(kernel);
        seed_checks(kernel);
        seed_reactions(kernel);
        list_timed_switches(kernel, compiler->arena);
        spread_needs(&schedule);
        keep_needed_switches(kernel);
        spread_needs(&schedule);
        compiler_find_pulses(compiler, &scratch);
        spread_needs(&schedule);
        find_levels(&schedule);
        list_watched(kernel, compiler->arena, &scratch);
        kernel->reads_time = reads_time(kernel);
    }
    compiler->arena->failed |= scratch.failed;
    arena_free(&scratch);
}
