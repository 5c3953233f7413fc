// Decides the modes of the switches whose root functions are on their thresholds. There the sign of
// a root function is noise, and it is the rates that say where the state goes:
//
// - If they would not carry it further than the solver's own error, it has not crossed.
// - If they lead back to the threshold from both sides, it slides along it.
// - Otherwise it is on the side that they lead to, as a ball is that has just bounced.
//
// A switch is kept on a side by its offset, until its root function is there by itself.
#ifndef SIMULATE_CONTACTS_CONTACTS_H
#define SIMULATE_CONTACTS_CONTACTS_H

#include "simulate/contacts/contact.h"
#include "stepper/stepper.h"

void contacts_init(Contacts *contacts, Dynamics *dynamics, Log *log, Arena *arena);
// Call it as a break begins, with the modes still held.
void contacts_begin_break(Contacts *contacts, double time, const double *state);
// And then this, if the step has ended in a jump, of which `found` is the reading.
void contacts_take_jump(Contacts *contacts, const RootFunctions *roots, const RootValues *found,
                        const DenseOutput *step, const double *atol);
// As dynamics_update_modes. False when memory ran out.
bool contacts_update_modes(Contacts *contacts, double time, double *state);

#endif
