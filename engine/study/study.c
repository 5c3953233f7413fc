// Finds a study's file, and takes it through the passes.
#include "model/choice.h"
#include "model/member/member.h"
#include "model/node.h"
#include "model/timing.h"
#include "study/reader.h"
#include "study/variant.h"

#include <math.h>
#include <string.h>

static const char *const KEYS[] = {
    "doc",     "system", "set",        "run",    "scenarios", "table",    "sweep",      "sample",
    "metrics", "format", "replicates", "choose", "maximize",  "minimize", "subject_to", NULL};

// ---- The file

static File *find_with_ending(Files *files, Folder folder, const char *name) {
    static const char *const ENDINGS[] = {".yaml", ".yml"};
    File *file = NULL;
    for (int i = 0; !file && i < COUNT_OF(ENDINGS); i++) {
        const char *path = arena_printf(files->arena, "%s%s", name, ENDINGS[i]);
        file = path ? files_find(files, folder, path) : NULL;
    }
    return file;
}

static bool is_path(const char *name) {
    return name[search_stem_length(name)] || strchr(name, '/');
}

// Looks where the loader looks for a model.
static File *find_file(Loader *loader, const char *name) {
    File *file = files_find(&loader->files, (Folder){.path = "."}, name);
    Folder folder;
    for (int place = 0; !file && search_folder(loader, NULL, place, &folder); place++)
        if (place == 0 || !is_path(name))
            file = find_with_ending(&loader->files, folder, name);
    return file;
}

static void report_missing(Loader *loader, const char *name) {
    if (is_path(name)) {
        files_report_missing(&loader->files, (Folder){.path = "."}, (Word){.text = name});
        return;
    }
    Library library = loader_list(loader);
    Suggestion close = {.word = name};
    for (int i = 0; i < library.count; i++)
        if (library.items[i].is_study)
            suggest_offer(&close, library.items[i].name);
    log_error(loader->log, (Location){0}, "there is no study '%s'", name);
    if (!suggest_help(&close, loader->log))
        log_help(loader->log,
                 "give the path of its file; 'patchflow library' lists the bundled ones");
}

// The file is read through the loader, since a pipe can be read only once. If that fails, the error
// is the one that loading it as a model would give.
bool study_has_key(Loader *loader, const char *name, const char *key) {
    File *file = find_file(loader, name);
    const Source *source = file ? files_read(&loader->files, file, (Location){0}) : NULL;
    Arena scratch = {0};
    Log *silent = log_new();
    const YamlNode *root = source && silent ? yaml_read(source, &scratch, silent) : NULL;
    bool is_study = root && node_pair(root, "system") && node_pair(root, key);
    loader->arena->failed |= scratch.failed || !silent;
    log_free(silent);
    arena_free(&scratch);
    return is_study;
}

bool study_exists(Loader *loader, const char *name) {
    return study_has_key(loader, name, "system");
}

static bool has_study_sections(const YamlNode *root) {
    return node_pair(root, "scenarios") || node_pair(root, "table") || node_pair(root, "sweep") ||
           node_pair(root, "sample") || node_pair(root, "metrics") || node_pair(root, "replicates");
}

// Nothing more is said of a model, or of a file in another format.
static bool check_is_study(StudyReader *reader, const char *name) {
    const YamlNode *root = reader->layer.node;
    if (!node_pair(root, "system") && !has_study_sections(root)) {
        log_error(reader->log, root->at, "this file is %s, not a study",
                  root->kind == YAML_MAP ? "a model" : node_kind_name(root));
        log_help(reader->log,
                 "a study is a file of its own, with lines such as 'system: %s' and "
                 "'sweep: {NAME: [1, 2, 3]}'",
                 root->kind == YAML_MAP ? name : "MODEL");
        return false;
    }
    const YamlNode *format = yaml_get(root, "format");
    double number;
    if (!format || format->kind == YAML_NULL ||
        (format->kind == YAML_SCALAR && number_parse(format->text, &number) && number == 1))
        return true;
    log_error(reader->log, format->at, "this format is not known");
    log_help(reader->log, "this version of patchflow reads format 1");
    return false;
}

