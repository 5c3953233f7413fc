// Conversions of text to UTF-8. Those that fail for lack of memory leave `failed` set in the Text.
#ifndef READ_ENCODING_H
#define READ_ENCODING_H

#include "base/text.h"

typedef struct {
    int unit; // bytes: 1, 2 for UTF-16 or 4 for UTF-32
    bool is_big_endian;
    bool is_marked; // by a byte-order mark
} Encoding;

Encoding encoding_detect(const Text *bytes);
// From UTF-16 or UTF-32, or with a unit of 1 from Windows-1252. False at a unit that is no
// character; the text then ends there.
bool encoding_convert(Text *text, Encoding encoding);

// Offsets of the first of each, or the length of the text if it has none.
typedef struct {
    size_t invalid, multibyte;
} Utf8Scan;

Utf8Scan encoding_scan_utf8(const Text *text);

// Ends every line with \n, and drops the byte-order mark and the end-of-file mark of DOS.
void encoding_tidy(Text *text);
// Brings valid UTF-8 to NFC.
void encoding_compose(Text *text);

#endif
