#include "cli/job.h"
#include "cli/say.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DEPTH_DIGITS = 3 };

static bool read_format(const Arguments *arguments, pf_diagram_format *format) {
    const char *name = arguments_flag(arguments, "format");
    const char *ending = arguments_output_ending(arguments);
    name = name || !*ending ? name : ending + 1;
    bool is_svg = name && strcasecmp(name, "svg") == 0;
    *format = is_svg ? PF_DIAGRAM_SVG : PF_DIAGRAM_DOT;
    if (!name || is_svg || strcasecmp(name, "dot") == 0 || strcasecmp(name, "gv") == 0)
        return true;
    say_error("a diagram is written as svg or dot, not as '%s'", name);
    say_help("for other formats, pass the DOT on: patchflow diagram MODEL | dot -Tpdf -o FILE.pdf");
    return false;
}

static bool read_depth(const Arguments *arguments, int *depth) {
    const char *text = arguments_flag(arguments, "depth");
    size_t digits = text ? strspn(text, "0123456789") : 0;
    if (text && (digits == 0 || digits > DEPTH_DIGITS || text[digits])) {
        say_error("--depth needs a whole number from 0 to 999, not '%s'", text);
        return false;
    }
    *depth = text ? (int)strtol(text, NULL, 10) : -1;
    return true;
}

static Status perform(Job *job) {
    pf_diagram_format format;
    int depth;
    if (!read_format(&job->arguments, &format) || !read_depth(&job->arguments, &depth))
        return STATUS_USAGE;
    pf_status status = job_load(job);
    if (status == PF_OK)
        status = pf_write_diagram(job->model, format, depth, job->log, job_write, job);
    return job_finish(job, status);
}

static const Flag FLAGS[] = {
    {"format", "NAME", .help = "Write svg or dot, whatever the name of the file"},
    {"depth", "N", .help = "Open parts N levels deep; 0 draws each as one box"},
    {0},
};

const Command DIAGRAM_COMMAND = {
    .name = "diagram",
    .operands = "MODEL",
    .summary = "Draw the stocks, flows and parts of a model",
    .details = "Stocks are boxes, flows are valves on pipes, and sources and sinks are clouds.\n"
               "What a 'for' makes is drawn once, with its count. A file named .svg gets SVG,\n"
               "which needs Graphviz; otherwise the result is in Graphviz's DOT language.\n",
    .examples = "  patchflow diagram three_tier_disease -o diagram.svg\n"
                "  patchflow diagram four_regions --depth 1 -o regions.svg\n"
                "  patchflow diagram landscape | dot -Tpdf -o landscape.pdf\n",
    .flags = {FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .endings = ".svg, .dot or .gv",
    .perform = perform,
};
