#include "explore/worker.h"

#include "explore/answer.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// A run stops by itself well before this. It is for loading, and for one endless step.
enum { LAST_SECOND = 20 };

static void limit(int resource, rlim_t most) {
    struct rlimit limits;
    if (getrlimit(resource, &limits) == 0 && limits.rlim_cur > most) {
        limits.rlim_cur = most;
        setrlimit(resource, &limits);
    }
}

static void confine(void) {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    (void)signal(SIGALRM, SIG_DFL);
    alarm(LAST_SECOND);
#ifndef __SANITIZE_ADDRESS__ // which reserves terabytes
    limit(RLIMIT_AS, (rlim_t)2 << 30);
#endif
    limit(RLIMIT_CORE, 0);
}

static _Noreturn void work(const Session *session, const RunRequest *request, int output) {
    confine();
    FILE *reply = fdopen(output, "w");
    bool is_whole =
        reply && answer_write(session, request, reply) && !ferror(reply) && fclose(reply) == 0;
    _exit(is_whole ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void copy(int input, FILE *reply) {
    char buffer[65536];
    ssize_t length;
    while ((length = read(input, buffer, sizeof buffer)) > 0 || (length < 0 && errno == EINTR))
        (void)fwrite(buffer, 1, length > 0 ? (size_t)length : 0, reply);
}

static const char *await(pid_t worker) {
    int status;
    while (waitpid(worker, &status, 0) < 0)
        if (errno != EINTR)
            return "the run was lost";
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        return "no result came within 20 seconds, the limit for explore";
    return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS
               ? NULL
               : "the run ended without a result; 'patchflow run' may say why";
}

const char *worker_answer(const Session *session, const RunRequest *request, FILE *reply) {
    int ends[2];
    if (pipe(ends) != 0)
        return "too many files are open";
    pid_t worker = fork();
    if (worker == 0) {
        close(ends[0]);
        work(session, request, ends[1]);
    }
    close(ends[1]);
    copy(ends[0], reply);
    close(ends[0]);
    return worker < 0 ? "no process could be started for the run" : await(worker);
}
