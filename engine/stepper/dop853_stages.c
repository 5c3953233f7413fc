#include "stepper/dop853_stages.h"

#include "linalg/arrays.h"
#include "linalg/loops.h"
#include "stepper/dop853_tableau.h"

enum {
    LINE = CACHE_LINE / sizeof(double),
    MAX_SCALAR = 6, // unknowns
    SHARE = 2048,   // entries that a thread takes at a time
    FIRST_USED = 5  // but for stage 0, no result reads one before this
};

// Of the last dense stage's deviation from the others, over that of the first and over 1.
static const double MAX_AMPLIFICATION = 300;

static const int ARRAY_OF[DENSE_STAGES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3, 4, 10, 11};

// An odd number of cache lines apart, long arrays do not fight over the same cache sets.
bool dop853_stages_init(Dop853Stages *stages, const OdeProblem *problem, Arena *arena) {
    int length = (problem->size + LINE - 1) / LINE * LINE;
    size_t stride = (size_t)length | LINE;
    double *room = array_new(arena, stride * (RATE_ARRAYS + 3));
    if (!room)
        return false;
    *stages = (Dop853Stages){problem, length, .start = room, .end = room + stride,
                             .input = room + 2 * stride};
    for (int k = 0; k < RATE_ARRAYS; k++)
        stages->rates[k] = room + (3 + k) * stride;
    return true;
}

// The largest errors of orders 5 and 3 that one thread has seen, as magnitude_bits.
typedef struct {
    _Alignas(CACHE_LINE) int64_t fifth;
    int64_t third;
} ErrorPair;

// An operation that threads can share.
typedef struct {
    const Dop853Stages *stages;
    int stage;
    const double *weights;
    ErrorPair *errors; // for each thread
} Task;

static int end_of_share(int length, int index) {
    return length - index * SHARE > SHARE ? (index + 1) * SHARE : length;
}

// Alone, it goes back and forth, to begin with what the last stage left in the cache.
static void run_task(Task *task, TeamTask *function) {
    int count = (task->stages->length + SHARE - 1) / SHARE;
    ThreadTeam *team = task->stages->problem->team;
    if (team)
        team_run(team, function, task, count);
    for (int k = 0; !team && k < count; k++)
        function(task, task->stage % 2 ? count - 1 - k : k, 0);
}

// The stage is a constant in each call, so that only the terms that count are compiled.
INLINED void form_entry(const Dop853Stages *stages, int stage, int i) {
    double sum = WEIGHTS[stage][0] * stages->rates[0][i];
    UNROLLED
    for (int j = 1; j < stage; j++)
        if (WEIGHTS[stage][j] != 0)
            sum += WEIGHTS[stage][j] * stages->rates[ARRAY_OF[j]][i];
    stages->input[i] = stages->start[i] + stages->step * sum;
}

INLINED void form_lines(Dop853Stages stages, int stage, int first, int end) {
    for (int line = first; line < end; line += LINE) {
        EACH_ROW_ALONE
        for (int k = 0; k < LINE; k++)
            form_entry(&stages, stage, line + k);
    }
}

VECTORISED static void form_input(void *context, int index, int worker) {
    (void)worker;
    const Task *task = context;
    int first = index * SHARE, end = end_of_share(task->stages->length, index);
#define FORM(stage)                                                                                \
    case stage: form_lines(*task->stages, stage, first, end); break;
    switch (task->stage) {
        // clang-format off
        FORM(1) FORM(2) FORM(3) FORM(4) FORM(5) FORM(6) FORM(7)
        FORM(8) FORM(9) FORM(10) FORM(11) FORM(13) FORM(14) FORM(15)
            // clang-format on
            default : break;
    }
}

// A few rates were stored one by one, and a vector load would have to wait for all of them.
INLINED const double *state_of_stage(Dop853Stages *stages, int stage) {
    int size = stages->problem->size;
    if (stage == 0 || stage == STAGES)
        return stage == 0 ? stages->start : stages->end;
    for (int i = 0; size <= MAX_SCALAR && i < size; i++) {
        form_entry(stages, stage, i);
        NOT_VECTORISED;
    }
    if (size > MAX_SCALAR)
        run_task(&(Task){.stages = stages, .stage = stage}, form_input);
    return stages->input;
}

bool dop853_stages_evaluate(Dop853Stages *stages, double time, int first, int end) {
    const OdeProblem *problem = stages->problem;
    UNROLLED
    for (int stage = 0; stage < DENSE_STAGES; stage++)
        if (stage >= first && stage < end &&
            !problem->rates(problem->context, time + NODES[stage] * stages->step,
                            state_of_stage(stages, stage), stages->rates[ARRAY_OF[stage]]))
            return false;
    return true;
}

// The weighted sum of the stages' differences from the first. Large weights of both signs then
// leave no rounding error in a rate that is constant.
INLINED double sum_differences(const Dop853Stages *stages, const double *weights, int end, int i) {
    double first = stages->rates[0][i];
    double sum = weights[FIRST_USED] * (stages->rates[FIRST_USED][i] - first);
    UNROLLED
    for (int j = FIRST_USED + 1; j < end; j++)
        sum += weights[j] * (stages->rates[ARRAY_OF[j]][i] - first);
    return sum;
}

