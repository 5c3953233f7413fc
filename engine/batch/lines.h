// The lines of a batch's CSV files. No cell holds a line end, so each line is one row.
#ifndef BATCH_LINES_H
#define BATCH_LINES_H

#include "batch/pack.h"

// A header, without its line end.
void lines_header(const Study *study, pf_sheet sheet, Text *text);

// A serialized pack is text, which may go to another machine. It has for each scenario
// these strings, each ended by a NUL.
typedef struct {
    const char *result;     // one line
    const char *trajectory; // any number of lines
    const char *messages;
} Lines;

void lines_pack(const Study *study, const Pack *pack, Text *serialized);
// Reads the next scenario's, and moves `*offset` past them. False if they are not all there.
bool lines_unpack(const Text *serialized, size_t *offset, Lines *lines);

// The scenario that a row is about, from 0, or NONE.
int lines_scenario(const char *line, int replicates);
// Reads a row of results back; `length` is without any line end. False if its scenario failed.
bool lines_metrics(const char *line, size_t length, int count, double *metrics);

#endif
