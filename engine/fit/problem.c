// The model is assembled twice: as it stands, to learn what the estimates' paths match and where
// they start, and then with those as inputs.
#include "fit/reader.h"
#include "kernel/evaluator.h"
#include "model/node.h"
#include "ode/prepare.h"

#include <string.h>

static const char *const KEYS[] = {"doc",    "system",  "set",      "run",    "parameters",
                                   "tables", "observe", "estimate", "format", NULL};

static const YamlNode *section(StudyReader *reader, const char *key, const char *example) {
    const YamlNode *root = reader->layer.node, *node = yaml_get(root, key);
    int errors = log_error_count(reader->log);
    if (node && reader_is_map(reader, node, key, example))
        return node;
    if (log_error_count(reader->log) == errors) {
        log_error(reader->log, node ? node->at : root->at, "a fit must say what to %s", key);
        log_help(reader->log, "write %s: %s", key, example);
    }
    return NULL;
}

// The fit's `parameters` and `tables` are those of a model that extends its system.
static const Component *build_model(FitProblem *problem, StudyReader *reader) {
    const YamlNode *root = reader->layer.node, *system = yaml_get(root, "system");
    if (!system || system->kind == YAML_NULL) {
        log_error(reader->log, root->at, "the fit does not say which model to run");
        log_help(reader->log, "add a line such as 'system: lotka_volterra'");
        return NULL;
    }
    Word name = node_word(system, "system", reader->log);
    const Component *base = name.text ? loader_use(reader->loader, name, &reader->layer) : NULL;
    Definition *definition = base ? definition_new(reader->loader, base->name) : NULL;
    YamlPair *pairs = NEW_ARRAY(reader->arena, YamlPair, root->count);
    YamlNode *node = NEW(reader->arena, YamlNode);
    if (!definition || reader->arena->failed)
        return NULL;
    const File *file =
        search_component(reader->loader, name, &reader->layer, NEED_USE)->own.items[0].file;
    problem->system = base;
    problem->system_path = file->bundled || file->folder.library ? NULL : file->name;
    *node = (YamlNode){.kind = YAML_MAP, .at = root->at, .pairs = pairs};
    pairs[node->count++] = (YamlPair){{"extends", system->at}, system};
    for (int i = 0; i < root->count; i++)
        if (strcmp(root->pairs[i].key.text, "parameters") == 0 ||
            strcmp(root->pairs[i].key.text, "tables") == 0)
            pairs[node->count++] = root->pairs[i];
    Layer layer = {.node = node, .file = reader->layer.file};
    return LIST_PUSH(reader->arena, &definition->own, layer)
               ? loader_build_top(reader->loader, definition)
               : NULL;
}

// The data say when the run stops, and which values it gives.
static Component *open_model(FitProblem *problem, StudyReader *reader) {
    const Component *model = build_model(problem, reader);
    Component *top = model ? arena_copy(reader->arena, model, 1, sizeof *model) : NULL;
    if (!top)
        return NULL;
    top->members.items = arena_copy(reader->arena, model->members.items,
                                    (size_t)model->members.count, sizeof(Member));
    top->members.capacity = top->members.count;
    problem->stated_stop = reader->study->overrides.run.stop;
    top->run.stop = reader->study->overrides.run.stop = NULL;
    return reader->arena->failed ? NULL : top;
}

const double *fit_start_values(const Kernel *kernel, const double *inputs, Arena *arena) {
    Evaluator evaluator;
    if (!evaluator_init(&evaluator, kernel, arena))
        return NULL;
    evaluator.inputs = inputs;
    evaluator_start(&evaluator, NULL);
    evaluator_free(&evaluator);
    return evaluator.values;
}

// The model may lack a value that is to be estimated, so its errors wait for the second assembly.
static void read_estimates(FitProblem *problem, StudyReader *reader, const YamlNode *node) {
    Arena scratch = {0};
    Log *quiet = log_new();
    const Kernel *kernel = NULL;
    if (!quiet || prepare_kernel(problem->file.top, &problem->file.overrides, 0, &scratch, quiet,
                                 &kernel) == PF_ERROR_MEMORY)
        scratch.failed = true;
    const double *values = kernel ? fit_start_values(kernel, NULL, &scratch) : NULL;
    if (values)
        fit_read_estimates(problem, reader, node, kernel->system, values);
    log_free(quiet);
    arena_free_scratch(&scratch, reader->arena);
}

static void refuse_shaping(const FitProblem *problem, Log *log) {
    for (int i = 0; i < problem->input_count; i++) {
        if (!problem->kernel->system->inputs.items[i].shapes)
            continue;
        Word path = problem->estimates.items[i].path;
        log_error(log, path.at, "'%s' shapes the model, so it cannot be estimated", path.text);
        log_help(log, "a table, a filter, an index or a run setting reads it; fit once for each "
                      "value with --set, and compare the AIC");
    }
}

static void refuse_chance(const FitProblem *problem, Log *log) {
    if (!system_has_chance(problem->kernel->system))
        return;
    log_error(log, yaml_get(problem->file.root, "system")->at,
              "a model with chance cannot be fitted");
    log_help(log,
             "fit it with --method auto, and without random inputs or events that have a 'rate'");
}

static pf_status read_sections(FitProblem *problem, StudyReader *reader, int earlier_errors) {
    if (!reader_check_keys(reader, reader->layer.node, KEYS, "a fit"))
        return PF_ERROR_INPUT;
    const YamlNode *observe =
        section(reader, "observe",
                "{hares: {for: d in pelts, time: d.year, data: d.hare, model: rabbits}}");
    const YamlNode *estimate = section(reader, "estimate", "{breeding.alpha: [0.05, 5]}");
    Component *top = open_model(problem, reader);
    if (!top || !observe || !estimate)
        return PF_ERROR_INPUT;
    problem->file.top = top;
    fit_read_observations(problem, reader, observe, top);
    read_estimates(problem, reader, estimate);
    pf_status status = prepare_kernel(top, &problem->file.overrides, earlier_errors, reader->arena,
                                      reader->log, &problem->kernel);
    if (problem->kernel) {
        refuse_shaping(problem, reader->log);
        refuse_chance(problem, reader->log);
    }
    return status;
}

pf_status fit_problem_load(FitProblem *problem, Loader *loader, const char *name,
                           const Overrides *flags) {
    *problem = (FitProblem){.file = {.loader = loader}};
    StudyReader reader = {&problem->file, loader, loader->arena, .log = loader->log};
    int errors = log_error_count(reader.log);
    pf_status status = reader_open_common(&reader, name, flags)
                           ? read_sections(problem, &reader, errors)
                           : PF_ERROR_INPUT;
    if (status == PF_OK && log_error_count(reader.log) == errors &&
        (problem->start_values = fit_start_values(problem->kernel, NULL, reader.arena)))
        fit_gather_data(problem, reader.arena, reader.log);
    if (reader.arena->failed)
        return PF_ERROR_MEMORY;
    return log_error_count(reader.log) > errors ? PF_ERROR_INPUT : status;
}
