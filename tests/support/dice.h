// Random numbers that are the same on every evaluator.
#ifndef TESTS_SUPPORT_DICE_H
#define TESTS_SUPPORT_DICE_H

#include <stdint.h>

typedef struct {
    uint64_t state; // any seed
} Dice;

double dice_between(Dice *dice, double low, double high);
// From 0 to count - 1.
int dice_below(Dice *dice, int count);
void dice_fill(Dice *dice, double *numbers, int count, double low, double high);

#endif
