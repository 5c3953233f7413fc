#include "read/code_page.h"

#include "read/unicode.h"

#include <string.h>
#include <utf8proc.h>

enum { LONG_RUN = 4 };     // of accented letters, as Cyrillic or Greek gives
enum { LONGEST_UNIT = 2 }; // in letters, before a raised digit: cm³

// The accented letters of Danish and Norwegian, German, Finnish and Swedish with Estonian, French
// with Dutch, Spanish and Catalan, Portuguese, Italian and Gaelic, and Icelandic and Faroese.
static const char *const ALPHABETS[] = {
    "æøåé",         "äöüßé",         "äöåüõšžé",   "àâæçéèêëîïôœùûüÿöó",
    "áéíóúüñàèòïç", "áâãàçéêíóôõúü", "àèéìíòóùúá", "áðéíóúýþæöø"};
// What Central European, Mac and DOS letters become. The second kind may rightly start a word.
static const char NEVER_BEFORE_LETTER[] = "£¥³¹¾¼¯¶¦¬¤¢‚ƒ†‡ˆ‰˜";
static const char NEVER_WITHIN_WORD[] = "¿¡±©®«»„‹›§¨•™½";

static bool is_among(const char *characters, int c) {
    for (size_t length; *characters; characters += length)
        if (unicode_decode(characters, &length) == c)
            return true;
    return false;
}

static bool is_lower(int c) {
    return utf8proc_category(c) == UTF8PROC_CATEGORY_LL;
}

static bool is_letter(int c) {
    return is_lower(c) || utf8proc_category(c) == UTF8PROC_CATEGORY_LU;
}

// The word so far.
typedef struct {
    const char *start;
    int letters, accents_in_a_row, previous;
    unsigned unfit; // a bit for each alphabet that lacks one of its letters
} WordScan;

static bool add_letter(WordScan *word, int c, int next) {
    bool is_accented = c >= 0xC0; // which leaves out the µ of units
    bool is_stray_capital = is_accented && !is_lower(c) && word->letters > 0 &&
                            (is_lower(word->previous) || is_lower(next));
    for (int i = 0; is_accented && i < COUNT_OF(ALPHABETS); i++)
        word->unfit |= is_among(ALPHABETS[i], utf8proc_tolower(c)) ? 0 : 1U << i;
    word->accents_in_a_row = is_accented ? word->accents_in_a_row + 1 : 0;
    word->letters++;
    word->previous = c;
    return !is_stray_capital && word->accents_in_a_row < LONG_RUN &&
           word->unfit + 1 != 1U << COUNT_OF(ALPHABETS);
}

static bool may_end_word(const WordScan *word, int c, int next) {
    if (c < 0x80)
        return true;
    if (!is_letter(next))
        return word->letters <= LONGEST_UNIT || !is_among("³£¥", c);
    return !is_among(NEVER_BEFORE_LETTER, c) && !(word->letters && is_among(NEVER_WITHIN_WORD, c));
}

const char *code_page_find_garbled(const char *text) {
    WordScan word = {.start = text};
    for (size_t length, next_length; *text; text += length) {
        int c = unicode_decode(text, &length), next = unicode_decode(text + length, &next_length);
        if (is_letter(c) ? !add_letter(&word, c, next) : !may_end_word(&word, c, next))
            return word.start;
        if (!is_letter(c))
            word = (WordScan){.start = text + length};
    }
    return NULL;
}
