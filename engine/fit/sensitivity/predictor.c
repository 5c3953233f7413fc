#include "fit/sensitivity/predictor.h"

#include "fit/sensitivity/extension.h"
#include "fit/sensitivity/tangent.h"
#include "linalg/arrays.h"

#include <math.h>
#include <stdlib.h>

// A central difference has an error of about STEP^2 + RTOL / STEP.
static const double DIFFERENCE_STEP = 1e-4, DIFFERENCE_RTOL = 1e-11;

// ---- The plan

static const Quantity *new_quantity(MemberKind kind, Word name, int slot, Arena *arena) {
    Member member = {.kind = kind, .name = name};
    Quantity quantity = {.kind = kind,
                         .member = arena_copy(arena, &member, 1, sizeof member),
                         .domain = arena_copy(arena, &(Domain){.count = 1}, 1, sizeof(Domain)),
                         .slots = column_same(slot)};
    return arena_copy(arena, &quantity, 1, sizeof quantity);
}

// A stock that starts at 0, and a flow that feeds it with the slot's value.
static void add_integral(Extension *extension, int index, int slot) {
    const System *base = extension->base;
    Arena *arena = extension->arena;
    Word name = {"integral", system_rule(base, slot) ? system_rule(base, slot)->at : (Location){0}};
    int stock = base->stock_count + index;
    int flow = extension->system->stock_count + base->flow_count + index;
    FormulaBuilder zero = {.arena = arena}, rate = zero;
    formula_number(&zero, 0);
    formula_operand(&rate, NODE_OPERAND, column_same(extension_slot(extension, slot)));
    extension_add_rule(extension, (Rule){RULE_FORMULA, stock, 1, formula_finish(&zero),
                                         .from = column_same(NONE), .to = column_same(NONE),
                                         .varies = VARIES_STATE,
                                         .quantity = new_quantity(MEMBER_STOCK, name, stock, arena),
                                         .at = name.at});
    extension_add_rule(extension, (Rule){RULE_FORMULA, flow, 1, formula_finish(&rate),
                                         rate.operands.items, .from = column_same(NONE),
                                         .to = column_same(stock), .varies = base->varies[slot],
                                         .quantity = new_quantity(MEMBER_FLOW, name, flow, arena),
                                         .at = name.at});
}

// Probes that read the same share a column. Gives the first probe of each.
static IntList assign_columns(const System *system, Probe *probes, int count, Arena *arena) {
    IntList firsts = {0};
    int *taken = NEW_ARRAY(arena, int, 2 * (size_t)system->slot_count);
    for (int i = 0; taken && i < count; i++) {
        int *columns_so_far = &taken[2 * probes[i].slot + probes[i].is_integral];
        if (!*columns_so_far && LIST_PUSH(arena, &firsts, i))
            *columns_so_far = firsts.count;
        probes[i].column = *columns_so_far - 1;
    }
    return firsts;
}

static System *probed_system(const System *system, Probe *probes, int count, const bool *omitted,
                             Arena *arena) {
    IntList firsts = assign_columns(system, probes, count, arena);
    int *slots = NEW_ARRAY(arena, int, firsts.count), integrals = 0;
    for (int c = 0; c < firsts.count; c++)
        integrals += probes[firsts.items[c]].is_integral;
    Extension extension;
    if (!extension_begin(&extension, system, integrals, integrals, omitted, arena))
        return NULL;
    for (int c = 0, next = 0; c < firsts.count; c++) {
        const Probe *probe = &probes[firsts.items[c]];
        slots[c] = probe->is_integral ? system->stock_count + next
                                      : extension_slot(&extension, probe->slot);
        if (probe->is_integral)
            add_integral(&extension, next++, probe->slot);
    }
    extension_select(&extension, slots, firsts.count);
    return extension_finish(&extension);
}

static int compare_times(const void *a, const void *b) {
    double first = (*(const Probe *const *)a)->time, second = (*(const Probe *const *)b)->time;
    return (first > second) - (first < second);
}

static int *order_by_time(const Probe *probes, int count, Arena *arena) {
    const Probe **sorted = NEW_ARRAY(arena, const Probe *, count);
    int *order = NEW_ARRAY(arena, int, count);
    if (arena->failed)
        return NULL;
    for (int i = 0; i < count; i++)
        sorted[i] = &probes[i];
    qsort((void *)sorted, (size_t)count, sizeof(const Probe *), compare_times);
    for (int i = 0; i < count; i++)
        order[i] = (int)(sorted[i] - probes);
    return order;
}

bool prediction_plan_init(PredictionPlan *plan, const System *system, Probe *probes, int count,
                          const bool *omitted, bool has_steady, Arena *arena) {
    *plan = (PredictionPlan){probes, count, .order = order_by_time(probes, count, arena)};
    System *probed = probed_system(system, probes, count, omitted, arena);
    if (!probed || !influence_find(&plan->influence, probed, has_steady, arena))
        return false;
    probed->run.stop = probes[plan->order[count - 1]].time;
    probed->run.every = probed->run.stop - probed->run.start;
    probed->run.period = (Period){0};
    plan->obstacle = tangent_find_obstacle(probed, &plan->influence, has_steady, arena);
    if (plan->obstacle.text) {
        probed->run.rtol = fmin(probed->run.rtol, DIFFERENCE_RTOL);
    } else {
        const System *tangent = tangent_system(probed, &plan->influence, arena);
        if (!tangent || !(plan->tangent = kernel_compile(tangent, arena)))
            return false;
    }
    plan->plain = kernel_compile(probed, arena);
    return plan->plain && !arena->failed;
}

