// XMILE's names, and ours for them. Each function gives "" when memory ran out, and never NULL.
#ifndef EXCHANGE_XMILE_NAME_H
#define EXCHANGE_XMILE_NAME_H

#include "base/map.h"
#include "base/text.h"

const char *xmile_format(Arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
const char *xmile_decimal_text(Arena *arena, double value);

// The text on one line: escapes undone, trimmed, and with single spaces. NULL counts as "".
const char *xmile_prose(Arena *arena, const char *text);
// The same for a name, which also loses the quotes around it.
const char *xmile_label(Arena *arena, const char *name);
// What all spellings of a name share: letter case, spaces, line breaks and _ make no difference.
const char *xmile_key(Arena *arena, const char *name);
// The same for a name whose quotes and escapes are already undone.
const char *xmile_label_key(Arena *arena, const char *label);

// The length up to the first separator outside quotes, or to the end.
size_t xmile_length_until(const char *text, char separator);

// The nearest valid name to a label, which may yet be reserved or taken.
const char *xmile_identifier(Arena *arena, const char *label);
// Whether the identifier is free, whatever its letter case.
bool xmile_is_free(const Map *taken, Arena *arena, const char *name);
// Takes the identifier, or if that is not free one that ends in _.
const char *xmile_claim(Map *taken, Arena *arena, const char *name);
// Takes the identifier, or if that is not free one that ends in a number.
const char *xmile_claim_numbered(Map *taken, Arena *arena, const char *name);

#endif
