// The dynamics are in whitened coordinates: x moves by L p, where L L' is the covariance.
#include "fit/numerics/nuts.h"

#include "base/portable.h"
#include "base/random.h"
#include "fit/numerics/symmetric.h"
#include "linalg/arrays.h"

#include <math.h>

enum { MAX_DEPTH = 10, START_TRIES = 20 };
// The metric is set at the end of each window but the first and the last.
static const int WINDOWS[] = {40, 80, 200, 80};
static const double TARGET_ACCEPTANCE = 0.85, DIVERGENT_ENERGY = 1000;
// Hoffman and Gelman's gamma, t0 and kappa.
static const double SHRINKAGE = 0.05, EARLY_DAMPING = 10, FORGETTING = 0.75;

// Its three arrays lie one after the other.
typedef struct {
    double *x, *momentum, *gradient;
    double value;
} PhasePoint;

typedef struct {
    PhasePoint sample;
    double *first, *last, *sum; // momenta, in the order in which they were reached
    double log_weight;
} Subtree;

typedef struct {
    const Objective *objective;
    int size;
    uint64_t key, position;
    pf_status status;
    double *covariance, *factor, *scratch;
    double step;
    PhasePoint current, ends[2];
    Subtree whole, added, halves[MAX_DEPTH];
    // Of the transition under way.
    double energy, acceptance;
    int leapfrogs;
    bool has_diverged;
} Sampler;

static double uniform(Sampler *sampler) {
    return random_fraction(random_bits(sampler->key, sampler->position++));
}

static void draw_momentum(Sampler *sampler, PhasePoint *point) {
    for (int i = 0; i < sampler->size; i++)
        point->momentum[i] = portable_normal_quantile(uniform(sampler));
}

static void copy_point(const Sampler *sampler, PhasePoint *to, const PhasePoint *from) {
    array_copy(to->x, from->x, 3 * sampler->size);
    to->value = from->value;
}

static double energy_of(const Sampler *sampler, const PhasePoint *point) {
    return point->value + array_dot(point->momentum, point->momentum, sampler->size) / 2;
}

static bool evaluate(Sampler *sampler, PhasePoint *point) {
    const Objective *objective = sampler->objective;
    pf_status status =
        objective->evaluate(objective->self, point->x, &point->value, point->gradient, NULL);
    if (status != PF_OK && status != PF_ERROR_NUMERICS)
        sampler->status = status;
    return status == PF_OK;
}

static void drift(const Sampler *sampler, PhasePoint *point, double step) {
    for (int i = 0; i < sampler->size; i++)
        point->x[i] +=
            step * array_dot(sampler->factor + (size_t)i * sampler->size, point->momentum, i + 1);
}

static void kick(const Sampler *sampler, PhasePoint *point, double step) {
    for (int i = 0; i < sampler->size; i++)
        array_combine(point->momentum, 1, point->momentum, -step * point->gradient[i],
                      sampler->factor + (size_t)i * sampler->size, i + 1);
}

// ---- One transition

static void make_leaf(const Sampler *sampler, const PhasePoint *point, Subtree *tree) {
    copy_point(sampler, &tree->sample, point);
    array_copy(tree->first, point->momentum, sampler->size);
    array_copy(tree->last, point->momentum, sampler->size);
    array_copy(tree->sum, point->momentum, sampler->size);
    tree->log_weight = sampler->energy - energy_of(sampler, point);
}

static bool leapfrog(Sampler *sampler, PhasePoint *end, double step, Subtree *tree) {
    sampler->leapfrogs++;
    kick(sampler, end, step / 2);
    drift(sampler, end, step);
    sampler->has_diverged = !evaluate(sampler, end);
    if (sampler->has_diverged)
        return false;
    kick(sampler, end, step / 2);
    make_leaf(sampler, end, tree);
    sampler->has_diverged = !(tree->log_weight > -DIVERGENT_ENERGY);
    sampler->acceptance += sampler->has_diverged ? 0 : exp(fmin(tree->log_weight, 0));
    return !sampler->has_diverged;
}

static bool keeps_going(const Sampler *sampler, const double *first, const double *last,
                        const double *sum, const double *rest) {
    array_combine(sampler->scratch, 1, sum, 1, rest, sampler->size);
    return array_dot(sampler->scratch, first, sampler->size) > 0 &&
           array_dot(sampler->scratch, last, sampler->size) > 0;
}

// False if the two make a U-turn together, or either does with the nearest point of the other.
static bool join(Sampler *sampler, Subtree *tree, const Subtree *next, bool favours_next) {
    double total = fmax(tree->log_weight, next->log_weight) +
                   log1p(exp(-fabs(tree->log_weight - next->log_weight)));
    if (log(uniform(sampler)) < next->log_weight - (favours_next ? tree->log_weight : total))
        copy_point(sampler, &tree->sample, &next->sample);
    tree->log_weight = total;
    bool goes_on = keeps_going(sampler, tree->first, next->last, tree->sum, next->sum) &&
                   keeps_going(sampler, tree->first, next->first, tree->sum, next->first) &&
                   keeps_going(sampler, tree->last, next->last, next->sum, tree->last);
    array_combine(tree->sum, 1, tree->sum, 1, next->sum, sampler->size);
    array_copy(tree->last, next->last, sampler->size);
    return goes_on;
}

static bool grow(Sampler *sampler, PhasePoint *end, double step, int depth, Subtree *tree) {
    if (depth == 0)
        return leapfrog(sampler, end, step, tree);
    Subtree *second = &sampler->halves[depth];
    return grow(sampler, end, step, depth - 1, tree) &&
           grow(sampler, end, step, depth - 1, second) && join(sampler, tree, second, false);
}

