#include "read/yaml/events.h"

#include "read/unicode.h"
#include "read/yaml/explain.h"

#include <string.h>

bool yaml_events_open(YamlEvents *events, const Source *source, Log *log) {
    *events = (YamlEvents){.cursor.source = source, .log = log};
    yaml_copy_with_plain_spaces(source, &events->input, log);
    events->is_out_of_memory = events->input.failed || !yaml_parser_initialize(&events->parser);
    if (events->is_out_of_memory)
        return false;
    yaml_parser_set_encoding(&events->parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(
        &events->parser, (const unsigned char *)text_string(&events->input), events->input.length);
    return true;
}

void yaml_events_close(YamlEvents *events) {
    yaml_event_delete(&events->event);
    yaml_parser_delete(&events->parser);
    text_free(&events->input);
}

// An error in the encoding has no mark, only an offset in the input.
static size_t problem_index(const YamlEvents *events) {
    if (events->parser.error != YAML_READER_ERROR)
        return events->parser.problem_mark.index;
    size_t index = 0;
    for (size_t i = 0; i < events->parser.problem_offset && i < events->input.length; i++)
        index += !unicode_is_continuation(events->input.bytes[i]);
    return index;
}

// Some of libyaml's allocations fail without setting an error.
static void report_fault(YamlEvents *events) {
    const yaml_parser_t *parser = &events->parser;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
        events->is_out_of_memory = true;
        return;
    }
    YamlFault fault = {parser->problem, parser->context ? parser->context : "",
                       .bracket = events->bracket};
    fault.at = yaml_locate(&events->cursor, problem_index(events));
    fault.context_at = yaml_locate(&events->cursor, parser->context_mark.index);
    yaml_explain(&fault, events->log);
}

static void set_properties(YamlEvents *events, const yaml_char_t *anchor, const yaml_char_t *tag) {
    events->anchor = (const char *)anchor;
    events->tag = (const char *)tag;
}

static void find_properties(YamlEvents *events) {
    const yaml_event_t *event = &events->event;
    if (event->type == YAML_SCALAR_EVENT)
        set_properties(events, event->data.scalar.anchor, event->data.scalar.tag);
    else if (event->type == YAML_SEQUENCE_START_EVENT)
        set_properties(events, event->data.sequence_start.anchor, event->data.sequence_start.tag);
    else if (event->type == YAML_MAPPING_START_EVENT)
        set_properties(events, event->data.mapping_start.anchor, event->data.mapping_start.tag);
    else
        set_properties(events, NULL, NULL);
}

static const char *skip_blanks_and_comments(const char *text) {
    while (*(text = unicode_skip_spaces(text)) == '#')
        text += strcspn(text, "\n");
    return text;
}

static const char *skip_scalar_opening(const char *text, const yaml_event_t *event) {
    yaml_scalar_style_t style = event->data.scalar.style;
    if (style == YAML_SINGLE_QUOTED_SCALAR_STYLE || style == YAML_DOUBLE_QUOTED_SCALAR_STYLE)
        return text + (*text != '\0');
    if (style == YAML_PLAIN_SCALAR_STYLE || event->data.scalar.length == 0)
        return text;
    return unicode_skip_spaces(text + strcspn(text, "\n"));
}

static Location find_content(const YamlEvents *events) {
    const yaml_event_t *event = &events->event;
    const char *source = events->start.source->text, *text = source + events->start.offset;
    bool is_scalar = event->type == YAML_SCALAR_EVENT;
    if (is_scalar && event->data.scalar.length == 0 &&
        event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE)
        return events->start;
    for (int left = (events->anchor != NULL) + (events->tag != NULL); left > 0; left--)
        text = skip_blanks_and_comments(text + strcspn(text, " \t\n"));
    if (is_scalar)
        text = skip_scalar_opening(text, event);
    return (Location){events->start.source, (int)(text - source)};
}

bool yaml_events_next(YamlEvents *events) {
    yaml_event_delete(&events->event);
    if (!yaml_parser_parse(&events->parser, &events->event)) {
        report_fault(events);
        return false;
    }
    find_properties(events);
    events->start = yaml_locate(&events->cursor, events->event.start_mark.index);
    events->content = find_content(events);
    return true;
}
