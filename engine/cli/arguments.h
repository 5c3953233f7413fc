// The command line, taken apart: a command, then its operands and flags in any order.
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"
#include "patchflow.h"

typedef struct {
    const Flag *flag;
    const char *value; // "" for a flag that takes none
} GivenFlag;

typedef struct {
    char **words;           // as the program was given them
    const Command *command; // NULL if none was named
    const char **operands;  // ends with NULL
    GivenFlag *flags;
    int operand_count, flag_count;
    pf_options *options;
} Arguments;

// Says what is wrong, if anything is. Whatever it returns, free the arguments.
Status arguments_parse(Arguments *arguments, int count, char **words, pf_log *log);
void arguments_free(Arguments *arguments);
// The value that a flag was last given, or NULL if it was not given.
const char *arguments_flag(const Arguments *arguments, const char *name);
// What --json chooses.
pf_format arguments_format(const Arguments *arguments);
// The ending of the name that -o gives, with its dot, or "".
const char *arguments_output_ending(const Arguments *arguments);

#endif
