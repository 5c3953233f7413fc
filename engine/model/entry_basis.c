// Which keys of a table or a lookup go together.
#include "model/choice.h"
#include "model/entry.h"

#include <string.h>

typedef struct {
    MemberKind kind;
    const char *key;
    const char *options[12];
    TableKind table;
} Basis;

static const Basis BASES[] = {
    {MEMBER_TABLE, "file", {"key", "sheet", "coordinates", "dates", "missing"}, TABLE_FIXED},
    {MEMBER_TABLE, "list", {NULL}, TABLE_FIXED}, // has only its short form
    {MEMBER_TABLE, "range", {NULL}, TABLE_RANGE},
    {MEMBER_TABLE, "grid", {NULL}, TABLE_GRID},
    {MEMBER_TABLE, "neighbours", {"wrap", "diagonal", "key"}, TABLE_NEIGHBOURS},
    {MEMBER_TABLE, "neighbors", {"wrap", "diagonal", "key"}, TABLE_NEIGHBOURS},
    {MEMBER_TABLE, "within", {"of", "key"}, TABLE_WITHIN},
    {MEMBER_TABLE, "matrix", {"rows", "columns", "sheet", "key"}, TABLE_FIXED},
    {MEMBER_LOOKUP, "points", .options = {"between", "repeat"}},
    {MEMBER_LOOKUP, "file",
     .options = {"x", "y", "between", "repeat", "sheet", "where", "dates", "missing"}},
};

static const Basis *find_basis(const Entry *entry, const char *key) {
    for (int i = 0; i < COUNT_OF(BASES); i++)
        if (BASES[i].kind == entry->section->kind && strcmp(BASES[i].key, key) == 0)
            return &BASES[i];
    return NULL;
}

const Field *entry_basis(const Entry *entry) {
    for (int i = entry->fields.count - 1; i >= 0; i--) {
        const Field *field = &entry->fields.items[i];
        if (field->value && find_basis(entry, field->key.text))
            return field;
    }
    return NULL;
}

TableKind entry_table_kind(const Entry *entry, const Field *basis) {
    return find_basis(entry, basis->key.text)->table;
}

static void report_misfit(const Entry *entry, Word key, const Field *basis, const Merge *merge) {
    Log *log = merge->loader->log;
    const char *owner = entry->section->entry_name;
    if (find_basis(entry, key.text)) {
        log_error(log, basis->key.at, "%s cannot have both '%s' and '%s'", owner, key.text,
                  basis->key.text);
        log_help(log, "keep one of them");
        return;
    }
    NameList needed = {0};
    for (int i = 0; i < COUNT_OF(BASES); i++)
        if (BASES[i].kind == entry->section->kind && strcmp(BASES[i].key, "neighbors") != 0 &&
            choice_find(key.text, BASES[i].options) != NONE)
            (void)LIST_PUSH(merge->scratch, &needed, BASES[i].key);
    Text list = {0};
    for (int i = 0; i < needed.count; i++)
        text_printf(&list, "%s'%s'",
                    i == 0                 ? ""
                    : i + 1 < needed.count ? ", "
                                           : " or ",
                    needed.items[i]);
    log_error(log, key.at, "'%s' is only for %s that has %s", key.text, owner, text_string(&list));
    text_free(&list);
}

// A file's key names columns that a table of another kind does not have.
static bool is_foreign_key(const Field *field, const Field *basis) {
    return strcmp(field->key.text, "key") == 0 && field->layer != basis->layer && field < basis &&
           strcmp(basis->key.text, "file") != 0 && field->value->kind != YAML_LIST;
}

static bool goes_with(const Entry *entry, const Field *field, const Field *basis) {
    if (field == basis || strcmp(field->key.text, "doc") == 0 ||
        strcmp(field->key.text, "for") == 0)
        return true;
    const Basis *form = basis ? find_basis(entry, basis->key.text) : NULL;
    return form && !is_foreign_key(field, basis) &&
           choice_find(field->key.text, form->options) != NONE;
}

void entry_check_basis(Entry *entry, const Merge *merge) {
    if (entry->section->kind != MEMBER_TABLE && entry->section->kind != MEMBER_LOOKUP)
        return;
    const Field *basis = entry_basis(entry);
    for (int i = 0; i < entry->fields.count; i++) {
        const Field *field = &entry->fields.items[i];
        if (!field->value || goes_with(entry, field, basis))
            continue;
        if (field->layer == merge->layer) {
            if (basis || !entry->is_doubtful)
                report_misfit(entry, field->key, basis, merge);
            entry->is_broken = true;
        }
        entry_remove(entry, field->key.text);
    }
}
