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
    Crew *crew;
    pthread_t thread;
} Hand;

struct Crew {
    Hand hands[CREW_MAX_SIZE];
    atomic_int size, unfinished, sleepers;
    atomic_uint jobs; // begun so far
    atomic_bool is_dismissed;
    // Only a thread that has claimed an index reads these, so the job is not yet over.
    CrewTask *task;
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
static void work(Crew *crew, int hand) {
    int size = crew->size;
    for (int k = 0, index; k < size; k++)
        while (claim(&crew->hands[(hand + k) % size], &index)) {
            crew->task(crew->context, index, hand);
            crew->unfinished--;
        }
}

static void await_job(Crew *crew, unsigned seen) {
    for (int i = 0; i < YIELDS_BEFORE_SLEEP; i++) {
        if (crew->jobs != seen)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&crew->lock);
    crew->sleepers++;
    while (crew->jobs == seen)
        pthread_cond_wait(&crew->bell, &crew->lock);
    crew->sleepers--;
    pthread_mutex_unlock(&crew->lock);
}

static void *serve(void *context) {
    Hand *hand = context;
    Crew *crew = hand->crew;
    for (unsigned seen = crew->jobs; !crew->is_dismissed; seen = crew->jobs) {
        work(crew, (int)(hand - crew->hands));
        await_job(crew, seen);
    }
    return NULL;
}

static void ring(Crew *crew) {
    crew->jobs++;
    if (crew->sleepers == 0)
        return;
    pthread_mutex_lock(&crew->lock);
    pthread_cond_broadcast(&crew->bell);
    pthread_mutex_unlock(&crew->lock);
}

// Signals are left to the threads of whoever uses the library.
static void hire(Crew *crew, int size) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; crew->size < size && crew->size < CREW_MAX_SIZE; crew->size++) {
        Hand *hand = &crew->hands[crew->size];
        hand->crew = crew;
        if (pthread_create(&hand->thread, NULL, serve, hand) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

Crew *crew_new(int size) {
    Crew *crew = size > 1 ? aligned_alloc(CACHE_LINE, sizeof *crew) : NULL;
    if (!crew)
        return NULL;
    *crew = (Crew){.size = 1, .lock = PTHREAD_MUTEX_INITIALIZER, .bell = PTHREAD_COND_INITIALIZER};
    hire(crew, size);
    return crew;
}

void crew_free(Crew *crew) {
    if (!crew)
        return;
    crew->is_dismissed = true;
    ring(crew);
    for (int i = 1; i < crew->size; i++)
        pthread_join(crew->hands[i].thread, NULL);
    pthread_cond_destroy(&crew->bell);
    pthread_mutex_destroy(&crew->lock);
    free(crew);
}

int crew_size(const Crew *crew) {
    return crew ? crew->size : 1;
}

void crew_run(Crew *crew, CrewTask *task, void *context, int count) {
    if (!crew || count < 2) {
        for (int index = 0; index < count; index++)
            task(context, index, 0);
        return;
    }
    crew->task = task;
    crew->context = context;
    crew->unfinished = count;
    uint64_t size = (uint64_t)crew->size;
    for (uint64_t i = 0; i < size; i++)
        crew->hands[i].share = (count * (i + 1) / size) << 32 | (count * i / size);
    ring(crew);
    work(crew, 0);
    while (crew->unfinished > 0)
        sched_yield();
}
