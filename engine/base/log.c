#include "base/log.h"

#include "base/excerpt.h"
#include "base/text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { SEVERITY_COUNT = PF_SEVERITY_NOTE + 1 };
enum { MAX_KEPT = 100, MAX_MESSAGES = SEVERITY_COUNT * MAX_KEPT, NO_FILE = INT_MAX };

static const char *const SEVERITY_NAMES[SEVERITY_COUNT] = {"error", "warning", "note"};
static const char OUT_OF_MEMORY[] = "patchflow: error: out of memory\n";

typedef struct {
    pf_severity severity;
    Text file; // tells one source from another; empty for nowhere
    int rank;  // of the file: the index of its first message, or NO_FILE
    int offset, line;
    Text wording; // the message alone
    Text shown;   // with its place, source line, help and notes
    Text fields;  // the file's name, the wording and the help, safe to show and parted by NULs
} Message;

struct pf_log {
    Message messages[MAX_MESSAGES];
    int count;
    Message *latest; // NULL if the latest was not kept
    int kept[SEVERITY_COUNT];
    bool has_dropped[SEVERITY_COUNT];
    int error_count;
    int earlier_errors; // the count when the present work began
    bool failed;        // a message was lost for lack of memory
    Text text;
    LocationMover *move; // or NULL
    const void *move_context;
};

Log *log_new(void) {
    return calloc(1, sizeof(Log));
}

static void free_message(Message *message) {
    text_free(&message->file);
    text_free(&message->wording);
    text_free(&message->shown);
    text_free(&message->fields);
}

void log_clear(Log *log) {
    for (int i = 0; i < log->count; i++)
        free_message(&log->messages[i]);
    text_free(&log->text);
    memset(log, 0, sizeof *log);
}

void log_free(Log *log) {
    if (log)
        log_clear(log);
    free(log);
}

void log_relocate(Log *log, LocationMover *move, const void *context) {
    log->move = move;
    log->move_context = context;
}

static bool same_text(const Text *a, const Text *b) {
    return a->length == b->length && strcmp(text_string(a), text_string(b)) == 0;
}

static bool is_repeat(const Log *log, const Message *message) {
    for (const Message *old = log->messages; old < log->messages + log->count; old++)
        if (old->offset == message->offset && old->severity == message->severity &&
            same_text(&old->wording, &message->wording) && same_text(&old->file, &message->file))
            return true;
    return false;
}

static int rank_file(const Log *log, const Text *file) {
    int first = 0;
    while (first < log->count && !same_text(&log->messages[first].file, file))
        first++;
    return file->length ? first : NO_FILE;
}

static void append_line(Text *out, Location at, const char *lead, const char *kind,
                        const Text *wording) {
    if (at.source) {
        excerpt_append(out, at, kind, text_string(wording));
        return;
    }
    text_printf(out, "%s%s: ", lead, kind);
    excerpt_append_safely(out, text_string(wording));
    text_append_char(out, '\n');
}

static void set_fields(Message *message, Location at) {
    message->line = at.source && !at.source->is_argument ? location_line(at) : 0;
    excerpt_append_safely(&message->fields, at.source ? at.source->name : "");
    text_append_char(&message->fields, '\0');
    excerpt_append_safely(&message->fields, text_string(&message->wording));
    text_append_char(&message->fields, '\0');
}

static void add_remedy(Text *fields, const char *remedy) {
    if (!fields->failed && fields->bytes[fields->length - 1] != '\0')
        text_append_char(fields, '\n');
    excerpt_append_safely(fields, remedy);
}

// Decides whether the message is kept, and records why if it is lost.
static bool admit(Log *log, const Message *message) {
    if (message->file.failed || message->wording.failed) {
        log->failed = true;
        return false;
    }
    if (is_repeat(log, message))
        return false;
    log->has_dropped[message->severity] = log->kept[message->severity] == MAX_KEPT;
    return !log->has_dropped[message->severity];
}

__attribute__((format(printf, 4, 0))) static void
add_message(Log *log, pf_severity severity, Location at, const char *format, va_list arguments) {
    log->latest = NULL;
    if (log->has_dropped[severity])
        return;
    at = log->move ? log->move(log->move_context, at) : at;
    Message message = {.severity = severity, .offset = at.source ? at.offset : 0};
    if (at.source)
        text_printf(&message.file, "%s\n%s", at.source->name,
                    at.source->is_argument ? at.source->text : "");
    text_vprintf(&message.wording, format, arguments);
    if (!admit(log, &message)) {
        free_message(&message);
        return;
    }
    message.rank = rank_file(log, &message.file);
    append_line(&message.shown, at, "patchflow: ", SEVERITY_NAMES[severity], &message.wording);
    set_fields(&message, at);
    log->kept[severity]++;
    log->latest = &log->messages[log->count++];
    *log->latest = message;
}

