#include "study/sobol.h"

#include "base/arena.h"
#include "base/random.h"

// The initial direction numbers of dimensions 2 to 100, as many for each as the degree of its
// polynomial. They are those that S. Joe and F. Y. Kuo found ("Constructing Sobol sequences with
// better two-dimensional projections", 2008), as SciPy has them.
// clang-format off
static const uint16_t INITIAL[] = {
    1, 1, 3, 1, 3, 1, 1, 1, 1, 1, 1, 3, 3, 1, 3, 5, 13, 1, 1, 5, 5, 17, 1, 1, 5, 5, 5, 1, 1, 7, 11,
    19, 1, 1, 5, 1, 1, 1, 1, 1, 3, 11, 1, 3, 5, 5, 31, 1, 3, 3, 9, 7, 49, 1, 1, 1, 15, 21, 21, 1, 3,
    1, 13, 27, 49, 1, 1, 1, 15, 7, 5, 1, 3, 1, 15, 13, 25, 1, 1, 5, 5, 19, 61, 1, 3, 7, 11, 23, 15,
    103, 1, 3, 7, 13, 13, 15, 69, 1, 1, 3, 13, 7, 35, 63, 1, 3, 5, 9, 1, 25, 53, 1, 3, 1, 13, 9, 35,
    107, 1, 3, 1, 5, 27, 61, 31, 1, 1, 5, 11, 19, 41, 61, 1, 3, 5, 3, 3, 13, 69, 1, 1, 7, 13, 1, 19,
    1, 1, 3, 7, 5, 13, 19, 59, 1, 1, 3, 9, 25, 29, 41, 1, 3, 5, 13, 23, 1, 55, 1, 3, 7, 3, 13, 59,
    17, 1, 3, 1, 3, 5, 53, 69, 1, 1, 5, 5, 23, 33, 13, 1, 1, 7, 7, 1, 61, 123, 1, 1, 7, 9, 13, 61,
    49, 1, 3, 3, 5, 3, 55, 33, 1, 3, 1, 15, 31, 13, 49, 245, 1, 3, 5, 15, 31, 59, 63, 97, 1, 3, 1,
    11, 11, 11, 77, 249, 1, 3, 1, 11, 27, 43, 71, 9, 1, 1, 7, 15, 21, 11, 81, 45, 1, 3, 7, 3, 25,
    31, 65, 79, 1, 3, 1, 1, 19, 11, 3, 205, 1, 1, 5, 9, 19, 21, 29, 157, 1, 3, 7, 11, 1, 33, 89,
    185, 1, 3, 3, 3, 15, 9, 79, 71, 1, 3, 7, 11, 15, 39, 119, 27, 1, 1, 3, 1, 11, 31, 97, 225, 1, 1,
    1, 3, 23, 43, 57, 177, 1, 3, 7, 7, 17, 17, 37, 71, 1, 3, 1, 5, 27, 63, 123, 213, 1, 1, 3, 5, 11,
    43, 53, 133, 1, 3, 5, 5, 29, 17, 47, 173, 479, 1, 3, 3, 11, 3, 1, 109, 9, 69, 1, 1, 1, 5, 17,
    39, 23, 5, 343, 1, 3, 1, 5, 25, 15, 31, 103, 499, 1, 1, 1, 11, 11, 17, 63, 105, 183, 1, 1, 5,
    11, 9, 29, 97, 231, 363, 1, 1, 5, 15, 19, 45, 41, 7, 383, 1, 3, 7, 7, 31, 19, 83, 137, 221, 1,
    1, 1, 3, 23, 15, 111, 223, 83, 1, 1, 5, 13, 31, 15, 55, 25, 161, 1, 1, 3, 13, 25, 47, 39, 87,
    257, 1, 1, 1, 11, 21, 53, 125, 249, 293, 1, 1, 7, 11, 11, 7, 57, 79, 323, 1, 1, 5, 5, 17, 13,
    81, 3, 131, 1, 1, 7, 13, 23, 7, 65, 251, 475, 1, 3, 5, 1, 9, 43, 3, 149, 11, 1, 1, 3, 13, 31,
    13, 13, 255, 487, 1, 3, 3, 1, 5, 63, 89, 91, 127, 1, 1, 3, 3, 1, 19, 123, 127, 237, 1, 1, 5, 7,
    23, 31, 37, 243, 289, 1, 1, 5, 11, 17, 53, 117, 183, 491, 1, 1, 1, 5, 1, 13, 13, 209, 345, 1, 1,
    3, 15, 1, 57, 115, 7, 33, 1, 3, 1, 11, 7, 43, 81, 207, 175, 1, 3, 1, 1, 15, 27, 63, 255, 49, 1,
    3, 5, 3, 27, 61, 105, 171, 305, 1, 1, 5, 3, 1, 3, 57, 249, 149, 1, 1, 3, 5, 5, 57, 15, 13, 159,
    1, 1, 1, 11, 7, 11, 105, 141, 225, 1, 3, 3, 5, 27, 59, 121, 101, 271, 1, 3, 5, 9, 11, 49, 51,
    59, 115, 1, 1, 7, 1, 23, 45, 125, 71, 419, 1, 1, 3, 5, 23, 5, 105, 109, 75, 1, 1, 7, 15, 7, 11,
    67, 121, 453, 1, 3, 7, 3, 9, 13, 31, 27, 449, 1, 3, 1, 15, 19, 39, 39, 89, 15, 1, 1, 1, 1, 1,
    33, 73, 145, 379, 1, 3, 1, 15, 15, 43, 29, 13, 483, 1, 1, 7, 3, 19, 27, 85, 131, 431, 1, 3, 3,
    3, 5, 35, 23, 195, 349, 1, 3, 3, 7, 9, 27, 39, 59, 297, 1, 1, 3, 9, 11, 17, 13, 241, 157, 1, 3,
    7, 15, 25, 57, 33, 189, 213, 1, 1, 7, 1, 9, 55, 73, 83, 217, 1, 3, 3, 13, 19, 27, 23, 113, 249,
    1, 3, 5, 3, 23, 43, 3, 253, 479, 1, 1, 5, 5, 11, 5, 45, 117, 217,
};
// clang-format on

