// The `estimate` section.
#include "base/pattern.h"
#include "fit/reader.h"
#include "model/node.h"
#include "study/targets.h"

#include <math.h>
#include <string.h>

static const char *const KEYS[] = {"min", "max", "start", "prior", "each", "doc", NULL};
static const double LARGEST_SIZE = 1e8; // where a negative binomial is as good as a Poisson

typedef struct {
    FitProblem *problem;
    StudyReader *reader;
    const System *system;
    const double *values;
    double *lowest, *highest; // for each slot, the model's own bounds
    HeadingList patterns;     // of the estimates so far
} EstimateReader;

// ---- What the file says. What it leaves out is NaN.

static double read_key(StudyReader *reader, const YamlNode *map, const char *key) {
    const YamlNode *node = yaml_get(map, key);
    return node && node->kind != YAML_NULL ? reader_number(reader, node, key) : NAN;
}

static FitEstimate read_statement(StudyReader *reader, YamlPair pair, bool *is_each) {
    FitEstimate estimate = {.path = pair.key, .min = NAN, .max = NAN, .start = NAN};
    const YamlNode *node = pair.value;
    if (node->kind == YAML_LIST && node->count == 2) {
        estimate.min = reader_number(reader, node->items[0], "min");
        estimate.max = reader_number(reader, node->items[1], "max");
    } else if (node->kind == YAML_MAP && reader_check_keys(reader, node, KEYS, "an estimate")) {
        estimate.min = read_key(reader, node, "min");
        estimate.max = read_key(reader, node, "max");
        estimate.start = read_key(reader, node, "start");
        *is_each = fabs(read_key(reader, node, "each")) > 0;
        estimate.has_prior = yaml_get(node, "prior") != NULL;
        if (estimate.has_prior)
            estimate.prior = reader_distribution(reader, pair.key, yaml_get(node, "prior"));
    } else if (node->kind != YAML_MAP && node->kind != YAML_NULL) {
        log_error(reader->log, node->at, "'%s' needs its bounds", pair.key.text);
        log_help(reader->log, "write [min, max], or a map such as {min: 0, start: 2}");
    }
    return estimate;
}

// ---- Bounds and starts

static void cut_to_prior(FitEstimate *estimate) {
    const Distribution *prior = &estimate->prior;
    if (!estimate->has_prior || prior->kind == DISTRIBUTION_NORMAL)
        return;
    bool is_open = prior->kind == DISTRIBUTION_LOGNORMAL;
    estimate->min = fmax(estimate->min, is_open ? 0 : prior->numbers[0]);
    if (!is_open)
        estimate->max =
            fmin(estimate->max, prior->numbers[prior->kind == DISTRIBUTION_TRIANGULAR ? 2 : 1]);
}

static double middle(double min, double max) {
    if (isfinite(min) && isfinite(max))
        return min > 0 ? sqrt(min) * sqrt(max) : min / 2 + max / 2;
    return isfinite(min) ? min + fmax(fabs(min), 1) : isfinite(max) ? max - fmax(fabs(max), 1) : 1;
}

static bool check_bounds(const FitEstimate *estimate, double lowest, double highest, Log *log) {
    Word path = estimate->path;
    if (estimate->min < lowest || estimate->max > highest) {
        log_error(log, path.at, "the bounds of '%s' go beyond its own, which are %s and %s",
                  path.text, number_text(lowest).text, number_text(highest).text);
        log_help(log, "narrow them, or leave them out");
    } else if (!(estimate->min < estimate->max)) {
        log_error(log, path.at, "the 'min' of '%s' is %s, which is not below its 'max' of %s",
                  path.text, number_text(estimate->min).text, number_text(estimate->max).text);
        log_help(log, "write [min, max]; to hold it at one value, put it in 'set'");
    } else if (estimate->start < estimate->min || estimate->start > estimate->max) {
        log_error(log, path.at, "the 'start' of '%s' is %s, outside its bounds of %s and %s",
                  path.text, number_text(estimate->start).text, number_text(estimate->min).text,
                  number_text(estimate->max).text);
        log_help(log, "move it between them, or leave it out");
    } else {
        return true;
    }
    return false;
}

