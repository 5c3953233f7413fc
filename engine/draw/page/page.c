#include "draw/diagram/diagram.h"
#include "draw/page/html.h"
#include "draw/plot/chart.h"
#include "report/prose.h"
#include "report/report.h"

#include <math.h>

enum { DOC_CHARACTERS = 20000 };

const char HTML_HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
    "<style>\n"
    "body{max-width:58rem;margin:2rem auto;padding:0 1.2rem;font:15px/1.5 system-ui,sans-serif;"
    "color:#1f2933;background:#fff}\n"
    "h1{margin:0;overflow-wrap:anywhere}\n"
    "h2{margin:2.2rem 0 .6rem;border-bottom:1px solid #d9dfe6;break-after:avoid}\n"
    "nav a{margin-right:1em;color:#0b5c94;display:inline-block}\n"
    "figure{margin:1rem 0;text-align:center;break-inside:avoid}\n"
    "svg{max-width:100%;height:auto}\n"
    "code,pre{font:13px/1.5 ui-monospace,monospace}\n"
    "pre{margin:.4rem 0;padding:.6rem .8rem;background:#f5f7fa;white-space:pre-wrap;"
    "overflow-wrap:anywhere}\n"
    "summary{margin-top:.5rem;cursor:pointer;overflow-wrap:anywhere}\n"
    "table{margin:.6rem 0;border-collapse:collapse;font-size:14px}\n"
    "th,td{padding:.15rem 1.2rem .15rem 0;text-align:left;vertical-align:baseline}\n"
    "th{border-bottom:1px solid #9aa5b1}\n"
    ".group>*{padding-top:.4rem;border-top:1px solid #d9dfe6;font-weight:600}\n"
    ".number{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".doc{white-space:pre-line;overflow-wrap:anywhere}.note{color:#52606d}.wide{overflow-x:auto}\n"
    ".cause>:first-child{padding-left:1.2rem}.group code{font-weight:600}\n"
    ".messages{background:#fff8e6}\n"
    "@media print{nav{display:none}}\n"
    "</style>\n";

static void write_diagram(Html *html) {
    out_put(html->out, "<figure>\n");
    bool is_drawn = diagram_write_svg(html->out, html->system, -1, html->aside);
    out_put(html->out, "</figure>\n");
    if (is_drawn) {
        html_note(html, "Boxes are stocks, valves are flows, and clouds are sources and sinks. "
                        "Ovals are variables and hexagons events. A thin arrow leads to what reads "
                        "a value, and \u00D7 gives the number of instances.");
        return;
    }
    html_note(html, "The diagram could not be made.");
    html_messages(html, html->aside);
    log_warning(html->log, (Location){0}, "the report has no diagram");
    log_help(html->log, "it needs Graphviz; 'patchflow diagram --format svg' says what is wrong");
}

static bool forward(void *out, const char *text, size_t length) {
    text_append_bytes(&((Out *)out)->text, text, length);
    return out_is_ok(out);
}

// A plot has an output of its own, since its failure would end ours.
static void write_plot(Html *html, PlotRequest request) {
    Out picture = out_open(forward, html->out);
    request.title = "";
    log_clear(html->aside);
    out_put(html->out, "<figure>\n");
    plot_model(&picture, html->topic->kernel, html->topic->overrides, &request, html->aside);
    pf_status status = out_close(&picture);
    out_put(html->out, "</figure>\n");
    if (status == PF_ERROR_MEMORY)
        out_fail(html->out, status);
    else if (status != PF_OK && html->run)
        html_messages(html, html->aside);
}

static Word stock_word(Html *html, int stock) {
    const char *name = system_slot_name(html->system, stock, out_scratch(html->out));
    return (Word){.text = arena_strdup(&html->out->arena, name)};
}

static void write_plots(Html *html) {
    const System *system = html->system;
    if (isnan(system->run.stop)) {
        html_note(html, "There are no plots, since the model gives no time to stop at.");
        return;
    }
    if (system->columns.count == 0) {
        html_note(html, "There are no plots, since the model has no stocks and selects nothing.");
        return;
    }
    if (!html->run)
        html_note(html, "The run failed, and is drawn as far as it came.");
    write_plot(html, (PlotRequest){.wants_series = true});
    if (html->run && chart_suits_map(system))
        write_plot(html, (PlotRequest){0});
    if (html->run && system->stock_count == 2)
        write_plot(html, (PlotRequest){.phase = {stock_word(html, 0), stock_word(html, 1)}});
}

static const struct {
    const char *id, *title;
    void (*write)(Html *html);
} SECTIONS[] = {
    {"diagram", "Diagram", write_diagram},
    {"plots", "Plots", write_plots},
    {"equations", "Equations", page_equations},
    {"parameters", "Parameters and starting values", page_parameters},
    {"ledger", "Ledger", page_ledger},
    {"equilibria", "Equilibria", page_equilibria},
    {"reproduce", "To reproduce this", page_sources},
};

static void write_counts(Html *html) {
    static const char *const NAMES[] = {
        [PF_STOCKS] = "stock", [PF_FLOWS] = "flow", [PF_PARTS] = "part", [PF_EVENTS] = "event"};
    Text *counts = out_scratch(html->out);
    for (int what = 0; what < COUNT_OF(NAMES); what++) {
        long count = (long)report_count(html->system, (pf_count)what);
        if (count > 0 || what == PF_STOCKS)
            text_printf(counts, "%s%ld %s%s", what ? ", " : "", count, NAMES[what],
                        prose_plural(count));
    }
    html_note(html, "%s.", text_string(counts));
}

static void write_heading(Html *html) {
    const Component *top = html->system->top;
    text_printf(&html->out->text, "%s<title>", HTML_HEAD);
    html_text(html, top->name.text, HTML_NAME_CHARACTERS);
    out_put(html->out, "</title>\n</head>\n<body>\n<h1>");
    html_text(html, top->name.text, HTML_NAME_CHARACTERS);
    out_put(html->out, "</h1>\n<p class=\"doc\">");
    html_text(html, top->doc ? top->doc : "", DOC_CHARACTERS);
    out_put(html->out, "</p>\n");
    write_counts(html);
    html_messages(html, html->log);
    out_put(html->out, "<nav>\n");
    for (int i = 0; i < COUNT_OF(SECTIONS); i++)
        text_printf(&html->out->text, "<a href=\"#%s\">%s</a>\n", SECTIONS[i].id,
                    SECTIONS[i].title);
    out_put(html->out, "</nav>\n");
}

static void write_page(Html *html) {
    write_heading(html);
    for (int i = 0; i < COUNT_OF(SECTIONS) && out_is_ok(html->out); i++) {
        text_printf(&html->out->text, "<section id=\"%s\">\n<h2>%s</h2>\n", SECTIONS[i].id,
                    SECTIONS[i].title);
        log_clear(html->aside);
        SECTIONS[i].write(html);
        out_put(html->out, "</section>\n");
    }
    out_put(html->out, "</body>\n</html>\n");
}

static pf_status run_to_end(Run *run) {
    pf_status status = PF_OK;
    run_keep_ledger(run);
    while (status == PF_OK)
        status = run_next(run);
    return status;
}

// The run comes first, so that its warnings can stand at the top.
pf_status page_write(Out *out, const PageTopic *topic, Log *log) {
    Html html = {out, topic, topic->kernel->system, log, .aside = log_new()};
    Run *run = run_new(topic->kernel, log);
    pf_status status = !run || !html.aside            ? PF_ERROR_MEMORY
                       : isnan(html.system->run.stop) ? PF_OK
                                                      : run_to_end(run);
    html.run = status == PF_DONE ? run : NULL;
    if (status != PF_ERROR_MEMORY)
        write_page(&html);
    run_free(run);
    log_free(html.aside);
    return status == PF_DONE ? PF_OK : status;
}
