// The commands and their flags. To add a command, define it in a file of its own, declare it here
// and give it a row in COMMANDS: parsing, suggestions and help follow from that.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    STATUS_DONE = 0,
    STATUS_INPUT = 1,
    STATUS_USAGE = 2,
    STATUS_NUMERICS = 3,
    STATUS_SOME_FAILED = 4,
} Status;

// An array of flags ends with one that has no name.
typedef struct {
    const char *name;  // without its dashes
    const char *value; // what the help calls its value; NULL if it takes none
    const char *help;
    bool is_option; // its value goes to pf_options_add
    char letter;    // of its short form, or 0
} Flag;

typedef struct Job Job;

enum { MAX_FLAG_GROUPS = 6 };

typedef struct {
    const char *name;
    const char *operands; // as the help shows them: ONE, [OPTIONAL] or SEVERAL...
    const char *summary;  // one line, for the list of commands
    const char *details;
    const char *examples;
    const char *endings; // of the formats that it writes, as in ".svg or .png"; NULL for plain text
    const Flag *flags[MAX_FLAG_GROUPS]; // besides COMMON_FLAGS
    Status (*perform)(Job *job);
} Command;

extern const Command RUN_COMMAND;
extern const Command CHECK_COMMAND;
extern const Command EQUATIONS_COMMAND;
extern const Command LEDGER_COMMAND;
extern const Command LIBRARY_COMMAND;
extern const Command INSTALL_COMMAND;
extern const Command TEST_COMMAND;
extern const Command BATCH_COMMAND;
extern const Command MERGE_COMMAND;
extern const Command SENSITIVITY_COMMAND;
extern const Command FIT_COMMAND;
extern const Command OPTIMIZE_COMMAND;
extern const Command EQUILIBRIA_COMMAND;
extern const Command SCAN_COMMAND;
extern const Command LYAPUNOV_COMMAND;
extern const Command PLOT_COMMAND;
extern const Command DIAGRAM_COMMAND;
extern const Command REPORT_COMMAND;
extern const Command EXPLORE_COMMAND;
extern const Command IMPORT_COMMAND;
extern const Command EXPORT_COMMAND;
extern const Command NEW_COMMAND;
extern const Command HELP_COMMAND;
extern const Command *const COMMANDS[]; // ends with NULL

extern const Flag MODEL_FLAGS[];  // of every command that takes a model
extern const Flag STEP_FLAGS[];   // of those that run it
extern const Flag LOOKUP_FLAGS[]; // of every command that finds components
extern const Flag JSON_FLAGS[];   // of those that print a table for people or for programs
extern const Flag COMMON_FLAGS[];

// NULL if there is none of that name.
const Command *command_find(const char *name);
// Counts through all the flags that a command takes. NULL past the last.
const Flag *command_flag(const Command *command, int index);
// NULL if the command does not take it. `name` need not end after `length` bytes.
const Flag *command_find_flag(const Command *command, const char *name, size_t length);

#endif