// `lowest`, `highest` and `usual` are the model's. A logarithm cannot start at zero.
static void complete(FitEstimate *estimate, double lowest, double highest, double usual, Log *log) {
    estimate->min = isnan(estimate->min) ? lowest : estimate->min;
    estimate->max = isnan(estimate->max) ? highest : estimate->max;
    cut_to_prior(estimate);
    if (!check_bounds(estimate, lowest, highest, log)) {
        estimate->start = isfinite(usual) ? usual : middle(lowest, highest);
        return;
    }
    if (isnan(estimate->start) && usual >= estimate->min && usual <= estimate->max)
        estimate->start = usual;
    if (!isfinite(estimate->start) || (estimate->start == 0 && estimate->min == 0))
        estimate->start = middle(estimate->min, estimate->max);
    estimate_set_scale(estimate);
}

static void find_model_bounds(EstimateReader *own) {
    const System *system = own->system;
    for (int slot = 0; slot < system->slot_count; slot++) {
        bool is_amount = slot < system->stock_count && system->negative[slot] != NEGATIVE_ALLOW;
        own->lowest[slot] = is_amount ? 0 : -INFINITY;
        own->highest[slot] = INFINITY;
    }
    for (int i = 0; i < system->bounds.count; i++) {
        const Bounds *bounds = &system->bounds.items[i];
        for (int element = 0; element < bounds->parameter->domain->count; element++) {
            int slot = column_at(bounds->parameter->slots, element);
            if (!column_is_none(bounds->min))
                own->lowest[slot] = own->values[column_at(bounds->min, element)];
            if (!column_is_none(bounds->max))
                own->highest[slot] = own->values[column_at(bounds->max, element)];
        }
    }
}

// ---- Estimates of the model

static void refuse_repeat(EstimateReader *own, Word path) {
    const char *latest = targets_pattern(path.text, own->reader->arena);
    for (int i = 0; latest && i < own->patterns.count; i++) {
        const char *earlier = own->patterns.items[i];
        if (!pattern_matches(latest, earlier) && !pattern_matches(earlier, latest))
            continue;
        log_error(own->reader->log, path.at, "'%s' is estimated twice", path.text);
        log_note(own->reader->log, own->problem->estimates.items[i].path.at,
                 "keep either that or this");
    }
    if (latest)
        (void)LIST_PUSH(own->reader->arena, &own->patterns, latest);
}

static void add_input(EstimateReader *own, FitEstimate estimate, const int *slots, int count,
                      bool is_stock) {
    Arena *arena = own->reader->arena;
    double lowest = -INFINITY, highest = INFINITY, usual = count ? 0 : NAN;
    for (int i = 0; i < count; i++) {
        lowest = fmax(lowest, own->lowest[slots[i]]);
        highest = fmin(highest, own->highest[slots[i]]);
        usual += (own->values[slots[i]] - usual) / (i + 1);
    }
    complete(&estimate, lowest, highest, usual, own->reader->log);
    const char *dot = strrchr(estimate.path.text, '.');
    bool lacks_ending = is_stock && !(dot && strcmp(dot, ".initial") == 0);
    estimate.name = arena_printf(arena, "%s%s", estimate.path.text, lacks_ending ? ".initial" : "");
    refuse_repeat(own, estimate.path);
    InputSpec input = {estimate.path, estimate.start};
    if (LIST_PUSH(arena, &own->problem->estimates, estimate))
        (void)LIST_PUSH(arena, &own->problem->file.overrides.inputs, input);
}

