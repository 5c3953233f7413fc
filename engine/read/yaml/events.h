// libyaml's events, one at a time, with locations in bytes and its errors explained.
#ifndef READ_YAML_EVENTS_H
#define READ_YAML_EVENTS_H

#include "read/yaml/text.h"

#include <yaml.h>

typedef struct {
    yaml_parser_t parser;
    Text input;
    YamlCursor cursor;
    Log *log;
    bool is_out_of_memory;
    Location bracket; // kept by the reader of the events: the innermost open { or [, or nowhere

    yaml_event_t event;
    const char *anchor, *tag; // of the event, or NULL
    Location start, content;  // before and after those two
} YamlEvents;

// These two return false after an error. Close the events even if they failed to open.
bool yaml_events_open(YamlEvents *events, const Source *source, Log *log);
bool yaml_events_next(YamlEvents *events);
void yaml_events_close(YamlEvents *events);

#endif
