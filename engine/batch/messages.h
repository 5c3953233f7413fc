// Passes on the messages of many scenarios without a flood: each once, and then how often it came.
#ifndef BATCH_MESSAGES_H
#define BATCH_MESSAGES_H

#include "base/log.h"
#include "base/text.h"

#include <stdint.h>

enum { MESSAGES_MAX_SHOWN = 10 };

// Start from {.log}. Messages count as the same if they are about the same place.
typedef struct {
    Log *log;
    int replicates; // of each scenario, or 0
    struct {
        uint64_t place;
        int first, count; // scenarios
        int last;         // from 1
        bool is_error;
    } kinds[MESSAGES_MAX_SHOWN];
    int kind_count;
    long unshown;
} MessageFilter;

// `messages` is the text of the scenario's log. All is passed on as warnings.
void messages_add(MessageFilter *filter, int scenario, const char *messages);
void messages_finish(MessageFilter *filter);

// Appends the wording of the first error, on one short line.
void messages_reason(const char *messages, Text *reason);

#endif
