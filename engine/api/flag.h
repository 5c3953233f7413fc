// Reads one option, as a flag of the command line gives it.
#ifndef API_FLAG_H
#define API_FLAG_H

#include "assemble/assemble.h"
#include "model/memory_files.h"

// The values that a scan takes a parameter through.
typedef struct {
    Word path; // left out if there is no scan
    double from, to;
} ScanRange;

// All that the options ask for. A zeroed Request asks for nothing.
typedef struct {
    Overrides overrides;
    LIST(const char *) folders;
    MemoryFiles files;
    LIST(Word) inputs; // their paths
    ScanRange over;
} Request;

// Adds the option to the request, copying it to the arena. Checks only its form. False after an
// error, or when memory ran out.
bool flag_read(const char *name, const char *value, Request *request, Arena *arena, Log *log);
// The same for the path of an input.
bool flag_read_input(const char *path, Request *request, Arena *arena, Log *log);

#endif
