#include "explore/answer.h"

#include "explore/curves.h"
#include "explore/reply.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 1024, FINE_STOCKS = 24, FINE_ROWS = 2000 };

static const double SECONDS = 5;
static const char OUT_OF_TIME[] =
    "patchflow: warning: stopped after 5 seconds, the limit for explore\n"
    "  help: stop the run sooner, or use 'patchflow run'\n";

typedef struct {
    const char *name;
    pf_options *options;
    const RunRequest *request;
    FILE *reply;
    pf_log *log;
    const char *remark; // a message of our own
    size_t segment_count;
    Curves curves;
} Answer;

typedef struct {
    char text[32];
} Exact;

static Exact exact(double value) {
    Exact number;
    (void)snprintf(number.text, sizeof number.text, "%.17g", value);
    return number;
}

static bool set(Answer *answer, const char *path, const char *attribute, const char *value) {
    if (strcmp(path, "--stop") == 0)
        return pf_options_add(answer->options, "stop", value, answer->log) == PF_OK;
    size_t size = strlen(path) + strlen(attribute) + strlen(value) + sizeof "=";
    char *text = malloc(size);
    bool is_set = text && snprintf(text, size, "%s%s=%s", path, attribute, value) > 0 &&
                  pf_options_add(answer->options, "set", text, answer->log) == PF_OK;
    free(text);
    return is_set;
}

static pf_status follow(Answer *answer, const pf_model *model, pf_log *log) {
    pf_status status = curves_run(&answer->curves, model, SECONDS, log);
    if (status == PF_STOPPED)
        answer->remark = OUT_OF_TIME;
    return status;
}

// Column 0 is the time.
static void write_column(const Answer *answer, const char *lead, size_t column) {
    const Curves *curves = &answer->curves;
    reply_numbers(answer->reply, lead, curves->values + column, curves->row_count,
                  curves->column_count + 1);
}

// ---- The run itself

static void write_series(const Answer *answer, const pf_model *model, size_t index) {
    size_t column = answer->curves.columns[index];
    char name[NAME_SIZE];
    pf_model_column_name(model, column, name, sizeof name);
    reply_number(answer->reply, "{\"column\":", (double)column);
    reply_string(answer->reply, ",\"name\":", name);
    reply_string(answer->reply, ",\"unit\":", pf_model_column_unit(model, column));
    reply_truth(answer->reply, ",\"isStock\":", pf_model_column_is_stock(model, column));
    write_column(answer, ",\"values\":", index + 1);
    reply_put(answer->reply, "}");
}

// Empty unless the run has dates.
static void write_dates(const Answer *answer, const pf_model *model) {
    const Curves *curves = &answer->curves;
    char date[NAME_SIZE];
    reply_put(answer->reply, ",\"dates\":[");
    for (size_t row = 0; row < curves->row_count; row++) {
        double time = curves->values[row * (curves->column_count + 1)];
        if (pf_model_date(model, time, date, sizeof date) == 0)
            break;
        reply_string(answer->reply, row ? "," : "", date);
    }
    reply_put(answer->reply, "]");
}

// Of too many columns, some from all over.
static void write_run(Answer *answer, const pf_model *model) {
    Curves *curves = &answer->curves;
    size_t count = pf_model_count(model, PF_COLUMNS);
    curves->column_count = count < CURVES_MAX_COLUMNS ? count : CURVES_MAX_COLUMNS;
    for (size_t i = 0; i < curves->column_count; i++)
        curves->columns[i] = i * count / curves->column_count;
    follow(answer, model, answer->log);
    reply_number(answer->reply, "\"run\":{\"columnCount\":", (double)count);
    reply_number(answer->reply, ",\"stride\":", (double)curves->stride);
    write_column(answer, ",\"times\":", 0);
    write_dates(answer, model);
    reply_string(answer->reply, ",\"timeUnit\":", pf_model_time_unit(model));
    reply_put(answer->reply, ",\"series\":[");
    for (size_t i = 0; i < curves->column_count; i++) {
        reply_item(answer->reply, i);
        write_series(answer, model, i);
    }
    reply_put(answer->reply, "]},");
}

// What the sliders that follow others have come to.
static void write_values(const Answer *answer, const pf_model *model) {
    pf_sliders *sliders;
    if (pf_sliders_new(model, REQUEST_MAX_SETTINGS, answer->log, &sliders) != PF_OK)
        return;
    reply_put(answer->reply, "\"values\":[");
    for (size_t i = 0; i < pf_sliders_count(sliders); i++) {
        reply_item(answer->reply, i);
        reply_string(answer->reply, "[", pf_sliders_text(sliders, i, PF_SLIDER_PATH));
        reply_number(answer->reply, ",", pf_sliders_number(sliders, i, PF_SLIDER_VALUE));
        reply_put(answer->reply, "]");
    }
    reply_put(answer->reply, "],");
    pf_sliders_free(sliders);
}

// ---- The phase plane

