// Threads that share the work of one run, a short job at a time.
#ifndef BASE_THREAD_TEAM_H
#define BASE_THREAD_TEAM_H

enum { CREW_MAX_SIZE = 64 };

// A NULL crew is the calling thread alone.
typedef struct Crew Crew;

// `hand` tells the threads apart: it is below the crew's size, and 0 for the caller.
typedef void CrewTask(void *context, int index, int hand);

// The caller is one of the `size` threads. Gives fewer if there are no more to be had.
Crew *crew_new(int size);
void crew_free(Crew *crew);
int crew_size(const Crew *crew);
// Does the task for each index below `count`, and returns when all are done. A thread tends to get
// the same indices each time, so that its data stays in its cache.
void crew_run(Crew *crew, CrewTask *task, void *context, int count);

#endif
