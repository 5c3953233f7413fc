#include "simulate/chance/environment.h"

#include "base/sampling/variates.h"
#include "linalg/arrays.h"
#include "linalg/cholesky.h"
#include "ode/times.h"

static const ChanceModel *model_of(const Environment *environment) {
    return &environment->evaluator->kernel->system->chance;
}

// Each depends only on the key and the turn.
static void draw_innovations(const Environment *environment, const RandomInput *random,
                             double turn) {
    const uint64_t *keys = environment->keys + (random->slot - model_of(environment)->draw_slot);
    double *innovations = environment->innovations, *gathered = environment->gathered;
    for (int element = 0; element < random->quantity->domain->count; element++)
        innovations[element] = variate_normal(&(RandomStream){keys[element], 2 * (uint64_t)turn});
    for (int i = 0; i < random->groups.count; i++) {
        CorrelatedRows group = random->groups.items[i];
        for (int k = 0; k < group.count; k++)
            gathered[k] = innovations[group.elements[k]];
        cholesky_multiply(group.factor, group.count, gathered);
        for (int k = 0; k < group.count; k++)
            innovations[group.elements[k]] = gathered[k];
    }
}

bool environment_init(Environment *environment, Evaluator *evaluator, RunSeed seed, Arena *arena) {
    const ChanceModel *model = &evaluator->kernel->system->chance;
    size_t count = (size_t)model->draw_count;
    *environment = (Environment){evaluator,
                                 NEW_ARRAY(arena, uint64_t, count),
                                 NEW_ARRAY(arena, double, count),
                                 NEW_ARRAY(arena, double, count),
                                 NEW_ARRAY(arena, double, count),
                                 NEW_ARRAY(arena, NextDraw, model->randoms.count),
                                 -INFINITY};
    for (int i = 0; i < model->randoms.count && !arena->failed; i++) {
        const RandomInput *random = &model->randoms.items[i];
        int first = random->slot - model->draw_slot, elements = random->quantity->domain->count;
        for (int element = 0; element < elements; element++)
            environment->keys[first + element] = run_seed_key(seed, random->names[element]);
        draw_innovations(environment, random, 0);
        array_copy(environment->variates + first, environment->innovations, elements);
    }
    evaluator->variates = environment->variates;
    return !arena->failed;
}

static void schedule(const Environment *environment, const RandomInput *random, NextDraw *next) {
    const Evaluator *evaluator = environment->evaluator;
    const RunSettings *run = &evaluator->kernel->system->run;
    next->turn++;
    next->time = column_is_none(random->every)
                     ? INFINITY
                     : times_nth_period(run, random->period, run->start,
                                        evaluator->values[column_at(random->every, 0)], next->turn);
}

static void redraw(const Environment *environment, const RandomInput *random, double turn) {
    double *variates = environment->variates + (random->slot - model_of(environment)->draw_slot);
    draw_innovations(environment, random, turn);
    for (int element = 0; element < random->quantity->domain->count; element++) {
        int slot = column_at(random->autocorrelation, element);
        double link = slot == NONE ? 0 : environment->evaluator->values[slot];
        variates[element] =
            link * variates[element] + sqrt(1 - link * link) * environment->innovations[element];
    }
    evaluator_set_draws(environment->evaluator, random, variates);
}

bool environment_update(Environment *environment, double time) {
    double latest = time + times_slack(&environment->evaluator->kernel->system->run, time);
    if (environment->next_time > latest)
        return false;
    bool has_drawn = false;
    environment->next_time = INFINITY;
    for (int i = 0; i < model_of(environment)->randoms.count; i++) {
        const RandomInput *random = &model_of(environment)->randoms.items[i];
        NextDraw *next = &environment->next[i];
        if (next->turn == 0)
            schedule(environment, random, next);
        for (; next->time <= latest; schedule(environment, random, next)) {
            redraw(environment, random, next->turn);
            has_drawn = true;
        }
        environment->next_time = fmin(environment->next_time, next->time);
    }
    return has_drawn;
}
