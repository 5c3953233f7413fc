// The passes that read a study's file. Each logs what is wrong and carries on.
#ifndef STUDY_READER_H
#define STUDY_READER_H

#include "model/definition.h"
#include "study/study.h"

typedef struct {
    Study *study;
    Loader *loader;
    Arena *arena;
    Log *log;
    Layer layer;      // the study's file, as if it were a component's
    Map factor_index; // by path, without any .initial
    int date_order;   // of the table, as `dates` gives it; or 0
} StudyReader;

// ---- reader.c

typedef LIST(Assignment) AssignmentList;

// True for a map with something in it. Anything but a map or a null is an error.
bool reader_is_map(StudyReader *reader, const YamlNode *node, const char *key, const char *example);
// False if a key is not one of `keys`, which ends with NULL.
bool reader_check_keys(StudyReader *reader, const YamlNode *map, const char *const *keys,
                       const char *owner);
// Flattens nested maps to dotted paths.
AssignmentList reader_assignments(StudyReader *reader, const YamlNode *map);
// The value of an expression that reads nothing of the model, and otherwise NaN. Logs nothing.
double reader_constant(StudyReader *reader, Word word);
// False for an expression that only has the form of a date, such as 1/24/3600 or dec-10.
bool reader_is_date(const char *text);
// These give NaN after an error.
double reader_number(StudyReader *reader, const YamlNode *node, const char *key);
double reader_whole(StudyReader *reader, const YamlNode *node, const char *key, double least,
                    double most);

// An axis that will own the factors which are added until it is ended.
Axis reader_begin_axis(const StudyReader *reader, AxisKind kind, Location at);
void reader_end_axis(StudyReader *reader, Axis axis);
// NONE if the path is not varied.
int reader_find_factor(const StudyReader *reader, const char *path);
// The factor for a path of the axis that has begun. NONE after an error.
int reader_factor(StudyReader *reader, Word path);
// The same, for a path that the axis may name only once.
int reader_new_factor(StudyReader *reader, Word path);
// True if it ends in .file.
bool reader_is_file_path(const char *path);
Choice reader_choice(StudyReader *reader, int factor, Word value);

// ---- One for each section

void reader_scenarios(StudyReader *reader, const YamlNode *node);
void reader_table(StudyReader *reader, const YamlNode *node);
void reader_sweep(StudyReader *reader, const YamlNode *node);
void reader_sample(StudyReader *reader, const YamlNode *node);
Distribution reader_distribution(StudyReader *reader, Word path, const YamlNode *node);
void reader_metrics(StudyReader *reader, const YamlNode *node);

// ---- study.c

// Finds and parses the file, and reads `doc`, `set` and `run` under the command line's changes, for
// a file that is like a study but has other sections. False if there is nothing to go on with.
bool reader_open_common(StudyReader *reader, const char *name, const Overrides *flags);

// ---- validate.c

// Assembles the model for enough scenarios to find the study's errors, and names its columns.
pf_status validate_study(Study *study, Arena *arena, Log *log);

#endif
