// An event: when it fires, and what it does.
#include "model/choice.h"
#include "model/member/member.h"
#include "model/node.h"

#include <string.h>
#include <strings.h>

static bool read_times(Loader *loader, const YamlNode *node, EventSpec *event) {
    int count = node->kind == YAML_LIST ? node->count : 1;
    if (count == 0) {
        log_error(loader->log, node->at, "'at' has no times");
        log_help(loader->log, "write one time, or a list such as [10, 20]");
    }
    for (int i = 0; i < count; i++) {
        const YamlNode *time = node->kind == YAML_LIST ? node->items[i] : node;
        if (!LIST_PUSH(loader->arena, &event->at,
                       node_expr(time, "at", loader->arena, loader->log)))
            return false;
    }
    return count > 0;
}

static bool check_trigger(Loader *loader, const Entry *entry, const EventSpec *event) {
    const Field *at = entry_field(entry, "at"), *every = entry_field(entry, "every");
    const Field *when = entry_field(entry, "when"), *timed = every ? every : at;
    const Field *rate = entry_field(entry, "rate");
    if (!when && !timed && !rate) {
        member_report_lack(loader, entry, "'at', 'every', 'when' or 'rate'",
                           "they give the times, the period, the condition or the rate of chance "
                           "at which it fires");
    } else if (rate && (when || timed)) {
        log_error(loader->log, rate->key.at, "an event cannot have both 'rate' and '%s'",
                  (when ? when : timed)->key.text);
        log_help(loader->log, "put the condition in the rate, as in rate: if(time > 10, 0.1, 0)");
    } else if (when && timed) {
        log_error(loader->log, (when > timed ? when : timed)->key.at,
                  "an event cannot have both 'when' and '%s'", timed->key.text);
        if (when->layer != timed->layer)
            log_help(loader->log, "remove the inherited one with '%s: null'",
                     (when > timed ? timed : when)->key.text);
        else
            log_help(loader->log,
                     "put the time in the condition, as in when: n < 1 and time >= 10");
    } else if (every && at && event->at.count > 1) {
        log_error(loader->log, at->value->at, "with 'every', 'at' must be a single time");
        log_help(loader->log, "it is the first time that the event fires");
    } else {
        return true;
    }
    return false;
}

static bool read_set(Loader *loader, const YamlNode *map, EventSpec *event) {
    Log *log = loader->log;
    if (map->kind != YAML_MAP || map->count == 0) {
        log_error(log, map->at, "'set' must be a map of stocks or parameters to their new values");
        log_help(log, "write set: {foxes: 0.5 * foxes}");
        return false;
    }
    bool ok = true;
    for (int i = 0; i < map->count; i++) {
        const YamlPair *pair = &map->pairs[i];
        ActionSpec action = {
            .to = node_path(pair->key, "set", "stock or parameter", loader->arena, log)};
        action.value = node_expr(pair->value, pair->key.text, loader->arena, log);
        ok &= LIST_PUSH(loader->arena, &event->actions, action);
    }
    return ok;
}

static const char *const MOVE_KEYS[] = {"from", "to", "amount", NULL};

static bool check_move(const Field *field, Log *log) {
    const YamlNode *map = field->value;
    if (map->kind != YAML_MAP) {
        log_error(log, map->at, "'move' must be a map, not %s", node_kind_name(map));
        log_help(log, "write move: {from: STOCK, to: STOCK, amount: EXPRESSION}");
        return false;
    }
    bool are_known = true, ok = true;
    for (int i = 0; i < map->count; i++)
        are_known &= node_check_key(map->pairs[i].key, MOVE_KEYS, "'move'", log);
    for (const char *const *key = MOVE_KEYS; *key; key++) {
        if (yaml_get(map, *key))
            continue;
        ok = false;
        if (are_known) {
            log_error(log, field->key.at, "'move' needs '%s'", *key);
            log_help(log, "a move has 'from', 'to' and 'amount'; to change one stock, use 'set'");
        }
    }
    return ok;
}

static const Expr *read_end(Loader *loader, const YamlNode *move, const char *key) {
    Word word = node_word(yaml_get(move, key), key, loader->log);
    return node_path(word, key, "stock", loader->arena, loader->log);
}

static bool read_move(Loader *loader, const Field *field, EventSpec *event) {
    if (!check_move(field, loader->log))
        return false;
    ActionSpec action = {.from = read_end(loader, field->value, "from")};
    action.to = read_end(loader, field->value, "to");
    action.value =
        node_expr(yaml_get(field->value, "amount"), "amount", loader->arena, loader->log);
    return LIST_PUSH(loader->arena, &event->actions, action);
}

static bool read_actions(Loader *loader, const Entry *entry, EventSpec *event) {
    if (!entry_field(entry, "set") && !entry_field(entry, "move")) {
        member_report_lack(loader, entry, "'set' or 'move'",
                           "'set' gives stocks new values, and 'move' takes from one to another");
        return false;
    }
    bool ok = true;
    for (int i = 0; i < entry->fields.count; i++) {
        const Field *field = &entry->fields.items[i];
        if (field->value && strcmp(field->key.text, "set") == 0)
            ok &= read_set(loader, field->value, event);
        if (field->value && strcmp(field->key.text, "move") == 0)
            ok &= read_move(loader, field, event);
    }
    return ok;
}

static Together read_together(Loader *loader, const Entry *entry) {
    static const char *const TRUTH[] = {"true", "false", NULL};
    Word word = member_word(loader, entry, "together");
    if (!word.text)
        return TOGETHER_UNSTATED;
    bool is_true = strcasecmp(word.text, "true") == 0;
    if (!is_true && strcasecmp(word.text, "false") != 0)
        (void)choice_parse(word, TRUTH, "together", loader->log);
    return is_true ? TOGETHER_TRUE : TOGETHER_FALSE;
}

bool member_read_event(Loader *loader, const Entry *entry, Member *member) {
    EventSpec *event = NEW(loader->arena, EventSpec);
    if (!event)
        return false;
    member->event = event;
    event->every = member_expr(loader, entry, "every");
    event->until = member_expr(loader, entry, "until");
    event->when = member_expr(loader, entry, "when");
    event->rate = member_expr(loader, entry, "rate");
    event->together = read_together(loader, entry);
    const Field *at = entry_field(entry, "at");
    bool ok = !at || read_times(loader, at->value, event);
    ok &= check_trigger(loader, entry, event);
    ok &= read_actions(loader, entry, event);
    return ok;
}
