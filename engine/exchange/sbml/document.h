// An SBML document being written: what its parts share, and the layout of its XML.
#ifndef EXCHANGE_SBML_DOCUMENT_H
#define EXCHANGE_SBML_DOCUMENT_H

#include "kernel/kernel.h"
#include "report/infix.h"

typedef struct {
    const char *event;
    const char *memory; // the parameter that counts its turns or says that it is armed, or NULL
} SbmlEventIds;

typedef struct {
    Out *out;
    const System *system;
    const double *values; // for each slot that is a stock or a constant, at the start
    bool has_delays;
    bool has_rounds; // see events.c
    double ticks;    // in a unit of time, if the times of events are rounded to them; or 0
    Infix infix;     // knows what the lookups are called, and which aggregates are shared

    Map taken; // each id, with the last number tried after it
    const char *model_id;
    const char **slot_ids;    // NULL for a slot that is written in place
    const char ***lookup_ids; // for each lookup, and each member if it is a family
    SbmlEventIds *event_ids;  // in the system's event_order

    int depth;
    const char *list; // begun, but not written until it has an item
} Sbml;

// Begins a line with "<tag". Attributes may follow, and then sbml_enter or sbml_end.
void sbml_begin(Sbml *sbml, const char *tag);
void sbml_attribute(Sbml *sbml, const char *key, const char *value);
// Ends the tag of an element that has no content.
void sbml_end(Sbml *sbml);
// Ends the opening tag of an element that has content.
void sbml_enter(Sbml *sbml);
void sbml_leave(Sbml *sbml, const char *tag);

// A list without items is left out.
void sbml_enter_list(Sbml *sbml, const char *tag);
void sbml_leave_list(Sbml *sbml, const char *tag);

// Between these go paragraphs.
void sbml_enter_notes(Sbml *sbml);
void sbml_leave_notes(Sbml *sbml);
// Writes nothing if `text` is NULL.
void sbml_paragraph(Sbml *sbml, const char *lead, const char *text);
// Ends an opening tag and writes the notes. Either text may be NULL.
void sbml_enter_with_notes(Sbml *sbml, const char *doc, const char *unit);
// The same for an element that has nothing but notes, which is then complete.
void sbml_end_with_notes(Sbml *sbml, const char *tag, const char *doc, const char *unit);

// The fewest digits that give the same number back, as XML Schema spells it.
NumberText sbml_number(double value);

#endif