static bool open_file(StudyReader *reader, const char *name) {
    File *file = find_file(reader->loader, name);
    if (!file) {
        report_missing(reader->loader, name);
        return false;
    }
    const Source *source = files_read(&reader->loader->files, file, (Location){0});
    reader->study->name = (Word){file->name, {source, 0}};
    reader->layer = (Layer){.node = source ? yaml_read(source, reader->arena, reader->log) : NULL,
                            .file = file,
                            .owner = NEW(reader->arena, Definition)};
    reader->study->root = reader->layer.node;
    return reader->layer.node && reader->layer.owner && check_is_study(reader, name);
}

// ---- What holds for every scenario

static void read_doc(StudyReader *reader, const YamlNode *node) {
    reader->study->doc = node_text(node, "doc", reader->arena, reader->log);
}

static void read_system(StudyReader *reader, const YamlNode *node) {
    Word name = node_word(node, "system", reader->log);
    if (name.text)
        reader->study->top = loader_use(reader->loader, name, &reader->layer);
}

static void read_set(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "set", "{wolf_mu: 0.01}"))
        return;
    AssignmentList list = reader_assignments(reader, node);
    for (int i = 0; i < list.count; i++)
        (void)LIST_PUSH(reader->arena, &reader->study->overrides.assignments, list.items[i]);
}

static void read_run(StudyReader *reader, const YamlNode *node) {
    Entry entry = {.section = &SECTION_RUN, .name = {"run", node->at}};
    entry_merge(&entry, node, &(Merge){&reader->layer, false, reader->arena, reader->loader});
    reader->study->overrides.run = member_read_run(reader->loader, &entry);
    reader->study->overrides.has_method = entry_field(&entry, "method") != NULL;
}

static void read_replicates(StudyReader *reader, const YamlNode *node) {
    double count = reader_whole(reader, node, "replicates", 1, STUDY_MAX_SCENARIOS);
    Axis axis = reader_begin_axis(reader, AXIS_REPLICATES, node->at);
    axis.level_count = reader->study->replicates = isnan(count) ? 1 : (int)count;
    reader_end_axis(reader, axis);
}

static void apply_run_flags(Overrides *overrides, const Overrides *flags) {
    RunSpec own = overrides->run, *run = &overrides->run;
    *run = flags->run;
    run->start = run->start ? run->start : own.start;
    run->stop = run->stop ? run->stop : own.stop;
    run->every = run->every ? run->every : own.every;
    run->unit = run->unit != TIME_UNITLESS ? run->unit : own.unit;
    run->origin = run->origin ? run->origin : own.origin;
    run->dt = run->dt ? run->dt : own.dt;
    run->rtol = run->rtol ? run->rtol : own.rtol;
    run->atol = run->atol ? run->atol : own.atol;
    run->seed = run->seed ? run->seed : own.seed;
    run->method = flags->has_method ? run->method : own.method;
    run->select = run->select.count ? run->select : own.select;
    overrides->has_method |= flags->has_method;
}

static void apply_flags(StudyReader *reader, const Overrides *flags) {
    Study *study = reader->study;
    for (int i = 0; i < flags->assignments.count; i++) {
        Assignment assignment = flags->assignments.items[i];
        (void)LIST_PUSH(reader->arena, &study->overrides.assignments, assignment);
        int factor = reader_find_factor(reader, assignment.path.text);
        if (factor == NONE)
            continue;
        log_warning(reader->log, assignment.path.at, "the study's own values of '%s' win over this",
                    assignment.path.text);
        log_note(reader->log, study->factors.items[factor].path.at, "it is varied here");
    }
}

// ---- The whole

static void read_section(StudyReader *reader, const char *key,
                         void read(StudyReader *, const YamlNode *)) {
    const YamlNode *node = yaml_get(reader->layer.node, key);
    if (node && node->kind != YAML_NULL && !reader->arena->failed)
        read(reader, node);
}

