#include "model/component.h"

#include "model/choice.h"

static const char *const NEGATIVES[] = {"error", "prevent", "allow", NULL};

const char *member_kind_name(MemberKind kind) {
    static const char *const NAMES[] = {
        [MEMBER_PORT] = "port",   [MEMBER_PARAMETER] = "parameter",
        [MEMBER_TABLE] = "table", [MEMBER_LOOKUP] = "lookup",
        [MEMBER_STOCK] = "stock", [MEMBER_VARIABLE] = "variable",
        [MEMBER_FLOW] = "flow",   [MEMBER_PART] = "part",
        [MEMBER_EVENT] = "event",
    };
    return NAMES[kind];
}

bool negative_parse(Word word, Negative *negative, Log *log) {
    int choice = choice_parse(word, NEGATIVES, "negative", log);
    if (choice != NONE)
        *negative = (Negative)choice;
    return choice != NONE;
}
