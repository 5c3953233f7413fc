// A part: its component, and the keys that bind and set what is in it.
#include "model/choice.h"
#include "model/member/member.h"

#include <string.h>

static bool read_assignments(Loader *loader, const Entry *entry, Member *part) {
    bool ok = true;
    for (int i = 0; i < entry->fields.count; i++) {
        const Field *field = &entry->fields.items[i];
        if (!field->value || choice_find(field->key.text, entry->section->keys) != NONE)
            continue;
        if (field->value->kind == YAML_SCALAR) {
            Assignment assignment = {field->key, {field->value->text, field->value->at}};
            ok &= LIST_PUSH(loader->arena, &part->assignments, assignment);
            continue;
        }
        log_error(loader->log, field->value->at, "'%s' must be a single value, not %s",
                  field->key.text, field->value->kind == YAML_LIST ? "a list" : "an empty map");
        log_help(loader->log, "to give a part a table or a lookup, declare it in this component "
                              "and give its name");
        ok = false;
    }
    return ok;
}

// `use`, `for` and `doc` belong to the part, so they cannot reach a member of the same name.
static bool check_hidden(Loader *loader, const Entry *entry, const Component *component,
                         const char *key) {
    int index = map_get(&component->member_index, key);
    const Member *member = index == NONE ? NULL : &component->members.items[index];
    if (!member || member->is_broken || !member_kind_is_settable(member->kind))
        return true;
    Log *log = loader->log;
    const char *kind = member_kind_name(member->kind);
    const Field *field = entry_field(entry, key);
    if (member_is_open(member)) {
        log_error(log, member->name.at, "no part can set the %s '%s'", kind, key);
        log_help(log, "rename it: 'use', 'for' and 'doc' are a part's own keys");
        return false;
    }
    if (field && strcmp(key, "doc") == 0) {
        log_warning(log, field->key.at, "'doc' describes the part, and does not set its %s 'doc'",
                    kind);
        log_note(log, member->name.at, "rename the %s to set it from a part", kind);
    }
    return true;
}

bool member_read_part(Loader *loader, const Entry *entry, Member *member) {
    bool ok = read_assignments(loader, entry, member);
    const Field *use = entry_field(entry, "use");
    if (!use) {
        member_report_lack(loader, entry, "'use'",
                           "name its component, as in {use: predation, ...}");
        return false;
    }
    Word name = member_word(loader, entry, "use");
    member->component = name.text ? loader_use(loader, name, use->layer) : NULL;
    if (!member->component)
        return false;
    for (const char *const *key = entry->section->keys; *key; key++)
        ok &= check_hidden(loader, entry, member->component, *key);
    return ok;
}
