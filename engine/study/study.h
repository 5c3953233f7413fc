// A study: a model, the scenarios to run it in, and what to measure. It does not change once
// loaded.
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "assemble/assemble.h"
#include "model/loader.h"
#include "patchflow.h"
#include "read/csv/csv.h"
#include "read/yaml/yaml.h"
#include "study/sample.h"

#include <pthread.h>

enum { STUDY_MAX_SCENARIOS = 1000000000 };

// A path that the scenarios vary.
typedef struct {
    Word path;
    const char *heading; // of its column
    int axis;
    bool takes_words; // it ends in .steady, .negative or .unit
    Word text;        // the first of its values that is no number, if any is
} Factor;

// What one scenario gives one factor.
typedef struct {
    int factor;
    double number; // NaN if it is `text`
    Word text;     // an expression or a word; for a number, only its location holds
} Choice;

typedef LIST(Choice) ChoiceList;

typedef struct {
    const char *name;
    ChoiceList choices;
} NamedScenario;

typedef enum {
    AXIS_NAMED,
    AXIS_TABLE,
    AXIS_LIST,
    AXIS_RANGE,
    AXIS_SAMPLE,
    AXIS_REPLICATES
} AxisKind;

// The scenarios are every combination of one level from each axis, the last varying fastest. Each
// path of `sweep` is an axis, a list or a range, and each other section is one.
typedef struct {
    AxisKind kind;
    int level_count;
    int first_factor, factor_count;
    Location at;
    union {
        const NamedScenario *named;
        struct {
            const Csv *csv;
            int name_column;       // or NONE
            const int *columns;    // for each factor
            const double *numbers; // row by row, for each factor; NaN for text or nothing
        } table;
        const Choice *list;
        struct {
            double from, to;
            bool is_log;
        } range;
        struct {
            Sample points;
            const Distribution *distributions; // for each factor
        } sample;
    };
} Axis;

typedef LIST(const char *) HeadingList;

typedef struct {
    const char *doc; // or NULL
    Word name;       // of its file, located at the start
    const YamlNode *root;
    Loader *loader;
    const Component *top;
    Overrides overrides; // for every scenario: the study's, then the command line's
    Calendar calendar;   // the same in every scenario

    LIST(Factor) factors;
    LIST(Axis) axes;
    int scenario_count; // here each replicate counts as a scenario
    int replicates;     // of each, as the last axis; 0 if the study does not say
    bool has_names;
    // For a sensitivity analysis of d factors, each point of the sample is d + 2 scenarios: its own
    // coordinates, its second ones, and then its own with each in turn swapped for the second.
    bool is_crossed;

    HeadingList metrics; // those of `overrides`, or if it has none one for each column
    HeadingList columns; // the selection, in any scenario
    Map column_index;

    LIST(struct Variant *) variants; // at least one, that of the first scenario
    pthread_mutex_t *assembling;     // held while further ones are assembled
} Study;

// True if the name, as the command line gives it, leads to a study. Logs only a failure to read it.
bool study_exists(Loader *loader, const char *name);
// The same for a study, or a fit, that has this key.
bool study_has_key(Loader *loader, const char *name, const char *key);
// Reads and checks a study and its model. It lives in the loader's arena, and logs to its log.
// `flags` is what the command line changes. Whatever this returns, `*study` goes to study_free.
pf_status study_load(Loader *loader, const char *name, const Overrides *flags, Study **study);
// Call it before the arena is freed. Accepts NULL.
void study_free(Study *study);

// ---- scenario.c. Scenarios count from 0 here, and from 1 wherever users see them.

// As users number them: from 1, and the same for all the replicates of one.
int scenario_number(const Study *study, int scenario);
// From 1, or 0 if the study has no replicates.
int scenario_replicate(const Study *study, int scenario);
int scenario_level(const Study *study, int scenario, int axis);
// Gives the number of choices, in the order in which they apply. There must be room for one for
// each factor.
int scenario_choices(const Study *study, int scenario, Choice *choices);
// Appends the name, if it has one.
void scenario_name(const Study *study, int scenario, Text *name);
// What a level of an AXIS_LIST or AXIS_RANGE gives its factor.
Choice scenario_swept(const Axis *axis, int level);

#endif
