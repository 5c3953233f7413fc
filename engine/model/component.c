#include "model/component.h"

#include "model/choice.h"

static const char *const NEGATIVES[] = {"error", "prevent", "allow", NULL};

const char *member_kind_name(MemberKind kind) {
    static const char *const NAMES[] = {
        [MEMBER_PORT] = "port",         [MEMBER_PARAMETER] = "parameter",
        [MEMBER_TABLE] = "table",       [MEMBER_LOOKUP] = "lookup",
        [MEMBER_STOCK] = "stock",       [MEMBER_VARIABLE] = "variable",
        [MEMBER_FLOW] = "flow",         [MEMBER_PART] = "part",
        [MEMBER_EVENT] = "event",       [MEMBER_RANDOM] = "random input",
        [MEMBER_FUNCTION] = "function", [MEMBER_TOTAL] = "total",
    };
    return NAMES[kind];
}

bool member_kind_is_settable(MemberKind kind) {
    return kind <= MEMBER_STOCK;
}

bool member_kind_has_value(MemberKind kind) {
    return kind == MEMBER_PARAMETER || kind == MEMBER_STOCK || kind == MEMBER_VARIABLE ||
           kind == MEMBER_RANDOM || kind == MEMBER_FLOW || kind == MEMBER_TOTAL;
}

bool member_is_open(const Member *member) {
    switch (member->kind) {
    case MEMBER_PORT: return true;
    case MEMBER_PARAMETER: return !member->value;
    case MEMBER_TABLE: return member->table->kind == TABLE_OPEN;
    case MEMBER_LOOKUP: return !member->lookup;
    default: return false;
    }
}

bool member_has_flow_keys(const Member *member) {
    return member->back || member->amount || member->with;
}

const char *negative_name(Negative negative) {
    return NEGATIVES[negative];
}

bool negative_parse(Word word, Negative *negative, Log *log) {
    int choice = choice_parse(word, NEGATIVES, "negative", log);
    if (choice != NONE)
        *negative = (Negative)choice;
    return choice != NONE;
}
