#include "cli/output/signal_cleanup.h"

#include <stdbool.h>
#include <unistd.h>

// The signal that ends the thread's wait is one that does nothing if it comes from elsewhere.
enum { WAKE = SIGURG, STACK_SIZE = 256 * 1024 };

// A signal that whoever started us has turned off, as nohup does, stays off.
static void await_unless_off(Guard *guard, int number) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN &&
        !sigismember(&guard->former_mask, number))
        sigaddset(&guard->awaited, number);
}

void guard_prepare(Guard *guard) {
    pthread_sigmask(SIG_BLOCK, NULL, &guard->former_mask);
    sigemptyset(&guard->awaited);
    sigaddset(&guard->awaited, WAKE);
    await_unless_off(guard, SIGINT);
    await_unless_off(guard, SIGTERM);
    await_unless_off(guard, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &guard->awaited, NULL);
}

static void *await_signal(void *context) {
    Guard *guard = context;
    int number;
    while (guard->is_on && sigwait(&guard->awaited, &number) == 0) {
        if (number == WAKE)
            continue;
        unlink(guard->path);
        // Die of the signal itself, so that a shell's loop stops too.
        (void)signal(number, SIG_DFL); // UCX, which SUNDIALS may bring in, catches SIGHUP
        pthread_sigmask(SIG_SETMASK, &guard->former_mask, NULL);
        (void)raise(number);
        _exit(128 + number); // the first process of a container outlives its own signal
    }
    return NULL;
}

static bool start_thread(Guard *guard) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool started = pthread_create(&guard->thread, &attributes, await_signal, guard) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void guard_start(Guard *guard, const char *path) {
    guard->path = path;
    guard->is_on = true;
    if (path && start_thread(guard))
        return;
    guard->is_on = false;
    pthread_sigmask(SIG_SETMASK, &guard->former_mask, NULL);
}

void guard_stop(Guard *guard) {
    if (!atomic_exchange(&guard->is_on, false))
        return;
    pthread_kill(guard->thread, WAKE);
    pthread_join(guard->thread, NULL);
    pthread_sigmask(SIG_SETMASK, &guard->former_mask, NULL);
}
