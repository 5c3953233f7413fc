#include "model/section.h"

#include <string.h>

static const char *const PORT_KEYS[] = {"doc", "for", NULL};
static const char *const PARAMETER_KEYS[] = {"value", "min", "max", "unit", "doc", "for", NULL};
static const char *const TABLE_KEYS[] = {
    "file",        "key",    "range",   "grid",   "neighbours", "neighbors", "wrap",
    "diagonal",    "within", "of",      "matrix", "rows",       "columns",   "sheet",
    "coordinates", "dates",  "missing", "doc",    NULL};
static const char *const LOOKUP_KEYS[] = {"points",  "file",  "x",   "y",     "between",
                                          "repeat",  "sheet", "for", "where", "dates",
                                          "missing", "doc",   NULL};
static const char *const STOCK_KEYS[] = {"initial",    "steady", "unit", "negative",
                                         "continuous", "doc",    "for",  NULL};
static const char *const VARIABLE_KEYS[] = {"value", "unit", "doc", "for", NULL};
static const char *const RANDOM_KEYS[] = {
    "uniform", "loguniform",      "normal", "lognormal", "triangular", "beta", "gamma",
    "every",   "autocorrelation", "range",  "unit",      "doc",        "for",  NULL};
static const char *const FLOW_KEYS[] = {"from", "to",  "rate", "back", "amount",
                                        "with", "doc", "for",  NULL};
static const char *const PART_KEYS[] = {"use", "for", "doc", NULL};
static const char *const EVENT_KEYS[] = {"at",   "every", "until", "when",     "rate", "set",
                                         "move", "doc",   "for",   "together", NULL};
static const char *const FUNCTION_KEYS[] = {"of", "value", "doc", NULL};
static const char *const TOTAL_KEYS[] = {"total", "except", "doc", NULL};
static const char *const RUN_KEYS[] = {"start", "stop",   "every", "method", "dt",   "rtol",
                                       "atol",  "select", "unit",  "origin", "seed", NULL};

static const Section SECTIONS[] = {
    {"ports", MEMBER_PORT, "a port", PORT_KEYS, .may_be_empty = true, .example = "{doc: TEXT}"},
    {"parameters", MEMBER_PARAMETER, "a parameter", PARAMETER_KEYS, .scalar_key = "value",
     .may_be_empty = true, .example = "{value: NUMBER}"},
    {"tables", MEMBER_TABLE, "a table", TABLE_KEYS, .scalar_key = "file", .list_key = "list",
     .may_be_empty = true, .example = "FILE.csv"},
    {"lookups", MEMBER_LOOKUP, "a lookup", LOOKUP_KEYS, .scalar_key = "file", .list_key = "points",
     .may_be_empty = true, .example = "{points: [[X, Y], ...]}"},
    {"stocks", MEMBER_STOCK, "a stock", STOCK_KEYS, .scalar_key = "initial", .may_be_empty = true,
     .example = "{initial: NUMBER}"},
    {"variables", MEMBER_VARIABLE, "a variable", VARIABLE_KEYS, .scalar_key = "value",
     .example = "EXPRESSION"},
    {"random", MEMBER_RANDOM, "a random input", RANDOM_KEYS,
     .example = "{normal: [MEAN, SD], every: TIME}"},
    {"flows", MEMBER_FLOW, "a flow", FLOW_KEYS,
     .example = "{from: STOCK, to: STOCK, rate: EXPRESSION}"},
    {"parts", MEMBER_PART, "a part", PART_KEYS, .example = "{use: COMPONENT, ...}"},
    {"events", MEMBER_EVENT, "an event", EVENT_KEYS,
     .example = "{at: TIME, set: {STOCK: EXPRESSION}}"},
    {"functions", MEMBER_FUNCTION, "a function", FUNCTION_KEYS,
     .example = "{of: [NAME, ...], value: EXPRESSION}"},
    {"conserve", MEMBER_TOTAL, "a conserved total", TOTAL_KEYS, .scalar_key = "total",
     .example = "STOCK + STOCK"},
};

const Section SECTION_RUN = {"run", .entry_name = "'run'", .keys = RUN_KEYS,
                             .example = "{stop: TIME}"};

const Section *section_find(const char *name) {
    for (int i = 0; i < COUNT_OF(SECTIONS); i++)
        if (strcmp(SECTIONS[i].name, name) == 0)
            return &SECTIONS[i];
    return NULL;
}
