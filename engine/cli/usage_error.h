// Explains what is wrong with a command line, and what was probably meant.
// Every function returns STATUS_USAGE.
#ifndef CLI_USAGE_ERROR_H
#define CLI_USAGE_ERROR_H

#include "cli/command.h"

Status usage_error_missing_command(void);
Status usage_error_unknown_command(const char *word);
// `word` is as it was typed. `command` is NULL if none has been named yet.
Status usage_error_unknown_flag(const Command *command, const char *word);
Status usage_error_missing_value(const Flag *flag, const char *word);
Status usage_error_unwanted_value(const Flag *flag);
Status usage_error_missing_operand(const Command *command);
// `latest` is the flag given last, or NULL.
Status usage_error_extra_operand(const Command *command, const char *word, const Flag *latest);

#endif
