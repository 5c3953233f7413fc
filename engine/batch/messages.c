#include "batch/messages.h"

#include "batch/digest.h"
#include "read/unicode.h"
#include "report/prose.h"

#include <stdio.h>
#include <string.h>

enum { MAX_REASON_BYTES = 160 };
static const char ERROR_MARK[] = ": error: ", WARNING_MARK[] = ": warning: ";

// One message of a log's text: a line "PLACE: error: WORDING", and the lines that go with it.
typedef struct {
    const char *start, *mark, *end;
    bool is_error;
} Message;

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

// NULL unless the line begins a message. Source lines, help and notes are indented or unmarked.
static const char *find_mark(const char *line) {
    for (const char *c = line; *line != ' ' && *c && *c != '\n'; c++)
        if (strncmp(c, ERROR_MARK, strlen(ERROR_MARK)) == 0 ||
            strncmp(c, WARNING_MARK, strlen(WARNING_MARK)) == 0)
            return c;
    return NULL;
}

// Goes on from `message->end`. False if there are no more.
static bool next_message(Message *message) {
    message->start = message->end;
    while (*message->start && !(message->mark = find_mark(message->start)))
        message->start = next_line(message->start);
    if (!*message->start)
        return false;
    message->is_error = strncmp(message->mark, ERROR_MARK, strlen(ERROR_MARK)) == 0;
    message->end = next_line(message->start);
    while (*message->end && !find_mark(message->end))
        message->end = next_line(message->end);
    return true;
}

typedef struct {
    char text[48];
} RunName;

static RunName name_of(const MessageFilter *filter, int scenario) {
    RunName name;
    int each = filter->replicates;
    if (each)
        (void)snprintf(name.text, sizeof name.text, "replicate %d of scenario %d",
                       scenario % each + 1, scenario / each + 1);
    else
        (void)snprintf(name.text, sizeof name.text, "scenario %d", scenario + 1);
    return name;
}

static void add_message(MessageFilter *filter, int scenario, Message message) {
    uint64_t place = digest_add(DIGEST_EMPTY, message.start, message.mark - message.start);
    int kind = 0;
    while (kind < filter->kind_count &&
           (filter->kinds[kind].place != place || filter->kinds[kind].is_error != message.is_error))
        kind++;
    if (kind == MESSAGES_MAX_SHOWN) {
        filter->unshown++;
        return;
    }
    if (kind == filter->kind_count) {
        filter->kinds[filter->kind_count++].place = place;
        filter->kinds[kind].is_error = message.is_error;
        filter->kinds[kind].first = scenario;
        log_warning(filter->log, (Location){0}, "%s %s:\n%.*s", name_of(filter, scenario).text,
                    message.is_error ? "failed" : "has a warning",
                    (int)(message.end - message.start) - 1, message.start);
    }
    filter->kinds[kind].count += filter->kinds[kind].last != scenario + 1;
    filter->kinds[kind].last = scenario + 1;
}

void messages_add(MessageFilter *filter, int scenario, const char *messages) {
    for (Message message = {.end = messages}; next_message(&message);)
        add_message(filter, scenario, message);
}

void messages_finish(MessageFilter *filter) {
    for (int i = 0; i < filter->kind_count; i++) {
        int others = filter->kinds[i].count - 1;
        if (others > 0)
            log_warning(filter->log, (Location){0}, "%d more %s%s %s %s", others,
                        filter->replicates ? "replicate" : "scenario", prose_plural(others),
                        filter->kinds[i].is_error ? "failed at the same place as"
                                                  : "had a warning like that of",
                        name_of(filter, filter->kinds[i].first).text);
    }
    if (filter->unshown)
        log_warning(filter->log, (Location){0}, "%ld message%s about other places went unshown",
                    filter->unshown, prose_plural(filter->unshown));
}

void messages_reason(const char *messages, Text *reason) {
    Message message = {.end = messages};
    bool is_found = false;
    while (!is_found && next_message(&message))
        is_found = message.is_error;
    const char *wording = is_found ? message.mark + strlen(ERROR_MARK) : "failed";
    size_t length = strcspn(wording, "\n"), shown = length;
    if (length > MAX_REASON_BYTES)
        for (shown = MAX_REASON_BYTES; unicode_is_continuation(wording[shown]);)
            shown--;
    text_append_bytes(reason, wording, shown);
    text_append(reason, shown < length ? "..." : "");
}
