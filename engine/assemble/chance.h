// What a system says of chance: how individuals move, and what is drawn at random.
#ifndef ASSEMBLE_CHANCE_H
#define ASSEMBLE_CHANCE_H

#include "assemble/quantity.h"
#include "base/random.h"

// Up to here a double holds every whole number.
#define MOST_INDIVIDUALS 0x1p53

typedef struct {
    uint64_t seed, replicate;
} RunSeed;

// The key of all the draws of one named thing in one run.
static inline uint64_t run_seed_key(RunSeed seed, uint64_t name) {
    return random_bits(random_bits(random_bits(0, seed.seed), seed.replicate), name);
}

typedef enum {
    COUNTING_NONE, // a continuous stock
    COUNTING_WHOLE,
    // It has `negative: prevent`, which then matters only to events, since no jump overdraws.
    COUNTING_LIMITED,
} Counting;

// What one flow does at each occurrence of a reaction. Its ends are stocks, or NONE.
typedef struct {
    int flow, from, to;
    int amount;    // its slot, or NONE for 1
    int share;     // of a branch of a split flow: its slot; otherwise NONE
    int branches;  // how many, from this one on, share out one amount: 1 unless the flow is split
    bool is_whole; // it moves only whole numbers
    bool is_reactant; // it is one of several, and their rate reads a stock at one of its ends
} Transfer;

// A flow, with those that go `with` it, in one direction: by its `rate` or by its `back`. It occurs
// at the size of that rate, and the other way while that is negative.
typedef struct {
    int rate; // its slot
    // The stocks that it takes from and gives to at a positive rate. Each is NONE if there is no
    // such end, if it may be negative, or if the flow that the others go with is smooth.
    int giver, receiver;
    int first, count; // of its transfers
    bool is_back;
    bool is_led;   // its first transfer is the flow with the rate, which an empty stock blocks
    bool is_plain; // it moves just one, from `giver` to `receiver`
} Reaction;

// Reactions are sorted by their givers. They serve any array of values that has the stocks first.
typedef struct {
    LIST(Reaction) reactions;
    LIST(Transfer) transfers;
    bool has_reactants;
} ReactionNetwork;

// Elements of a random input that are correlated: standard normal variates z = L e, where e are
// independent ones and L is the Cholesky factor of the correlations.
typedef struct {
    const int *elements;
    int count;
    const double *factor; // its lower triangle, row after row
} CorrelatedRows;

// Each column has a row for each element.
typedef struct {
    const Quantity *quantity; // a variable, whose rule reads the draws
    int slot;                 // of the first element's draw; no rule gives these their values
    Column numbers[DISTRIBUTION_MAX_NUMBERS];
    Column every, autocorrelation; // or NONE
    Period period;                 // if it follows the calendar; `every` is then its mean length
    const uint64_t *names;         // by random_name
    LIST(CorrelatedRows) groups;
} RandomInput;

// A zeroed one has no chance.
typedef struct {
    LIST(RandomInput) randoms;
    int draw_slot, draw_count; // those of all the random inputs

    // These are only for a stochastic method.
    const unsigned char *counting; // a Counting for each stock
    ReactionNetwork network;
    bool has_smooth_flows;
} ChanceModel;

#endif
