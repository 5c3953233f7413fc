// Where a command's result goes: standard output, a device or pipe, or a file that is replaced only
// by a whole result. Failures are reported on opening and on closing.
#ifndef CLI_OUTPUT_OUTPUT_H
#define CLI_OUTPUT_OUTPUT_H

#include "cli/output/atomic_file.h"

#include <stdbool.h>
#include <stdio.h>

// A zeroed Output is closed. It must not move while it is open.
typedef struct {
    const char *name; // NULL for standard output
    FILE *stream;
    AtomicFile file;
    int error; // the errno of the first failure
    bool is_terminal;
} Output;

// What becomes of a file. Whatever has gone to a stream stays there.
typedef enum { OUTPUT_WHOLE, OUTPUT_PARTIAL, OUTPUT_USELESS } OutputWorth;

// NULL and "-" name standard output.
bool output_is_standard(const char *name);
// False for standard output, a pipe or a device.
bool output_is_file(const char *name);
// Says that it cannot be written, for that errno. Returns false.
bool output_refuse(const char *name, int error);

bool output_open(Output *output, const char *name);
bool output_write(Output *output, const char *text, size_t length);
void output_printf(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));
void output_flush(Output *output);
// False if anything was lost.
bool output_close(Output *output, OutputWorth worth);

// Whether writing to `name` would destroy the file at `path`, by whatever name.
bool output_would_replace(const char *name, const char *path);

#endif
