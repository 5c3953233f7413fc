// What a component's file says of one member, in words and with its expressions as written.
#ifndef REPORT_DESCRIBE_H
#define REPORT_DESCRIBE_H

#include "base/text.h"
#include "model/component.h"

// Appends the name, with an index for each loop: eaten[d].
void describe_name(Text *text, const Member *member);
// Appends what it is or equals: "= beta * prey", "use predation", "grid of 3 by 4".
void describe_definition(Text *text, const Member *member);
// Appends the rest but for the doc, as a list with semicolons: "for d in diet; from n[d.column]".
void describe_details(Text *text, const Member *member);

// Appends "12 points from x = 0 to 11, linear, repeating".
void describe_lookup(Text *text, const Lookup *lookup);
// "in days since 2020-01-01". The calendar must have a unit.
void describe_calendar(Text *text, const Calendar *calendar);
void describe_random(Text *text, const RandomSpec *random);

#endif
