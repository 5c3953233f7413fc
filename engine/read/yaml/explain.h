// Turns libyaml's account of a syntax error into the mistake that a person made.
#ifndef READ_YAML_EXPLAIN_H
#define READ_YAML_EXPLAIN_H

#include "base/log.h"

typedef struct {
    const char *problem, *context; // in libyaml's words; "" if it gave none
    Location at, context_at;
    Location bracket; // the innermost { or [ that is open, or nowhere
} YamlFault;

void yaml_explain(const YamlFault *fault, Log *log);

#endif
