// Works out from the formulas how each value depends on some chosen stocks, while all else stands
// still. A term whose coefficient is zero, or a branch that is never taken, is no dependence.
// This is abstract interpretation (Cousot and Cousot 1977), over degrees and factors.
#ifndef STEADY_SHAPE_H
#define STEADY_SHAPE_H

#include "kernel/evaluator.h"

enum { SHAPE_CURVED = 3, SHAPE_MAX_FACTORS = 3 };

// A zeroed Shape is a constant.
typedef struct {
    short degree; // as a polynomial; SHAPE_CURVED if it is none, or of a higher degree
    short factor_count;
    int factors[SHAPE_MAX_FACTORS]; // some stocks without which the value is zero
} Shape;

typedef struct {
    const Evaluator *evaluator; // has the values of the constants
    Shape *of_slot;
    struct ShapeNode *nodes; // scratch
    IntList inputs;
    Arena *arena;
} Shapes;

// Every slot starts as a constant. False when memory ran out.
bool shape_init(Shapes *shapes, const Evaluator *evaluator, Arena *arena);
// Finds the shapes of a rule's values from those of its operands.
void shape_infer(Shapes *shapes, const Rule *rule);
// Given the shapes of the stocks and of their shares, finds those of all that is computed.
void shape_propagate(Shapes *shapes);
// Lists in `inputs` the slots that a row really varies with. False when memory ran out.
bool shape_list_inputs(Shapes *shapes, const KernelRule *step, int row);

Shape shape_of_stock(int stock);
bool shape_has_factor(Shape shape, int stock);

#endif
