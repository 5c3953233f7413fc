#include "ode/audit.h"

#include "ode/label.h"

#include <math.h>

enum { NAMES_SHOWN = 10 };

// An imbalance is rounding up to this share of what moves, and this share of the total in the
// whole run. Weights that differ by the last share are equal.
static const double GROSS_SHARE = 1e-9, TOTAL_SHARE = 1e-10, WEIGHT_SHARE = 1e-13;
static const double ROUNDING = 1e-14; // of a sum, as a share of its terms

static const System *system_of(const Audit *audit) {
    return audit->evaluator->kernel->system;
}

// ---- Listing

void audit_add(Audit *audit, Instance cause, const double *amount, int from, int to) {
    double lost = from == NONE ? 0 : audit->weight_of[from],
           won = to == NONE ? 0 : audit->weight_of[to];
    if (fabs(won - lost) > WEIGHT_SHARE * fabs(won))
        (void)LIST_PUSH(audit->arena, &audit->terms, ((AuditTerm){cause, amount, won - lost}));
}

static AuditedTotal before(const Audit *audit, int index) {
    return index > 0 ? audit->totals.items[index - 1] : (AuditedTotal){0};
}

typedef struct {
    AuditLister *list;
    const void *context;
    Weights pending;
} Lister;

static bool add_total(Audit *audit, Instance total, RowLists bound, Lister *lister) {
    AuditedTotal last = before(audit, audit->totals.count);
    Weights *weights = &audit->weights;
    if (!weights_find(audit->evaluator, column_at(total.quantity->slots, total.element), weights,
                      &lister->pending, audit->arena))
        return false;
    for (int i = last.weights_end; i < weights->count; i++)
        audit->weight_of[weights->items[i].slot] += weights->items[i].weight;
    for (int i = bound.offsets[total.element]; i < bound.offsets[total.element + 1]; i++)
        lister->list(audit, bound.items[i], lister->context);
    bool is_finite = true;
    for (int i = last.weights_end; i < weights->count; i++) {
        audit->weight_of[weights->items[i].slot] = 0;
        is_finite = is_finite && isfinite(weights->items[i].weight);
    }
    if (audit->terms.count == last.terms_end)
        weights->count = last.weights_end;
    else
        (void)LIST_PUSH(audit->arena, &audit->totals,
                        ((AuditedTotal){total, weights->count, audit->terms.count}));
    return is_finite;
}

static void report_not_a_sum(Instance total, Log *log) {
    log_error(log, total.quantity->member->value->at,
              "the total '%s' is not a weighted sum of stocks", label_instance(total).text);
    log_help(log, "add up stocks, each times a finite weight that does not change during the run");
}

static bool list_totals(Audit *audit, Lister lister, Log *log) {
    const System *system = system_of(audit);
    if (system->totals.count > 0)
        audit->weight_of = NEW_ARRAY(audit->arena, double, system->stock_count);
    for (int i = 0; i < system->totals.count; i++) {
        const Total *total = &system->totals.items[i];
        for (int row = 0; row < total->quantity->domain->count && !audit->arena->failed; row++) {
            Instance instance = {total->quantity, row};
            if (!add_total(audit, instance, audit->is_of_rates ? total->flows : total->events,
                           &lister) &&
                !audit->arena->failed) {
                report_not_a_sum(instance, log);
                return false;
            }
        }
    }
    return !audit->arena->failed;
}

static void list_flow(Audit *audit, int slot, const void *context) {
    (void)context;
    const Rule *rule = system_rule(system_of(audit), slot);
    int row = slot - rule->first;
    audit_add(audit, (Instance){rule->quantity, rule->element + row},
              &audit->evaluator->values[slot], column_at(rule->from, row),
              column_at(rule->to, row));
}

bool audit_init_flows(Audit *audit, const Evaluator *evaluator, Arena *arena, Log *log) {
    *audit = (Audit){evaluator, arena, .is_of_rates = true};
    return list_totals(audit, (Lister){.list = list_flow}, log);
}

bool audit_init_events(Audit *audit, const Evaluator *evaluator, AuditLister *list,
                       const void *context, Arena *arena, Log *log) {
    *audit = (Audit){evaluator, .arena = arena};
    return evaluator->kernel->system->events.count == 0 ||
           list_totals(audit, (Lister){list, .context = context}, log);
}

