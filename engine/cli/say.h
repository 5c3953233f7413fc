// The program's own messages, on standard error and in the form of the library's.
#ifndef CLI_SAY_H
#define CLI_SAY_H

#include "cli/command.h"
#include "patchflow.h"

void say_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void say_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));
void say_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
// A remedy for the latest error.
void say_help(const char *format, ...) __attribute__((format(printf, 1, 2)));
Status say_out_of_memory(void);
// Shows the messages that have gathered, and forgets them.
void say_log(pf_log *log);
// A pf_writer that needs no context.
bool say_text(void *context, const char *text, size_t length);

#endif
