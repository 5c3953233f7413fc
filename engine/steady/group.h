// Splits the stocks that are to balance into groups that do not affect one another: the connected
// components of their dependencies, by union-find with path halving (Tarjan and van Leeuwen 1984).
#ifndef STEADY_GROUP_H
#define STEADY_GROUP_H

#include "kernel/evaluator.h"
#include "kernel/program.h"

typedef struct {
    int stock;
    int pool;      // the first member of those that flows join it to, directly or not
    bool vanishes; // all its flows are zero when it is
    int degree;    // the highest of its flows, as in Shape
} GroupMember;

typedef struct {
    LIST(GroupMember) members; // by stock
    // Stocks that are not to balance, but are empty and so limit the flows that drain them.
    IntList empties;
    // The flows of all those, and the rows that lie between them and the members.
    LIST(RowRange) rows;
} Group;

typedef LIST(Group) Groups;

// `chosen` flags the stocks to balance, or is NULL for all. The evaluator has just computed every
// value, and the groups hold while only those stocks change. False when memory ran out.
bool group_split(Groups *groups, const Evaluator *evaluator, const bool *chosen, Arena *arena);
// The same, but all the stocks, of which there must be some, make one group.
bool group_whole(Group *group, const Evaluator *evaluator, Arena *arena);

// True if each net flow is linear, or is its stock times something linear.
bool group_is_linear(const Group *group);

#endif
