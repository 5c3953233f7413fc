// Carries out a request to run the model.
#ifndef EXPLORE_ANSWER_H
#define EXPLORE_ANSWER_H

#include "explore/session.h"

// Writes the curves as JSON, with the engine's messages. This adds the settings to the options of
// the command line for good, so it is for a worker process. False when memory ran out.
bool answer_write(const Session *session, const RunRequest *request, FILE *reply);

#endif
