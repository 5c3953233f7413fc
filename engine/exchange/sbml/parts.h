// The items of the lists in an SBML model.
#ifndef EXCHANGE_SBML_PARTS_H
#define EXCHANGE_SBML_PARTS_H

#include "exchange/sbml/document.h"

// functions.c: lookups, and the built-in functions that MathML lacks.
void sbml_write_functions(Sbml *sbml);

// values.c: stocks, parameters, variables and flows.
void sbml_write_compartment(Sbml *sbml);
void sbml_write_species(Sbml *sbml);
void sbml_write_parameters(Sbml *sbml);
void sbml_write_initial_assignments(Sbml *sbml);
void sbml_write_rules(Sbml *sbml);
void sbml_write_reactions(Sbml *sbml);
// A parameter that the model does not have, and that a rule or an event changes.
void sbml_write_own_parameter(Sbml *sbml, const char *id, double value, const char *doc);

// events.c: events, and the parameters in which they keep their state.
// True if its period follows the calendar unevenly, so that its times are listed up to the stop.
bool sbml_lists_turns(const System *system, const Event *event);
void sbml_plan_events(Sbml *sbml);
void sbml_write_event_parameters(Sbml *sbml);
void sbml_write_first_turns(Sbml *sbml);
void sbml_write_event_rules(Sbml *sbml);
void sbml_write_events(Sbml *sbml);

// actions.c: what one element of an event does to the stocks.
void sbml_write_actions(Sbml *sbml, const Event *event, int element);

#endif
