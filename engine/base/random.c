#include "base/random.h"

// Of the Feistel network, which mixes poorly on fewer bits. Seeded samples depend on both.
enum { ROUNDS = 8, LEAST_HALF_BITS = 4 };

// FNV-1a (Fowler, Noll and Vo).
uint64_t random_name(const char *name) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 0x100000001B3U;
    return hash;
}

// A Feistel network: one to one on the numbers of twice `half` bits.
static uint64_t encipher(uint64_t key, uint64_t value, int half) {
    uint64_t mask = ((uint64_t)1 << half) - 1, left = value >> half, right = value & mask;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t mixed = left ^ (random_bits(key, right * ROUNDS + round) & mask);
        left = right;
        right = mixed;
    }
    return left << half | right;
}

// Cycle walking (Black and Rogaway 2002) keeps the mapping one to one below `count`.
uint32_t random_shuffle(uint64_t key, uint32_t index, uint32_t count) {
    int half = LEAST_HALF_BITS;
    while ((uint64_t)1 << 2 * half < count)
        half++;
    uint64_t value = encipher(key, index, half);
    while (value >= count)
        value = encipher(key, value, half);
    return (uint32_t)value;
}
