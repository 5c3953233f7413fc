// Random numbers without a state: each is a function of a key and a position, so any scenario can
// be drawn on its own, by any thread of any machine.
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

// The number at that position of the key's SplitMix64 sequence (Steele, Lea and Flood 2014). It may
// serve as a key in turn.
static inline uint64_t random_bits(uint64_t key, uint64_t position) {
    uint64_t bits = key + (position + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

// Strictly between 0 and 1. Takes the 52 leading bits.
static inline double random_fraction(uint64_t bits) {
    return ((double)(int64_t)(bits >> 12) + 0.5) * 0x1p-52;
}

// A key's numbers, one after the other.
typedef struct {
    uint64_t key, position;
} RandomStream;

static inline double random_uniform(RandomStream *stream) {
    return random_fraction(random_bits(stream->key, stream->position++));
}

// A position that stands for a name.
uint64_t random_name(const char *name);
// Where `index` goes in the key's shuffle of the numbers below `count`.
uint32_t random_shuffle(uint64_t key, uint32_t index, uint32_t count);

#endif
