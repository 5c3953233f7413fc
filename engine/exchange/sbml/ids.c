#include "exchange/sbml/ids.h"

#include "read/unicode.h"

#include <utf8proc.h>

enum { FIRST_BEYOND_ASCII = 0x80, MOST_DECOMPOSED = 4 };

static const char *const RESERVED[] = {SBML_COMPARTMENT, SBML_TIME,  SBML_FIRING, SBML_END_OF_ROUND,
                                       SBML_MOD,         SBML_RATIO, SBML_ROUND,  SBML_EXPM1,
                                       SBML_LOG1P,       SBML_X,     SBML_Y};

static bool is_allowed(int c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

static int without_accents(int c) {
    utf8proc_int32_t parts[MOST_DECOMPOSED];
    int boundary = 0;
    bool has_parts =
        c >= FIRST_BEYOND_ASCII &&
        utf8proc_decompose_char(c, parts, MOST_DECOMPOSED, UTF8PROC_DECOMPOSE, &boundary) > 0;
    return has_parts && is_allowed(parts[0]) ? parts[0] : c;
}

// A run of punctuation between words becomes one _, and a letter of another script its code.
static void append_id(Text *id, const char *name) {
    bool has_gap = false;
    for (size_t length; *name; name += length) {
        int c = without_accents(unicode_decode(name, &length));
        bool is_kept = is_allowed(c) || c >= FIRST_BEYOND_ASCII;
        if (is_kept && (id->length ? has_gap : unicode_is_digit(*name)))
            text_append_char(id, '_');
        if (is_allowed(c))
            text_append_char(id, (char)c);
        else if (is_kept)
            text_printf(id, "u%04X", (unsigned)c);
        has_gap = !is_kept;
    }
    text_append(id, id->length ? "" : "_");
}

// Goes on from the last number tried, so that many names with one id take linear time.
static const char *take(Sbml *sbml, const char *wanted) {
    Arena *arena = &sbml->out->arena;
    const char *id = wanted;
    int number = map_get(&sbml->taken, wanted);
    while (id && map_get(&sbml->taken, id) != NONE)
        id = arena_printf(arena, "%s_%d", wanted, ++number);
    if (id && id != wanted)
        map_put(&sbml->taken, arena, wanted, number);
    return id && map_put(&sbml->taken, arena, id, 1) ? id : "";
}

const char *sbml_new_id(Sbml *sbml, const char *name, const char *suffix) {
    Text id = {0};
    append_id(&id, name);
    text_append(&id, suffix);
    return take(sbml, text_keep(&id, &sbml->out->arena));
}

static bool is_id(const char *name) {
    while (is_allowed(*name))
        name++;
    return !*name;
}

static void name_slots(Sbml *sbml, bool only_as_they_are) {
    for (int slot = 0; slot < sbml->system->slot_count && out_is_ok(sbml->out); slot++) {
        const Rule *rule = system_rule(sbml->system, slot);
        if (!rule || rule->element == NONE || sbml->slot_ids[slot])
            continue;
        const char *name = system_slot_name(sbml->system, slot, out_scratch(sbml->out));
        if (!only_as_they_are || is_id(name))
            sbml->slot_ids[slot] = sbml_new_id(sbml, name, "");
    }
}

static void name_shared_aggregates(Sbml *sbml) {
    for (int slot = 0; slot < sbml->system->slot_count; slot++)
        if (sbml->infix.is_shared[slot] && !sbml->slot_ids[slot])
            sbml->slot_ids[slot] = sbml_new_id(
                sbml, "pf_", rule_aggregate_name(system_rule(sbml->system, slot)->kind));
}

// A name that is an id already comes first, so that it is not the one to get a number.
static const char **new_lookup_ids(Sbml *sbml, int lookup) {
    Arena *arena = &sbml->out->arena;
    int count = lookup_series_count(sbml->system->lookups.items[lookup]);
    const char **ids = NEW_ARRAY(arena, const char *, count + 1);
    for (int i = 0; ids && i < count; i++)
        ids[i] = sbml_new_id(sbml, infix_lookup_name(&sbml->infix, lookup, i), "");
    return ids;
}

void sbml_assign_ids(Sbml *sbml) {
    const System *system = sbml->system;
    sbml->slot_ids = NEW_ARRAY(&sbml->out->arena, const char *, system->slot_count);
    sbml->lookup_ids = NEW_ARRAY(&sbml->out->arena, const char **, system->lookups.count);
    if (!out_is_ok(sbml->out))
        return;
    for (int i = 0; i < COUNT_OF(RESERVED); i++)
        take(sbml, RESERVED[i]);
    name_slots(sbml, true);
    for (int i = 0; i < system->lookups.count; i++)
        sbml->lookup_ids[i] = new_lookup_ids(sbml, i);
    name_slots(sbml, false);
    name_shared_aggregates(sbml);
    sbml->model_id = sbml_new_id(sbml, system->top->name.text, "");
}
