// What the passes of assembly share.
//
// Parts are expanded once for each place that they are declared, never once for each instance. So
// each name is looked up once, and only finding rows is done instance by instance.
#ifndef ASSEMBLE_ASSEMBLER_H
#define ASSEMBLE_ASSEMBLER_H

#include "assemble/assemble.h"
#include "base/suggest.h"

enum {
    MAX_QUANTITIES = 1000000,
    MAX_REJECTIONS = 50000000, // of rows, by all filters together
    MAX_ELEMENTS = 50000000,   // of one loop
    MAX_SLOTS = 100000000,
    MAX_NESTING = 2000, // of whatever is worked out on demand
};

typedef struct QuantityBuilder QuantityBuilder;
typedef struct Call Call;
typedef struct LookupUse LookupUse;
typedef struct Range Range;
typedef struct Term Term;

// The members of one component, at one place in the tree of parts.
typedef struct {
    const Component *component;
    QuantityBuilder *builders; // one for each member
    QuantityBuilder *part;     // NULL at the top
    Range *range;
} Scope;

// Where an expression is read: it sees the scope's members, and the loops from there to `range`.
typedef struct {
    Scope *scope;
    Range *range;
    const Call *call; // of the function whose value it is, or NULL
    Range *rows;      // of what it is assigned to, if that has loops for a [*] to follow
} NameContext;

// Of something that is worked out when it is first needed.
typedef enum { PENDING, UNDER_WAY, READY, FAILED } BuildState;

// What a dotted key or --set can change.
typedef enum {
    ATTRIBUTE_VALUE,
    ATTRIBUTE_STEADY,
    ATTRIBUTE_NEGATIVE,
    ATTRIBUTE_UNIT,
    ATTRIBUTE_COUNT,
} Attribute;

// The path of an assignment that names rows, and whether anything has matched it.
typedef struct {
    Word path;
    bool has_matched;
    bool reaches_initial; // of a stock
} AssignmentTarget;

// One value for an attribute: as declared, from a part's key, or from --set.
typedef struct {
    NameContext context;
    Word text;        // of an assignment
    const Expr *expr; // of a declaration
    Term *term;
    bool is_resolved;
    const char *pattern; // the elements that it is for, by name; NULL for all
    AssignmentTarget *target;
} AttributeSetting;

typedef struct {
    LIST(AttributeSetting) all; // the last one that applies wins
    const int *chosen;          // for each element, once worked out; only if there are patterns
    bool has_patterns;
} AttributeSettings;

// A quantity while it is assembled.
struct QuantityBuilder {
    Quantity quantity;
    Scope *scope;
    Range *range;
    Scope *inner; // of a part
    AttributeSettings settings[ATTRIBUTE_COUNT];
    bool is_broken;
    bool may_be_misspelt; // a key that was refused came close to its name

    BuildState progress;             // of a port's binding, or of a lookup
    unsigned char *element_progress; // of `known` or `tables`
    double *known;                   // values that were needed to shape the model
    Table **tables;
    struct LatestTable *latest;
    int index;                    // of a lookup or an event, in the system
    QuantityBuilder *occurrences; // of a flow with `amount` that others go `with`
    QuantityBuilder **branches;   // of a split flow
    Term *to;                     // of an implicit flow that no path could say

    bool is_wanted; // by the walk under way
    bool *is_selected;
};

// Something that may not change during a run.
typedef struct {
    Column column;
    int count;
    Location at;
    const char *what;
} Constant;

typedef struct {
    Arena *arena;
    Log *log;
    const Overrides *overrides;
    System *system;
    Scope *top;
    LIST(QuantityBuilder *) builders; // a part before its contents
    LIST(AssignmentTarget *) targets;
    LIST(Constant) constants;
    LIST(struct NameComparison *) matches; // see unmatched.c
    Map own_index;                         // into `own_terms`, by builder and expression
    LIST(Term *) own_terms;
    const struct Dependent *dependent; // see evaluate.c
    int calls;                         // of functions, within the outermost
    int smooth_count;
    bool may_start_steady; // some stock has `steady`
    bool is_laid_out;
    LIST(LookupUse) lookup_uses; // for each of the system's lookups
    Map lookups_by_spec;         // those whose points had to wait for the calendar
    long rejections;
    bool is_over_limit;
    // While positive, a failure is an answer and not an error: nothing is logged or remembered.
    int quiet;
    int nesting;
    LIST(struct JoinIndex) joins;
    IntList scratch;
    Text name;
} Assembler;

// The passes, in order.
void expand_parts(Assembler *assembler);
void assign_from_command_line(Assembler *assembler);
void lower_mark_set_parameters(Assembler *assembler);
void range_build_all(Assembler *assembler);
void smooth_declare_all(Assembler *assembler);
void layout_slots(Assembler *assembler);
void lower_quantities(Assembler *assembler);
void lower_occurrences(Assembler *assembler);
void lower_randoms(Assembler *assembler);
void lower_reactions(Assembler *assembler);
void lower_events(Assembler *assembler);
void lower_totals(Assembler *assembler);
void lower_metrics(Assembler *assembler);
void assign_report_unmatched(Assembler *assembler);
void unmatched_warn(Assembler *assembler);
void order_rules(Assembler *assembler);
void lower_latch_parameters(Assembler *assembler);
void lower_check_constants(Assembler *assembler);
void lower_finish_constraints(Assembler *assembler);
void select_columns(Assembler *assembler);
void run_settings_resolve(Assembler *assembler);
void lookups_warn(Assembler *assembler);
// Only on request, and only if the others found no error.
void units_check(Assembler *assembler);

// The method of the run, which is known before its other settings.
Method assembler_method(const Assembler *assembler);
// Memory ran out or a limit was passed, so there is no going on.
bool assembler_gave_up(const Assembler *assembler);
// Logs an error unless the assembler is quiet. True if it did, so that help may follow.
bool assembler_error(Assembler *assembler, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// Guards against runaway recursion. If it gives true, call assembler_leave.
bool assembler_enter(Assembler *assembler, Location at);
void assembler_leave(Assembler *assembler);
// Room for `count` numbers, until the next call. NULL when memory ran out.
int *assembler_scratch(Assembler *assembler, int count);
// The first of `count` new slots, or NONE past the limit.
int assembler_new_slots(Assembler *assembler, int count, Location at);
// For a message. The element may be NONE. Valid until the next call.
const char *assembler_name(Assembler *assembler, const QuantityBuilder *builder, int element);

static inline int element_count(const QuantityBuilder *builder) {
    return builder->quantity.domain->count;
}

static inline NameContext builder_context(const QuantityBuilder *builder) {
    return (NameContext){.scope = builder->scope, .range = builder->range};
}

// Adds a quantity that nobody declared. NULL when memory ran out or a limit was passed.
QuantityBuilder *expand_implicit(Assembler *assembler, NameContext context, Member member);

// NULL if the scope has no such member.
QuantityBuilder *scope_find(const Scope *scope, const char *name);

// Visits the elements of the quantities that pass `filter`, as declared, and a part's instances one
// after the other.
typedef bool WalkFilter(Assembler *assembler, const QuantityBuilder *builder, const void *context);
typedef void WalkVisitor(Assembler *assembler, QuantityBuilder *builder, int element,
                         const void *context);
void walk_elements(Assembler *assembler, WalkFilter *filter, WalkVisitor *visit,
                   const void *context);

#endif
