// SBML's ids are ASCII letters, digits and _, and all share one name space. So
// region[North Ridge].foxes becomes region_North_Ridge_foxes, with a number after it if need be.
#ifndef EXCHANGE_SBML_IDS_H
#define EXCHANGE_SBML_IDS_H

#include "exchange/sbml/document.h"

// What the export adds to a model. No name of the user's gets one of these.
#define SBML_COMPARTMENT "pf_world"
#define SBML_TIME "pf_time"
#define SBML_FIRING "pf_firing"
#define SBML_END_OF_ROUND "pf_end_of_round"
#define SBML_EXPM1 "pf_expm1"
#define SBML_LOG1P "pf_log1p"
#define SBML_MOD "pf_mod"
#define SBML_RATIO "pf_ratio"
#define SBML_ROUND "pf_round"
// The arguments of functions.
#define SBML_X "pf_x"
#define SBML_Y "pf_y"

// Gives ids to the model, its lookups, and every slot that is not written in place.
void sbml_assign_ids(Sbml *sbml);
// An id that nothing else has, made of a name and a suffix. "" when memory ran out.
const char *sbml_new_id(Sbml *sbml, const char *name, const char *suffix);

#endif
