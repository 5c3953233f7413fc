// Independent tasks, shared among threads. No result depends on which thread does which.
#ifndef FIT_NUMERICS_TASKS_H
#define FIT_NUMERICS_TASKS_H

#include "patchflow.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    int jobs;
    pf_progress *progress; // or NULL; only the thread that runs the tasks calls it
    void *context;

    pthread_t caller;
    int count;
    atomic_int next, done;
    _Atomic pf_status status; // the first failure, which stays
} Tasks;

// A failure ends all the tasks.
typedef pf_status Task(void *context, int index);

pf_status tasks_run(Tasks *tasks, Task *task, void *context, int count);
// A task asks this often, and gives up unless it is PF_OK.
pf_status tasks_poll(Tasks *tasks);

#endif
