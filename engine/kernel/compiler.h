// What the passes that compile a kernel share.
#ifndef KERNEL_COMPILER_H
#define KERNEL_COMPILER_H

#include "kernel/kernel.h"

enum { KERNEL_MAX_SLOTS = 1000000000 }; // more counts as running out of memory

typedef struct {
    Kernel *kernel;
    Arena *arena;
    const unsigned char *feedback; // for each of the system's slots
    Map formula_index;             // by the bytes of a formula
    LIST(CompiledFormula *) formulas;
} Compiler;

// For each slot, whether it depends on a stock whose flows depend on the stocks.
const unsigned char *compiler_find_feedback(const System *system, Arena *arena);
// Adds a step. If the rule's `first` is NONE it is given new slots. Gives its slots.
Column compiler_add_rule(Compiler *compiler, Rule rule, Role role, const Rule *origin);
// The same formula, without the subtractions that would lose its digits.
Formula compiler_rewrite(Formula formula, Arena *arena);
// Adds the steps that compute a rule whose formula moves with time or the stocks.
void compiler_split(Compiler *compiler, const Rule *rule);
// Finds each step's readers and levels, and lets go of the switches that nothing waits for.
void compiler_schedule(Compiler *compiler);
// Gives the steps their shapes, and marks those that may make a pulse. It is part of scheduling.
void compiler_find_pulses(Compiler *compiler, Arena *scratch);
// Reorders the blocks of a large run program, and says how threads can share them.
void compiler_stage(Compiler *compiler);

#endif
