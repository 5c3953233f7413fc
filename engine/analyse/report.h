// What the analyses' reports share. People are shown the selected stocks, or all if none is;
// programs all.
#ifndef ANALYSE_REPORT_H
#define ANALYSE_REPORT_H

#include "assemble/system.h"
#include "report/json.h"
#include "report/sheet.h"

enum { STOCKS_IN_A_LINE = 8, STOCKS_IN_A_PARAGRAPH = 40, STATE_DIGITS = 6 };

// The first `most` stocks to show, and how many there are in all.
typedef struct {
    int stocks[STOCKS_IN_A_PARAGRAPH];
    int count, total;
} Shown;

Shown report_choose_stocks(const System *system, int most);
// "rabbits = 20, foxes = 5", and how many more there are.
void report_append_state(Text *text, const System *system, const double *state, int most);
// "rabbits, foxes", "all", "none" or "all but wolves".
void report_append_survivors(Text *text, const System *system, const double *state);
// A cell for each of those stocks, if all fit in a line: its value, or without `state` its name.
void report_give_stocks(Sheet *sheet, const System *system, const double *state);
bool report_stocks_fit(const System *system);
// One paragraph.
void report_note(Out *out, const char *text);

void report_json_stocks(Json *json, const System *system);
void report_json_state(Json *json, const System *system, const double *state);

#endif
