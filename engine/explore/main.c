// patchflow-explore, which `patchflow explore` hands over to with the same arguments.
#include "cli/job.h"
#include "cli/say.h"
#include "explore/server.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { LAST_PORT = 65535 };

static bool read_port(const Arguments *arguments, unsigned *port) {
    const char *text = arguments_flag(arguments, "port");
    unsigned long number = text ? strtoul(text, NULL, 10) : 0;
    if (text && (!*text || text[strspn(text, "0123456789")] || number > LAST_PORT)) {
        say_error("--port needs a whole number up to %d, not '%s'", LAST_PORT, text);
        return false;
    }
    *port = (unsigned)number;
    return true;
}

// The address is the command's result, so that a script can read it.
static Status announce(Job *job, const Session *session, unsigned port) {
    job->model = session->model;
    pf_status status = job_open(job);
    job->model = NULL;
    if (status == PF_OK)
        output_printf(&job->output, "http://127.0.0.1:%u/\n", port);
    return job_finish(job, status);
}

static Status serve(Job *job, Session *session, unsigned port) {
    sigset_t endings;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &endings, NULL);
    Server server = {0};
    int error = server_listen(&server, port);
    if (error) {
        say_error("cannot listen on port %u: %s", port, strerror(error));
        say_help("give another --port, or leave it out to take any that is free");
        return STATUS_INPUT;
    }
    Status status = announce(job, session, server.port);
    if (status != STATUS_DONE)
        return status;
    if (!server_start(&server, session))
        return say_out_of_memory();
    say_note("open that address in a browser; Ctrl-C ends this");
    sigwait(&endings, &(int){0});
    server_stop(&server);
    return STATUS_DONE;
}

static Status explore(Job *job) {
    unsigned port;
    if (job->arguments.command != &EXPLORE_COMMAND || job->arguments.operand_count != 1) {
        say_error("this program is started by 'patchflow explore MODEL'");
        return STATUS_USAGE;
    }
    if (!read_port(&job->arguments, &port))
        return STATUS_USAGE;
    Session session = {.arguments = &job->arguments};
    session_refresh(&session);
    Status status = session.messages ? STATUS_INPUT : say_out_of_memory();
    if (session.messages && say_text(NULL, session.messages, strlen(session.messages)) &&
        !session.is_broken)
        status = serve(job, &session, port);
    session_free(&session);
    return status;
}

int main(int count, char **words) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL);
    return job_main(count, words, explore);
}
