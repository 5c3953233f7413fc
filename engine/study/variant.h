// The model, assembled for all the scenarios that differ only in numbers which do not shape it.
// Most studies have one variant. It does not change once it is made.
#ifndef STUDY_VARIANT_H
#define STUDY_VARIANT_H

#include "kernel/kernel.h"
#include "study/study.h"
#include "study/targets.h"

typedef struct Variant {
    Arena arena;           // holds the rest
    const Kernel *kernel;  // NULL after an error
    const Choice *choices; // of the scenario that it was assembled for
    int choice_count;
    int *inputs;      // for each of those, the system's input, or NONE if it is built in
    Targets *targets; // for each factor; known only if a scenario may leave its number open
    bool needs_start; // some factor's number is known only once the model has started
    int *columns;     // for each of the system's, that of the study or NONE; see variant_place
} Variant;

// NULL when memory ran out. Any number of threads may call it at once.
Variant *variant_new(const Study *study, const Choice *choices, int count, Log *log);
void variant_free(Variant *variant);
// Finds its columns among the study's. False when memory ran out.
bool variant_place(Variant *variant, const Study *study, Log *log);

// True if assembling for these choices would give the same kernel.
bool variant_fits(const Variant *variant, const Choice *choices, int count);
// One of the study's own variants that fits, or NULL.
const Variant *variant_find(const Study *study, const Choice *choices, int count);
// The place in the study that stands, for choices that fit, for this place in the variant's own.
Location variant_relocate(const Variant *variant, const Study *study, const Choice *choices,
                          Location at);
// Fills in the system's inputs from choices that fit.
void variant_inputs(const Variant *variant, const Choice *choices, double *inputs);

#endif
