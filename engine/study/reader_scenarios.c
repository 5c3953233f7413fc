// The `scenarios` section.
#include "study/reader.h"

// `last_set_by` tells for each factor which scenario, from 1, set it last.
static void read_choices(StudyReader *reader, const YamlNode *map, int number, IntList *last_set_by,
                         ChoiceList *choices) {
    AssignmentList assignments = reader_assignments(reader, map);
    for (int i = 0; i < assignments.count; i++) {
        Assignment assignment = assignments.items[i];
        int factor = reader_factor(reader, assignment.path);
        if (factor == NONE ||
            (factor == last_set_by->count && !LIST_PUSH(reader->arena, last_set_by, 0)) ||
            factor >= last_set_by->count)
            continue;
        if (last_set_by->items[factor] == number)
            log_error(reader->log, assignment.path.at, "this scenario sets '%s' twice",
                      assignment.path.text);
        else
            (void)LIST_PUSH(reader->arena, choices,
                            reader_choice(reader, factor, assignment.value));
        last_set_by->items[factor] = number;
    }
}

void reader_scenarios(StudyReader *reader, const YamlNode *node) {
    if (!reader_is_map(reader, node, "scenarios", "{usual: {}, harsh: {fox_mu: 0.2}}"))
        return;
    NamedScenario *named = NEW_ARRAY(reader->arena, NamedScenario, node->count);
    if (!named)
        return;
    Axis axis = reader_begin_axis(reader, AXIS_NAMED, node->at);
    IntList last_set_by = {0};
    for (int i = 0; i < node->count; i++) {
        const YamlPair *pair = &node->pairs[i];
        named[i].name = pair->key.text;
        if (reader_is_map(reader, pair->value, pair->key.text, "{PATH: VALUE}"))
            read_choices(reader, pair->value, i + 1, &last_set_by, &named[i].choices);
    }
    axis.named = named;
    axis.level_count = node->count;
    reader->study->has_names = true;
    reader_end_axis(reader, axis);
}