// ---- Checking

typedef struct {
    double net, gross;
} Change;

static double effect(const AuditTerm *term) {
    return term->weight * *term->amount;
}

static Change change_of(const Audit *audit, int index) {
    Change change = {0};
    for (int i = before(audit, index).terms_end; i < audit->totals.items[index].terms_end; i++) {
        change.net += effect(&audit->terms.items[i]);
        change.gross += fabs(effect(&audit->terms.items[i]));
    }
    return change;
}

// A rate that is itself a difference may be all rounding, as where a stock has settled.
static double negligible(const Audit *audit, int index) {
    double size = 0, span = system_of(audit)->run.stop - system_of(audit)->run.start;
    for (int i = before(audit, index).weights_end; i < audit->totals.items[index].weights_end; i++)
        size += fabs(audit->weights.items[i].weight *
                     audit->evaluator->values[audit->weights.items[i].slot]);
    return TOTAL_SHARE * size / (audit->is_of_rates && span > 0 ? span : 1);
}

static double excess_of(Change change) {
    return fabs(change.net) - GROSS_SHARE * change.gross;
}

int audit_find_breach(const Audit *audit) {
    for (int i = 0; i < audit->totals.count; i++) {
        double excess = excess_of(change_of(audit, i));
        if (excess > 0 && excess > negligible(audit, i))
            return i;
    }
    return NONE;
}

// Moves `term` past those that have its cause, and gives their effect.
static double take_cause(const AuditTerm **term, const AuditTerm *end) {
    Instance cause = (*term)->cause;
    double sum = 0;
    for (; *term < end && (*term)->cause.quantity == cause.quantity &&
           (*term)->cause.element == cause.element;
         ++*term)
        sum += effect(*term);
    return sum;
}

// A run stops where a leak that grows from nothing first counts, and its size there tells nothing.
static bool is_onset(const Audit *audit, int index) {
    Change change = change_of(audit, index);
    return audit->is_of_rates &&
           excess_of(change) < fmax(2 * negligible(audit, index), GROSS_SHARE * change.gross);
}

// Those whose effect is the whole imbalance, or with a net of NaN all that have any. Gives how
// many.
static int append_causes(const Audit *audit, int index, Change whole, Text *names) {
    bool has_sizes = isnan(whole.net) || !is_onset(audit, index);
    const AuditTerm *term = audit->terms.items + before(audit, index).terms_end;
    const AuditTerm *end = audit->terms.items + audit->totals.items[index].terms_end;
    int count = 0;
    while (term < end) {
        Instance cause = term->cause;
        double own = take_cause(&term, end);
        if (own == 0 ||
            fabs(own - whole.net) > GROSS_SHARE * fabs(whole.net) + ROUNDING * whole.gross)
            continue;
        if (count++ >= NAMES_SHOWN)
            continue;
        text_printf(names, "%s'%s'", count > 1 ? ", " : "", label_instance(cause).text);
        if (has_sizes)
            text_printf(names, " (%s%s)", own > 0 ? "+" : "", number_text(own).text);
    }
    text_append(names, count > NAMES_SHOWN ? ", ..." : "");
    return count;
}

void audit_report(const Audit *audit, int breach, Log *log) {
    Instance total = audit->totals.items[breach].total;
    Change change = change_of(audit, breach);
    Text how = {0};
    if (is_onset(audit, breach))
        text_printf(&how, "begins to %s through ", change.net > 0 ? "gain" : "lose");
    else
        text_printf(&how, "%s %s%s through ", change.net > 0 ? "gains" : "loses",
                    number_text(fabs(change.net)).text,
                    audit->is_of_rates ? " in a unit of time" : "");
    if (append_causes(audit, breach, change, &how) == 0)
        append_causes(audit, breach, (Change){.net = NAN}, &how);
    log_error(log, total.quantity->member->name.at,
              "at time %s the total '%s' is not conserved: it %s",
              label_time(system_of(audit), audit->evaluator->values).text,
              label_instance(total).text, text_string(&how));
    log_help(log, "let what leaves one of its stocks enter another, or list what may change it "
                  "under 'except'");
    text_free(&how);
}
