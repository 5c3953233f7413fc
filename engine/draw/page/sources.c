// What it takes to make the page again: the version, the command, the solver and the files.
#include "batch/digest.h"
#include "draw/page/html.h"
#include "model/definition.h"
#include "report/describe.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MAX_FILE_BYTES = 100000, MAX_TOTAL_BYTES = 300000, MAX_FILES = 200, MAX_WORD = 4000 };

// ---- The command

// Quoted for a POSIX shell, if it needs that.
static void write_word(Html *html, const char *word) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_.,=+:@/-";
    const char *quote = word[strspn(word, PLAIN)] ? "'" : "";
    Text *quoted = out_scratch(html->out);
    text_printf(quoted, " %s", quote);
    for (const char *c = word; *c; c++)
        text_append_bytes(quoted, *c == '\'' ? "'\\''" : c, *c == '\'' ? strlen("'\\''") : 1);
    text_append(quoted, quote);
    html_text(html, text_string(quoted), MAX_WORD);
}

// Writes nothing for NULL.
static void write_flag(Html *html, const char *name, const char *value) {
    if (!value)
        return;
    text_printf(&html->out->text, " --%s", name);
    write_word(html, value);
}

static void write_run_flags(Html *html, const Overrides *overrides) {
    static const char *const NAMES[] = {"start", "stop", "every", "dt", "rtol", "atol", "origin"};
    const RunSpec *run = &overrides->run;
    const Expr *settings[] = {run->start, run->stop, run->every, run->dt,
                              run->rtol,  run->atol, run->origin};
    for (int i = 0; i < COUNT_OF(NAMES); i++)
        write_flag(html, NAMES[i], settings[i] ? settings[i]->text : NULL);
    write_flag(html, "unit", run->unit != TIME_UNITLESS ? time_unit_name(run->unit) : NULL);
    write_flag(html, "method", overrides->has_method ? method_name(run->method) : NULL);
    for (int i = 0; i < run->select.count; i++)
        write_flag(html, "select", run->select.items[i].text);
}

static void write_command(Html *html) {
    const PageTopic *topic = html->topic;
    html_note(html,
              "Made by patchflow %s. With <code>run</code> for <code>report</code>, the same "
              "command gives the numbers.",
              pf_version());
    out_put(html->out, "<pre id=\"command\">patchflow report");
    write_word(html, topic->name);
    for (int i = 0; i < topic->overrides->assignments.count; i++) {
        Assignment set = topic->overrides->assignments.items[i];
        write_flag(html, "set",
                   arena_printf(&html->out->arena, "%s=%s", set.path.text, set.value.text));
    }
    write_run_flags(html, topic->overrides);
    for (int i = 0; i < topic->folder_count; i++)
        write_flag(html, "lib", topic->folders[i]);
    out_put(html->out, "</pre>\n");
}

static void write_calendar(Html *html) {
    const RunSettings *run = &html->system->run;
    Text note = {0};
    describe_calendar(&note, &run->calendar);
    if (run->calendar.shows_dates && !isnan(run->stop))
        text_printf(&note, ". The run is from %s to %s",
                    calendar_text(&run->calendar, run->start, NUMBER_EXACT_DIGITS).text,
                    calendar_text(&run->calendar, run->stop, NUMBER_EXACT_DIGITS).text);
    if (run->period.count > 0)
        text_printf(&note, ", with a row every %s %s%s of the calendar",
                    number_text(run->period.count).text, time_unit_name(run->period.unit),
                    run->period.count == 1 ? "" : "s");
    html_note(html, "Time is %s.", text_keep(&note, &html->out->arena));
}

static void write_settings(Html *html) {
    const RunSettings *run = &html->system->run;
    bool is_discrete = method_is(run->method, TRAIT_DISCRETE);
    const double values[] = {run->start,
                             run->stop,
                             run->every,
                             run->dt,
                             is_discrete ? NAN : run->rtol,
                             is_discrete ? NAN : run->atol};
    html_open_table(html, "method|>start|>stop|>every|>dt|>rtol|>atol");
    out_put(html->out, "\n<tr>");
    html_text_cell(html, method_name(run->method));
    for (int i = 0; i < COUNT_OF(values); i++) {
        if (isnan(values[i]))
            out_put(html->out, "<td class=\"number\">\u2013");
        else
            html_number_cell(html, values[i], NUMBER_EXACT_DIGITS);
    }
    html_close_table(html);
    if (run->calendar.unit != TIME_UNITLESS)
        write_calendar(html);
}

// ---- The files

static void write_file(Html *html, const Source *source, bool is_included) {
    out_put(html->out, "<details><summary><code>");
    html_text(html, source->name, MAX_WORD);
    text_printf(&html->out->text,
                "</code> <span class=\"note\">%zu bytes, digest %016" PRIx64 "%s</span></summary>",
                source->length, digest_add(DIGEST_EMPTY, source->text, source->length),
                is_included ? "" : ", too large to include");
    if (is_included) {
        out_put(html->out, "<pre>\n"); // HTML drops this line end, and so keeps the file's first
        html_text(html, source->text, MAX_FILE_BYTES);
        out_put(html->out, "</pre>");
    }
    out_put(html->out, "</details>\n");
}

static void write_files(Html *html) {
    const Files *files = &html->topic->loader->files;
    size_t room = MAX_TOTAL_BYTES;
    int count = 0;
    html_note(html, "The model was read from these files. The sizes and digests (64-bit FNV-1a) "
                    "are of their text in UTF-8, with lines ended by \\n.");
    for (int i = 0; i < files->all.count; i++) {
        const Source *source = files->all.items[i]->source;
        if (!source || count++ >= MAX_FILES)
            continue;
        bool is_included = source->length <= MAX_FILE_BYTES && source->length <= room;
        room -= is_included ? source->length : 0;
        write_file(html, source, is_included);
    }
    if (count > MAX_FILES)
        html_note(html, "There are %d more.", count - MAX_FILES);
}

void page_sources(Html *html) {
    write_command(html);
    write_settings(html);
    write_files(html);
}