static void read_sections(StudyReader *reader, const Overrides *flags) {
    Study *study = reader->study;
    const YamlNode *root = reader->layer.node, *system = yaml_get(root, "system");
    if (node_pair(root, "observe")) {
        log_error(reader->log, node_pair(root, "observe")->key.at,
                  "this file is a fit, not a study");
        log_help(reader->log, "give it to 'patchflow fit'");
        return;
    }
    bool knows_keys = reader_check_keys(reader, root, KEYS, "a study");
    if (system ? system->kind == YAML_NULL : knows_keys) {
        log_error(reader->log, root->at, "the study does not say which model to run");
        log_help(reader->log, "add a line such as 'system: four_regions'");
    }
    read_section(reader, "doc", read_doc);
    read_section(reader, "system", read_system);
    read_section(reader, "set", read_set);
    read_section(reader, "run", read_run);
    // Scenarios may give dates, so the calendar is settled before them.
    apply_run_flags(&study->overrides, flags);
    if (study->top)
        study->calendar = timing_calendar(study->top, &study->overrides.run);
    read_section(reader, "scenarios", reader_scenarios);
    read_section(reader, "table", reader_table);
    read_section(reader, "sweep", reader_sweep);
    read_section(reader, "sample", reader_sample);
    read_section(reader, "replicates", read_replicates);
    read_section(reader, "metrics", reader_metrics);
}

bool reader_open_common(StudyReader *reader, const char *name, const Overrides *flags) {
    if (!open_file(reader, name))
        return false;
    static const char *const COMMON[] = {"doc", "set", "run"};
    void (*const READ[])(StudyReader *, const YamlNode *) = {read_doc, read_set, read_run};
    for (int i = 0; i < COUNT_OF(COMMON); i++) {
        const YamlNode *node = yaml_get(reader->layer.node, COMMON[i]);
        if (node && node->kind != YAML_NULL)
            READ[i](reader, node);
    }
    apply_run_flags(&reader->study->overrides, flags);
    apply_flags(reader, flags);
    return true;
}

// What is left of a faulty study still has its paths and metrics checked against the model: each
// factor gets one value.
static void reduce_to_paths(Study *study, Arena *arena) {
    NamedScenario *only = NEW(arena, NamedScenario);
    for (int i = 0; only && i < study->factors.count; i++) {
        const Factor *factor = &study->factors.items[i];
        Choice choice = {i, factor->text.text ? NAN : 1, factor->text};
        if (factor->text.text || !factor->takes_words)
            (void)LIST_PUSH(arena, &only->choices, choice);
    }
    study->axes.count = study->replicates = 0;
    study->scenario_count = 1;
    (void)LIST_PUSH(arena, &study->axes,
                    ((Axis){.kind = AXIS_NAMED, .level_count = 1, .named = only}));
}

static Study *new_study(Loader *loader) {
    Study *study = NEW(loader->arena, Study);
    pthread_mutex_t *mutex = NEW(loader->arena, pthread_mutex_t);
    if (!study || !mutex || pthread_mutex_init(mutex, NULL) != 0)
        return NULL;
    *study = (Study){.loader = loader, .scenario_count = 1, .assembling = mutex};
    return study;
}

pf_status study_load(Loader *loader, const char *name, const Overrides *flags, Study **study) {
    if (!(*study = new_study(loader)))
        return PF_ERROR_MEMORY;
    StudyReader reader = {*study, loader, loader->arena, .log = loader->log};
    int earlier_errors = log_error_count(reader.log);
    if (open_file(&reader, name)) {
        read_sections(&reader, flags);
        apply_flags(&reader, flags);
    }
    bool is_faulty = log_error_count(reader.log) > earlier_errors;
    if (is_faulty)
        reduce_to_paths(*study, reader.arena);
    if (reader.arena->failed)
        return PF_ERROR_MEMORY;
    pf_status status =
        (*study)->top ? validate_study(*study, reader.arena, reader.log) : PF_ERROR_INPUT;
    return status == PF_OK && is_faulty ? PF_ERROR_INPUT : status;
}

void study_free(Study *study) {
    if (!study)
        return;
    for (int i = 0; i < study->variants.count; i++)
        variant_free(study->variants.items[i]);
    pthread_mutex_destroy(study->assembling);
}
