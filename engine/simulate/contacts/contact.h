// One row of a switch whose root function is on a threshold.
#ifndef SIMULATE_CONTACTS_CONTACT_H
#define SIMULATE_CONTACTS_CONTACT_H

#include "ode/root_functions.h"

typedef struct {
    const Switch *source;
    int row;
    double edge;  // the threshold
    double level; // its root function without the offset, when it was last looked at
    double sweep; // how far that moved in the step in which it crossed
    double speed; // and how fast as it did so
    int surface;  // while it is part of one
    double sign;  // -1 if its root function falls where the surface's rises
} Contact;

typedef LIST(Contact) ContactList;

// What the files of this folder share. The arena says if memory ran out.
typedef struct {
    Dynamics *dynamics;
    Arena *arena;
    Log *log;
    const double *atol;   // the solver's, for each stock
    ContactList touching; // those that have just crossed, or slide
    ContactList shifted;  // those that have an offset
    bool has_warned;

    // Scratch.
    Gradient gradient;
    double *probe, *rates, *other_rates;
    IntList doubtful;
    ContactList members, leaders; // of the surfaces; a leader's `surface` is the next in its chain
    int *chains;                  // for each stock, the surfaces whose gradients start with it
} Contacts;

// False of a switch that only time moves, or that has no sides.
bool contact_is_possible(const Switch *source);
// At the nearest threshold, by the evaluator's values, as are all that follow.
Contact contact_at(const Contacts *contacts, const Switch *source, int row);
int contact_root(const Contact *contact);
double *contact_offset(const Contacts *contacts, const Contact *contact);
double contact_level(const Contacts *contacts, const Contact *contact);
bool contact_is_of_event(const Contact *contact);
bool contact_slides(const Contacts *contacts, const Contact *contact);
// The mode at the threshold, or with `side` 1 or -1 just above or below it.
double contact_mode(const Contacts *contacts, const Contact *contact, double side);
// The side that its mode says.
double contact_side(const Contacts *contacts, const Contact *contact);
// Valid until the next call.
const Gradient *contact_gradient(Contacts *contacts, const Contact *contact);
// Gives it the offset that puts it on that side, by that margin.
void contact_shift(Contacts *contacts, Contact contact, double side, double margin);

#endif
