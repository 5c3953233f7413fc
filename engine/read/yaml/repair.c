#include "read/csv/numeral.h"
#include "read/unicode.h"
#include "read/yaml/entries.h"
#include "read/yaml/text.h"

#include <string.h>

enum { MAX_SHOWN = 60 }; // the bytes of a value that a remedy repeats

// A value being put together from its pieces.
typedef struct {
    Text text;
    Word last;      // the latest piece
    int open;       // parentheses
    Location comma; // the first that cut it
    bool is_decimal, is_prose;
} SplitValue;

static const YamlNode *new_plain(const char *text, Location at, Arena *arena) {
    YamlNode node = {.kind = YAML_SCALAR, .at = at, .is_plain = true};
    node.text = arena_strdup(arena, text);
    return node.text ? arena_copy(arena, &node, 1, sizeof node) : NULL;
}

static bool is_plain_scalar(const YamlNode *node) {
    return node->kind == YAML_SCALAR && node->is_plain;
}

// {initial:10}
static void split_glued_key(YamlEntry *entry, Arena *arena, Log *log) {
    size_t length = entry->is_bare ? yaml_glued_key_length(entry->key.text) : 0;
    if (length == 0)
        return;
    yaml_report_glued_key(entry->key, log);
    Location at = {entry->key.at.source, entry->key.at.offset + (int)length};
    const char *key = arena_strndup(arena, entry->key.text, length - 1);
    const YamlNode *value = new_plain(entry->key.text + length, at, arena);
    if (key && value)
        *entry = (YamlEntry){.key = {key, entry->key.at}, .value = value};
}

static int count_open_parentheses(const char *text) {
    int open = 0;
    for (; *text; text++)
        open += (*text == '(') - (*text == ')');
    return open;
}

// The entry as a piece of the value before it. Without text if it cannot be one.
static Word as_piece(const YamlEntry *entry) {
    if (entry->key.text)
        return entry->is_bare ? entry->key : (Word){0};
    return is_plain_scalar(entry->value) ? (Word){entry->value->text, entry->value->at} : (Word){0};
}

static bool is_decimal_comma(Word before, Word after) {
    size_t length = strlen(before.text);
    return length > 0 && unicode_is_digit(before.text[length - 1]) &&
           unicode_is_digit(after.text[0]) && before.at.offset + (int)length + 1 == after.at.offset;
}

// In a list, [0,5] and [North Ridge, South Ridge] are two entries. In a map no key is a phrase.
static bool continues(const SplitValue *split, Word piece, bool in_map) {
    if (!piece.text || split->open > 0 || !in_map)
        return piece.text && split->open > 0;
    return split->is_prose || strchr(piece.text, ' ') || is_decimal_comma(split->last, piece);
}

static Location comma_before(Word piece) {
    Location at = piece.at;
    while (at.offset > 0 && at.source->text[at.offset] != ',')
        at.offset--;
    return at;
}

static void add_piece(SplitValue *split, Word piece) {
    bool is_decimal = split->open <= 0 && !split->is_prose && is_decimal_comma(split->last, piece);
    if (!split->comma.source) {
        split->comma = comma_before(piece);
        split->is_decimal = is_decimal;
        text_append(&split->text, split->last.text);
    }
    text_append(&split->text, is_decimal ? "." : ", ");
    text_append(&split->text, piece.text);
    split->open += count_open_parentheses(piece.text);
    split->last = piece;
}

static void report_cut(const SplitValue *split, bool in_map, Log *log) {
    const char *text = text_string(&split->text);
    log_error(log, split->comma, "inside %s YAML ends the value at this comma",
              in_map ? "{...}" : "[...]");
    if (split->is_decimal)
        log_help(log, "write a number with a decimal point and no grouping, as in 0.5 and 1000; "
                      "quote a text that holds a comma");
    else
        log_help(log, "quote the %s, as in %s%s%s, or use block style: one entry a line",
                 split->is_prose ? "text" : "expression", strchr(text, '"') ? "'" : "\"",
                 split->text.length <= MAX_SHOWN ? text : "...", strchr(text, '"') ? "'" : "\"");
}