__attribute__((format(printf, 4, 0))) static void
add_remark(Log *log, bool is_help, Location at, const char *format, va_list arguments) {
    if (!log->latest)
        return;
    at = log->move ? log->move(log->move_context, at) : at;
    Text wording = {0};
    text_vprintf(&wording, format, arguments);
    if (wording.failed)
        log->failed = true;
    else
        append_line(&log->latest->shown, at, "  ", is_help ? "help" : "note", &wording);
    if (is_help)
        add_remedy(&log->latest->fields, text_string(&wording));
    text_free(&wording);
}

void log_error(Log *log, Location at, const char *format, ...) {
    log->error_count += log->error_count < INT_MAX;
    va_list arguments;
    va_start(arguments, format);
    add_message(log, PF_SEVERITY_ERROR, at, format, arguments);
    va_end(arguments);
}

void log_warning(Log *log, Location at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_message(log, PF_SEVERITY_WARNING, at, format, arguments);
    va_end(arguments);
}

void log_inform(Log *log, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_message(log, PF_SEVERITY_NOTE, (Location){0}, format, arguments);
    va_end(arguments);
}

void log_help(Log *log, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_remark(log, true, (Location){0}, format, arguments);
    va_end(arguments);
}

void log_note(Log *log, Location at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_remark(log, false, at, format, arguments);
    va_end(arguments);
}

int log_error_count(const Log *log) {
    return log->error_count;
}

void log_begin_work(Log *log) {
    log->earlier_errors = log->error_count;
}

bool log_is_full(const Log *log) {
    return log->kept[PF_SEVERITY_ERROR] == MAX_KEPT && log->error_count > log->earlier_errors;
}

static bool comes_before(const Message *a, const Message *b) {
    return a->rank != b->rank ? a->rank < b->rank : a->offset < b->offset;
}

// By insertion, which is stable. Returns their number.
static int sort_messages(const Log *log, const Message *sorted[MAX_MESSAGES]) {
    for (int i = 0; i < log->count; i++) {
        int place = i;
        for (; place > 0 && comes_before(&log->messages[i], sorted[place - 1]); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = &log->messages[i];
    }
    return log->count;
}

// A pass may stop when the log is full, so a full log may be incomplete without having dropped any.
static void append_limits(Log *log) {
    for (int severity = 0; severity < SEVERITY_COUNT; severity++)
        if (log->kept[severity] == MAX_KEPT)
            text_printf(&log->text, "patchflow: note: only the first %d %ss are shown; %s\n",
                        MAX_KEPT, SEVERITY_NAMES[severity],
                        log->has_dropped[severity] ? "more were dropped" : "there may be more");
}

const char *log_text(Log *log) {
    const Message *sorted[MAX_MESSAGES];
    int count = sort_messages(log, sorted);
    text_free(&log->text);
    for (int i = 0; i < count; i++) {
        if (sorted[i]->shown.failed)
            log->failed = true;
        else
            text_append(&log->text, text_string(&sorted[i]->shown));
    }
    append_limits(log);
    if (log->failed)
        text_append(&log->text, OUT_OF_MEMORY);
    return log->text.failed ? OUT_OF_MEMORY : text_string(&log->text);
}

bool log_message(const Log *log, size_t index, pf_message *message) {
    const Message *sorted[MAX_MESSAGES];
    size_t count = (size_t)sort_messages(log, sorted);
    if (index >= count + log->failed)
        return false;
    const Message *found = index < count ? sorted[index] : NULL;
    if (!found || found->fields.failed || found->shown.failed) {
        *message = (pf_message){PF_SEVERITY_ERROR, "", 0, "out of memory", "", OUT_OF_MEMORY};
        return true;
    }
    const char *file = text_string(&found->fields), *text = file + strlen(file) + 1;
    *message = (pf_message){.severity = found->severity,
                            .file = file,
                            .line = found->line,
                            .text = text,
                            .remedy = text + strlen(text) + 1,
                            .shown = text_string(&found->shown)};
    return true;
}
