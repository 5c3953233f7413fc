// All that is random in one run, and how it joins the driver. Individuals move in one of three
// ways:
//
// 1. Unattended. Where nothing but counts decides the rates, events and metrics, the stepper takes
//    many jumps or leaps in a step, and tells of those that matter.
// 2. Attended. Where the driver must follow something in between, each jump or leap is a break. The
//    draws are the same as in the first way, so no metric changes a run.
// 3. For an exact method whose rates read smooth flows or delays, the default method solves those,
//    and the jumps are a hazard.
//
// Each function that takes a Chance accepts NULL, for a model without any.
#ifndef SIMULATE_CHANCE_CHANCE_H
#define SIMULATE_CHANCE_CHANCE_H

#include "simulate/driver.h"

// Before the start, whose draws it makes. NULL when memory ran out.
Chance *chance_new(Dynamics *dynamics, RunSeed seed, Log *log, Arena *arena);
// After the start, and before the driver is set up.
pf_status chance_round_start(Chance *chance);
// After the driver is set up. False when memory ran out.
bool chance_join(Chance *chance, Driver *driver, Arena *arena);

// The next time at which it is known to need a break, or infinity.
double chance_next_time(const Chance *chance);
// At a break: makes the jumps and draws that are due, and adds to the events that are.
pf_status chance_before_events(Chance *chance, bool *has_changed);
pf_status chance_after_events(Chance *chance);

bool chance_is_unattended(const Chance *chance);
// In place of all that the driver does for a step, if so. It ends by the time of the next row.
pf_status chance_advance(Chance *chance, double row_time);
// Otherwise follows the driver's step up to `until`, and brings that forward to any break.
pf_status chance_follow(Chance *chance, double *until);
// Forgets that step, which is to be taken again.
void chance_retract(Chance *chance);

// Puts what the flows have moved in jumps among the totals of all flows.
void chance_fill_ledger(const Chance *chance, double *totals);
long chance_jump_count(const Chance *chance);

#endif
