// The ledger. In a large model, the instances of each declaration are added up.
#include "draw/page/html.h"
#include "report/accounts.h"

#include <math.h>

enum { MAX_STOCKS_APART = 24, MAX_ROWS = 400, MAX_UNITS = 50, IMBALANCE_DIGITS = 2 };

// One stock, or all the instances of one.
typedef struct {
    double start, end;
    double imbalance;         // the largest in size
    LIST(BalanceTerm) causes; // the element is NONE where several were added up
    Map cause_index;          // by the address of a quantity
} Summary;

static void add_term(Summary *summary, const BalanceTerm *term, Arena *arena) {
    const Quantity *const *key = &term->cause.quantity;
    int index = map_get_bytes(&summary->cause_index, key, sizeof *key);
    if (index == NONE) {
        if (LIST_PUSH(arena, &summary->causes, *term))
            map_put_bytes(&summary->cause_index, arena, key, sizeof *key,
                          summary->causes.count - 1);
        return;
    }
    summary->causes.items[index].amount += term->amount;
    summary->causes.items[index].cause.element = NONE;
}

static Summary summarise(const Accounts *accounts, Instance stock, Arena *arena) {
    Summary summary = {0};
    int first = stock.element == NONE ? 0 : stock.element;
    int end = stock.element == NONE ? stock.quantity->domain->count : first + 1;
    for (int element = first; element < end; element++) {
        int slot = column_at(stock.quantity->slots, element);
        double imbalance = accounts_imbalance(accounts, slot);
        summary.start += accounts->ledger.start[slot];
        summary.end += accounts->ledger.end[slot];
        summary.imbalance =
            fabs(imbalance) > fabs(summary.imbalance) ? imbalance : summary.imbalance;
        for (const BalanceTerm *term = accounts->balances.of_stock[slot].first; term;
             term = term->next)
            add_term(&summary, term, arena);
    }
    return summary;
}

// Gives how many more rows there is room for, which is negative once one was left out.
static int write_stock(Html *html, const Accounts *accounts, Instance stock, int room) {
    if (room-- <= 0)
        return room;
    Summary summary = summarise(accounts, stock, &html->out->arena);
    out_put(html->out, "\n<tr class=\"group\">");
    html_instance_cell(html, stock);
    html_number_cell(html, summary.start, HTML_DIGITS);
    html_number_cell(html, summary.end - summary.start, HTML_DIGITS);
    html_number_cell(html, summary.end, HTML_DIGITS);
    html_number_cell(html, summary.imbalance, IMBALANCE_DIGITS);
    for (int i = 0; i < summary.causes.count && room-- > 0; i++) {
        BalanceTerm term = summary.causes.items[i];
        out_put(html->out, "\n<tr class=\"cause\">");
        html_instance_cell(html, term.cause);
        Text *remarks = out_scratch(html->out);
        accounts_append_remarks(term.cause, remarks);
        html_text(html, text_string(remarks), HTML_NAME_CHARACTERS);
        out_put(html->out, "<td>");
        html_number_cell(html, term.amount, HTML_DIGITS);
    }
    return room;
}

static void write_stocks(Html *html, const Accounts *accounts) {
    const System *system = html->system;
    bool are_apart = system->stock_count <= MAX_STOCKS_APART;
    int room = MAX_ROWS;
    html_open_table(html, "Stock, and its flows|>Start|>Change|>End|>Imbalance");
    for (int i = 0; i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        int count = quantity->kind == MEMBER_STOCK ? quantity->domain->count : 0;
        for (int element = 0; are_apart && element < count; element++)
            room = write_stock(html, accounts, (Instance){quantity, element}, room);
        if (!are_apart && count > 0)
            room = write_stock(html, accounts, (Instance){quantity, NONE}, room);
    }
    html_close_table(html);
    if (!are_apart)
        html_note(html, "A name with [*] is the total of its instances, with their largest "
                        "imbalance. What moves among them cancels, but for rounding.");
    if (room < 0)
        html_note(html, "Only the first %d rows are shown; <code>patchflow ledger</code> has all.",
                  MAX_ROWS);
}

static void write_units(Html *html, const Accounts *accounts) {
    html_open_table(html, "Unit|>Start|>Sources|>Sinks|>End|>Imbalance");
    for (int i = 0; i < accounts->unit_count && i < MAX_UNITS; i++) {
        const UnitAccount *unit = &accounts->units[i];
        const double amounts[] = {unit->start, unit->sources, unit->sinks, unit->end};
        out_put(html->out, "\n<tr>");
        html_text_cell(html, *unit->name ? unit->name : "(no unit)");
        for (int j = 0; j < COUNT_OF(amounts); j++)
            html_number_cell(html, amounts[j], HTML_DIGITS);
        html_number_cell(html, unit->imbalance, IMBALANCE_DIGITS);
    }
    html_close_table(html);
    if (accounts->unit_count > MAX_UNITS)
        html_note(html, "Only the first %d units are shown.", MAX_UNITS);
}

static void write_conserved(Html *html, const Accounts *accounts) {
    if (accounts->conserved.count == 0)
        return;
    html_open_table(html, "Conserved total|>Start|>End");
    for (int i = 0; i < accounts->conserved.count && i < MAX_UNITS; i++) {
        out_put(html->out, "\n<tr>");
        html_instance_cell(html, accounts->conserved.items[i].total);
        html_number_cell(html, accounts->conserved.items[i].start, HTML_DIGITS);
        html_number_cell(html, accounts->conserved.items[i].end, HTML_DIGITS);
    }
    html_close_table(html);
    if (accounts->conserved.count > MAX_UNITS)
        html_note(html, "Only the first %d totals are shown.", MAX_UNITS);
}

void page_ledger(Html *html) {
    const System *system = html->system;
    Accounts accounts;
    if (system->stock_count == 0) {
        html_note(html, "There is no ledger, since the model has no stocks.");
    } else if (isnan(system->run.stop)) {
        html_note(html, "There is no ledger, since the model gives no time to stop at.");
    } else if (!html->run) {
        html_note(html, "There is no ledger, since the run failed.");
    } else if (accounts_build(&accounts, system, run_ledger(html->run), &html->out->arena)) {
        html_note(html,
                  "From %s%s to %s. Each flow is integrated in its own right, and the "
                  "imbalance is the part of a change that the flows and events do not explain.",
                  system->run.calendar.shows_dates ? "" : "time ",
                  calendar_text(&system->run.calendar, system->run.start, NUMBER_EXACT_DIGITS).text,
                  calendar_text(&system->run.calendar, system->run.stop, NUMBER_EXACT_DIGITS).text);
        write_units(html, &accounts);
        write_conserved(html, &accounts);
        write_stocks(html, &accounts);
    }
}
