#include "steady/report.h"

enum { MAX_NAMES = 5 };

typedef struct {
    Text text; // 'a', 'b' and 3 more
    int count;
    Location at; // of the first
} Names;

static Names list_names(const System *system, const SteadyStatus *statuses, SteadyStatus status) {
    Names names = {0};
    for (int stock = 0; stock < system->stock_count; stock++)
        names.count += statuses[stock] == status;
    for (int stock = 0, shown = 0; stock < system->stock_count && shown < MAX_NAMES; stock++) {
        if (statuses[stock] != status)
            continue;
        if (shown++ == 0)
            names.at = system_slot_location(system, stock);
        text_append(&names.text, shown == 1 ? "'" : shown == names.count ? " and '" : ", '");
        system_slot_name(system, stock, &names.text);
        text_append_char(&names.text, '\'');
    }
    if (names.count > MAX_NAMES)
        text_printf(&names.text, " and %d more", names.count - MAX_NAMES);
    return names;
}

void steady_report_doubts(const System *system, const SteadyStatus *statuses, Log *log) {
    Names names = list_names(system, statuses, STEADY_EXTINCT);
    if (names.count) {
        log_warning(log, names.at,
                    "found no steady state with every stock positive: %s %s extinct, at 0",
                    text_string(&names.text), names.count == 1 ? "starts" : "start");
        log_help(log, "if all should survive, check the rates, or give an 'initial' nearer to the "
                      "state that you expect");
    }
    text_free(&names.text);
    names = list_names(system, statuses, STEADY_FREE);
    if (names.count) {
        log_warning(log, names.at,
                    "the steady state is not unique: %s can rest at a continuum of values",
                    text_string(&names.text));
        log_help(log, "the run starts at one near the guess, which is 'initial'; to fix a stock's "
                      "value, turn off its 'steady'");
    }
    text_free(&names.text);
}

void steady_report_no_root(const System *system, const SteadyStatus *statuses, bool is_partial,
                           Log *log) {
    Names names = list_names(system, statuses, STEADY_UNCONVERGED);
    log_error(log, names.at, "found no steady state: %s will not balance%s",
              text_string(&names.text), is_partial ? ", and perhaps others" : "");
    log_help(log, "check that the flows in and out can cancel, at a value of 0 or more unless the "
                  "stock has 'negative: allow'");
    log_help(log, "if they can, give an 'initial' near that value; if not, turn off 'steady'");
    text_free(&names.text);
}

void steady_report_endless(const System *system, const SteadyStatus *statuses, Log *log) {
    Names names = list_names(system, statuses, STEADY_UNCONVERGED);
    log_error(log, names.at,
              "the steady start does not settle: the steady stocks and the 'initial' of %s keep "
              "changing each other",
              text_string(&names.text));
    log_help(log, "give an 'initial' that reads no steady stock, or make the stock steady too");
    text_free(&names.text);
}
