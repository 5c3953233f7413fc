#include "ode/sliding/blend.h"

#include <math.h>

void blends_clear(Blends *blends) {
    for (int i = 0; i < blends->items.count; i++)
        blends->index_of[blends->items.items[i].slot] = NONE;
    blends->items.count = blends->shares.count = 0;
    blends->has_feedback = false;
}

static void add(Blends *blends, Blend blend) {
    if (LIST_PUSH(blends->arena, &blends->items, blend))
        blends->index_of[blend.slot] = blends->items.count - 1;
}

void blends_add_source(Blends *blends, int mode, int surface, double below, double above) {
    const Kernel *kernel = blends->evaluator->kernel;
    if (!blends->index_of) {
        blends->index_of = NEW_ARRAY(blends->arena, int, kernel->slot_count);
        for (int slot = 0; blends->index_of && slot < kernel->slot_count; slot++)
            blends->index_of[slot] = NONE;
    }
    while (!blends->arena->failed && blends->shares.count <= surface)
        (void)LIST_PUSH(blends->arena, &blends->shares, 0);
    if (!blends->arena->failed)
        add(blends, (Blend){mode, &kernel->steps.items[kernel->owners[mode]], .is_source = true,
                            .count = 1, .surfaces = {surface}, .corners = {below, above}});
}

static int place_of(const Blend *blend, int surface) {
    int place = 0;
    while (place < blend->count && blend->surfaces[place] != surface)
        place++;
    return place;
}

// False if that makes too many.
static bool join_surfaces(Blend *blend, const Blend *input) {
    for (int k = 0; k < input->count; k++) {
        int place = place_of(blend, input->surfaces[k]);
        if (place == BLEND_SURFACES)
            return false;
        blend->surfaces[place] = input->surfaces[k];
        blend->count += place == blend->count;
    }
    return true;
}

static void spread_to(Blends *blends, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    Blend blend = {.slot = rule->first + row, .step = step};
    bool is_reached = false, has_corners = rule->quantity->kind != MEMBER_EVENT;
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++) {
            const Blend *input = blends_find(blends, column_at(rule->operands[j], k));
            is_reached |= input != NULL;
            has_corners = has_corners && (!input || join_surfaces(&blend, input));
        }
    if (!is_reached)
        return;
    blend.count = has_corners ? blend.count : 0;
    blends->has_feedback |= blend.count == 0 && step->needed_by & NEEDED_BY_RATES;
    add(blends, blend);
}

void blends_spread(Blends *blends) {
    const Kernel *kernel = blends->evaluator->kernel;
    for (int i = 0; blends->items.count > 0 && i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        for (int row = 0; step->needed_by & NEEDED_BY_OUTPUT && row < step->rule.count; row++)
            if (blends->index_of[step->rule.first + row] == NONE)
                spread_to(blends, step, row);
    }
}

// What the input is at a corner of its reader.
static double input_at(const Blend *input, const Blend *reader, int corner) {
    if (input->count == 0 || reader->count == 0)
        return input->mean;
    int own = 0;
    for (int k = 0; k < input->count; k++)
        own |= (corner >> place_of(reader, input->surfaces[k]) & 1) << k;
    return input->corners[own];
}

static double compute_corner(Blends *blends, const Blend *blend, int corner) {
    const Rule *rule = &blend->step->rule;
    double *values = blends->evaluator->values;
    int row = blend->slot - rule->first;
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++) {
            const Blend *input = blends_find(blends, column_at(rule->operands[j], k));
            if (input)
                values[input->slot] = input_at(input, blend, corner);
        }
    evaluator_run_row(blends->evaluator, blend->step, row);
    return values[blend->slot];
}

// One of the kernel's own values is NaN on a side where its branch is not taken.
static double between(double below, double above, double share, bool may_be_idle) {
    if (may_be_idle && isunordered(below, above))
        return isnan(below) ? above : below;
    return below == above ? below : below + share * (above - below);
}

// Multilinear interpolation. For the surface `sloped`, the difference between its sides instead.
static double interpolate(const Blends *blends, const Blend *blend, int sloped) {
    bool may_be_idle = blend->slot >= blends->evaluator->kernel->system->slot_count;
    Blend reduced = *blend;
    double *corners = reduced.corners;
    for (int k = blend->count - 1; k >= 0; k--)
        for (int low = 0, high = 1 << k; low < 1 << k; low++, high++)
            corners[low] = blend->surfaces[k] == sloped
                               ? corners[high] - corners[low]
                               : between(corners[low], corners[high],
                                         blends->shares.items[blend->surfaces[k]], may_be_idle);
    return corners[0];
}

double blends_slope(const Blends *blends, const Blend *blend, int surface) {
    return interpolate(blends, blend, surface);
}

static const Blend *root_of(const Blends *blends, const Blend *mode) {
    const Rule *rule = &mode->step->rule;
    return blends_find(blends, column_at(rule->operands[0], mode->slot - rule->first));
}

// In a branch of an `if` on the surface, a root function is idle on one side, and so has one value.
bool blends_is_free_mode(const Blends *blends, const Blend *blend) {
    if (blend->is_source || blend->count == 0)
        return false;
    const Blend *root = root_of(blends, blend);
    bool is_gated = false;
    for (int corner = 0; corner < 1 << root->count; corner++) {
        if (islessgreater(root->corners[corner], root->mean))
            return true;
        is_gated |= isnan(root->corners[corner]);
    }
    return !is_gated;
}

static void compute_corners(Blends *blends, Blend *blend, bool holds_modes) {
    bool is_held =
        holds_modes && blend->step->role == ROLE_MODE && !blends_is_free_mode(blends, blend);
    double held = blends->evaluator->values[blend->slot];
    for (int corner = 0; corner < 1 << blend->count; corner++) {
        double value = compute_corner(blends, blend, corner);
        blend->corners[corner] = is_held && (blend->count == 0 || !isnan(value)) ? held : value;
    }
}

void blends_weigh(Blends *blends) {
    for (Blend *blend = blends->items.items; blend < blends->items.items + blends->items.count;
         blend++)
        blends->evaluator->values[blend->slot] = blend->mean = interpolate(blends, blend, NONE);
}

void blends_evaluate(Blends *blends, Pass pass) {
    for (Blend *blend = blends->items.items; blend < blends->items.items + blends->items.count;
         blend++) {
        if (!blend->is_source && blend->step->needed_by & pass.needed_by)
            compute_corners(blends, blend, pass.holds_modes);
        blend->mean = interpolate(blends, blend, NONE);
    }
    for (int i = 0; i < blends->items.count; i++)
        blends->evaluator->values[blends->items.items[i].slot] = blends->items.items[i].mean;
}
