// The model as its files last stood, and what the page is told about it.
#ifndef EXPLORE_SESSION_H
#define EXPLORE_SESSION_H

#include "cli/arguments.h"
#include "explore/request.h"
#include "patchflow.h"

#include <stdint.h>
#include <stdio.h>

enum { SESSION_MAX_SIZE = 500000 }; // stocks and flows together

// Start from {.arguments = ...}.
typedef struct {
    const Arguments *arguments;
    pf_model *model; // the last that could be loaded
    pf_sliders *sliders;
    char *messages;   // of the latest attempt
    bool is_broken;   // that attempt failed
    uint64_t stamp;   // of the files' sizes and dates
    unsigned version; // changes whenever the page should start again
} Session;

// Loads the model if it never was, or its files have changed.
void session_refresh(Session *session);
void session_free(Session *session);
void session_describe(const Session *session, FILE *reply);
// NULL, or why the request's settings are not for the sliders to make.
const char *session_check(const Session *session, const RunRequest *request);
bool session_fits(const pf_model *model);

extern const char SESSION_TOO_LARGE[]; // the message for a model that does not fit

#endif
