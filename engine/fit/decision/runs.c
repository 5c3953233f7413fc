#include "fit/decision/runs.h"

#include "linalg/arrays.h"

static bool refuse_shaping(const Decision *decision, const System *system, Log *log) {
    for (int i = 0; i < decision->choices.count; i++) {
        if (!system->inputs.items[i].shapes)
            continue;
        Word path = decision->choices.items[i].path;
        log_error(log, path.at, "'%s' shapes the model, so it cannot be chosen", path.text);
        log_help(log, "a table, a filter, an index or a run setting reads it; 'sweep' it instead");
        return true;
    }
    return false;
}

static pf_status place_scenario(DecisionRuns *runs, int scenario, Choice *choices, Arena *arena,
                                Log *log) {
    const Study *study = &runs->decision->study;
    int count = scenario_choices(study, scenario, choices), k = 0;
    while (k < runs->variants.count && !variant_fits(runs->variants.items[k], choices, count))
        k++;
    if (k == runs->variants.count) {
        Variant *made = variant_new(study, choices, count, log);
        if (!made || !LIST_PUSH(arena, &runs->variants, made)) {
            variant_free(made);
            return PF_ERROR_MEMORY;
        }
        if (!made->kernel || refuse_shaping(runs->decision, made->kernel->system, log))
            return PF_ERROR_INPUT;
    }
    const Variant *variant = runs->variant_of[scenario] = runs->variants.items[k];
    const System *system = variant->kernel->system;
    if (!(runs->inputs[scenario] = NEW_ARRAY(arena, double, system->inputs.count)))
        return PF_ERROR_MEMORY;
    variant_inputs(variant, choices, runs->inputs[scenario]);
    return PF_OK;
}

pf_status decision_runs_init(DecisionRuns *runs, const Decision *decision, Arena *arena, Log *log) {
    const Study *study = &decision->study;
    *runs = (DecisionRuns){decision,
                           .variant_of = NEW_ARRAY(arena, const Variant *, study->scenario_count),
                           .inputs = NEW_ARRAY(arena, double *, study->scenario_count)};
    Choice *choices = NEW_ARRAY(arena, Choice, study->factors.count);
    pf_status status = arena->failed ? PF_ERROR_MEMORY : PF_OK;
    for (int scenario = 0; status == PF_OK && scenario < study->scenario_count; scenario++)
        status = place_scenario(runs, scenario, choices, arena, log);
    return status;
}

void decision_runs_free(DecisionRuns *runs) {
    for (int i = 0; i < runs->variants.count; i++)
        variant_free(runs->variants.items[i]);
}

double decision_value(const DecisionChoice *choice, double share) {
    return share >= 1 ? choice->max : choice->min + share * (choice->max - choice->min);
}

// Fills in the scenarios from `first` that can run together, and gives their number.
static int make_pack(const DecisionRuns *runs, int first, const double *shares, ScenarioRun *pack,
                     Log *log, Arena *arena) {
    const Decision *decision = runs->decision;
    const Variant *variant = runs->variant_of[first];
    const System *system = variant->kernel->system;
    int count = 0, most = scenario_pack_size(variant->kernel);
    for (; count < most && first + count < decision->study.scenario_count &&
           runs->variant_of[first + count] == variant;
         count++) {
        double *inputs =
            arena_copy(arena, runs->inputs[first + count], system->inputs.count, sizeof *inputs);
        for (int i = 0; inputs && i < decision->choices.count; i++)
            inputs[i] = decision_value(&decision->choices.items[i], shares[i]);
        pack[count] =
            (ScenarioRun){.inputs = inputs,
                          .replicate = scenario_replicate(&decision->study, first + count),
                          .log = log,
                          .metrics = NEW_ARRAY(arena, double, system->metrics.count),
                          .last_row = NEW_ARRAY(arena, double, system->columns.count)};
    }
    return count;
}

pf_status decision_runs_measure(const DecisionRuns *runs, const double *shares, double *means,
                                LaneCache *cache, Tasks *tasks, Log *log) {
    const Study *study = &runs->decision->study;
    int metrics = study->overrides.metrics.count;
    Arena arena = {0};
    pf_status status = PF_OK;
    log_clear(log);
    array_fill(means, 0, metrics);
    for (int first = 0, count; status == PF_OK && first < study->scenario_count; first += count) {
        ScenarioRun pack[MAX_PACK_SIZE];
        arena_reset(&arena);
        count = make_pack(runs, first, shares, pack, log, &arena);
        status = arena.failed ? PF_ERROR_MEMORY : tasks_poll(tasks);
        if (status == PF_OK)
            scenario_runs_execute(runs->variant_of[first]->kernel, pack, count,
                                  (ScenarioSettings){0}, cache);
        for (int k = 0; status == PF_OK && k < count; k++)
            if ((status = pack[k].status) == PF_OK)
                array_combine(means, 1, means, 1.0 / study->scenario_count, pack[k].metrics,
                              metrics);
    }
    arena_free(&arena);
    return status == PF_ERROR_INPUT ? PF_ERROR_NUMERICS : status;
}
