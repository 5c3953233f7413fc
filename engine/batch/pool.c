#include "batch/pool.h"

#include "base/processors.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

// AHEAD_PER_JOB is how many packs a thread may finish while an earlier, slower one holds up output.
enum { AHEAD_PER_JOB = 4, STACK_BYTES = 8 << 20, CACHE_LINE = 64 };
static const long WAKE_NANOSECONDS = 50000000, SECOND = 1000000000; // between reports of progress

typedef struct {
    PackResult result;
    pf_status status;
    bool is_ready;
} Slot;

typedef struct Pool Pool;

typedef struct {
    Pool *pool;
    pthread_t thread;
    _Atomic double share; // of its current pack that is done
    char apart[CACHE_LINE];
} Worker;

// The packs to run are its tasks, from 0. Task t passes through slot t % slot_count, which
// belongs to one worker from when the task is taken until it is ready, and then to the caller.
struct Pool {
    PoolOptions options;
    int task_count, slot_count, worker_count;
    Slot *slots;
    Worker *workers;
    atomic_bool is_stopping;

    pthread_mutex_t mutex; // for these, and each slot's `is_ready`
    pthread_cond_t has_room, has_result;
    int taken, finished, consumed;
};

// ---- The workers

static bool watch_runs(void *context, double done) {
    Worker *worker = context;
    atomic_store_explicit(&worker->share, done, memory_order_relaxed);
    return !atomic_load_explicit(&worker->pool->is_stopping, memory_order_relaxed);
}

// NONE when there is no more to do.
static int take_task(Pool *pool) {
    pthread_mutex_lock(&pool->mutex);
    while (!pool->is_stopping && pool->taken < pool->task_count &&
           pool->taken == pool->consumed + pool->slot_count)
        pthread_cond_wait(&pool->has_room, &pool->mutex);
    int task = pool->is_stopping || pool->taken == pool->task_count ? NONE : pool->taken++;
    pthread_mutex_unlock(&pool->mutex);
    return task;
}

static pf_status perform_task(const PoolOptions *options, PackWorkspace *workspace, int task,
                              PackResult *result) {
    result->index = options->first + task * options->stride;
    pf_status status = pack_run(workspace, result->index, &result->pack);
    if (status != PF_OK || !options->serialize)
        return status;
    options->serialize(options->context, &result->pack, &result->text);
    pack_free(&result->pack);
    return result->text.failed ? PF_ERROR_MEMORY : PF_OK;
}

static void *work(void *context) {
    Worker *worker = context;
    Pool *pool = worker->pool;
    PackWorkspace workspace = {.study = pool->options.study,
                               .settings = {.keeps_rows = pool->options.keeps_rows,
                                            .step_limit = pool->options.step_limit,
                                            .progress = watch_runs,
                                            .progress_context = worker}};
    for (int task; (task = take_task(pool)) != NONE;) {
        Slot *slot = &pool->slots[task % pool->slot_count];
        slot->status = perform_task(&pool->options, &workspace, task, &slot->result);
        pthread_mutex_lock(&pool->mutex);
        slot->is_ready = true;
        worker->share = 0;
        pool->finished++;
        if (task == pool->consumed)
            pthread_cond_signal(&pool->has_result);
        pthread_mutex_unlock(&pool->mutex);
    }
    pack_workspace_free(&workspace);
    return NULL;
}

// Fewer threads than were asked for give the same result, so that is no error.
static void start_workers(Pool *pool, int count) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (; pool->worker_count < count; pool->worker_count++) {
        Worker *worker = &pool->workers[pool->worker_count];
        worker->pool = pool;
        if (pthread_create(&worker->thread, &attributes, work, worker) != 0)
            break;
    }
    pthread_attr_destroy(&attributes);
}

static void stop_workers(Pool *pool) {
    pthread_mutex_lock(&pool->mutex);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->has_room);
    pthread_mutex_unlock(&pool->mutex);
    for (int i = 0; i < pool->worker_count; i++)
        pthread_join(pool->workers[i].thread, NULL);
}

// ---- The caller

static struct timespec next_wake(void) {
    struct timespec moment = {0};
    clock_gettime(CLOCK_REALTIME, &moment);
    long nanoseconds = moment.tv_nsec + WAKE_NANOSECONDS;
    return (struct timespec){moment.tv_sec + nanoseconds / SECOND, nanoseconds % SECOND};
}

// Waits a moment at most. True if the slot is ready.
static bool await_slot(Pool *pool, const Slot *slot, double *done) {
    struct timespec wake = next_wake();
    pthread_mutex_lock(&pool->mutex);
    for (int error = 0; !slot->is_ready && !error;)
        error = pthread_cond_timedwait(&pool->has_result, &pool->mutex, &wake);
    bool is_ready = slot->is_ready;
    double tasks = pool->finished;
    for (int i = 0; i < pool->worker_count; i++)
        tasks += pool->workers[i].share;
    pthread_mutex_unlock(&pool->mutex);
    *done = tasks / pool->task_count;
    return is_ready;
}

static pf_status consume_slot(Pool *pool, Slot *slot) {
    pf_status status = slot->status;
    if (status == PF_OK)
        status = pool->options.consume(pool->options.context, &slot->result);
    pack_free(&slot->result.pack);
    text_truncate(&slot->result.text, 0);
    pthread_mutex_lock(&pool->mutex);
    slot->is_ready = false;
    pool->consumed++;
    pthread_cond_signal(&pool->has_room);
    pthread_mutex_unlock(&pool->mutex);
    return status;
}

static pf_status consume_all(Pool *pool) {
    const PoolOptions *options = &pool->options;
    pf_status status = PF_OK;
    while (status == PF_OK && pool->consumed < pool->task_count) {
        Slot *slot = &pool->slots[pool->consumed % pool->slot_count];
        double done;
        if (await_slot(pool, slot, &done))
            status = consume_slot(pool, slot);
        if (status == PF_OK && options->progress && !options->progress(options->context, done))
            status = PF_STOPPED;
    }
    return status;
}

static void free_pool(Pool *pool) {
    for (int i = 0; pool->slots && i < pool->slot_count; i++) {
        pack_free(&pool->slots[i].result.pack);
        text_free(&pool->slots[i].result.text);
    }
    free(pool->slots);
    free(pool->workers);
    pthread_cond_destroy(&pool->has_result);
    pthread_cond_destroy(&pool->has_room);
    pthread_mutex_destroy(&pool->mutex);
}

pf_status pool_run(PoolOptions options) {
    options.end = options.end ? options.end : pack_count(options.study);
    options.stride = options.stride ? options.stride : 1;
    if (options.first >= options.end)
        return PF_OK;
    Pool pool = {.options = options,
                 .task_count = (options.end - options.first - 1) / options.stride + 1,
                 .mutex = PTHREAD_MUTEX_INITIALIZER,
                 .has_room = PTHREAD_COND_INITIALIZER,
                 .has_result = PTHREAD_COND_INITIALIZER};
    int jobs = options.jobs ? options.jobs : processors_count();
    jobs = jobs < pool.task_count ? jobs : pool.task_count;
    pool.slot_count = AHEAD_PER_JOB * (jobs + 1);
    pool.slots = calloc(pool.slot_count, sizeof *pool.slots);
    pool.workers = calloc(jobs, sizeof *pool.workers);
    if (pool.slots && pool.workers)
        start_workers(&pool, jobs);
    pf_status status = pool.worker_count ? consume_all(&pool) : PF_ERROR_MEMORY;
    stop_workers(&pool);
    free_pool(&pool);
    return status;
}
