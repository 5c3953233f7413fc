// Explains what is wrong with a command line, and what was probably meant.
// Every function returns STATUS_USAGE.
#ifndef CLI_USAGE_ERROR_H
#define CLI_USAGE_ERROR_H

#include "cli/command.h"

Status mistake_missing_command(void);
Status mistake_unknown_command(const char *word);
// `word` is as it was typed. `command` is NULL if none has been named yet.
Status mistake_unknown_flag(const Command *command, const char *word);
Status mistake_missing_value(const Flag *flag, const char *word);
Status mistake_unwanted_value(const Flag *flag);
Status mistake_missing_operand(const Command *command);
// `latest` is the flag given last, or NULL.
Status mistake_extra_operand(const Command *command, const char *word, const Flag *latest);

#endif