// Joins to the first entry's value the pieces that follow it. Returns the entries used up.
static int join_pieces(YamlEntry *entries, int count, Arena *arena, Log *log) {
    const YamlNode *first = entries[0].value;
    bool in_map = entries[0].key.text != NULL;
    if (!is_plain_scalar(first))
        return 1;
    SplitValue split = {.last = {first->text, first->at},
                        .open = count_open_parentheses(first->text),
                        .is_prose = in_map && strcmp(entries[0].key.text, "doc") == 0};
    int used = 1;
    while (used < count && continues(&split, as_piece(&entries[used]), in_map))
        add_piece(&split, as_piece(&entries[used++]));
    if (used > 1) {
        report_cut(&split, in_map, log);
        const YamlNode *whole = new_plain(text_keep(&split.text, arena), first->at, arena);
        entries[0].value = whole ? whole : first;
    }
    return used;
}

// ---- Numbers in a list that a comma may have cut

// How many entries, from the first, only a comma between two digits parts.
static int count_touching(const YamlEntry *entries, int count) {
    int length = 1;
    for (Word last = as_piece(entries); length < count; length++) {
        Word next = as_piece(&entries[length]);
        if (!last.text || !next.text || !is_decimal_comma(last, next))
            break;
        last = next;
    }
    return length;
}

static bool are_one_numeral(Word first, Word last) {
    if (!first.text || !last.text)
        return false;
    const char *text = first.at.source->text;
    return csv_is_numeral(text + first.at.offset, text + last.at.offset + strlen(last.text));
}

// The digits of a piece such as the 000 of 1,000 or the 05 of 0,05, and otherwise 0. In [01,02]
// all are padded alike.
static size_t padded_digits(Word first, Word piece) {
    if (!first.text || !piece.text)
        return 0;
    size_t digits = strspn(piece.text, "0123456789");
    bool is_code = first.text[0] == '0' && unicode_is_digit(first.text[1]);
    return piece.text[0] == '0' && digits > 1 && !is_code ? digits : 0;
}

// [1,000] is surely cut. [0,1, 0,2] may be: it has two kinds of comma, and one makes numbers.
static void check_numbers(const YamlEntry *entries, int count, Log *log) {
    enum { GROUP = 3 };
    Location doubt = {0};
    bool are_numerals = true;
    for (int i = 0, length; i < count; i += length) {
        length = count_touching(entries + i, count - i);
        Word first = as_piece(&entries[i]);
        are_numerals &= are_one_numeral(first, as_piece(&entries[i + length - 1]));
        if (length == 1)
            continue;
        Word second = as_piece(&entries[i + 1]);
        for (int k = i + 1; k < i + length; k++)
            if (padded_digits(first, as_piece(&entries[k])) == GROUP) {
                SplitValue cut = {.comma = comma_before(as_piece(&entries[k])), .is_decimal = true};
                report_cut(&cut, false, log);
                return;
            }
        if (!doubt.source && (length < count || padded_digits(first, second)))
            doubt = comma_before(second);
    }
    if (!doubt.source || !are_numerals)
        return;
    log_warning(log, doubt, "inside [...] this comma parts two numbers");
    log_help(log,
             "if one is meant, write it as in 0.5 or 1000; if two, put a space after the comma");
}

int yaml_repair(YamlEntry *entries, int count, Arena *arena, Log *log) {
    for (int i = 0; i < count; i++)
        split_glued_key(&entries[i], arena, log);
    int kept = 0;
    for (int i = 0, used; i < count; i += used) {
        used = join_pieces(entries + i, count - i, arena, log);
        entries[kept++] = entries[i];
    }
    if (kept == count && count > 0 && !entries[0].key.text)
        check_numbers(entries, count, log);
    return kept;
}
