// The equilibria, as a table with a column for each stock.
#include "analyse/equilibria/equilibria.h"
#include "draw/page/html.h"

#include <math.h>

// The search has no bound on its time in a larger model.
enum { MAX_STOCKS = 2000, MAX_COLUMNS = 24, MAX_ROWS = 64, STATE_DIGITS = 6, MODE_DIGITS = 4 };

static int column_count(const Html *html) {
    return html->system->stock_count < MAX_COLUMNS ? html->system->stock_count : MAX_COLUMNS;
}

static void write_headings(Html *html) {
    html_open_table(html, "Stability|>Leading eigenvalue");
    for (int stock = 0; stock < column_count(html); stock++) {
        const char *name = system_slot_name(html->system, stock, out_scratch(html->out));
        out_put(html->out, "<th class=\"number\"><code>");
        html_text(html, name, HTML_NAME_CHARACTERS);
        out_put(html->out, "</code>");
    }
}

static void write_leading(Html *html, const Spectrum *spectrum) {
    const Eigenmode *mode = spectrum->modes, *end = mode + spectrum->count;
    while (mode < end && mode->is_ignored)
        mode++;
    out_put(html->out, "<td class=\"number\">");
    if (mode == end)
        return;
    bool is_noise = mode->growth == 0 && !method_is(html->system->run.method, TRAIT_DISCRETE);
    out_number(html->out, is_noise ? 0 : mode->value.re, MODE_DIGITS);
    if (mode->value.im != 0)
        text_printf(&html->out->text, " \u00B1 %si",
                    number_text_digits(fabs(mode->value.im), MODE_DIGITS).text);
}

static void write_row(Html *html, const Equilibrium *equilibrium) {
    out_put(html->out, "\n<tr>");
    html_text_cell(html, verdict_name(equilibrium->spectrum.verdict));
    out_put(html->out, equilibrium->is_kinked ? ", at a kink" : "");
    write_leading(html, &equilibrium->spectrum);
    for (int stock = 0; stock < column_count(html); stock++) {
        html_number_cell(html, equilibrium->state[stock], STATE_DIGITS);
        out_put(html->out, equilibrium->is_free && equilibrium->is_free[stock] ? "*" : "");
    }
}

static void write_notes(Html *html, const Equilibria *found) {
    bool has_continuum = false;
    for (int i = 0; i < found->count && i < MAX_ROWS; i++)
        has_continuum |= found->items[i].is_free != NULL;
    if (has_continuum)
        html_note(html, "* This is one point of a continuum, along which the stock varies.");
    if (found->total_count > 0)
        html_note(html, "The totals that the flows conserve are held at their starting values.");
    if (method_is(html->system->run.method, TRAIT_DISCRETE))
        html_note(html, "The eigenvalues are those of the map from one step to the next.");
    if (found->count > MAX_ROWS || html->system->stock_count > MAX_COLUMNS)
        html_note(html,
                  "At most %d equilibria and %d stocks are shown; "
                  "<code>patchflow equilibria</code> has all.",
                  MAX_ROWS, MAX_COLUMNS);
}

static void write_found(Html *html, const Equilibria *found) {
    html_note(html, "%d %s found. %s", found->count, found->count == 1 ? "was" : "were",
              coverage_sentence(found->coverage));
    if (found->count == 0)
        return;
    write_headings(html);
    for (int i = 0; i < found->count && i < MAX_ROWS; i++)
        write_row(html, &found->items[i]);
    html_close_table(html);
    write_notes(html, found);
}

void page_equilibria(Html *html) {
    if (html->system->stock_count == 0) {
        html_note(html, "There are no equilibria, since the model has no stocks.");
        return;
    }
    if (html->system->stock_count > MAX_STOCKS) {
        html_note(html,
                  "A report looks for equilibria only in models of up to %d stocks. "
                  "<code>patchflow equilibria</code> takes larger ones.",
                  MAX_STOCKS);
        return;
    }
    Equilibria found;
    AnalysisContext analysis = {html->topic->kernel, .arena = &html->out->arena,
                                .log = html->aside};
    pf_status status = equilibria_find_first(analysis, MAX_ROWS, &found);
    if (status == PF_ERROR_MEMORY)
        out_fail(html->out, status);
    else if (status == PF_OK)
        write_found(html, &found);
    else
        html_note(html, "No equilibria are given, for this reason:");
    html_messages(html, html->aside);
}
