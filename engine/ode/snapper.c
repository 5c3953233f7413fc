#include "ode/snapper.h"

#include "ode/times.h"

#include <float.h>
#include <math.h>

// Of the time since the start: the error of adding that to a larger number, as in `1990 + time`.
static const double ELAPSED_ERROR = 1e-11;
// The distance between the readings that give a slope: in runs, and in rounding errors of time.
static const double PROBE_SHARE = 1e-9, PROBE_SLACKS = 64;

typedef struct Margin {
    double root, mode; // just after the instant
    double width;      // negative if the root function falls
    double offset;     // as it was before any was applied
} Margin;

bool snapper_init(Snapper *snapper, Evaluator *evaluator, Arena *arena) {
    *snapper = (Snapper){.evaluator = evaluator};
    for (int i = 0; i < evaluator->kernel->timed_switches.count; i++)
        snapper->count += evaluator->kernel->timed_switches.items[i].count;
    snapper->margins = NEW_ARRAY(arena, Margin, snapper->count);
    return snapper->margins != NULL;
}

// Takes each width from the change since the reading before. False if a mode has changed too.
static bool read_roots(Snapper *snapper, double time, double error_share) {
    Evaluator *evaluator = snapper->evaluator;
    const Kernel *kernel = evaluator->kernel;
    evaluator->values[kernel->system->time_slot] = time;
    evaluator_run(evaluator, &kernel->run, (Pass){.needed_by = NEEDED_BY_TIMED});
    Margin *margin = snapper->margins;
    bool is_smooth = true;
    for (int i = 0; i < kernel->timed_switches.count; i++) {
        const Switch *each = &kernel->timed_switches.items[i];
        for (int row = 0; row < each->count; row++, margin++) {
            double root = evaluator->values[column_at(each->root, row)];
            double mode = evaluator->values[each->mode + row], change = root - margin->root;
            double width = change * error_share + copysign(4 * DBL_EPSILON * root, change);
            is_smooth &= !islessgreater(mode, margin->mode);
            *margin = (Margin){root, mode, .width = isfinite(width) && change != 0 ? width : 0};
        }
    }
    return is_smooth;
}

// Both readings are past any edge at the instant. Should another lie between them, the next two do.
void snapper_measure(Snapper *snapper, double time, const double *state) {
    if (snapper->count == 0)
        return;
    const RunSettings *run = &snapper->evaluator->kernel->system->run;
    double slack = times_slack(run, time);
    double probe = fmax(PROBE_SHARE * (run->stop - run->start), PROBE_SLACKS * slack);
    double error_share = fmax(slack, ELAPSED_ERROR * (time - run->start)) / probe;
    evaluator_set_state(snapper->evaluator, time, state);
    read_roots(snapper, time + probe, 0);
    if (read_roots(snapper, time + 2 * probe, error_share) ||
        read_roots(snapper, time + 3 * probe, error_share))
        return;
    for (int i = 0; i < snapper->count; i++)
        snapper->margins[i].width = 0;
}

// 1 if the threshold itself counts as above it, and -1 if as below.
static double side_of_threshold(const Switch *each, double root) {
    Op op = each->test.kind == NODE_OP ? each->test.op : OP_FLOOR;
    if (op == OP_ROUND)
        return copysign(1, root);
    return op == OP_CEIL || op == OP_GREATER || op == OP_LESS_EQUAL ? -1 : 1;
}

static double shift_for(const Switch *each, const Margin *margin, Snap snap) {
    double shift = side_of_threshold(each, margin->root) * fabs(margin->width);
    bool is_ahead = shift == margin->width && !switch_tests_equality(each);
    return snap == SNAP_NEAREST || (snap == SNAP_AHEAD && is_ahead) ? shift : 0;
}

void snapper_apply(Snapper *snapper, Snap snap) {
    const Kernel *kernel = snapper->evaluator->kernel;
    Margin *margin = snapper->margins;
    for (int i = 0; snap != snapper->applied && i < kernel->timed_switches.count; i++) {
        const Switch *each = &kernel->timed_switches.items[i];
        double *offsets = snapper->evaluator->values + each->offset;
        for (int row = 0; row < each->count; row++, margin++) {
            if (snapper->applied == SNAP_NONE)
                margin->offset = offsets[row];
            offsets[row] = margin->offset + shift_for(each, margin, snap);
        }
    }
    snapper->applied = snap;
}
