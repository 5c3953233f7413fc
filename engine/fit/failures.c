#include "fit/failures.h"

#include "base/map.h"

#include <string.h>

char *failures_keep_cause(const Log *log) {
    pf_message message;
    for (size_t i = 0; log_message(log, i, &message); i++)
        if (message.severity == PF_SEVERITY_ERROR)
            return strdup(message.shown);
    return NULL;
}

static const char *without_numbers(const char *text, Arena *arena) {
    char *kept = arena_strdup(arena, text), *next = kept;
    for (; kept && *text; text++)
        if (!strchr("0123456789.+-e", *text))
            *next++ = *text;
    if (kept)
        *next = '\0';
    return kept;
}

void failures_report(char *const *causes, int count, Location at, Log *log) {
    Arena arena = {0};
    Map firsts = {0};
    int *tallies = NEW_ARRAY(&arena, int, count), commonest = 0;
    for (int i = 0; tallies && i < count; i++) {
        const char *kind = causes[i] ? without_numbers(causes[i], &arena) : NULL;
        int first = kind ? map_get(&firsts, kind) : NONE;
        if (!kind || (first == NONE && !map_put(&firsts, &arena, kind, first = i)))
            continue;
        commonest = ++tallies[first] > tallies[commonest] ? first : commonest;
    }
    log_error(log, at, "every start failed");
    if (tallies && causes[commonest])
        log_help(log, "the commonest cause, in %d of %d, was this:\n%.*s", tallies[commonest],
                 count, (int)strlen(causes[commonest]) - 1, causes[commonest]);
    arena_free(&arena);
}
