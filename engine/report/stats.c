#include "report/prose.h"
#include "report/report.h"

static void write_methods(Text *text, RunStats stats) {
    const long *steps = stats.steps;
    int used = 0;
    text_append(text, "method:            ");
    for (int method = 0; method < METHOD_COUNT; method++)
        if (steps[method])
            text_printf(text, "%s%s (%ld step%s)", used++ ? " and " : "",
                        method_name((Method)method), steps[method], prose_plural(steps[method]));
    text_append(text, used ? "\n" : "none, as no step was taken\n");
}

static void write_count(Text *text, const char *label, long count) {
    if (count)
        text_printf(text, "%-18s %ld\n", label, count);
}

void report_stats(Out *out, RunStats stats) {
    Text *text = &out->text;
    write_methods(text, stats);
    write_count(text, "changes of method:", stats.method_changes);
    write_count(text, "rejected steps:", stats.rejected_steps);
    write_count(text, "rate evaluations:", stats.evaluations);
    write_count(text, "Jacobians:", stats.jacobians);
    if (stats.linear_solver)
        text_printf(text, "factorings:        %ld (%s)\n", stats.factorings, stats.linear_solver);
    write_count(text, "GMRES iterations:", stats.iterations);
    write_count(text, "jumps located:", stats.jumps);
    write_count(text, "random jumps:", stats.occurrences);
    write_count(text, "events fired:", stats.events);
    text_printf(text, "solve time:        %s s\n", number_text_digits(stats.seconds, 3).text);
}
