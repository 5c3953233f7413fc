#include "simulate/contacts/contact.h"

#include <math.h>

bool contact_is_possible(const Switch *source) {
    return source->varies & VARIES_STATE && source->test.kind != NODE_EPOCH &&
           !switch_tests_equality(source);
}

Contact contact_at(const Contacts *contacts, const Switch *source, int row) {
    const Kernel *kernel = contacts->dynamics->kernel;
    Contact contact = {source, row, .sign = 1};
    double level = contact.level = contact_level(contacts, &contact), low, high;
    root_functions_range(kernel, source, root_functions_mode(kernel, source, level), &low, &high);
    contact.edge = level - low < high - level ? low : high;
    return contact;
}

int contact_root(const Contact *contact) {
    return column_at(contact->source->ungated, contact->row);
}

double *contact_offset(const Contacts *contacts, const Contact *contact) {
    return &contacts->dynamics->evaluator.values[contact->source->offset + contact->row];
}

double contact_level(const Contacts *contacts, const Contact *contact) {
    return contacts->dynamics->evaluator.values[contact_root(contact)] -
           *contact_offset(contacts, contact);
}

bool contact_is_of_event(const Contact *contact) {
    return contact->source->origin->quantity->kind == MEMBER_EVENT;
}

bool contact_slides(const Contacts *contacts, const Contact *contact) {
    const Blend *blend =
        blends_find(&contacts->dynamics->sliding.blends, contact->source->mode + contact->row);
    return blend && blend->is_source;
}

double contact_mode(const Contacts *contacts, const Contact *contact, double side) {
    double value = side == 0 ? contact->edge : nextafter(contact->edge, side * INFINITY);
    return root_functions_mode(contacts->dynamics->kernel, contact->source, value);
}

double contact_side(const Contacts *contacts, const Contact *contact) {
    double mode = contacts->dynamics->evaluator.values[contact->source->mode + contact->row];
    return mode == contact_mode(contacts, contact, 1) ? 1 : -1;
}

const Gradient *contact_gradient(Contacts *contacts, const Contact *contact) {
    Sliding *sliding = &contacts->dynamics->sliding;
    root_gradient_find(&sliding->differentiator, contact_root(contact), sliding->blends.index_of,
                       &contacts->gradient);
    return &contacts->gradient;
}

void contact_shift(Contacts *contacts, Contact contact, double side, double margin) {
    double *offset = contact_offset(contacts, &contact);
    if (*offset == 0)
        (void)LIST_PUSH(contacts->arena, &contacts->shifted, contact);
    *offset = contact.edge - contact.level + side * margin;
}
