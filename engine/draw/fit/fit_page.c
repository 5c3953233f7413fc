#include "draw/fit/fit_plot.h"
#include "draw/page/html.h"

#include <math.h>

enum { MOST_SHOWN = 24, DOC_CHARACTERS = 20000 }; // estimates in the profiles and the correlations

static void number_cell(Html *html, double value, int digits) {
    if (isnan(value))
        out_put(html->out, "<td class=\"number\">\u2013");
    else
        html_number_cell(html, value, digits);
}

static void write_estimates(Html *html, const Fit *fit) {
    out_put(html->out, "<h2>Estimates</h2>\n");
    html_open_table(html, "Name|>Value|>Standard error|>2.5%|>97.5%");
    for (int i = 0; i < fit->problem->estimates.count; i++) {
        out_put(html->out, "\n<tr>");
        html_name_cell(html, fit->problem->estimates.items[i].name);
        number_cell(html, fit->values[i].value, 5);
        number_cell(html, fit->values[i].se, 3);
        number_cell(html, fit->values[i].low, 4);
        number_cell(html, fit->values[i].high, 4);
    }
    html_close_table(html);
    out_put(html->out, "<p>");
    fit_describe(fit, &html->out->text);
    out_put(html->out, "</p>\n");
}

static void write_profiles(Html *html, const Fit *fit, int count) {
    out_put(html->out, "<h2>Profiles</h2>\n");
    html_note(html,
              "Each estimate is moved, and the others are fitted again. Its interval is where "
              "the curve lies below the dashed line.");
    for (int i = 0; i < count; i++) {
        out_put(html->out, "<figure>\n");
        fit_plot_profile(html->out, fit, i);
        out_put(html->out, "</figure>\n");
    }
}

static void write_correlations(Html *html, const Fit *fit, int count) {
    int size = fit->problem->estimates.count;
    const double *covariance = fit->covariance;
    out_put(html->out, "<h2>Correlations</h2>\n");
    html_open_table(html, ">|Name");
    for (int j = 1; j < count; j++)
        text_printf(&html->out->text, "<th class=\"number\">%d", j);
    for (int i = 0; i < count; i++) {
        text_printf(&html->out->text, "\n<tr><td class=\"number\">%d", i + 1);
        html_name_cell(html, fit->problem->estimates.items[i].name);
        for (int j = 0; j < i; j++) {
            double scale = sqrt(covariance[i * size + i] * covariance[j * size + j]);
            number_cell(html, round(100 * covariance[i * size + j] / scale) / 100, 2);
        }
    }
    html_close_table(html);
}

void fit_page_write(Out *out, const Fit *fit) {
    const Study *file = &fit->problem->file;
    Html html = {out, .log = fit->log};
    int size = fit->problem->estimates.count, count = size < MOST_SHOWN ? size : MOST_SHOWN;
    out_put(out, HTML_HEAD);
    out_put(out, "<title>A fit of ");
    html_text(&html, file->top->name.text, HTML_NAME_CHARACTERS);
    out_put(out, "</title>\n</head>\n<body>\n<h1>A fit of ");
    html_text(&html, file->top->name.text, HTML_NAME_CHARACTERS);
    out_put(out, "</h1>\n<p class=\"doc\">");
    html_text(&html, file->doc ? file->doc : "", DOC_CHARACTERS);
    out_put(out, "</p>\n");
    html_messages(&html, fit->log);
    write_estimates(&html, fit);
    out_put(out, "<h2>Data and residuals</h2>\n<figure>\n");
    fit_plot_data(out, fit, &(PlotRequest){.title = ""});
    out_put(out, "</figure>\n");
    if (fit->has_profiles)
        write_profiles(&html, fit, count);
    if (count > 1)
        write_correlations(&html, fit, count);
    if (count < size)
        html_note(&html, "The profiles and correlations are those of the first %d estimates.",
                  count);
    out_put(out, "</body>\n</html>\n");
}
