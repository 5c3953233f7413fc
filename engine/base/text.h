// A string that grows.
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/arena.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

// A zeroed Text is empty. When memory runs out it stops growing and `failed` stays set.
typedef struct {
    char *bytes;
    size_t length, capacity;
    bool failed;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_append_char(Text *text, char c);
// Not for doubles, which printf writes in the locale's way: see base/number.h.
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(Text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void text_truncate(Text *text, size_t length);
// Never NULL. Valid until the text changes.
const char *text_string(const Text *text);
void text_free(Text *text);
// Moves the string to the arena and frees the text. "" when memory ran out, which the arena
// records.
const char *text_keep(Text *text, Arena *arena);

#endif
