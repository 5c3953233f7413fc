#include "report/accounts.h"
#include "report/json.h"
#include "report/report.h"
#include "report/sheet.h"

// The default tolerance is good for about as many digits as are shown to people.
enum { AMOUNT_DIGITS = 7, IMBALANCE_DIGITS = 2 };

// ---- JSON

static void write_stock_json(Json *json, const Accounts *accounts, int stock) {
    json_open(json, system_slot_name(accounts->system, stock, out_scratch(json->out)));
    json_number(json, "start", accounts->ledger.start[stock]);
    json_number(json, "end", accounts->ledger.end[stock]);
    json_open(json, "flows");
    for (const BalanceTerm *term = accounts->balances.of_stock[stock].first; term;
         term = term->next)
        json_number(
            json, quantity_name(term->cause.quantity, term->cause.element, out_scratch(json->out)),
            term->amount);
    json_close(json);
    json_number(json, "imbalance", accounts_imbalance(accounts, stock));
    json_close(json);
}

static void write_unit_json(Json *json, const UnitAccount *unit) {
    json_open(json, unit->name);
    json_number(json, "start", unit->start);
    json_number(json, "sources", unit->sources);
    json_number(json, "sinks", unit->sinks);
    json_number(json, "end", unit->end);
    json_number(json, "imbalance", unit->imbalance);
    json_close(json);
}

static void write_conserved_json(Json *json, const Accounts *accounts) {
    json_open(json, "conserved");
    for (int i = 0; i < accounts->conserved.count; i++) {
        const ConservedAccount *account = &accounts->conserved.items[i];
        json_open(json, quantity_name(account->total.quantity, account->total.element,
                                      out_scratch(json->out)));
        json_number(json, "start", account->start);
        json_number(json, "end", account->end);
        json_close(json);
    }
    json_close(json);
}

static void write_json(Out *out, const Accounts *accounts) {
    Json json = {.out = out};
    json_open(&json, NULL);
    json_open(&json, "stocks");
    for (int stock = 0; stock < accounts->system->stock_count && out_is_ok(out); stock++)
        write_stock_json(&json, accounts, stock);
    json_close(&json);
    json_open(&json, "units");
    for (int i = 0; i < accounts->unit_count; i++)
        write_unit_json(&json, &accounts->units[i]);
    json_close(&json);
    if (accounts->conserved.count > 0)
        write_conserved_json(&json, accounts);
    json_close(&json);
}

// ---- Text

static void give_line(Sheet *sheet, const char *label, double amount, int digits) {
    sheet_left(sheet, label);
    sheet_number(sheet, number_text_digits(amount, digits).text);
    sheet_end_row(sheet);
}

static void give_term(Sheet *sheet, BalanceTerm term) {
    Text *label = sheet_scratch(sheet);
    text_append(label, "    ");
    quantity_name(term.cause.quantity, term.cause.element, label);
    accounts_append_remarks(term.cause, label);
    sheet_left(sheet, text_string(label));
    char amount[1 + NUMBER_TEXT_SIZE] = "+";
    number_format(amount + (term.amount > 0), term.amount, AMOUNT_DIGITS);
    sheet_number(sheet, amount);
    sheet_end_row(sheet);
}

static void give_stock(Sheet *sheet, const Accounts *accounts, int stock) {
    const char *const *units = accounts->system->units;
    Text *title = sheet_scratch(sheet);
    system_slot_name(accounts->system, stock, title);
    if (units[stock])
        text_printf(title, " (%s)", units[stock]);
    sheet_left(sheet, text_string(title));
    sheet_end_row(sheet);
    give_line(sheet, "  start", accounts->ledger.start[stock], AMOUNT_DIGITS);
    for (const BalanceTerm *term = accounts->balances.of_stock[stock].first; term;
         term = term->next)
        give_term(sheet, *term);
    give_line(sheet, "  end", accounts->ledger.end[stock], AMOUNT_DIGITS);
    give_line(sheet, "  imbalance", accounts_imbalance(accounts, stock), IMBALANCE_DIGITS);
    sheet_end_row(sheet);
}

static void give_stocks(Sheet *sheet, const void *context) {
    const Accounts *accounts = context;
    for (int stock = 0; stock < accounts->system->stock_count && sheet_is_ok(sheet); stock++)
        give_stock(sheet, accounts, stock);
}

static void give_unit(Sheet *sheet, const UnitAccount *unit) {
    const double amounts[] = {unit->start, unit->sources, unit->sinks, unit->end};
    sheet_left(sheet, *unit->name ? unit->name : "(no unit)");
    for (int i = 0; i < COUNT_OF(amounts); i++)
        sheet_number(sheet, number_text_digits(amounts[i], AMOUNT_DIGITS).text);
    sheet_right(sheet, number_text_digits(unit->imbalance, IMBALANCE_DIGITS).text);
    sheet_end_row(sheet);
}

static void give_units(Sheet *sheet, const void *context) {
    static const char *const HEADINGS[] = {"start", "sources", "sinks", "end", "imbalance"};
    const Accounts *accounts = context;
    sheet_left(sheet, "unit");
    for (int i = 0; i < COUNT_OF(HEADINGS); i++)
        sheet_right(sheet, HEADINGS[i]);
    sheet_end_row(sheet);
    for (int i = 0; i < accounts->unit_count; i++)
        give_unit(sheet, &accounts->units[i]);
}

static void give_conserved(Sheet *sheet, const void *context) {
    const Accounts *accounts = context;
    sheet_end_row(sheet);
    sheet_left(sheet, "conserved");
    sheet_right(sheet, "start");
    sheet_right(sheet, "end");
    sheet_end_row(sheet);
    for (int i = 0; i < accounts->conserved.count && sheet_is_ok(sheet); i++) {
        const ConservedAccount *account = &accounts->conserved.items[i];
        sheet_left(sheet, quantity_name(account->total.quantity, account->total.element,
                                        sheet_scratch(sheet)));
        sheet_number(sheet, number_text_digits(account->start, AMOUNT_DIGITS).text);
        sheet_number(sheet, number_text_digits(account->end, AMOUNT_DIGITS).text);
        sheet_end_row(sheet);
    }
}

static void write_text(Out *out, const Accounts *accounts) {
    const RunSettings *run = &accounts->system->run;
    text_printf(&out->text, "Ledger from %s%s to %s\n\n", run->calendar.shows_dates ? "" : "time ",
                calendar_text(&run->calendar, run->start, NUMBER_EXACT_DIGITS).text,
                calendar_text(&run->calendar, run->stop, NUMBER_EXACT_DIGITS).text);
    sheet_write(out, 0, give_stocks, accounts);
    if (accounts->unit_count)
        sheet_write(out, 0, give_units, accounts);
    else
        out_put(out, "The model has no stocks.\n");
    if (accounts->conserved.count > 0)
        sheet_write(out, 0, give_conserved, accounts);
}

void report_ledger(Out *out, Run *run, pf_format format) {
    pf_status status = run_keep_ledger(run) ? PF_OK : PF_ERROR_INPUT;
    while (status == PF_OK)
        status = run_next(run);
    Accounts accounts;
    if (status != PF_DONE)
        out_fail(out, status);
    else if (accounts_build(&accounts, run_kernel(run)->system, run_ledger(run), &out->arena))
        (format == PF_JSON ? write_json : write_text)(out, &accounts);
}
