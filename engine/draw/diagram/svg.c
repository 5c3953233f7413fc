// Has Graphviz lay out a diagram. It runs as a program, since its library keeps global state, exits
// on errors, and would slow the start of every command.
#include "draw/diagram/diagram.h"

#include "base/external/process.h"

#include <errno.h>
#include <string.h>

enum { TIMEOUT_SECONDS = 120 };

static bool write_to_file(void *file, const char *text, size_t length) {
    return fwrite(text, 1, length, file) == length;
}

static void explain_failure(const Process *graphviz, int error, Log *log) {
    const char *message = text_string(&graphviz->errors);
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
        log_error(log, (Location){0}, "Graphviz's dot made no picture%s%.*s", *message ? ": " : "",
                  (int)strcspn(message, "\n"), message);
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

static bool lay_out(Out *out, Process *graphviz, Log *log) {
    int error = process_run(graphviz);
    const char *svg = strstr(text_string(&graphviz->output), "<svg");
    bool is_whole = !error && svg && strstr(svg, "</svg>");
    if (error == ENOMEM)
        out_fail(out, PF_ERROR_MEMORY);
    else if (is_whole)
        write_element(out, svg);
    else
        explain_failure(graphviz, error, log);
    return is_whole;
}

bool diagram_write_svg(Out *out, const System *system, int depth, Log *log) {
    Process graphviz = {.arguments = (const char *const[]){"dot", "-Tsvg", NULL},
                        .input = tmpfile(),
                        .timeout_seconds = TIMEOUT_SECONDS};
    pf_status status = PF_STOPPED;
    if (graphviz.input) {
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
    process_free(&graphviz);
    return is_drawn;
}
