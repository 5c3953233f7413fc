#include "simulate/contacts/surfaces.h"

#include <float.h>
#include <math.h>

// Two thresholds are one if they differ by no more than this share of the stocks, and their
// gradients by no more than that.
static const double SAME_LEVEL = 1e-11, SAME_DIRECTION = 1e-7;

// The factor from one gradient to the other, or 0 if they are not parallel.
static double ratio_of(const Gradient *own, const Gradient *other) {
    if (own->count != other->count)
        return 0;
    double ratio = own->items[0].slope / other->items[0].slope;
    for (int i = 0; i < own->count; i++)
        if (own->items[i].slot != other->items[i].slot ||
            fabs(own->items[i].slope - ratio * other->items[i].slope) >
                SAME_DIRECTION * fabs(own->items[i].slope))
            return 0;
    return ratio;
}

// Gives the contact the surface that it is on, or NONE.
static void find_surface(const Contacts *contacts, Contact *contact, const Gradient *gradient) {
    const Dynamics *dynamics = contacts->dynamics;
    double allowed = SAME_LEVEL * root_gradient_size(gradient, &dynamics->evaluator);
    contact->surface = contacts->chains[gradient->items[0].slot];
    while (contact->surface != NONE) {
        const Contact *leader = &contacts->leaders.items[contact->surface];
        double ratio =
            ratio_of(gradient, &dynamics->sliding.surfaces.items[contact->surface].gradient);
        contact->sign = copysign(1, ratio);
        if (ratio != 0 && fabs(contact->level - contact->edge -
                               ratio * (leader->level - leader->edge)) <= allowed)
            return;
        contact->surface = leader->surface;
    }
}

static void open_surface(Contacts *contacts, Contact *contact, int first_stock) {
    Sliding *sliding = &contacts->dynamics->sliding;
    Contact leader = *contact;
    leader.surface = contacts->chains[first_stock];
    contact->sign = 1;
    contact->surface = sliding_add_surface(sliding, contact_root(contact));
    if (!LIST_PUSH(contacts->arena, &contacts->leaders, leader) || contacts->arena->failed)
        return;
    contacts->chains[first_stock] = contact->surface;
    root_gradient_find(&sliding->differentiator, contact_root(contact), NULL,
                       &sliding->surfaces.items[contact->surface].gradient);
}

// An event sees the state on the threshold itself, and on neither side.
static void add_source(Contacts *contacts, const Contact *member, int surface) {
    double up = contact_is_of_event(member) ? 0 : member->sign;
    blends_add_source(&contacts->dynamics->sliding.blends, member->source->mode + member->row,
                      surface, contact_mode(contacts, member, -up),
                      contact_mode(contacts, member, up));
}

static void enrol(Contacts *contacts, Contact contact, bool may_open) {
    if (contacts->arena->failed || contact_slides(contacts, &contact) || !isfinite(contact.level))
        return;
    const Gradient *gradient = contact_gradient(contacts, &contact);
    if (gradient->count == 0 || gradient->items[0].slot >= contacts->dynamics->stock_count)
        return;
    find_surface(contacts, &contact, gradient);
    if (contact.surface == NONE && may_open)
        open_surface(contacts, &contact, gradient->items[0].slot);
    if (contact.surface != NONE && LIST_PUSH(contacts->arena, &contacts->members, contact))
        add_source(contacts, &contact, contact.surface);
}

static void gather(Contacts *contacts) {
    const Kernel *kernel = contacts->dynamics->kernel;
    contacts->members.count = contacts->leaders.count = 0;
    for (int stock = 0; stock < kernel->system->stock_count; stock++)
        contacts->chains[stock] = NONE;
    for (int i = 0; i < contacts->touching.count; i++)
        enrol(contacts, contacts->touching.items[i], true);
    for (int i = 0; i < kernel->switches.count; i++) {
        const Switch *source = &kernel->switches.items[i];
        for (int row = 0; contact_is_possible(source) && row < source->count; row++)
            enrol(contacts, contact_at(contacts, source, row), false);
    }
}

// 1 or -1 if the rates lead to that side, 0 if they lead back from both, and NaN if they do
// neither.
static double verdict_on(const Surface *surface) {
    if (surface->below > 0 && surface->above < 0)
        return 0;
    if (surface->below > 0 || surface->above < 0)
        return surface->below > 0 ? 1 : -1;
    return NAN;
}

// A stock at zero is read as exactly that, so it has no noise to overrule.
static void keep_on_side(Contacts *contacts, const Contact *member, double side) {
    const Dynamics *dynamics = contacts->dynamics;
    double size = root_gradient_size(contact_gradient(contacts, member), &dynamics->evaluator);
    double mode = root_functions_mode(dynamics->kernel, member->source, member->level);
    if (size > 0 && mode != contact_mode(contacts, member, side))
        contact_shift(contacts, *member, side, 4 * DBL_EPSILON * (size + fabs(member->edge)));
    else
        *contact_offset(contacts, member) = 0;
}

void surfaces_decide(Contacts *contacts, double time, const double *state) {
    Sliding *sliding = &contacts->dynamics->sliding;
    gather(contacts);
    sliding_prepare(sliding);
    if (sliding->count == 0)
        return;
    dynamics_try_sliding(contacts->dynamics, time, state, contacts->rates);
    // From here a leader's sign is the verdict, and its surface the one that slides.
    Contact *leaders = contacts->leaders.items;
    for (int i = 0; i < contacts->leaders.count; i++)
        leaders[i].sign = verdict_on(&sliding->surfaces.items[i]);
    sliding_clear(sliding);
    for (int i = 0; i < contacts->leaders.count; i++)
        if (leaders[i].sign == 0)
            leaders[i].surface = sliding_add_surface(sliding, contact_root(&leaders[i]));
    contacts->touching.count = 0;
    for (int i = 0; i < contacts->members.count; i++) {
        const Contact *member = &contacts->members.items[i], *leader = &leaders[member->surface];
        if (leader->sign == 0)
            add_source(contacts, member, leader->surface);
        else if (!isnan(leader->sign))
            keep_on_side(contacts, member, leader->sign * member->sign);
        (void)LIST_PUSH(contacts->arena, &contacts->touching, *member);
    }
    sliding_prepare(sliding);
}
