#include "fit/numerics/tasks.h"

#include "base/thread_team.h"

#include <time.h>

enum { WATCH_NANOSECONDS = 2000000 }; // between looks at the tasks that other threads still have

typedef struct {
    Tasks *tasks;
    Task *task;
    void *context;
    atomic_int busy; // threads
} Round;

static void fail(Tasks *tasks, pf_status status) {
    atomic_compare_exchange_strong(&tasks->status, &(pf_status){PF_OK}, status);
}

pf_status tasks_poll(Tasks *tasks) {
    if (tasks->progress && pthread_equal(pthread_self(), tasks->caller) &&
        !tasks->progress(tasks->context, (double)tasks->done / tasks->count))
        fail(tasks, PF_STOPPED);
    return tasks->status;
}

static void work(void *context, int share, int worker) {
    (void)share;
    Round *round = context;
    Tasks *tasks = round->tasks;
    round->busy++;
    for (int index; tasks->status == PF_OK && (index = tasks->next++) < tasks->count; tasks->done++)
        fail(tasks, round->task(round->context, index));
    round->busy--;
    while (worker == 0 && round->busy > 0 && tasks_poll(tasks) == PF_OK)
        nanosleep(&(struct timespec){.tv_nsec = WATCH_NANOSECONDS}, NULL);
}

pf_status tasks_run(Tasks *tasks, Task *task, void *context, int count) {
    tasks->caller = pthread_self();
    tasks->count = count;
    tasks->next = tasks->done = 0;
    int size = tasks->jobs < count ? tasks->jobs : count;
    ThreadTeam *team = team_new(size < TEAM_MAX_SIZE ? size : TEAM_MAX_SIZE);
    team_run(team, work, &(Round){tasks, task, context, 0}, team_size(team));
    team_free(team);
    return tasks->status;
}
