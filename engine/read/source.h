// Files as people save them, decoded to UTF-8 (NFC) with \n line ends.
#ifndef READ_SOURCE_H
#define READ_SOURCE_H

#include "base/arena.h"
#include "base/log.h"
#include "base/text.h"

enum { SOURCE_MAX_MEBIBYTES = 256 };

// Each returns NULL after an error. `named_at` is where the user asked for the file.
const Source *source_read(const char *path, Location named_at, Arena *arena, Log *log);
const Source *source_decode(const char *name, const void *bytes, size_t size, Arena *arena,
                            Log *log);
// The two halves of source_read, for a file that may not be text. The first gives false after an
// error, and the second frees the bytes.
bool source_read_bytes(Word path, Text *bytes, Arena *arena, Log *log);
const Source *source_from_bytes(Word path, Text *bytes, Arena *arena, Log *log);
// A value from the command line, named for its flag.
const Source *source_from_argument(const char *flag, const char *text, Arena *arena, Log *log);

#endif
