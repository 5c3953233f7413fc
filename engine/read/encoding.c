#include "read/encoding.h"

#include "read/unicode.h"

#include <string.h>
#include <utf8proc.h>

enum {
    SAMPLE_BYTES = 4096,
    BYTE_ORDER_MARK = 0xFEFF,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_COUNT = 0x400,
    LAST_CODE_POINT = 0x10FFFF,
    DOS_END_OF_FILE = 0x1A,
};

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

static uint32_t read_unit(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (int i = 0; i < encoding.unit; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.is_big_endian ? i : encoding.unit - 1 - i];
    return unit;
}

// Digits, separators and line ends give UTF-16 many zero bytes, nearly all on one side.
static Encoding guess_unmarked(const Text *bytes) {
    size_t size = bytes->length < SAMPLE_BYTES ? bytes->length : SAMPLE_BYTES, zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes->bytes[i] == '\0';
    for (int side = 0; side < 2; side++)
        if (bytes->length % 2 == 0 && zeros[side] > size / 10 && zeros[side] > 8 * zeros[1 - side])
            return (Encoding){.unit = 2, .is_big_endian = side == 0};
    return (Encoding){.unit = 1};
}

Encoding encoding_detect(const Text *bytes) {
    // UTF-32 first: its little-endian mark starts with that of UTF-16.
    static const Encoding MARKED[] = {
        {4, false, true}, {4, true, true}, {2, false, true}, {2, true, true}};
    for (int i = 0; i < COUNT_OF(MARKED); i++)
        if (bytes->length >= (size_t)MARKED[i].unit &&
            read_unit(bytes->bytes, MARKED[i]) == BYTE_ORDER_MARK)
            return MARKED[i];
    if (strncmp(text_string(bytes), UTF8_MARK, strlen(UTF8_MARK)) == 0)
        return (Encoding){.unit = 1, .is_marked = true};
    return guess_unmarked(bytes);
}

// Returns the bytes read, or 0 if they are no character.
static size_t read_wide(const char *bytes, size_t left, Encoding encoding, uint32_t *c) {
    if (left < (size_t)encoding.unit)
        return 0;
    *c = read_unit(bytes, encoding);
    uint32_t high = *c - HIGH_SURROGATE;
    if (high >= 2 * SURROGATE_COUNT)
        return *c <= LAST_CODE_POINT ? (size_t)encoding.unit : 0;
    if (encoding.unit != 2 || high >= SURROGATE_COUNT || left < 4)
        return 0;
    uint32_t low = read_unit(bytes + 2, encoding) - LOW_SURROGATE;
    *c = 0x10000 + high * SURROGATE_COUNT + low;
    return low < SURROGATE_COUNT ? 4 : 0;
}

// 0 for the five bytes that the code page leaves out.
static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t FROM_0X80[32] = {
        0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

bool encoding_convert(Text *text, Encoding encoding) {
    Text out = {0};
    size_t done = 0;
    for (size_t length; done < text->length; done += length) {
        uint32_t c = from_windows_1252((unsigned char)text->bytes[done]);
        length = encoding.unit == 1
                     ? c != 0
                     : read_wide(text->bytes + done, text->length - done, encoding, &c);
        if (length == 0)
            break;
        uint8_t bytes[4];
        text_append_bytes(&out, (const char *)bytes,
                          (size_t)utf8proc_encode_char((int32_t)c, bytes));
    }
    bool is_whole = done == text->length;
    text_free(text);
    *text = out;
    return is_whole;
}

Utf8Scan encoding_scan_utf8(const Text *text) {
    Utf8Scan scan = {text->length, text->length};
    for (size_t i = 0, length; i < text->length; i += length) {
        length = 1;
        if ((unsigned char)text->bytes[i] < 0x80)
            continue;
        bool is_valid = unicode_decode(text->bytes + i, &length) >= 0;
        size_t *first = is_valid ? &scan.multibyte : &scan.invalid;
        if (i < *first)
            *first = i;
    }
    return scan;
}

void encoding_tidy(Text *text) {
    const char *in = text_string(text), *end = in + text->length;
    while (strncmp(in, UTF8_MARK, strlen(UTF8_MARK)) == 0)
        in += strlen(UTF8_MARK);
    if (end > in && end[-1] == DOS_END_OF_FILE)
        end--;
    char *out = text->bytes;
    size_t length = 0;
    for (; in < end; in++) {
        if (*in != '\r')
            out[length++] = *in;
        else if (in[1] != '\n')
            out[length++] = '\n';
    }
    text_truncate(text, length);
}

// Text is composed in short pieces, because utf8proc takes four bytes a character and is quadratic
// in a run of accents. A piece ends before a character that cannot join the one before it, and is
// only cut elsewhere after more accents than any script has.
enum { SHORT_PIECE = 32, LONG_PIECE = 160, FIRST_COMBINING_BYTE = 0xCC };

static bool may_join_previous(int c) {
    utf8proc_category_t category = utf8proc_category(c);
    bool is_hangul_vowel_or_tail = c >= 0x1160 && c <= 0x11FF;
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           is_hangul_vowel_or_tail;
}

static size_t piece_length(const char *text) {
    size_t length = 0, step;
    for (; text[length] && length < LONG_PIECE; length += step) {
        int c = unicode_decode(text + length, &step);
        if (length >= SHORT_PIECE && !may_join_previous(c))
            break;
    }
    return length;
}

// Everything below U+0300 is its own composed form.
static bool may_change(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] >= FIRST_COMBINING_BYTE)
            return true;
    return false;
}

static void append_composed(Text *out, const char *piece, size_t length) {
    enum { CAPACITY = 4 * LONG_PIECE };
    const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    int32_t buffer[CAPACITY + 1];
    utf8proc_ssize_t size = -1;
    if (may_change(piece, length))
        size = utf8proc_decompose((const uint8_t *)piece, (utf8proc_ssize_t)length, buffer,
                                  CAPACITY, options);
    size = size >= 0 && size <= CAPACITY ? utf8proc_reencode(buffer, size, options) : -1;
    if (size < 0)
        text_append_bytes(out, piece, length);
    else
        text_append_bytes(out, (const char *)buffer, (size_t)size);
}

void encoding_compose(Text *text) {
    if (!may_change(text->bytes, text->length))
        return;
    Text out = {0};
    for (const char *piece = text->bytes; *piece;) {
        size_t length = piece_length(piece);
        append_composed(&out, piece, length);
        piece += length;
    }
    text_free(text);
    *text = out;
}
