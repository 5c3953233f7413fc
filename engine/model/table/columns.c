// The names of columns, and finding a column by a name that an expression can hold.
#include "base/suggest.h"
#include "model/table/form.h"
#include "model/table/read.h"
#include "read/unicode.h"

#include <limits.h>
#include <string.h>

enum { COLUMNS_LISTED = 20, AMBIGUOUS = INT_MAX };

// A longer name is found only as it is written.
typedef struct {
    char text[256];
} PlainName;

// The first bytes of the key, with one _ for each run of signs within them.
static PlainName without_signs(const char *key, size_t length) {
    PlainName plain = {""};
    size_t used = 0;
    bool is_apart = false;
    for (size_t i = 0, step; i < length && length < sizeof plain.text; i += step) {
        int c = unicode_decode(key + i, &step);
        bool is_sign = c == '_' || !unicode_continues_name(c);
        if (!is_sign && is_apart && used > 0)
            plain.text[used++] = '_';
        memcpy(plain.text + used, key + i, is_sign ? 0 : step);
        used += is_sign ? 0 : step;
        is_apart = is_sign;
    }
    return plain;
}

static bool add_spelling(Table *table, Map *spellings, PlainName name) {
    const char *kept = arena_strdup(table->arena, name.text);
    bool is_shared = map_get(spellings, name.text) != NONE;
    return kept && (!*kept || map_put(spellings, table->arena, kept,
                                      is_shared ? AMBIGUOUS : table->columns.count));
}

bool table_add_column(Table *table, const char *key) {
    const char *wide_bracket = strstr(key, "\uFF08");
    size_t length = strlen(key);
    size_t stem = wide_bracket ? (size_t)(wide_bracket - key) : strcspn(key, "([");
    return add_spelling(table, &table->columns_without_signs, without_signs(key, length)) &&
           (stem == length ||
            add_spelling(table, &table->columns_without_units, without_signs(key, stem))) &&
           map_put(&table->column_numbers, table->arena, key, table->columns.count) &&
           LIST_PUSH(table->arena, &table->columns, key);
}

int table_column_count(const Table *table) {
    return table->columns.count;
}

const char *table_column_name(const Table *table, int column) {
    return table->columns.items[column];
}

int table_find_column(const Table *table, const char *key) {
    return map_get(&table->column_numbers, key);
}

// AMBIGUOUS if several match.
static int match_loosely(const Table *table, const char *key) {
    PlainName plain = without_signs(key, strlen(key));
    int column = map_get(&table->columns_without_signs, plain.text);
    return column != NONE ? column : map_get(&table->columns_without_units, plain.text);
}

int table_match_column(const Table *table, const char *key) {
    int column = table_find_column(table, key);
    column = column != NONE ? column : match_loosely(table, key);
    return column == AMBIGUOUS ? NONE : column;
}

// As an expression would read it, if one can.
static const char *shown_name(const Table *table, int column, PlainName *buffer) {
    const char *key = table->columns.items[column];
    *buffer = without_signs(key, strlen(key));
    return table_match_column(table, buffer->text) == column ? buffer->text : key;
}

void table_help_columns(const Table *table, Log *log) {
    int count = table->columns.count;
    Text list = {0};
    PlainName buffer;
    for (int i = 0; i < count && i < COLUMNS_LISTED; i++)
        text_printf(&list, "%s'%s'", i ? ", " : "", shown_name(table, i, &buffer));
    if (count > 0)
        log_help(log, "the columns are %s%s", text_string(&list),
                 count > COLUMNS_LISTED ? " and more" : "");
    text_free(&list);
}

void table_help_column(const Table *table, const char *key, Log *log) {
    Suggestion suggestion = {.word = key};
    PlainName buffer;
    if (match_loosely(table, key) == AMBIGUOUS)
        log_help(log, "several columns differ from it only in their signs or units");
    else
        for (int i = 0; i < table->columns.count; i++)
            suggest_offer(&suggestion, shown_name(table, i, &buffer));
    if (table->columns.count == 0)
        log_help(log, "it has no columns");
    else if (!suggest_help(&suggestion, log))
        table_help_columns(table, log);
}

int table_require_column(const Table *table, Word name, Log *log) {
    const char *key = unicode_column_key(name.text, table->arena);
    int column = key ? table_match_column(table, key) : NONE;
    if (column != NONE || !key)
        return column;
    log_error(log, name.at, "the %s has no column '%s'", table->form->locate ? "file" : "table",
              name.text);
    table_help_column(table, key, log);
    return NONE;
}
