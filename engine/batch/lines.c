#include "batch/lines.h"

#include "batch/messages.h"
#include "read/unicode.h"
#include "report/csv_cell.h"
#include "report/prose.h"
#include "report/time_cells.h"
#include "study/variant.h"

#include <math.h>
#include <string.h>

static const char SUCCESS[] = ",ok";

// ---- Writing

static void append_cell(Text *line, const char *cell) {
    Text safe = {0};
    prose_append(&safe, cell);
    text_append_char(line, ',');
    csv_cell_append(line, text_string(&safe));
    line->failed |= safe.failed;
    text_free(&safe);
}

// Frees the cell.
static void append_built(Text *line, Text *cell) {
    append_cell(line, text_string(cell));
    line->failed |= cell->failed;
    text_free(cell);
}

static void append_digits(Text *line, double value, int digits) {
    char buffer[NUMBER_TEXT_SIZE];
    text_append_bytes(line, buffer, number_format(buffer, value, digits));
}

// NaN leaves the cell empty.
static void append_number(Text *line, double value, int digits) {
    text_append_char(line, ',');
    if (!isnan(value))
        append_digits(line, value, digits);
}

// In a dated study such a metric has a date too. The dates come before all the metrics, which so
// stay next to the status.
static bool has_date(const Study *study, int metric) {
    return study->calendar.shows_dates && metric < study->overrides.metrics.count &&
           study->overrides.metrics.items[metric].kind == METRIC_FIRST;
}

static void append_value(const Study *study, Text *line, double value) {
    append_number(line, value,
                  system_result_digits(study->variants.items[0]->kernel->system, value));
}

void lines_header(const Study *study, pf_sheet sheet, Text *text) {
    text_append(text, study->replicates ? "scenario,replicate" : "scenario");
    if (sheet == PF_TRAJECTORIES) {
        text_printf(text, ",%s", time_cells_heading(&study->calendar));
        for (int i = 0; i < study->columns.count; i++)
            append_cell(text, time_cells_free_heading(&study->calendar, study->columns.items[i]));
        return;
    }
    text_append(text, study->has_names ? ",name" : "");
    for (int i = 0; i < study->factors.count; i++)
        append_cell(text, study->factors.items[i].heading);
    for (int i = 0; i < study->metrics.count; i++) {
        if (!has_date(study, i))
            continue;
        Text heading = {0};
        text_printf(&heading, "%s.date", study->metrics.items[i]);
        append_built(text, &heading);
    }
    for (int i = 0; i < study->metrics.count; i++)
        append_cell(text, study->metrics.items[i]);
    text_append(text, ",status");
}

static void append_numbering(const Study *study, int scenario, Text *line) {
    append_digits(line, scenario_number(study, scenario), NUMBER_EXACT_DIGITS);
    if (study->replicates)
        append_number(line, scenario_replicate(study, scenario), NUMBER_EXACT_DIGITS);
}

static void append_result(const Study *study, const Outcome *outcome, Text *line) {
    Text cell = {0};
    append_numbering(study, outcome->scenario, line);
    if (study->has_names) {
        scenario_name(study, outcome->scenario, &cell);
        append_built(line, &cell);
    }
    for (int i = 0; i < study->factors.count; i++)
        if (isnan(outcome->values[i]) && outcome->texts[i])
            append_cell(line, outcome->texts[i]);
        else
            append_number(line, outcome->values[i], NUMBER_EXACT_DIGITS);
    for (int i = 0; i < study->metrics.count; i++)
        if (has_date(study, i))
            text_printf(line, ",%s",
                        date_text(calendar_date(&study->calendar, outcome->metrics[i]), true).text);
    for (int i = 0; i < study->metrics.count; i++)
        append_value(study, line, outcome->metrics[i]);
    if (outcome->status == PF_OK) {
        text_append(line, SUCCESS);
    } else {
        messages_reason(outcome->messages, &cell);
        append_built(line, &cell);
    }
    text_append_char(line, '\n');
}

static void append_trajectory(const Study *study, const Outcome *outcome, Text *text) {
    const double *next = outcome->rows;
    if (outcome->row_count == 0)
        return;
    TimeCells cells = time_cells_of(&study->variants.items[0]->kernel->system->run);
    for (long k = 0; k < outcome->row_count; k++) {
        append_numbering(study, outcome->scenario, text);
        text_append_char(text, ',');
        time_cells_append(&cells, *next++, text);
        for (int i = 0; i < study->columns.count; i++)
            append_value(study, text, *next++);
        text_append_char(text, '\n');
    }
}

void lines_pack(const Study *study, const Pack *pack, Text *serialized) {
    for (int i = 0; i < pack->count; i++) {
        append_result(study, &pack->outcomes[i], serialized);
        text_append_char(serialized, '\0');
        append_trajectory(study, &pack->outcomes[i], serialized);
        text_append_char(serialized, '\0');
        text_append(serialized, pack->outcomes[i].messages);
        text_append_char(serialized, '\0');
    }
}

// ---- Reading

static const char *next_string(const Text *serialized, size_t *offset) {
    if (*offset >= serialized->length)
        return NULL;
    const char *string = serialized->bytes + *offset;
    *offset += strlen(string) + 1;
    return string;
}

bool lines_unpack(const Text *serialized, size_t *offset, Lines *lines) {
    lines->result = next_string(serialized, offset);
    lines->trajectory = next_string(serialized, offset);
    lines->messages = next_string(serialized, offset);
    return lines->messages && *lines->result;
}

// Counts from 0, and moves past the comma. NONE if it is no such cell.
static long read_ordinal(const char **line) {
    long number = 0;
    for (; unicode_is_digit(**line) && number <= STUDY_MAX_SCENARIOS; ++*line)
        number = 10 * number + (**line - '0');
    return *(*line)++ == ',' && number <= STUDY_MAX_SCENARIOS ? number - 1 : NONE;
}

int lines_scenario(const char *line, int replicates) {
    long scenario = read_ordinal(&line);
    if (scenario == NONE || replicates == 0)
        return (int)scenario;
    long replicate = read_ordinal(&line), index = scenario * replicates + replicate;
    return replicate != NONE && replicate < replicates && index < STUDY_MAX_SCENARIOS ? (int)index
                                                                                      : NONE;
}

static double read_number(const char *cell) {
    double value;
    bool is_negative = *cell == '-';
    return !number_scan(cell + is_negative, &value) ? NAN : is_negative ? -value : value;
}

// From the right, where no cell is quoted unless the scenario failed.
bool lines_metrics(const char *line, size_t length, int count, double *metrics) {
    size_t ending = strlen(SUCCESS);
    bool is_ok = length > ending && memcmp(line + length - ending, SUCCESS, ending) == 0;
    size_t comma = is_ok ? length - ending : 0;
    for (int i = count - 1; i >= 0; i--) {
        while (comma > 0 && line[--comma] != ',')
            continue;
        metrics[i] = comma > 0 ? read_number(line + comma + 1) : NAN;
    }
    return is_ok;
}