VECTORISED static void form_end(void *context, int index, int worker) {
    const Task *task = context;
    const Dop853Stages stages = *task->stages;
    const double rtol = stages.problem->settings->rtol, *atol = stages.problem->atol;
    int64_t fifth = task->errors[worker].fifth, third = task->errors[worker].third;
    int end = end_of_share(stages.problem->size, index);
    EACH_ROW_ALONE
    for (int i = index * SHARE; i < end; i++) {
        double slope = stages.rates[0][i] + sum_differences(&stages, WEIGHTS[STAGES], STAGES, i);
        double before = stages.start[i], after = before + stages.step * slope;
        double size = fabs(before) > fabs(after) ? fabs(before) : fabs(after);
        double weight = stages.step / (rtol * size + atol[i]) + 0 * after; // NaN if it overflows
        stages.end[i] = after;
        fifth = larger_bits(fifth, weight * sum_differences(&stages, ERROR_5, STAGES, i));
        third = larger_bits(third, weight * sum_differences(&stages, ERROR_3, STAGES, i));
    }
    task->errors[worker].fifth = fifth;
    task->errors[worker].third = third;
}

double dop853_stages_finish(Dop853Stages *stages) {
    Task task = {.stages = stages};
    ErrorPair errors[TEAM_MAX_SIZE];
    int workers = team_size(stages->problem->team);
    memset(errors, 0, (size_t)workers * sizeof *errors);
    task.errors = errors;
    run_task(&task, form_end);
    for (int k = 1; k < workers; k++) {
        errors->fifth = errors[k].fifth > errors->fifth ? errors[k].fifth : errors->fifth;
        errors->third = errors[k].third > errors->third ? errors[k].third : errors->third;
    }
    double fifth = magnitude_of_bits(errors->fifth), third = magnitude_of_bits(errors->third);
    double ratio = 0.1 * third / fifth;
    return fifth == 0 ? 0 : isfinite(third) ? fifth / sqrt(1 + ratio * ratio) : NAN;
}

// Lagrange's polynomial through the rates of six well-spread stages, at the node of a dense one.
static void guess_rates(const Dop853Stages *stages, int stage, double *guess) {
    static const int KNOWN[] = {0, 6, 5, 9, 10, STAGES};
    array_fill(guess, 0, stages->length);
    for (int j = 0; j < COUNT_OF(KNOWN); j++) {
        double above = 1, below = 1;
        for (int k = 0; k < COUNT_OF(KNOWN); k++) {
            above *= k == j ? 1 : NODES[stage] - NODES[KNOWN[k]];
            below *= k == j ? 1 : NODES[KNOWN[j]] - NODES[KNOWN[k]];
        }
        array_combine(guess, 1, guess, above / below, stages->rates[ARRAY_OF[KNOWN[j]]],
                      stages->length);
    }
}

// How far a dense stage is from that, over the step and in units of the tolerance.
static double deviation(const Dop853Stages *stages, int stage) {
    const OdeProblem *problem = stages->problem;
    const double *rates = stages->rates[ARRAY_OF[stage]];
    guess_rates(stages, stage, stages->input);
    double largest = 0;
    for (int i = 0; i < problem->size; i++) {
        double allowed = problem->settings->rtol * (fabs(stages->start[i]) + fabs(stages->end[i])) +
                         problem->atol[i];
        double off = stages->step * fabs(rates[i] - stages->input[i]);
        largest = off > largest * allowed ? off / allowed : largest;
    }
    return largest;
}

// A step far beyond the limit of stability passes the error test if symmetry keeps its stiff
// components exactly zero. Rounding in the dense stages would then grow from each to the next.
bool dop853_stages_extend(Dop853Stages *stages, double time) {
    if (!dop853_stages_evaluate(stages, time, STAGES, STAGES + 2))
        return false;
    bool is_stable = dop853_stages_evaluate(stages, time, STAGES + 2, DENSE_STAGES);
    double last = is_stable ? deviation(stages, DENSE_STAGES - 1) : INFINITY;
    if (last > MAX_AMPLIFICATION && last > MAX_AMPLIFICATION * deviation(stages, STAGES + 1))
        for (int stage = STAGES + 1; stage < DENSE_STAGES; stage++)
            guess_rates(stages, stage, stages->rates[ARRAY_OF[stage]]);
    return true;
}

const double *dop853_stages_errors(Dop853Stages *stages) {
    for (int i = 0; i < stages->length; i++)
        stages->input[i] = stages->step * sum_differences(stages, ERROR_5, STAGES, i);
    return stages->input;
}

VECTORISED static void form_sample(void *context, int index, int worker) {
    (void)worker;
    const Task *task = context;
    const Dop853Stages stages = *task->stages;
    double weights[DENSE_STAGES];
    memcpy(weights, task->weights, sizeof weights);
    int end = end_of_share(stages.length, index);
    for (int line = index * SHARE; line < end; line += LINE) {
        EACH_ROW_ALONE
        for (int k = 0; k < LINE; k++) {
            double slope = weights[0] * stages.rates[0][line + k] +
                           sum_differences(&stages, weights, DENSE_STAGES, line + k);
            stages.input[line + k] = stages.start[line + k] + stages.step * slope;
        }
    }
}

// The weights add up to the share, which therefore stands for that of the first stage.
const double *dop853_stages_interpolate(Dop853Stages *stages, double share) {
    double weights[DENSE_STAGES] = {share}, rest = 1 - share;
    for (int j = FIRST_USED; j < DENSE_STAGES; j++) {
        double high =
            DENSE[0][j] + share * (DENSE[1][j] + rest * (DENSE[2][j] + share * DENSE[3][j]));
        double result = WEIGHTS[STAGES][j], cubic = 2 * result - (j == STAGES);
        weights[j] = share * (result + rest * (share * (cubic + rest * high) - result));
    }
    run_task(&(Task){.stages = stages, .weights = weights}, form_sample);
    return stages->input;
}

static void swap(double **a, double **b) {
    double *kept = *a;
    *a = *b;
    *b = kept;
}

void dop853_stages_advance(Dop853Stages *stages) {
    swap(&stages->start, &stages->end);
    swap(&stages->rates[0], &stages->rates[ARRAY_OF[STAGES]]);
}
