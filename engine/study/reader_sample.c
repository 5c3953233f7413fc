// The `sample` section.
#include "model/choice.h"
#include "model/node.h"
#include "study/reader.h"

#include <math.h>

enum { MAX_PARAMETERS = 1000, DEFAULT_SEED = 1 };
static const double MAX_SEED = 1e15 - 1;

static const char *const KEYS[] = {"count", "seed", "method", "parameters", NULL};
static const char *const METHODS[] = {"random", "latin", "sobol", NULL};
#define PARAMETERS_EXAMPLE "{fox_mu: {uniform: [0, 0.2]}}"

static void read_numbers(StudyReader *reader, const YamlNode *list, Distribution *distribution) {
    const char *name = DISTRIBUTION_NAMES[distribution->kind];
    int count = distribution_number_count(distribution->kind);
    if (list->kind == YAML_LIST && list->count == count) {
        for (int i = 0; i < count; i++)
            distribution->numbers[i] = reader_number(reader, list->items[i], name);
        const char *fault = distribution_fault(distribution, false);
        if (!fault)
            return;
        log_error(reader->log, list->at, "%s", fault);
    } else {
        log_error(reader->log, list->at, "'%s' needs a list of %d numbers", name, count);
    }
    log_help(reader->log, "write %s: %s", name, distribution_form(distribution->kind));
}

Distribution reader_distribution(StudyReader *reader, Word path, const YamlNode *node) {
    Distribution distribution = {0};
    if (node->kind != YAML_MAP || node->count != 1) {
        log_error(reader->log, node->at, "'%s' needs one distribution", path.text);
        log_help(reader->log, "write {uniform: [0.3, 0.5]}; the others are loguniform, normal, "
                              "lognormal, triangular, beta and gamma");
    } else if (reader_check_keys(reader, node, DISTRIBUTION_NAMES, "a distribution")) {
        distribution.kind =
            (DistributionKind)choice_find(node->pairs[0].key.text, DISTRIBUTION_NAMES);
        read_numbers(reader, node->pairs[0].value, &distribution);
    }
    return distribution;
}

static const Distribution *read_parameters(StudyReader *reader, const YamlNode *map) {
    if (map->count > MAX_PARAMETERS) {
        log_error(reader->log, map->at, "a sample has a limit of %d parameters", MAX_PARAMETERS);
        return NULL;
    }
    Distribution *distributions = NEW_ARRAY(reader->arena, Distribution, map->count);
    for (int i = 0; distributions && i < map->count; i++) {
        reader_new_factor(reader, map->pairs[i].key);
        distributions[i] = reader_distribution(reader, map->pairs[i].key, map->pairs[i].value);
    }
    return distributions;
}

static SampleMethod read_method(StudyReader *reader, const YamlNode *node) {
    Word word = node ? node_word(node, "method", reader->log) : (Word){0};
    int method = word.text ? choice_parse(word, METHODS, "method", reader->log) : NONE;
    return method == NONE ? SAMPLE_LATIN : (SampleMethod)method;
}

static Sample read_points(StudyReader *reader, const YamlNode *map, int parameter_count) {
    const YamlNode *count = yaml_get(map, "count"), *seed = yaml_get(map, "seed");
    double points = count ? reader_whole(reader, count, "count", 1, STUDY_MAX_SCENARIOS) : NAN;
    double key = seed ? reader_whole(reader, seed, "seed", 0, MAX_SEED) : DEFAULT_SEED;
    Sample sample = {.method = read_method(reader, yaml_get(map, "method")),
                     .count = isnan(points) ? 0 : (uint32_t)points,
                     .seed = isnan(key) ? 0 : (uint64_t)key};
    if (sample.method != SAMPLE_SOBOL)
        return sample;
    SobolDimension *dimensions = NEW_ARRAY(reader->arena, SobolDimension, 2 * parameter_count);
    if (dimensions)
        sobol_init(dimensions, 2 * parameter_count);
    sample.dimensions = dimensions;
    return sample;
}

static bool is_empty(const YamlNode *node) {
    return !node || node->kind == YAML_NULL || (node->kind == YAML_MAP && node->count == 0);
}

void reader_sample(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "sample", "{count: 1000, parameters: " PARAMETERS_EXAMPLE "}"))
        return;
    const YamlNode *parameters = yaml_get(node, "parameters");
    if (reader_check_keys(reader, node, KEYS, "a sample") &&
        (is_empty(parameters) || !yaml_get(node, "count"))) {
        log_error(reader->log, node->at, "the sample has no '%s'",
                  is_empty(parameters) ? "parameters" : "count");
        log_help(reader->log, "write count: 1000, and parameters: " PARAMETERS_EXAMPLE);
    }
    Axis axis = reader_begin_axis(reader, AXIS_SAMPLE, node->at);
    if (parameters && reader_is_map(reader, parameters, "parameters", PARAMETERS_EXAMPLE))
        axis.sample.distributions = read_parameters(reader, parameters);
    axis.sample.points =
        read_points(reader, node, reader->study->factors.count - axis.first_factor);
    axis.level_count = (int)axis.sample.points.count;
    reader_end_axis(reader, axis);
}
