#include "ode/reactions.h"

#include "base/sampling/variates.h"

ReactionValues reactions_values(const Reactions *reactions) {
    const Evaluator *evaluator = reactions->evaluator;
    return (ReactionValues){&evaluator->kernel->system->chance.network,
                            .values = evaluator->values};
}

// ---- Firing

typedef struct {
    Reactions *reactions;
    const double *values;
    double *state;
    bool is_whole; // of the flow being moved
} Mover;

static double available(const Mover *mover, int stock) {
    if (stock == NONE || mover->reactions->evaluator->kernel->lowest[stock] < 0)
        return INFINITY;
    double held = mover->state[stock] > 0 ? mover->state[stock] : 0;
    return mover->is_whole ? floor(held) : held;
}

static void move(const Mover *mover, const Transfer *transfer, double amount) {
    double most = available(mover, amount < 0 ? transfer->to : transfer->from);
    amount = fabs(amount) > most ? copysign(most, amount) : amount;
    if (transfer->from != NONE)
        mover->state[transfer->from] -= amount;
    if (transfer->to != NONE)
        mover->state[transfer->to] += amount;
    Reactions *reactions = mover->reactions;
    if (reactions->totals)
        reactions->totals[transfer->flow - reactions->evaluator->kernel->system->stock_count] +=
            amount;
}

// Each individual draws its branch, which takes one conditional binomial for each.
static void share_out(const Mover *mover, const Transfer *transfer, double amount) {
    bool draws = mover->is_whole && fabs(amount) <= MOST_INDIVIDUALS;
    double left = amount, share_left = 1;
    for (; transfer->branches > 1; transfer++) {
        double share = mover->values[transfer->share], part = amount * share;
        if (draws)
            part = copysign(
                variate_binomial(&mover->reactions->stream, fabs(left), share / share_left),
                amount);
        move(mover, transfer, part);
        left -= part;
        share_left -= share;
    }
    move(mover, transfer, left);
}

// Each time, a fraction of an individual is rounded up by that chance.
static double total_amount(const Mover *mover, double times, double each) {
    if (!mover->is_whole || each == floor(each) || times > MOST_INDIVIDUALS)
        return times * each;
    double whole = floor(fabs(each));
    return copysign(times * whole +
                        variate_binomial(&mover->reactions->stream, times, fabs(each) - whole),
                    each);
}

// The last time may find less than its amount.
static double times_possible(const Mover *mover, const Transfer *transfer, double times,
                             double each) {
    if (each < 0 && transfer->branches > 1)
        return times;
    double most = available(mover, each < 0 ? transfer->to : transfer->from);
    return times * fabs(each) > most ? ceil(most / fabs(each)) : times;
}

// A leap holds the rate for all of `dt`, though it would have fallen as the reactants ran out. So
// it stops with them, or the products would come of nothing.
static double times_supplied(Mover *mover, ReactionValues from, const Reaction *reaction,
                             double sign, double times) {
    const Transfer *first = &from.network->transfers.items[reaction->first];
    for (const Transfer *each = first; each < first + reaction->count; each += each->branches) {
        double amount = each->amount == NONE ? sign : sign * from.values[each->amount];
        int giver = amount > 0 ? each->from : each->branches == 1 ? each->to : NONE;
        mover->is_whole = each->is_whole;
        if (each->is_reactant && giver != NONE && amount != 0 && from.start[giver] >= fabs(amount))
            times = fmin(times, floor(available(mover, giver) / fabs(amount)));
    }
    return times;
}

void reactions_fire(Reactions *reactions, ReactionValues from, const Reaction *reaction,
                    double times, double *state) {
    const Transfer *first = &from.network->transfers.items[reaction->first];
    double sign = (times < 0) != reaction->is_back ? -1 : 1;
    Mover mover = {.reactions = reactions, .values = from.values};
    mover.state = state;
    times = from.start ? times_supplied(&mover, from, reaction, sign, fabs(times)) : fabs(times);
    for (const Transfer *each = first; each < first + reaction->count; each += each->branches) {
        double amount = each->amount == NONE ? sign : sign * from.values[each->amount];
        mover.is_whole = each->is_whole;
        if (each == first && reaction->is_led)
            times = times_possible(&mover, each, times, amount);
        share_out(&mover, each, total_amount(&mover, times, amount));
    }
}

// ---- From the evaluator's values

static double propensity_of(const Reaction *reaction, const double *values) {
    return propensity(values[reaction->rate],
                      reaction->giver == NONE ? 1 : values[reaction->giver]);
}

double reactions_total(const Reactions *reactions) {
    ReactionValues from = reactions_values(reactions);
    double total = 0;
    for (int i = 0; i < from.network->reactions.count; i++)
        total += propensity_of(&from.network->reactions.items[i], from.values);
    return total;
}

void reactions_fire_any(Reactions *reactions, double *state) {
    ReactionValues from = reactions_values(reactions);
    double target = random_uniform(&reactions->stream) * reactions_total(reactions), sum = 0;
    reactions->tries++;
    for (int i = 0; i < from.network->reactions.count; i++) {
        const Reaction *reaction = &from.network->reactions.items[i];
        sum += propensity_of(reaction, from.values);
        if (sum > target) {
            reactions_fire(reactions, from, reaction, copysign(1, from.values[reaction->rate]),
                           state);
            reactions->count++;
            return;
        }
    }
}

bool reactions_report(Reactions *reactions, Cells *cells, double time) {
    const ScalarProgram *program = cells->program;
    unsigned raised = cells->raised;
    cells->raised = 0;
    if (raised & WATCHED_BY_EVENTS)
        reactions->break_time = time;
    if (raised & WATCHED_BY_METRICS) {
        for (int i = 0; i < program->metrics.count; i++)
            reactions->evaluator->values[program->metrics.items[i].slot] =
                cells->values[program->metrics.items[i].cell];
        reactions->observe(reactions->context, time);
    }
    return reactions->break_time == time;
}