// A polynomial over GF(2) has a bit for each coefficient.
static int degree_of(uint32_t polynomial) {
    int degree = 0;
    while (polynomial >>= 1)
        degree++;
    return degree;
}

// True if the powers of x, modulo the polynomial, run through all that is not zero.
static bool is_primitive(uint32_t polynomial) {
    int degree = degree_of(polynomial);
    uint32_t power = 1, order = 0;
    do {
        power <<= 1;
        power ^= power >> degree ? polynomial : 0;
        order++;
    } while (power != 1);
    return order == ((uint32_t)1 << degree) - 1;
}

static uint32_t next_primitive(uint32_t polynomial) {
    do
        polynomial += 2;
    while (!is_primitive(polynomial));
    return polynomial;
}

// Past the table any odd number of k + 1 bits is valid, and a random one avoids regular patterns.
static uint32_t initial_direction(int position, int k) {
    if (position < COUNT_OF(INITIAL))
        return (uint32_t)INITIAL[position] << (SOBOL_BITS - 1 - k);
    return ((uint32_t)random_bits(0, position) | 1) << (SOBOL_BITS - 1 - k);
}

static uint32_t later_direction(const uint32_t *directions, int k, uint32_t polynomial) {
    int degree = degree_of(polynomial);
    uint32_t direction = directions[k - degree] >> degree;
    for (int back = 1; back <= degree; back++)
        direction ^= polynomial >> (degree - back) & 1 ? directions[k - back] : 0;
    return direction;
}

void sobol_init(SobolDimension *dimensions, int count) {
    for (int k = 0; count > 0 && k < SOBOL_BITS; k++)
        dimensions[0].directions[k] = (uint32_t)1 << (SOBOL_BITS - 1 - k);
    uint32_t polynomial = 1;
    for (int d = 1, position = 0; d < count; d++) {
        polynomial = next_primitive(polynomial);
        uint32_t *directions = dimensions[d].directions;
        for (int k = 0; k < SOBOL_BITS; k++)
            directions[k] = k < degree_of(polynomial) ? initial_direction(position++, k)
                                                      : later_direction(directions, k, polynomial);
    }
}

uint32_t sobol_plain(const SobolDimension *dimension, uint32_t index) {
    uint32_t bits = 0;
    for (int k = 0; index; k++, index >>= 1)
        bits ^= index & 1 ? dimension->directions[k] : 0;
    return bits;
}

// Whether a bit is flipped depends on the bits before it. A leading 1 tells how many those are.
double sobol_scrambled(const SobolDimension *dimension, uint32_t index, uint64_t key) {
    uint64_t plain = sobol_plain(dimension, index), marked = plain | (uint64_t)1 << SOBOL_BITS;
    uint64_t flips = 0;
    for (int k = 0; k < SOBOL_BITS; k++)
        flips |= (random_bits(key, marked >> (k + 1)) & 1) << k;
    return random_fraction((plain ^ flips) << SOBOL_BITS | random_bits(key, marked) >> SOBOL_BITS);
}
