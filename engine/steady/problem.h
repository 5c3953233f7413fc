// The net flows of one group as a function of its own stocks, at a cost that goes with its size.
//
// A state has a value for each member. A member that may not be negative is absent if it is 0.
#ifndef STEADY_PROBLEM_H
#define STEADY_PROBLEM_H

#include "kernel/jacobian.h"
#include "linalg/arrays.h"
#include "steady/group.h"

#include <stdint.h>

#define PROBLEM_BALANCED 1e-11   // the most that a stock's imbalance may be at a root
#define PROBLEM_UNDERFLOW 1e-270 // a net flow that cannot be told from underflow

// What the problems of one evaluator share.
typedef struct {
    Evaluator *evaluator;
    double *net, *gross; // for each stock
    int *unknown_of_slot;
} ProblemWorkspace;

typedef struct {
    Evaluator *evaluator;
    ProblemWorkspace *workspace;
    const Group *group;
    Program program;
    int count;
    int *stocks; // of each member, and then of each of the group's empties
    int stock_count;
    bool *is_signed; // it may be negative
    double *guess;
    double *typical; // the size of the guess, or where that is 0 a stand-in
    uint64_t seed;

    // At the state last evaluated.
    double *net;
    bool is_limited; // an empty stock meets only part of the demands on it

    // At the state last linearised.
    Jacobian jacobian;
    double *gross;
    double *size;    // the gross flow, plus its change if each stock changed by its own size
    double *scratch; // for each unknown of the Jacobian
} Problem;

// These give false when memory ran out. `guesses` has a value for each stock of the system.
bool problem_workspace_init(ProblemWorkspace *workspace, Evaluator *evaluator, Arena *arena);
bool problem_init(Problem *problem, ProblemWorkspace *workspace, Group *group,
                  const double *guesses, Arena *arena);

// Leaves the state in the evaluator. False if a net flow is not finite.
bool problem_evaluate(Problem *problem, const double *state);
// Finds the Jacobian and the sizes at the state last evaluated.
void problem_differentiate(Problem *problem, const double *state);
// Both of those.
bool problem_linearise(Problem *problem, const double *state);
// The Jacobian times a vector, both relative to `scales` unless that is NULL.
void problem_multiply(Problem *problem, const double *scales, const double *vector,
                      double *product);
// Given how far each member moves, fills in at most how far each link of the Jacobian does.
void problem_bound_links(const Problem *problem, double *bounds);

// A member's net flow over its size, at the state last linearised.
double problem_imbalance(const Problem *problem, int member);
double problem_worst_imbalance(const Problem *problem);
// What a change of the member is measured against. 0 if it is absent.
double problem_scale(const Problem *problem, const double *state, int member);
bool problem_is_absent(const Problem *problem, const double *state, int member);
// True if the member is empty, and held there by `negative: prevent`.
bool problem_is_drained(const Problem *problem, int member);

// The next of a fixed sequence between -1 and 1.
double problem_random(Problem *problem);
// A random state: each member up to `decades` more or less than `level` times its size in `centre`,
// or where that is 0 its typical size. A signed member takes either sign.
void problem_scatter(Problem *problem, const double *centre, double level, double decades,
                     double *state);
// The guess, but with a little of each member that it lacks.
void problem_start(const Problem *problem, double *state);

#endif
