// The `sweep` section.
#include "model/node.h"
#include "study/reader.h"

#include <math.h>

static const char *const KEYS[] = {"from", "to", "count", "log", NULL};
#define EXAMPLE "{from: 0, to: 1, count: 5}, or a list such as [0, 0.5, 2]"

static void read_list(StudyReader *reader, Word path, const YamlNode *node, Axis *axis) {
    Choice *list = NEW_ARRAY(reader->arena, Choice, node->count);
    for (int i = 0; list && i < node->count; i++) {
        Word value = node_word(node->items[i], path.text, reader->log);
        if (value.text)
            list[i] = reader_choice(reader, axis->first_factor, value);
    }
    axis->list = list;
    axis->level_count = node->count;
}

static bool read_is_log(StudyReader *reader, const YamlNode *map) {
    const YamlNode *node = yaml_get(map, "log");
    Word word = node ? node_word(node, "log", reader->log) : (Word){0};
    double value = word.text ? reader_constant(reader, word) : 0;
    if (value != 0 && value != 1)
        log_error(reader->log, word.at, "'log' must be true or false, not '%s'", word.text);
    return value == 1;
}

static void check_range(StudyReader *reader, const Axis *axis) {
    double from = axis->range.from, to = axis->range.to;
    if (axis->range.is_log && (from <= 0 || to <= 0)) {
        log_error(reader->log, axis->at, "with 'log', 'from' and 'to' must be above 0");
        log_help(reader->log, "to include 0, list the values: [0, 0.01, 0.1, 1]");
    } else if (axis->level_count == 1 && (from < to || from > to)) {
        log_error(reader->log, axis->at, "one value cannot reach from 'from' to 'to'");
        log_help(reader->log, "'count' includes both ends, so make it at least 2");
    }
}

static void read_range(StudyReader *reader, Word path, const YamlNode *map, Axis *axis) {
    const YamlNode *from = yaml_get(map, "from"), *to = yaml_get(map, "to");
    const YamlNode *count = yaml_get(map, "count");
    if (reader_check_keys(reader, map, KEYS, "a range") && !(from && to && count)) {
        log_error(reader->log, path.at, "the range of '%s' has no '%s'", path.text,
                  !from ? "from"
                  : !to ? "to"
                        : "count");
        log_help(reader->log, "write " EXAMPLE);
    }
    axis->range.from = from ? reader_number(reader, from, "from") : NAN;
    axis->range.to = to ? reader_number(reader, to, "to") : NAN;
    axis->range.is_log = read_is_log(reader, map);
    double levels = count ? reader_whole(reader, count, "count", 1, STUDY_MAX_SCENARIOS) : NAN;
    axis->level_count = isnan(levels) ? 0 : (int)levels;
    check_range(reader, axis);
}

static void read_axis(StudyReader *reader, Word path, const YamlNode *node) {
    Axis axis = reader_begin_axis(reader, node->kind == YAML_MAP ? AXIS_RANGE : AXIS_LIST, path.at);
    if (reader_new_factor(reader, path) == NONE)
        return;
    if (node->kind == YAML_MAP) {
        read_range(reader, path, node, &axis);
    } else if (node->kind == YAML_LIST && node->count > 0) {
        read_list(reader, path, node, &axis);
    } else {
        log_error(reader->log, node->at, "'%s' needs a range or a list of values, not %s",
                  path.text, node->kind == YAML_LIST ? "an empty list" : node_kind_name(node));
        log_help(reader->log, "write " EXAMPLE "; one value for all scenarios belongs in 'set'");
    }
    reader_end_axis(reader, axis);
}

void reader_sweep(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "sweep", "{fox_mu: [0, 0.1, 0.2]}"))
        return;
    for (int i = 0; i < node->count; i++)
        read_axis(reader, node->pairs[i].key, node->pairs[i].value);
}
