#include "report/csv_cell.h"
#include "report/report.h"
#include "report/tidy.h"
#include "report/time_cells.h"

static void write_wide_header(Out *out, const System *system) {
    const Calendar *calendar = &system->run.calendar;
    out_put(out, time_cells_heading(calendar));
    for (int i = 0; i < system->columns.count && out_is_ok(out); i++) {
        Instance column = system->columns.items[i];
        out_put(out, ",");
        const char *name = quantity_name(column.quantity, column.element, out_scratch(out));
        csv_cell_append(&out->text, time_cells_free_heading(calendar, name));
    }
    out_end_line(out);
}

static void write_wide_row(Out *out, const char *when, const double *values, const System *system) {
    int count = system->columns.count;
    out_put(out, when);
    for (int i = 0; i < count; i++) {
        text_append_char(&out->text, ',');
        out_number(out, values[i], system_result_digits(system, values[i]));
    }
    out_end_line(out);
}

static void write_long_rows(Out *out, const char *when, const double *values, const System *system,
                            const char *const *labels) {
    int count = system->columns.count;
    for (int i = 0; i < count; i++) {
        out_put(out, when);
        out_put(out, labels[i]);
        out_number(out, values[i], system_result_digits(system, values[i]));
        out_end_line(out);
    }
}

// True if there is another row.
static bool advance(Out *out, Run *run) {
    pf_status status = run_next(run);
    if (status != PF_OK && status != PF_DONE)
        out_fail(out, status);
    return status == PF_OK;
}

// Each row is handed over at once, since nobody knows how long the next will take.
void report_rows(Out *out, Run *run, pf_layout layout) {
    const System *system = run_kernel(run)->system;
    if (!advance(out, run))
        return;
    if (system->columns.count == 0) {
        log_warning(run_log(run), system->top->name.at,
                    "the model has no stocks, so there is only the time to show");
        log_help(run_log(run), "choose variables or parameters with --select");
    }
    const char *const *labels = layout == PF_LONG ? tidy_begin(out, system) : NULL;
    if (layout != PF_LONG)
        write_wide_header(out, system);
    TimeCells cells = time_cells_of(&system->run);
    do {
        Text *when = out_scratch(out);
        time_cells_append(&cells, run_time(run), when);
        if (labels)
            write_long_rows(out, text_string(when), run_row(run), system, labels);
        else
            write_wide_row(out, text_string(when), run_row(run), system);
        out_flush(out);
    } while (out_is_ok(out) && advance(out, run));
}
