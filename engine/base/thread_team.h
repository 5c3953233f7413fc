// Threads that share the work of one run, a short job at a time.
#ifndef BASE_THREAD_TEAM_H
#define BASE_THREAD_TEAM_H

enum { TEAM_MAX_SIZE = 64 };

// A NULL team is the calling thread alone.
typedef struct ThreadTeam ThreadTeam;

// `worker` tells the threads apart: it is below the team's size, and 0 for the caller.
typedef void TeamTask(void *context, int index, int worker);

// The caller is one of the `size` threads. Gives fewer if there are no more to be had.
ThreadTeam *team_new(int size);
void team_free(ThreadTeam *team);
int team_size(const ThreadTeam *team);
// Does the task for each index below `count`, and returns when all are done. A thread tends to get
// the same indices each time, so that its data stays in its cache.
void team_run(ThreadTeam *team, TeamTask *task, void *context, int count);

#endif
