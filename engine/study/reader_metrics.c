// The `metrics` section.
#include "model/choice.h"
#include "model/node.h"
#include "study/reader.h"

static const char *const KINDS[] = {"final",    "min",   "max",  "mean",
                                    "integral", "first", "ever", NULL};

static void read_metric(StudyReader *reader, Word name, const YamlNode *node) {
    if (node->kind != YAML_MAP || node->count != 1) {
        log_error(reader->log, node->at, "the metric '%s' must say one thing to measure",
                  name.text);
        log_help(reader->log,
                 "write {final: %s}; the others are min, max, mean, integral, first and ever",
                 node->kind == YAML_SCALAR ? node->text : "foxes");
        return;
    }
    const YamlPair *pair = &node->pairs[0];
    if (!reader_check_keys(reader, node, KINDS, "a metric"))
        return;
    MetricSpec metric = {(MetricKind)choice_find(pair->key.text, KINDS),
                         node_expr(pair->value, pair->key.text, reader->arena, reader->log),
                         name.text};
    (void)LIST_PUSH(reader->arena, &reader->study->overrides.metrics, metric);
    (void)LIST_PUSH(reader->arena, &reader->study->metrics, name.text);
}

void reader_metrics(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "metrics", "{foxes_left: {final: foxes}}"))
        return;
    for (int i = 0; i < node->count; i++)
        read_metric(reader, node->pairs[i].key, node->pairs[i].value);
}
