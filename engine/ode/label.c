#include "ode/label.h"

#include <math.h>
#include <stdio.h>

static Label take(Text *name) {
    Label label;
    size_t length = sizeof label.text - sizeof "...";
    bool is_cut = name->length > length;
    while (is_cut && (name->bytes[length] & 0xc0) == 0x80) // inside a character
        length--;
    (void)snprintf(label.text, sizeof label.text, "%.*s%s", (int)length, text_string(name),
                   is_cut ? "..." : "");
    text_free(name);
    return label;
}

Label label_slot(const System *system, int slot) {
    Text name = {0};
    system_slot_name(system, slot, &name);
    return take(&name);
}

Label label_instance(Instance instance) {
    Text name = {0};
    quantity_name(instance.quantity, instance.element, &name);
    return take(&name);
}

Label label_time(const System *system, const double *values) {
    Text time = {0};
    text_append(&time, calendar_text(&system->run.calendar, values[system->time_slot],
                                     NUMBER_MESSAGE_DIGITS)
                           .text);
    return take(&time);
}

const char *label_fault(double value) {
    return isnan(value) ? "not a number (NaN)" : "infinite";
}

// A step with one row may stand for all the rows of its rule.
Label label_row(const Rule *origin, int row) {
    bool is_per_element =
        origin->element != NONE || origin->count == origin->quantity->domain->count;
    return label_instance(
        (Instance){origin->quantity,
                   is_per_element ? (origin->element == NONE ? 0 : origin->element) + row : NONE});
}
