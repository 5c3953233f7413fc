// An SBML event assigns to a species at most once, so all that an event does to a stock becomes one
// formula: what it was last set to, or else what it held, and what has been moved since.
#include "exchange/sbml/math.h"
#include "exchange/sbml/parts.h"

#include <stdlib.h>

typedef enum { CHANGE_SET, CHANGE_TAKE, CHANGE_GIVE } ChangeKind;

typedef struct {
    int stock, order;
    ChangeKind kind;
    int value; // a slot
} Change;

static int compare_changes(const void *first, const void *second) {
    const Change *a = first, *b = second;
    return a->stock != b->stock ? a->stock - b->stock : a->order - b->order;
}

// Gives how many there are, at most two an action, sorted by stock.
static int list_changes(const Event *event, int element, Change *changes) {
    int count = 0;
    for (int k = 0; k < event->actions.count; k++) {
        const Action *action = &event->actions.items[k];
        int from = column_at(action->from, element), to = column_at(action->to, element);
        int value = column_at(action->value, element);
        if (from != NONE)
            changes[count++] = (Change){from, 2 * k, CHANGE_TAKE, value};
        changes[count++] = (Change){to, 2 * k + 1, from == NONE ? CHANGE_SET : CHANGE_GIVE, value};
    }
    qsort(changes, (size_t)count, sizeof *changes, compare_changes);
    return count;
}

static void write_assignment(Sbml *sbml, const Change *first, const Change *end) {
    const Change *moves = end;
    while (moves > first && moves[-1].kind != CHANGE_SET)
        moves--;
    sbml_enter_with_math(sbml, "eventAssignment", "variable", sbml->slot_ids[first->stock]);
    for (const Change *move = end; move > moves; move--)
        sbml_put(sbml, move[-1].kind == CHANGE_TAKE ? "<apply><minus/>" : "<apply><plus/>");
    sbml_put(sbml, "$v", moves > first ? moves[-1].value : first->stock);
    for (const Change *move = moves; move < end; move++)
        sbml_put(sbml, "$v</apply>", move->value);
    sbml_leave_math(sbml, "eventAssignment");
}

void sbml_write_actions(Sbml *sbml, const Event *event, int element) {
    Change *changes = NEW_ARRAY(&sbml->out->arena, Change, 2 * event->actions.count);
    int count = changes ? list_changes(event, element, changes) : 0;
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && changes[end].stock == changes[first].stock)
            end++;
        write_assignment(sbml, changes + first, changes + end);
    }
}
