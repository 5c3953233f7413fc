// What a component's file says, after `extends`. Immutable once loaded.
#ifndef MODEL_COMPONENT_H
#define MODEL_COMPONENT_H

#include "base/map.h"
#include "base/sampling/distribution.h"
#include "model/method.h"
#include "model/series/series.h"
#include "model/table/table.h"
#include "read/expr/expr.h"

// Throughout, a NULL expression was left out.

// Parts nest no deeper than this, so passes over them may recurse. It limits `extends` too.
enum { COMPONENT_MAX_DEPTH = 100 };

typedef struct Component Component;
typedef struct KeptEntry KeptEntry;

typedef enum {
    MEMBER_PORT,
    MEMBER_PARAMETER,
    MEMBER_TABLE,
    MEMBER_LOOKUP,
    MEMBER_STOCK,
    MEMBER_VARIABLE,
    MEMBER_RANDOM,
    MEMBER_FLOW,
    MEMBER_PART,
    MEMBER_EVENT,
    MEMBER_FUNCTION,
    MEMBER_TOTAL, // an entry of `conserve`
} MemberKind;

typedef enum { NEGATIVE_ERROR, NEGATIVE_PREVENT, NEGATIVE_ALLOW } Negative;

// A key of a part, or a --set. What the value is depends on what the path leads to, so neither is
// parsed yet.
typedef struct {
    Word path, value;
} Assignment;

typedef enum {
    TABLE_OPEN,       // has no rows of its own: the enclosing component must name a table
    TABLE_FIXED,      // `rows`, from a CSV file, a matrix or a list
    TABLE_RANGE,      // from `sizes[0]` to `sizes[1]`
    TABLE_GRID,       // `sizes[0]` by `sizes[1]`
    TABLE_NEIGHBOURS, // in `of`, with `wrap` and `diagonal`
    TABLE_WITHIN,     // in `of`, at most `sizes[0]` apart
    TABLE_MATRIX,     // `matrix`, with its rows labelled by `of` or its columns by `columns`
} TableKind;

typedef struct {
    TableKind kind;
    Table *rows;
    const Expr *sizes[2];
    const Expr *of, *wrap, *diagonal, *columns;
    const struct Csv *matrix;
    ColumnNames key; // of a table that is generated
} TableSpec;

// A `set` has only `to`. A `move` has both ends.
typedef struct {
    const Expr *from, *to, *value;
} ActionSpec;

typedef enum { TOGETHER_UNSTATED, TOGETHER_TRUE, TOGETHER_FALSE } Together;

// Has `when`, or `rate`, or `every` with at most one `at`, or only `at`; and at least one action.
typedef struct {
    LIST(const Expr *) at;
    const Expr *every, *until, *when;
    const Expr *rate;
    LIST(ActionSpec) actions;
    Together together;
} EventSpec;

typedef struct {
    DistributionKind distribution;
    const Expr *numbers[DISTRIBUTION_MAX_NUMBERS];
    const Expr *every, *autocorrelation, *range;
} RandomSpec;

// One destination of a split flow.
typedef struct {
    const Expr *to, *share;
} BranchSpec;

typedef struct {
    MemberKind kind;
    Word name;
    const char *doc, *unit; // or NULL
    // Its entry has an error, already logged, that leaves it unusable. Only `kind` and `name` hold;
    // it stays so that whatever reads it causes no second error.
    bool is_broken;
    Loops loops;
    const Expr *value;         // its `value`, or a stock's `initial`, a flow's `rate`, a `total`
    const Expr *min, *max;     // parameter
    const Expr *steady;        // stock
    Negative negative;         // stock
    const Expr *from, *to;     // flow
    LIST(BranchSpec) branches; // a split flow, which has no `to`
    LIST(Word) arguments;      // function
    LIST(const Expr *) exceptions; // total
    const TableSpec *table;
    const SeriesSpec *lookup; // NULL if the enclosing component must name one
    KeptEntry *kept;          // of a lookup or a table that can be given another file
    const EventSpec *event;
    const RandomSpec *random;
    const Expr *back, *amount, *with; // flow; with the last, `value` is the same path
    bool is_continuous;               // stock
    const Component *component;       // part
    LIST(Assignment) assignments;     // part; nested maps are flattened to dotted paths
} Member;

typedef struct {
    const Expr *start, *stop, *every, *dt, *rtol, *atol;
    const Expr *origin;           // a date
    const Expr *max_steps;        // only a flag gives it
    const Expr *seed, *replicate; // only a flag gives the second
    TimeUnit unit;
    bool is_doubtful; // an error may hide its unit or origin
    Method method;
    LIST(Word) select;
} RunSpec;

// No component contains itself, however deeply.
struct Component {
    Word name;       // located at its definition
    const char *doc; // or NULL
    // An error hides some of its members, as when what it extends could not be read or a section
    // is misspelt. An unknown name is then no error of its own.
    bool is_incomplete;
    LIST(Member) members; // in the order of the file, inherited ones first
    Map member_index;     // by name
    RunSpec run;
};

// "port", "parameter" and so on.
const char *member_kind_name(MemberKind kind);
// Whether a part's key or a --set can reach it, and whether an expression can read it.
bool member_kind_is_settable(MemberKind kind);
bool member_kind_has_value(MemberKind kind);
// True for a parameter, table or lookup that the enclosing component must give, and for a port.
bool member_is_open(const Member *member);
// The member as it would be with another file, whose path starts from the folder of the file that
// states it. It lives as long as the member. NULL after an error.
const Member *member_with_file(const Member *member, Word path, Log *log);
// True for a flow with `back`, `amount` or `with`.
bool member_has_flow_keys(const Member *member);
const char *negative_name(Negative negative);
// Logs an error and returns false for an unknown word.
bool negative_parse(Word word, Negative *negative, Log *log);

#endif
