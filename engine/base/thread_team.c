#include "base/thread_team.h"

#include "base/vectorised.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

// The next job is seldom far off, and waking a thread takes longer than most jobs.
enum { YIELDS_BEFORE_SLEEP = 2000 };

typedef struct {
    // The indices that are left of its share: the next in the low half, the end in the high.
    _Alignas(CACHE_LINE) _Atomic uint64_t share;
    ThreadTeam *team;
    pthread_t thread;
} Hand;

struct ThreadTeam {
    Hand workers[TEAM_MAX_SIZE];
    atomic_int size, unfinished, sleepers;
    atomic_uint jobs; // begun so far
    atomic_bool is_dismissed;
    // Only a thread that has claimed an index reads these, so the job is not yet over.
    TeamTask *task;
    void *context;
    pthread_mutex_t lock;
    pthread_cond_t bell;
};

static bool claim(Hand *owner, int *index) {
    uint64_t share = atomic_load(&owner->share);
    while ((uint32_t)share < share >> 32)
        if (atomic_compare_exchange_weak(&owner->share, &share, share + 1)) {
            *index = (int)(uint32_t)share;
            return true;
        }
    return false;
}

// After its own share a thread helps with the others, so nobody waits for one that is asleep.
static void work(ThreadTeam *team, int worker) {
    int size = team->size;
    for (int k = 0, index; k < size; k++)
        while (claim(&team->workers[(worker + k) % size], &index)) {
            team->task(team->context, index, worker);
            team->unfinished--;
        }
}

static void await_job(ThreadTeam *team, unsigned seen) {
    for (int i = 0; i < YIELDS_BEFORE_SLEEP; i++) {
        if (team->jobs != seen)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&team->lock);
    team->sleepers++;
    while (team->jobs == seen)
        pthread_cond_wait(&team->bell, &team->lock);
    team->sleepers--;
    pthread_mutex_unlock(&team->lock);
}

static void *serve(void *context) {
    Hand *worker = context;
    ThreadTeam *team = worker->team;
    for (unsigned seen = team->jobs; !team->is_dismissed; seen = team->jobs) {
        work(team, (int)(worker - team->workers));
        await_job(team, seen);
    }
    return NULL;
}

static void ring(ThreadTeam *team) {
    team->jobs++;
    if (team->sleepers == 0)
        return;
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->bell);
    pthread_mutex_unlock(&team->lock);
}

// Signals are left to the threads of whoever uses the library.
static void start(ThreadTeam *team, int size) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; team->size < size && team->size < TEAM_MAX_SIZE; team->size++) {
        Hand *worker = &team->workers[team->size];
        worker->team = team;
        if (pthread_create(&worker->thread, NULL, serve, worker) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

ThreadTeam *team_new(int size) {
    ThreadTeam *team = size > 1 ? aligned_alloc(CACHE_LINE, sizeof *team) : NULL;
    if (!team)
        return NULL;
    *team = (ThreadTeam){
        .size = 1, .lock = PTHREAD_MUTEX_INITIALIZER, .bell = PTHREAD_COND_INITIALIZER};
    start(team, size);
    return team;
}

void team_free(ThreadTeam *team) {
    if (!team)
        return;
    team->is_dismissed = true;
    ring(team);
    for (int i = 1; i < team->size; i++)
        pthread_join(team->workers[i].thread, NULL);
    pthread_cond_destroy(&team->bell);
    pthread_mutex_destroy(&team->lock);
    free(team);
}

int team_size(const ThreadTeam *team) {
    return team ? team->size : 1;
}

void team_run(ThreadTeam *team, TeamTask *task, void *context, int count) {
    if (!team || count < 2) {
        for (int index = 0; index < count; index++)
            task(context, index, 0);
        return;
    }
    team->task = task;
    team->context = context;
    team->unfinished = count;
    uint64_t size = (uint64_t)team->size;
    for (uint64_t i = 0; i < size; i++)
        team->workers[i].share = (count * (i + 1) / size) << 32 | (count * i / size);
    ring(team);
    work(team, 0);
    while (team->unfinished > 0)
        sched_yield();
}