static bool start_at(Answer *answer, const pf_model *model, const double point[2]) {
    for (int axis = 0; axis < 2; axis++) {
        char name[NAME_SIZE];
        pf_model_column_name(model, answer->request->plane[axis], name, sizeof name);
        if (!set(answer, name, ".initial", exact(point[axis]).text) ||
            !set(answer, name, ".steady", "false"))
            return false;
    }
    return true;
}

// An orbit's warnings would only repeat those of the run, so its log is shown only if it fails.
static void write_orbit(Answer *answer, const pf_model *model, const double point[2], pf_log *log) {
    pf_model *moved = NULL;
    answer->curves.row_count = 0;
    pf_log_clear(log);
    bool is_whole = !answer->remark && start_at(answer, model, point) &&
                    pf_model_load(answer->name, answer->options, log, &moved) == PF_OK &&
                    pf_model_count(moved, PF_COLUMNS) == pf_model_count(model, PF_COLUMNS) &&
                    follow(answer, moved, log) == PF_DONE;
    pf_model_free(moved);
    write_column(answer, "{\"x\":", 1);
    write_column(answer, ",\"y\":", 2);
    reply_string(answer->reply, ",\"messages\":", is_whole ? "" : pf_log_text(log));
    reply_put(answer->reply, "}");
}

static void write_orbits(Answer *answer, const pf_model *model) {
    const RunRequest *request = answer->request;
    pf_log *log = pf_log_new();
    answer->curves.column_count = 2;
    memcpy(answer->curves.columns, request->plane, sizeof request->plane);
    reply_put(answer->reply, "\"orbits\":[");
    for (int i = 0; log && i < request->orbit_count; i++) {
        reply_item(answer->reply, (size_t)i);
        write_orbit(answer, model, request->orbits[i], log);
    }
    reply_put(answer->reply, "],");
    pf_log_free(log);
}

static void write_segment(void *context, pf_field_line line, const double ends[4]) {
    static const char *const LEADS[] = {[PF_FIELD_ARROW] = "[\"arrow\",",
                                        [PF_FIELD_X_RESTS] = "[\"x\",",
                                        [PF_FIELD_Y_RESTS] = "[\"y\","};
    Answer *answer = context;
    reply_item(answer->reply, answer->segment_count++);
    reply_numbers(answer->reply, LEADS[line], ends, 4, 1);
    reply_put(answer->reply, "]");
}

static void write_field(Answer *answer, const pf_model *model) {
    const RunRequest *request = answer->request;
    reply_put(answer->reply, "\"field\":[");
    pf_model_field(model, request->plane, request->box, answer->log, write_segment, answer);
    reply_put(answer->reply, "],");
}

static void write_model(Answer *answer, const pf_model *model) {
    const RunRequest *request = answer->request;
    write_run(answer, model);
    write_values(answer, model);
    if (!request->has_plane || !pf_model_column_is_stock(model, request->plane[0]) ||
        !pf_model_column_is_stock(model, request->plane[1]))
        return;
    write_orbits(answer, model);
    if (request->has_box && !answer->remark)
        write_field(answer, model);
}

// ---- The whole

// The rows that suit a CSV file are often too far apart for a phase plane.
static pf_status load_finely(Answer *answer, pf_model **model) {
    pf_status status = pf_model_load(answer->name, answer->options, answer->log, model);
    if (status != PF_OK || pf_model_count(*model, PF_STOCKS) > FINE_STOCKS ||
        pf_model_count(*model, PF_COLUMNS) > FINE_STOCKS)
        return status;
    double spacing = pf_model_fine_spacing(*model, FINE_ROWS);
    if (!(spacing > 0))
        return status;
    pf_model_free(*model);
    *model = NULL;
    pf_log_clear(answer->log);
    status = pf_options_add(answer->options, "every", exact(spacing).text, answer->log);
    return status == PF_OK ? pf_model_load(answer->name, answer->options, answer->log, model)
                           : status;
}

static void write_members(Answer *answer) {
    const RunRequest *request = answer->request;
    bool is_set = true;
    for (int i = 0; i < request->setting_count && is_set; i++)
        is_set = set(answer, request->settings[i].path, "", request->settings[i].number);
    pf_model *model = NULL;
    if (is_set && load_finely(answer, &model) == PF_OK) {
        if (session_fits(model))
            write_model(answer, model);
        else
            answer->remark = SESSION_TOO_LARGE;
    }
    pf_model_free(model);
    reply_string(answer->reply, "\"messages\":[", pf_log_text(answer->log));
    reply_string(answer->reply, ",", answer->remark ? answer->remark : "");
    reply_put(answer->reply, "]");
}

bool answer_write(const Session *session, const RunRequest *request, FILE *reply) {
    Answer *answer = calloc(1, sizeof *answer);
    pf_log *log = pf_log_new();
    bool has_memory = answer && log;
    if (has_memory) {
        answer->name = session->arguments->operands[0];
        answer->options = session->arguments->options;
        answer->request = request;
        answer->reply = reply;
        answer->log = log;
        reply_put(reply, "{");
        write_members(answer);
        reply_put(reply, "}");
    }
    pf_log_free(log);
    free(answer);
    return has_memory;
}
