#include "simulate/contacts/contacts.h"

#include "linalg/arrays.h"
#include "simulate/contacts/approach.h"
#include "simulate/contacts/surfaces.h"

#include <math.h>

void contacts_init(Contacts *contacts, Dynamics *dynamics, Log *log, Arena *arena) {
    *contacts = (Contacts){.dynamics = dynamics, .arena = arena, .log = log};
}

static void note_levels(Contacts *contacts) {
    for (int i = 0; i < contacts->touching.count; i++)
        contacts->touching.items[i].level = contact_level(contacts, &contacts->touching.items[i]);
}

void contacts_begin_break(Contacts *contacts, double time, const double *state) {
    int kept = 0;
    for (int i = 0; i < contacts->touching.count; i++)
        if (contact_slides(contacts, &contacts->touching.items[i]))
            contacts->touching.items[kept++] = contacts->touching.items[i];
    contacts->touching.count = kept;
    if (kept > 0)
        dynamics_observe(contacts->dynamics, time, state, NEEDED_BY_ROOTS);
    note_levels(contacts);
}

static bool make_room(Contacts *contacts) {
    const Dynamics *dynamics = contacts->dynamics;
    if (!contacts->probe) {
        contacts->probe = array_new(contacts->arena, (size_t)dynamics->size);
        contacts->rates = array_new(contacts->arena, (size_t)dynamics->size);
        contacts->other_rates = array_new(contacts->arena, (size_t)dynamics->size);
        contacts->chains = NEW_ARRAY(contacts->arena, int, dynamics->stock_count);
    }
    return !contacts->arena->failed;
}

// One that starts exactly on its threshold has no error to be in doubt of.
void contacts_take_jump(Contacts *contacts, const RootFunctions *roots, const RootValues *found,
                        const DenseOutput *step, const double *atol) {
    if (!make_room(contacts))
        return;
    contacts->atol = atol;
    dynamics_observe(contacts->dynamics, found->time, dense_output_at(step, found->time),
                     NEEDED_BY_ROOTS);
    contacts->doubtful.count = 0;
    for (int i = 0, root = 0; i < roots->switches.count; i++) {
        const Switch *source = roots->switches.items[i];
        for (int row = 0; row < source->count; row++, root++) {
            if (!found->crossed[root] || !contact_is_possible(source))
                continue;
            Contact contact = contact_at(contacts, source, row);
            if (!contact_slides(contacts, &contact) &&
                LIST_PUSH(contacts->arena, &contacts->touching, contact) &&
                !roots->began_on_edge[root])
                (void)LIST_PUSH(contacts->arena, &contacts->doubtful, contacts->touching.count - 1);
        }
    }
    if (contacts->doubtful.count > 0)
        approach_hold_back(contacts, step, found->time);
}

// What an event or another jump has moved is no longer on its threshold.
static void drop_moved(Contacts *contacts) {
    int kept = 0;
    for (int i = 0; i < contacts->touching.count; i++)
        if (contacts->touching.items[i].level ==
            contact_level(contacts, &contacts->touching.items[i]))
            contacts->touching.items[kept++] = contacts->touching.items[i];
    contacts->touching.count = kept;
}

// True if any offset was no longer needed.
static bool release_offsets(Contacts *contacts) {
    const Kernel *kernel = contacts->dynamics->kernel;
    int count = contacts->shifted.count;
    contacts->shifted.count = 0;
    for (int i = 0; i < count; i++) {
        Contact contact = contacts->shifted.items[i];
        double *offset = contact_offset(contacts, &contact);
        double level = contact_level(contacts, &contact);
        if (islessgreater(root_functions_mode(kernel, contact.source, level),
                          root_functions_mode(kernel, contact.source, level + *offset)))
            contacts->shifted.items[contacts->shifted.count++] = contact;
        else
            *offset = 0;
    }
    return contacts->shifted.count < count;
}

static bool any_leads_back(Contacts *contacts, double time, const double *state) {
    Dynamics *dynamics = contacts->dynamics;
    if (!dynamics_rates(dynamics, time, state, contacts->rates))
        return false;
    for (int i = 0; i < contacts->touching.count; i++) {
        const Contact *contact = &contacts->touching.items[i];
        double speed = root_gradient_apply(contact_gradient(contacts, contact),
                                           dynamics->kernel->system, contacts->rates, 1);
        if (speed * contact_side(contacts, contact) < 0)
            return true;
    }
    return false;
}

static void update_again(Contacts *contacts, double time, double *state) {
    dynamics_update_modes(contacts->dynamics, time, state);
    note_levels(contacts);
}

bool contacts_update_modes(Contacts *contacts, double time, double *state) {
    bool was_sliding = contacts->dynamics->sliding.count > 0;
    sliding_clear(&contacts->dynamics->sliding);
    dynamics_update_modes(contacts->dynamics, time, state);
    drop_moved(contacts);
    if (release_offsets(contacts))
        update_again(contacts, time, state);
    if (contacts->touching.count > 0 && (was_sliding || any_leads_back(contacts, time, state))) {
        surfaces_decide(contacts, time, state);
        update_again(contacts, time, state);
    }
    return !contacts->arena->failed;
}
