#include "batch/scenario_summaries.h"

#include "batch/summary.h"

#include <stdlib.h>
#include <string.h>

static const char WITH_REPLICATES[] = "scenario,replicate,";

struct ScenarioSummaries {
    Arena arena;
    const char **metrics; // as cells
    int metric_count;
    int own_count; // of the columns before them
    bool has_replicates;
    Summary *summary; // of the current scenario
    Text cells;       // its own; empty before the first row
    Text rows;        // the header, and those of the scenarios before it
};

static size_t cell_length(const char *cell) {
    size_t length = 0;
    for (bool is_quoted = false; cell[length] && (is_quoted || cell[length] != ','); length++)
        is_quoted ^= cell[length] == '"';
    return length;
}

static const char *next_cell(const char *cell) {
    cell += cell_length(cell);
    return cell + (*cell == ',');
}

// Each with its comma, and without the replicate.
static void append_own_cells(const ScenarioSummaries *summaries, const char *line, Text *text) {
    for (int i = 0; i < summaries->own_count; i++, line = next_cell(line))
        if (i != 1 || !summaries->has_replicates)
            text_append_bytes(text, line, (size_t)(next_cell(line) - line));
}

// A metric that is a time may have a column NAME.date, just before the metrics.
static void leave_out_dates(ScenarioSummaries *summaries, const char *header) {
    static const char ENDING[] = ".date";
    int count = summaries->own_count;
    for (int i = 0; i < count && summaries->own_count == count; i++, header = next_cell(header)) {
        size_t length = cell_length(header), is_quoted = *header == '"';
        size_t stem = length - is_quoted - strlen(ENDING);
        if (stem > length || strncmp(header + stem, ENDING, strlen(ENDING)) != 0)
            continue;
        for (int k = 0; k < summaries->metric_count; k++)
            if (strlen(summaries->metrics[k]) == stem + is_quoted &&
                strncmp(summaries->metrics[k], header, stem) == 0)
                summaries->own_count = i;
    }
}

static bool read_header(ScenarioSummaries *summaries, const char *header) {
    for (const char *cell = header; *cell; cell = next_cell(cell))
        summaries->own_count++;
    summaries->own_count -= summaries->metric_count + 1;
    summaries->has_replicates = strncmp(header, WITH_REPLICATES, strlen(WITH_REPLICATES)) == 0;
    const char *cell = header;
    for (int i = 0; i < summaries->own_count; i++)
        cell = next_cell(cell);
    summaries->metrics = NEW_ARRAY(&summaries->arena, const char *, summaries->metric_count);
    for (int i = 0; summaries->metrics && i < summaries->metric_count; i++, cell = next_cell(cell))
        summaries->metrics[i] = arena_strndup(&summaries->arena, cell, cell_length(cell));
    if (summaries->arena.failed)
        return false;
    leave_out_dates(summaries, header);
    append_own_cells(summaries, header, &summaries->rows);
    text_append(&summaries->rows, "metric");
    summary_append_headings(&summaries->rows);
    text_append_char(&summaries->rows, '\n');
    summaries->summary = summary_new(summaries->metrics, summaries->metric_count);
    return summaries->summary && !summaries->rows.failed;
}

ScenarioSummaries *scenario_summaries_new(const char *header, int metric_count) {
    ScenarioSummaries *summaries = calloc(1, sizeof *summaries);
    if (!summaries)
        return NULL;
    summaries->metric_count = metric_count;
    if (read_header(summaries, header))
        return summaries;
    scenario_summaries_free(summaries);
    return NULL;
}

void scenario_summaries_free(ScenarioSummaries *summaries) {
    if (!summaries)
        return;
    summary_free(summaries->summary);
    text_free(&summaries->cells);
    text_free(&summaries->rows);
    arena_free(&summaries->arena);
    free(summaries);
}

static void close_scenario(ScenarioSummaries *summaries) {
    for (int i = 0; summaries->cells.length > 0 && i < summaries->metric_count; i++) {
        text_append(&summaries->rows, text_string(&summaries->cells));
        text_append(&summaries->rows, summaries->metrics[i]);
        summary_append_figures(summaries->summary, i, &summaries->rows);
        text_append_char(&summaries->rows, '\n');
    }
    summary_clear(summaries->summary);
    text_truncate(&summaries->cells, 0);
}

bool scenario_summaries_add(ScenarioSummaries *summaries, const char *line, const double *metrics) {
    if (strncmp(line, text_string(&summaries->cells), cell_length(line) + 1) != 0) {
        close_scenario(summaries);
        append_own_cells(summaries, line, &summaries->cells);
    }
    return summary_add(summaries->summary, metrics) && !summaries->cells.failed &&
           !summaries->rows.failed;
}

void scenario_summaries_write(ScenarioSummaries *summaries, Out *out) {
    close_scenario(summaries);
    if (summaries->rows.failed)
        out_fail(out, PF_ERROR_MEMORY);
    else
        out_put(out, text_string(&summaries->rows));
}
