// Gathers the switches on each threshold that is touched, however they are written, and decides
// whether the state slides along it or on which side it goes on.
#ifndef SIMULATE_CONTACTS_SURFACES_H
#define SIMULATE_CONTACTS_SURFACES_H

#include "simulate/contacts/contact.h"

// The modes must be up to date, with nothing sliding, and must be updated again afterwards. Every
// switch on those thresholds then counts as touching.
void surfaces_decide(Contacts *contacts, double time, const double *state);

#endif
