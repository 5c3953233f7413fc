// Tells a crossing from an approach. Stocks that settle on a threshold, as a logistic herd does on
// its ceiling, are carried over it by nothing but the solver's error.
#ifndef SIMULATE_CONTACTS_APPROACH_H
#define SIMULATE_CONTACTS_APPROACH_H

#include "simulate/contacts/contact.h"
#include "stepper/stepper.h"

// Of the touching contacts that `doubtful` lists, keeps on their sides those that have not really
// crossed at this time in the step, and makes their levels NaN. The modes must still be held.
void approach_hold_back(Contacts *contacts, const DenseOutput *step, double time);

#endif
