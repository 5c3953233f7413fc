#include "cli/output/signal_cleanup.h"

#include <unistd.h>

// The signal that ends the thread's wait is one that does nothing if it comes from elsewhere.
enum { WAKE = SIGURG, STACK_SIZE = 256 * 1024 };

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};

// A signal that whoever started us has turned off, as nohup does, stays off.
void signal_cleanup_hold(sigset_t *held) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++) {
        struct sigaction action;
        if (sigaction(SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN &&
            !sigismember(&blocked, SIGNALS[i]))
            sigaddset(held, SIGNALS[i]);
    }
    pthread_sigmask(SIG_BLOCK, held, NULL);
}

bool signal_cleanup_is_pending(const sigset_t *held) {
    sigset_t pending;
    bool is_pending = false;
    if (sigpending(&pending) == 0)
        for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++)
            is_pending |= sigismember(held, SIGNALS[i]) && sigismember(&pending, SIGNALS[i]);
    return is_pending;
}

void signal_cleanup_prepare(SignalCleanup *cleanup) {
    pthread_sigmask(SIG_BLOCK, NULL, &cleanup->former_mask);
    sigemptyset(&cleanup->awaited);
    sigaddset(&cleanup->awaited, WAKE);
    signal_cleanup_hold(&cleanup->awaited);
}

static void *await_signal(void *context) {
    SignalCleanup *cleanup = context;
    int number;
    while (cleanup->is_on && sigwait(&cleanup->awaited, &number) == 0) {
        if (number == WAKE)
            continue;
        unlink(cleanup->path);
        // Die of the signal itself, so that a shell's loop stops too.
        (void)signal(number, SIG_DFL); // UCX, which SUNDIALS may bring in, catches SIGHUP
        pthread_sigmask(SIG_SETMASK, &cleanup->former_mask, NULL);
        (void)raise(number);
        _exit(128 + number); // the first process of a container outlives its own signal
    }
    return NULL;
}

static bool start_thread(SignalCleanup *cleanup) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool started = pthread_create(&cleanup->thread, &attributes, await_signal, cleanup) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void signal_cleanup_start(SignalCleanup *cleanup, const char *path) {
    cleanup->path = path;
    cleanup->is_on = true;
    if (path && start_thread(cleanup))
        return;
    cleanup->is_on = false;
    pthread_sigmask(SIG_SETMASK, &cleanup->former_mask, NULL);
}

void signal_cleanup_stop(SignalCleanup *cleanup) {
    if (!atomic_exchange(&cleanup->is_on, false))
        return;
    pthread_kill(cleanup->thread, WAKE);
    pthread_join(cleanup->thread, NULL);
    pthread_sigmask(SIG_SETMASK, &cleanup->former_mask, NULL);
}
