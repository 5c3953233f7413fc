#include "read/expr/align.h"

#include "read/unicode.h"

#include <stdlib.h>
#include <string.h>

// An escape in double quotes: \n, \x41, \u00e9 or \U0001F98A.
static size_t escape_length(const char *escape) {
    size_t digits = escape[1] == 'x' ? 2 : escape[1] == 'u' ? 4 : escape[1] == 'U' ? 8 : 0;
    return strnlen(escape, 2 + digits);
}

// The bytes of the file that spell the character at `text`, or 0 if they spell another.
static size_t spelling_length(const char *file, char quote, const char *text, size_t length) {
    if (quote == '"' && *file == '\\')
        return escape_length(file);
    if (quote == '\'' && strncmp(file, "''", 2) == 0)
        return 2;
    return strncmp(file, text, length) == 0 ? length : 0;
}

// Folding and indentation change only spaces, so the other characters come in the same order.
static const char *skip_layout(const char *file, char quote) {
    file = unicode_skip_spaces(file);
    while (quote == '"' && file[0] == '\\' && file[1] && strchr("\n\t nt_", file[1]))
        file = unicode_skip_spaces(file + 2);
    return file;
}

static void fill_offsets(int *offsets, Word word) {
    const char *start = word.at.source->text, *file = start + word.at.offset;
    char quote = *(file > start ? file - 1 : "");
    bool is_lost = false;
    size_t i = 0;
    for (size_t length; word.text[i]; i += length) {
        unicode_decode(word.text + i, &length);
        size_t spelling = 0;
        if (!is_lost && !unicode_space_length(word.text + i)) {
            file = skip_layout(file, quote);
            spelling = spelling_length(file, quote, word.text + i, length);
            is_lost = spelling == 0;
        }
        for (size_t k = 0; k < length; k++)
            offsets[i + k] = (int)(file - start);
        file += spelling;
    }
    offsets[i] = (int)(file - start);
}

bool align_word(Alignment *alignment, Word word) {
    *alignment = (Alignment){.word = word};
    size_t length = strlen(word.text);
    if (!word.at.source || (size_t)word.at.offset > word.at.source->length ||
        strncmp(word.at.source->text + word.at.offset, word.text, length) == 0)
        return true;
    alignment->offsets = calloc(length + 1, sizeof *alignment->offsets);
    if (alignment->offsets)
        fill_offsets(alignment->offsets, word);
    return alignment->offsets != NULL;
}

Location align_locate(const Alignment *alignment, const char *byte) {
    Location at = alignment->word.at;
    int index = (int)(byte - alignment->word.text);
    if (at.source)
        at.offset = alignment->offsets ? alignment->offsets[index] : at.offset + index;
    return at;
}

void align_free(Alignment *alignment) {
    free(alignment->offsets);
    alignment->offsets = NULL;
}