// Instances that hold one value share a slot, so they are found by name.
static void add_each(EstimateReader *own, FitEstimate estimate) {
    const char *pattern = targets_pattern(estimate.path.text, own->reader->arena);
    Text name = {0};
    for (int i = 0; pattern && i < own->system->quantities.count; i++) {
        const Quantity *quantity = own->system->quantities.items[i];
        bool is_stock = quantity->kind == MEMBER_STOCK;
        for (int element = 0; (is_stock || quantity->kind == MEMBER_PARAMETER) &&
                              element < quantity->domain->count &&
                              own->problem->estimates.count <= FIT_MAX_ESTIMATES;
             element++) {
            text_truncate(&name, 0);
            if (!pattern_matches(pattern, quantity_name(quantity, element, &name)) ||
                !(estimate.path.text = arena_strdup(own->reader->arena, text_string(&name))))
                continue;
            add_input(own, estimate, &(int){column_at(quantity->slots, element)}, 1, is_stock);
        }
    }
    text_free(&name);
}

// A path that matches nothing is left for the assembler to report.
static void read_model_estimate(EstimateReader *own, YamlPair pair, const Targets *targets) {
    bool is_each = false;
    FitEstimate estimate = read_statement(own->reader, pair, &is_each);
    if (is_each && targets->slots.count > 0)
        add_each(own, estimate);
    else
        add_input(own, estimate, targets->slots.items, targets->slots.count,
                  targets->has_stocks && !targets->has_parameters);
}

// ---- Spreads that the observations leave out

// NULL if the observation has none to estimate.
static const char *spread_name(const Observation *observation, Arena *arena) {
    const char *key = error_model_spread_key(observation->error);
    return key && observation->members[FIELD_SPREAD] == NONE
               ? arena_printf(arena, "%s.%s", observation->name.text, key)
               : NULL;
}

static bool names_spread(const FitProblem *problem, const char *path, Arena *arena) {
    for (int i = 0; i < problem->observations.count; i++) {
        const char *name = spread_name(&problem->observations.items[i], arena);
        if (name && strcmp(name, path) == 0)
            return true;
    }
    return false;
}

static void add_spread(FitProblem *problem, StudyReader *reader, const YamlNode *node,
                       Observation *observation) {
    const char *name = spread_name(observation, reader->arena);
    if (!name)
        return;
    bool has_sd = error_model_has_sd(observation->error);
    const YamlPair *pair = node_pair(node, name);
    FitEstimate estimate = {
        .path = {name, observation->name.at}, .min = NAN, .max = NAN, .start = NAN};
    if (pair)
        estimate = read_statement(reader, *pair, &(bool){false});
    estimate.name = name;
    estimate.is_closed_form = has_sd && !estimate.has_prior;
    estimate.max = isnan(estimate.max) && !has_sd ? LARGEST_SIZE : estimate.max;
    complete(&estimate, 0, INFINITY, 1, reader->log);
    observation->spread_estimate = problem->estimates.count;
    (void)LIST_PUSH(reader->arena, &problem->estimates, estimate);
}

void fit_read_estimates(FitProblem *problem, StudyReader *reader, const YamlNode *node,
                        const System *system, const double *values) {
    Arena scratch = {0};
    EstimateReader own = {problem,
                          reader,
                          system,
                          values,
                          .lowest = NEW_ARRAY(&scratch, double, system->slot_count),
                          .highest = NEW_ARRAY(&scratch, double, system->slot_count)};
    const char **paths = NEW_ARRAY(&scratch, const char *, node->count);
    Targets *targets = NEW_ARRAY(&scratch, Targets, node->count);
    if (!scratch.failed) {
        find_model_bounds(&own);
        for (int i = 0; i < node->count; i++)
            if (!names_spread(problem, node->pairs[i].key.text, &scratch))
                paths[i] = node->pairs[i].key.text;
        targets_find(system, paths, node->count, targets, &scratch);
    }
    for (int i = 0; i < node->count && !scratch.failed; i++)
        if (paths[i] && problem->estimates.count <= FIT_MAX_ESTIMATES)
            read_model_estimate(&own, node->pairs[i], &targets[i]);
    problem->input_count = problem->file.overrides.inputs.count;
    for (int i = 0; i < problem->observations.count; i++)
        add_spread(problem, reader, node, &problem->observations.items[i]);
    if (problem->estimates.count > FIT_MAX_ESTIMATES)
        log_error(reader->log, node->at, "a fit has a limit of %d estimates", FIT_MAX_ESTIMATES);
    arena_free_scratch(&scratch, reader->arena);
}