static void transition(Sampler *sampler) {
    Subtree *whole = &sampler->whole;
    draw_momentum(sampler, &sampler->current);
    sampler->energy = energy_of(sampler, &sampler->current);
    sampler->acceptance = sampler->leapfrogs = 0;
    make_leaf(sampler, &sampler->current, whole);
    copy_point(sampler, &sampler->ends[0], &sampler->current);
    copy_point(sampler, &sampler->ends[1], &sampler->current);
    bool goes_on = true;
    for (int depth = 0; goes_on && depth < MAX_DEPTH; depth++) {
        bool is_forward = uniform(sampler) < 0.5;
        PhasePoint *end = &sampler->ends[is_forward];
        array_copy(whole->first, sampler->ends[!is_forward].momentum, sampler->size);
        array_copy(whole->last, end->momentum, sampler->size);
        goes_on = grow(sampler, end, is_forward ? sampler->step : -sampler->step, depth,
                       &sampler->added) &&
                  join(sampler, whole, &sampler->added, true);
    }
    copy_point(sampler, &sampler->current, &whole->sample);
}

// ---- Warm-up

static void set_factor(Sampler *sampler) {
    int cells = sampler->size * sampler->size;
    array_copy(sampler->factor, sampler->covariance, cells);
    if (!symmetric_factor(sampler->factor, sampler->size))
        for (int i = 0; i < cells; i++)
            sampler->factor[i] = i / sampler->size == i % sampler->size;
}

// The covariance so far counts for as many draws as would determine one.
static void update_metric(Sampler *sampler, double *draws, int count) {
    int size = sampler->size;
    double *mean = sampler->scratch, weight = 2.0 * size + 5;
    array_fill(mean, 0, size);
    for (int k = 0; k < count * size; k++)
        mean[k % size] += draws[k] / count;
    array_scale(sampler->covariance, weight / (weight + count), sampler->covariance, size * size);
    for (double *draw = draws; draw < draws + (size_t)count * size; draw += size) {
        array_combine(draw, 1, draw, -1, mean, size);
        for (int i = 0; i < size * size; i++)
            sampler->covariance[i] += draw[i / size] * draw[i % size] / (weight + count);
    }
    set_factor(sampler);
}

static void run_window(Sampler *sampler, int count, double *draws) {
    double aim = log(2 * sampler->step), shortfall = 0, average = 0;
    for (int k = 1; k <= count && sampler->status == PF_OK; k++) {
        transition(sampler);
        array_copy(draws + (size_t)(k - 1) * sampler->size, sampler->current.x, sampler->size);
        shortfall += (TARGET_ACCEPTANCE - sampler->acceptance / sampler->leapfrogs - shortfall) /
                     (k + EARLY_DAMPING);
        double log_step = aim - sqrt(k) / SHRINKAGE * shortfall;
        average += (log_step - average) * pow(k, -FORGETTING);
        sampler->step = exp(log_step);
    }
    sampler->step = exp(average);
}

// Chains start apart, so that R-hat can show a failure to mix.
static bool find_start(Sampler *sampler, const double *centre) {
    for (int tries = 0; tries < START_TRIES && sampler->status == PF_OK; tries++) {
        array_copy(sampler->current.x, centre, sampler->size);
        draw_momentum(sampler, &sampler->current);
        drift(sampler, &sampler->current, ldexp(1.5, -tries));
        if (evaluate(sampler, &sampler->current))
            return true;
    }
    return false;
}

static void run_chain(Sampler *sampler, Chain *chain, Arena *arena) {
    set_factor(sampler);
    if (!find_start(sampler, chain->centre) && sampler->status == PF_OK)
        sampler->status = PF_ERROR_NUMERICS;
    for (int w = 0; w < COUNT_OF(WINDOWS) && sampler->status == PF_OK; w++) {
        double *draws = array_new(arena, (size_t)WINDOWS[w] * sampler->size);
        if (!draws)
            return;
        run_window(sampler, WINDOWS[w], draws);
        if (w > 0 && w < COUNT_OF(WINDOWS) - 1)
            update_metric(sampler, draws, WINDOWS[w]);
    }
    for (int k = 0; k < chain->draw_count && sampler->status == PF_OK; k++) {
        transition(sampler);
        array_copy(chain->draws + (size_t)k * sampler->size, sampler->current.x, sampler->size);
        chain->divergences += sampler->has_diverged;
    }
}

static PhasePoint new_point(size_t size, Arena *arena) {
    double *room = array_new(arena, 3 * size);
    return room ? (PhasePoint){room, room + size, room + 2 * size, 0} : (PhasePoint){0};
}

static Subtree new_subtree(size_t size, Arena *arena) {
    return (Subtree){new_point(size, arena), array_new(arena, size), array_new(arena, size),
                     array_new(arena, size), 0};
}

pf_status nuts_sample(const Objective *objective, Chain *chain) {
    Arena arena = {0};
    size_t size = (size_t)objective->size;
    Sampler sampler = {objective,
                       objective->size,
                       chain->key,
                       .covariance =
                           arena_copy(&arena, chain->covariance, size * size, sizeof(double)),
                       .factor = array_new(&arena, size * size),
                       .scratch = array_new(&arena, size),
                       .step = 0.5,
                       .current = new_point(size, &arena),
                       .ends = {new_point(size, &arena), new_point(size, &arena)},
                       .whole = new_subtree(size, &arena),
                       .added = new_subtree(size, &arena)};
    for (int depth = 0; depth < MAX_DEPTH; depth++)
        sampler.halves[depth] = new_subtree(size, &arena);
    if (!arena.failed)
        run_chain(&sampler, chain, &arena);
    pf_status status = arena.failed ? PF_ERROR_MEMORY : sampler.status;
    arena_free(&arena);
    return status;
}
