// Which keys of a table or a lookup go together.
#include "model/choice.h"
#include "model/entry.h"

#include <string.h>

typedef struct {
    MemberKind kind;
    const char *key;
    const char *options[5];
    TableKind table;
} Basis;

static const Basis BASES[] = {
    {MEMBER_TABLE, "file", {"key"}, TABLE_FIXED},
    {MEMBER_TABLE, "rows", {NULL}, TABLE_FIXED}, // has only its short form
    {MEMBER_TABLE, "range", {NULL}, TABLE_RANGE},
    {MEMBER_TABLE, "grid", {NULL}, TABLE_GRID},
    {MEMBER_TABLE, "neighbours", {"wrap", "diagonal"}, TABLE_NEIGHBOURS},
    {MEMBER_TABLE, "neighbors", {"wrap", "diagonal"}, TABLE_NEIGHBOURS},
    {MEMBER_TABLE, "within", {"of"}, TABLE_WITHIN},
    {MEMBER_TABLE, "matrix", {NULL}, TABLE_FIXED},
    {MEMBER_LOOKUP, "points", .options = {"between", "repeat"}},
    {MEMBER_LOOKUP, "file", .options = {"x", "y", "between", "repeat"}},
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

static void report_misfit(const Entry *entry, Word key, const Field *basis, Log *log) {
    const char *owner = entry->section->entry_name;
    if (find_basis(entry, key.text)) {
        log_error(log, basis->key.at, "%s cannot have both '%s' and '%s'", owner, key.text,
                  basis->key.text);
        log_help(log, "keep one of them");
        return;
    }
    const char *needed[2] = {0};
    for (int i = 0; i < COUNT_OF(BASES); i++)
        if (BASES[i].kind == entry->section->kind && strcmp(BASES[i].key, "neighbors") != 0 &&
            choice_find(key.text, BASES[i].options) != NONE)
            needed[needed[0] != NULL] = BASES[i].key;
    log_error(log, key.at, "'%s' is only for %s that has '%s%s%s'", key.text, owner, needed[0],
              needed[1] ? "' or '" : "", needed[1] ? needed[1] : "");
}

static bool goes_with(const Entry *entry, const Field *field, const Field *basis) {
    if (field == basis || strcmp(field->key.text, "doc") == 0)
        return true;
    const Basis *form = basis ? find_basis(entry, basis->key.text) : NULL;
    return form && choice_find(field->key.text, form->options) != NONE;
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
                report_misfit(entry, field->key, basis, merge->loader->log);
            entry->is_broken = true;
        }
        entry_remove(entry, field->key.text);
    }
}
