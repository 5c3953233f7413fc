#include "cli/say.h"

#include <stdarg.h>
#include <stdio.h>

// If standard error itself fails there is nowhere left to say so.
__attribute__((format(printf, 2, 0))) static void say(const char *label, const char *format,
                                                      va_list arguments) {
    (void)fputs(label, stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
}

void say_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("patchflow: error: ", format, arguments);
    va_end(arguments);
}

void say_warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("patchflow: warning: ", format, arguments);
    va_end(arguments);
}

void say_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("patchflow: note: ", format, arguments);
    va_end(arguments);
}

void say_help(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("  help: ", format, arguments);
    va_end(arguments);
}

Status say_out_of_memory(void) {
    say_error("out of memory");
    return STATUS_INPUT;
}

void say_log(pf_log *log) {
    (void)fputs(pf_log_text(log), stderr);
    pf_log_clear(log);
}

bool say_text(void *context, const char *text, size_t length) {
    (void)context;
    return fwrite(text, 1, length, stderr) == length;
}
