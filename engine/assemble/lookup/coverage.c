// Warns where a run reads a lookup at times for which it has no data.
#include "assemble/lookup/lookups.h"

#include <math.h>

// The next interval of a monthly series may be this much longer than the last.
static const double UNEVENNESS = 31.0 / 28 + 1e-9;

static DateText x_text(const Assembler *assembler, const LookupUse *use, double x) {
    Calendar shown = assembler->system->run.calendar;
    shown.shows_dates = use->series[0]->is_dated;
    return calendar_text(&shown, x, NUMBER_RESULT_DIGITS);
}

static const char *name_of(Assembler *assembler, const Lookup *lookup, const LookupUse *use,
                           int element) {
    return assembler_name(assembler, use->owner, lookup->members ? element : NONE);
}

// From the point at one end to the nearest that has another x. Infinite if there is none.
static double end_interval(const Lookup *lookup, int end, int inwards) {
    for (int i = end; i >= 0 && i < lookup->count; i += inwards)
        if (lookup->x[i] != lookup->x[end])
            return fabs(lookup->x[i] - lookup->x[end]);
    return INFINITY;
}

static bool lies_outside(const RunSettings *run, const Lookup *lookup) {
    return run->stop < lookup->x[0] || run->start > lookup->x[lookup->count - 1];
}

static bool overshoots(const RunSettings *run, const Lookup *lookup) {
    int last = lookup->count - 1;
    return lookup->x[0] - run->start > UNEVENNESS * end_interval(lookup, 0, 1) ||
           run->stop - lookup->x[last] > UNEVENNESS * end_interval(lookup, last, -1);
}

static void warn_of_range(Assembler *assembler, const Lookup *whole, const LookupUse *use) {
    const RunSettings *run = &assembler->system->run;
    const Member *member = use->owner->quantity.member;
    int first = NONE, count = 0;
    for (int i = use->series_count - 1; i >= 0; i--) {
        const Lookup *own = &use->series[i]->lookup;
        if (lies_outside(run, own) || (member->lookup->table && overshoots(run, own))) {
            first = i;
            count++;
        }
    }
    if (first == NONE)
        return;
    const Lookup *own = &use->series[first]->lookup;
    log_warning(assembler->log, member->name.at,
                "the lookup '%s' has points from %s to %s, but the run is from %s to %s",
                name_of(assembler, whole, use, first), x_text(assembler, use, own->x[0]).text,
                x_text(assembler, use, own->x[own->count - 1]).text,
                x_text(assembler, use, run->start).text, x_text(assembler, use, run->stop).text);
    if (count > 1)
        log_help(assembler->log, "%d of its series fall short of the run", count);
    log_help(assembler->log, "%s",
             lies_outside(run, own) ? "so it is a constant; check that its x is the model's time"
                                    : "beyond an end, the value at that end holds");
    if (run->calendar.has_dates && !use->series[first]->is_dated && lies_outside(run, own))
        log_help(assembler->log,
                 "its x are plain numbers, so they count %ss; dates such as 20200323 need "
                 "'dates: ymd'",
                 time_unit_name(run->calendar.unit));
}

static bool overlaps(Gap gap, double low, double high) {
    return low <= high && gap.low < high && low < gap.high;
}

// Where the argument is not the time itself, or the lookup repeats, any gap may be read.
static bool is_read(const RunSettings *run, const LookupUse *use, Gap gap, bool repeats) {
    if (repeats)
        return use->is_called_with_time || use->low <= use->high;
    return (use->is_called_with_time && overlaps(gap, run->start, run->stop)) ||
           overlaps(gap, use->low, use->high);
}

static void warn_of_gaps(Assembler *assembler, const Lookup *whole, const LookupUse *use) {
    const RunSettings *run = &assembler->system->run;
    const Gap *first = NULL;
    int element = NONE;
    long count = 0;
    for (int i = 0; i < use->series_count; i++) {
        const DataSeries *series = use->series[i];
        for (int k = 0; k < series->gaps.count && (i == 0 || series != use->series[i - 1]); k++) {
            if (is_read(run, use, series->gaps.items[k], whole->repeats) && count++ == 0) {
                first = &series->gaps.items[k];
                element = i;
            }
        }
    }
    if (!first)
        return;
    bool is_last = isinf(first->high);
    log_warning(assembler->log, first->at, "the lookup '%s' %s read across a gap %s %s%s%s",
                name_of(assembler, whole, use, element),
                isinf(use->high - use->low) && use->low < 0 ? "may be" : "is",
                is_last ? "after" : "from", x_text(assembler, use, first->low).text,
                is_last ? "" : " to ", is_last ? "" : x_text(assembler, use, first->high).text);
    if (count > 1)
        log_help(assembler->log, "it has %ld such gaps", count);
    log_help(assembler->log, "missing values are skipped, and the points beside them are used");
}

void lookups_warn(Assembler *assembler) {
    const System *system = assembler->system;
    for (int i = 0; i < system->lookups.count; i++) {
        const Lookup *lookup = system->lookups.items[i];
        const LookupUse *use = &assembler->lookup_uses.items[i];
        if (use->owner && use->is_called_with_time && !lookup->repeats &&
            system->run.start <= system->run.stop)
            warn_of_range(assembler, lookup, use);
        warn_of_gaps(assembler, lookup, use);
    }
}
