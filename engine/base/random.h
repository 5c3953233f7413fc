// Random numbers without a state: each is a function of a key and a position, so any scenario can
// be drawn on its own, by any thread of any machine.
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

// The number at that position of the key's SplitMix64 sequence (Steele, Lea and Flood 2014). It may
// serve as a key in turn.
uint64_t random_bits(uint64_t key, uint64_t position);
// Strictly between 0 and 1. Takes the 52 leading bits.
double random_fraction(uint64_t bits);
// Where `index` goes in the key's shuffle of the numbers below `count`.
uint32_t random_shuffle(uint64_t key, uint32_t index, uint32_t count);

#endif