// ---- Running

bool predictor_init(Predictor *predictor, const PredictionPlan *plan, double step_limit,
                    Arena *arena) {
    size_t count = (size_t)plan->probe_count;
    *predictor =
        (Predictor){plan,
                    log_new(),
                    .step_limit = step_limit,
                    .inputs = array_new(arena, 2 * (size_t)plan->plain->system->inputs.count + 1),
                    .values = array_new(arena, count),
                    .slopes = array_new(arena, count * (size_t)plan->influence.direction_count),
                    .above = array_new(arena, count),
                    .below = array_new(arena, count)};
    predictor->plain = run_new(plan->plain, predictor->log);
    predictor->tangent = plan->tangent ? run_new(plan->tangent, predictor->log) : NULL;
    return predictor->log && predictor->plain && (predictor->tangent || !plan->tangent) &&
           !arena->failed;
}

void predictor_free(Predictor *predictor) {
    run_free(predictor->plain);
    run_free(predictor->tangent);
    log_free(predictor->log);
}

static pf_status read_probes(Predictor *predictor, Run *run, double *values) {
    const PredictionPlan *plan = predictor->plan;
    size_t columns = (size_t)plan->plain->system->columns.count, count = (size_t)plan->probe_count;
    size_t directions = run == predictor->tangent ? (size_t)plan->influence.direction_count : 0;
    log_clear(predictor->log);
    run_reset(run);
    run_set_inputs(run, predictor->inputs);
    run_limit_steps(run, predictor->step_limit);
    double time = NAN;
    for (size_t k = 0; k < count; k++) {
        int i = plan->order[k];
        pf_status status =
            plan->probes[i].time == time ? PF_OK : run_advance_to(run, plan->probes[i].time);
        if (status != PF_OK)
            return status == PF_ERROR_MEMORY ? status : PF_ERROR_NUMERICS;
        time = plan->probes[i].time;
        const double *row = run_row(run) + plan->probes[i].column;
        values[i] = row[0];
        for (size_t direction = 0; direction < directions; direction++)
            predictor->slopes[direction * count + i] = row[(direction + 1) * columns];
    }
    return PF_OK;
}

static pf_status solve(Predictor *predictor, Run *run, double *values) {
    pf_status status = read_probes(predictor, run, values);
    RunStats stats = run_stats(run);
    long steps = stats.rejected_steps;
    for (int method = 0; method < METHOD_COUNT; method++)
        steps += stats.steps[method];
    predictor->steps = fmax(predictor->steps, (double)steps);
    return status;
}

static pf_status solve_shifted(Predictor *predictor, const double *inputs, const double *seeds,
                               int direction, double step, double *values) {
    const PredictionPlan *plan = predictor->plan;
    for (int i = 0; i < plan->plain->system->inputs.count; i++)
        predictor->inputs[i] =
            inputs[i] + (plan->influence.directions[i] == direction ? step * seeds[i] : 0);
    return solve(predictor, predictor->plain, values);
}

// Where the model fails on one side, as it does past a bound, the difference is one-sided.
static pf_status take_difference(Predictor *predictor, const double *inputs, const double *seeds,
                                 int direction) {
    pf_status up =
        solve_shifted(predictor, inputs, seeds, direction, DIFFERENCE_STEP, predictor->above);
    pf_status down =
        solve_shifted(predictor, inputs, seeds, direction, -DIFFERENCE_STEP, predictor->below);
    if (up != PF_OK && down != PF_OK)
        return down;
    int count = predictor->plan->probe_count;
    double width = DIFFERENCE_STEP * (up == down ? 2 : 1);
    double *slopes = predictor->slopes + (size_t)direction * (size_t)count;
    array_combine(slopes, 1, up == PF_OK ? predictor->above : predictor->values, -1,
                  down == PF_OK ? predictor->below : predictor->values, count);
    array_scale(slopes, 1 / width, slopes, count);
    return PF_OK;
}

pf_status predictor_run(Predictor *predictor, const double *inputs, const double *seeds) {
    int count = predictor->plan->plain->system->inputs.count;
    predictor->steps = 0;
    array_copy(predictor->inputs, inputs, count);
    if (seeds && predictor->tangent) {
        array_copy(predictor->inputs + count, seeds, count);
        return solve(predictor, predictor->tangent, predictor->values);
    }
    pf_status status = solve(predictor, predictor->plain, predictor->values);
    for (int direction = 0;
         seeds && status == PF_OK && direction < predictor->plan->influence.direction_count;
         direction++)
        status = take_difference(predictor, inputs, seeds, direction);
    return status;
}
