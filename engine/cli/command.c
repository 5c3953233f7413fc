#include "cli/command.h"

#include <string.h>

const Command *const COMMANDS[] = {
    &RUN_COMMAND,        &CHECK_COMMAND,       &EQUATIONS_COMMAND, &LEDGER_COMMAND,
    &LIBRARY_COMMAND,    &INSTALL_COMMAND,     &TEST_COMMAND,      &BATCH_COMMAND,
    &MERGE_COMMAND,      &SENSITIVITY_COMMAND, &FIT_COMMAND,       &OPTIMIZE_COMMAND,
    &EQUILIBRIA_COMMAND, &SCAN_COMMAND,        &LYAPUNOV_COMMAND,  &PLOT_COMMAND,
    &DIAGRAM_COMMAND,    &REPORT_COMMAND,      &EXPLORE_COMMAND,   &IMPORT_COMMAND,
    &EXPORT_COMMAND,     &NEW_COMMAND,         &HELP_COMMAND,      NULL,
};

const Flag MODEL_FLAGS[] = {
    {"set", "PATH=EXPR", "Override a parameter or a stock's start; repeatable", .is_option = true},
    {"select", "PATTERN", "Choose columns by name; * matches anything; repeatable",
     .is_option = true},
    {"start", "TIME", "Start at this time or date", .is_option = true},
    {"stop", "TIME", "Stop at this time or date", .is_option = true},
    {"every", "TIME", "Leave this much time between rows", .is_option = true},
    {"unit", "UNIT", "Count time in this unit: hour, day, week, month or year", .is_option = true},
    {"origin", "DATE", "Count time from this date", .is_option = true},
    {"method", "NAME", "auto, dop853, adams, bdf, euler, gillespie or leap", .is_option = true},
    {"dt", "TIME", "Take steps of this size (for euler and leap)", .is_option = true},
    {"rtol", "NUMBER", "Use this relative tolerance", .is_option = true},
    {"atol", "NUMBER", "Use this absolute tolerance", .is_option = true},
    {"seed", "N", "Make random draws from this seed", .is_option = true},
    {"replicate", "N", "Make the draws of this replicate of a study", .is_option = true},
    {0},
};

const Flag STEP_FLAGS[] = {
    {"max-steps", "N", "Stop a run that needs more; by default 20 million", .is_option = true},
    {0},
};

const Flag LOOKUP_FLAGS[] = {
    {"lib", "DIR", "Look for components in DIR too; repeatable", .is_option = true},
    {0},
};

const Flag JSON_FLAGS[] = {
    {"json", .help = "Write JSON, for programs to read"},
    {0},
};

const Flag COMMON_FLAGS[] = {
    {"output", "FILE", "Write to FILE, not to standard output", .letter = 'o'},
    {"help", .help = "Show this help", .letter = 'h'},
    {"version", .help = "Show the version"},
    {0},
};

const Command *command_find(const char *name) {
    for (int i = 0; COMMANDS[i]; i++)
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
    return NULL;
}

const Flag *command_flag(const Command *command, int index) {
    for (int group = 0; group <= MAX_FLAG_GROUPS; group++) {
        const Flag *flag = group < MAX_FLAG_GROUPS ? command->flags[group] : COMMON_FLAGS;
        for (; flag && flag->name; flag++)
            if (index-- == 0)
                return flag;
    }
    return NULL;
}

const Flag *command_find_flag(const Command *command, const char *name, size_t length) {
    const Flag *flag;
    for (int i = 0; (flag = command_flag(command, i)); i++)
        if (strlen(flag->name) == length && memcmp(flag->name, name, length) == 0)
            break;
    return flag;
}
