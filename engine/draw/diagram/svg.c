// Has Graphviz lay out a diagram. It runs as a program, since its library keeps global state, exits
// on errors, and would slow the start of every command.
#include "draw/diagram/diagram.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { TIMEOUT_SECONDS = 120, ERROR_BYTES = 300 };

// Its input and its errors are files, so that it can neither block us nor cause a SIGPIPE.
typedef struct {
    FILE *input, *errors;
    Text svg;
} Graphviz;

static bool write_to_file(void *file, const char *text, size_t length) {
    return fwrite(text, 1, length, file) == length;
}

// These give 0, or the errno of their failure.

static int spawn(const Graphviz *graphviz, int output, pid_t *child) {
    char program[] = "dot", format[] = "-Tsvg";
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    const int streams[] = {fileno(graphviz->input), output, fileno(graphviz->errors)};
    for (int i = 0; i < COUNT_OF(streams) && !error; i++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!error)
        error = posix_spawnp(child, program, &actions, NULL, (char *[]){program, format, NULL},
                             environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int read_to_end(int descriptor, Text *text) {
    char buffer[8192];
    for (;;) {
        int ready = poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, TIMEOUT_SECONDS * 1000);
        if (ready == 0)
            return ETIMEDOUT;
        ssize_t length = ready < 0 ? -1 : read(descriptor, buffer, sizeof buffer);
        if (length == 0)
            return 0;
        if (length > 0)
            text_append_bytes(text, buffer, (size_t)length);
        else if (errno != EINTR)
            return errno;
    }
}

static int run_dot(Graphviz *graphviz) {
    int ends[2];
    if (fseek(graphviz->input, 0, SEEK_SET) != 0 || pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    pid_t child;
    int error = spawn(graphviz, ends[1], &child);
    close(ends[1]);
    if (!error) {
        error = read_to_end(ends[0], &graphviz->svg);
        if (error)
            kill(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    close(ends[0]);
    return error;
}

static void explain_failure(const Graphviz *graphviz, int error, Log *log) {
    char message[ERROR_BYTES] = "";
    if (error == ENOENT) {
        log_error(log, (Location){0}, "laying out a diagram needs the program dot, from Graphviz");
        log_help(log, "install the package graphviz; a diagram in DOT needs no such program");
    } else if (error == ETIMEDOUT) {
        log_error(log, (Location){0}, "Graphviz did not lay out the diagram in %d seconds",
                  TIMEOUT_SECONDS);
        log_help(log, "open fewer levels of parts");
    } else if (error) {
        log_error(log, (Location){0}, "cannot run Graphviz's dot: %s", strerror(error));
    } else {
        bool has_reason = fseek(graphviz->errors, 0, SEEK_SET) == 0 &&
                          fgets(message, sizeof message, graphviz->errors);
        log_error(log, (Location){0}, "Graphviz's dot made no picture%s%.*s",
                  has_reason ? ": " : "", (int)strcspn(message, "\n"), message);
    }
}

// Leaves out the prologue, which names a DTD on the web, and the titles, which are only the
// numbers of nodes and would hide the tooltips. Round ends close the seams in the pipes.
static void write_element(Out *out, const char *svg) {
    const char *start, *end;
    out_put(out, "<svg stroke-linecap=\"round\"");
    svg += strlen("<svg");
    while ((start = strstr(svg, "<title>")) && (end = strstr(start, "</title>"))) {
        text_append_bytes(&out->text, svg, (size_t)(start - svg));
        svg = end + strlen("</title>");
    }
    out_put(out, svg);
}

static bool lay_out(Out *out, Graphviz *graphviz, Log *log) {
    int error = run_dot(graphviz);
    const char *svg = strstr(text_string(&graphviz->svg), "<svg");
    bool is_whole = !error && svg && strstr(svg, "</svg>");
    if (graphviz->svg.failed)
        out_fail(out, PF_ERROR_MEMORY);
    else if (is_whole)
        write_element(out, svg);
    else
        explain_failure(graphviz, error, log);
    return is_whole;
}

bool diagram_write_svg(Out *out, const System *system, int depth, Log *log) {
    Graphviz graphviz = {.input = tmpfile(), .errors = tmpfile()};
    pf_status status = PF_STOPPED;
    if (graphviz.input && graphviz.errors) {
        Out dot = out_open(write_to_file, graphviz.input);
        diagram_write_dot(&dot, system, depth, log);
        status = out_close(&dot);
    }
    if (status == PF_STOPPED)
        log_error(log, (Location){0}, "cannot write a temporary file: %s", strerror(errno));
    else if (status != PF_OK)
        out_fail(out, status);
    bool is_drawn = status == PF_OK && lay_out(out, &graphviz, log);
    if (graphviz.input)
        (void)fclose(graphviz.input);
    if (graphviz.errors)
        (void)fclose(graphviz.errors);
    text_free(&graphviz.svg);
    return is_drawn;
}
