// Answers a request in a process of its own, which bounds its time and memory whatever the model.
#ifndef EXPLORE_WORKER_H
#define EXPLORE_WORKER_H

#include "explore/session.h"

// Gives NULL, or why what it wrote to `reply` is of no use. Other threads must hold no locks.
const char *worker_answer(const Session *session, const RunRequest *request, FILE *reply);

#endif
