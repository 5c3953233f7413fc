// A rank's message is its digest, and for each of its starts a Minimum, a point and a string.
#include "fit/ranks.h"

#include "base/text.h"

#include <string.h>

bool ranks_owns(const Communicator *ranks, int start) {
    return ranks->size == 0 || start % ranks->size == ranks->rank;
}

static bool append(void *text, const char *bytes, size_t size) {
    text_append_bytes(text, bytes, size);
    return !((Text *)text)->failed;
}

pf_status ranks_begin(const Communicator *ranks) {
    Text message = {0};
    bool is_done = ranks->rank == 0 || ranks->receive(ranks->context, 0, append, &message);
    for (int rank = 1; is_done && ranks->rank == 0 && rank < ranks->size; rank++)
        is_done = ranks->send(ranks->context, rank, "", 0);
    text_free(&message);
    return is_done ? PF_OK : PF_STOPPED;
}

static pf_status send_results(const Fit *fit, const RankDigest *digest, const StartResults *results,
                              Text *message) {
    const Communicator *ranks = &fit->ranks;
    size_t size = (size_t)fit->problem->estimates.count;
    append(message, (const char *)digest, sizeof *digest);
    for (int i = ranks->rank; i < fit->starts; i += ranks->size) {
        const char *cause = results->causes[i] ? results->causes[i] : "";
        append(message, (const char *)&results->minima[i], sizeof(Minimum));
        append(message, (const char *)(results->points + i * size), size * sizeof(double));
        append(message, cause, strlen(cause) + 1);
    }
    if (message->failed)
        return PF_ERROR_MEMORY;
    return ranks->send(ranks->context, 0, message->bytes, message->length) ? PF_OK : PF_STOPPED;
}

// False if the message is not of this fit.
static bool read_results(const Fit *fit, const RankDigest *digest, const StartResults *results,
                         int rank, const Text *message) {
    const char *next = text_string(message), *end = next + message->length;
    size_t size = (size_t)fit->problem->estimates.count, point = size * sizeof(double);
    if (message->length < sizeof *digest || memcmp(next, (const char *)digest, sizeof *digest) != 0)
        return false;
    next += sizeof *digest;
    for (int i = rank; i < fit->starts; i += fit->ranks.size) {
        if (end - next <= (ptrdiff_t)(sizeof(Minimum) + point))
            return false;
        memcpy(&results->minima[i], next, sizeof(Minimum));
        memcpy(results->points + i * size, next + sizeof(Minimum), point);
        next += sizeof(Minimum) + point;
        results->causes[i] = *next ? strdup(next) : NULL;
        next += strlen(next) + 1;
    }
    return next == end;
}

static pf_status receive_results(const Fit *fit, const RankDigest *digest,
                                 const StartResults *results, Text *message) {
    const Communicator *ranks = &fit->ranks;
    for (int rank = 1; rank < ranks->size; rank++) {
        text_truncate(message, 0);
        if (!ranks->receive(ranks->context, rank, append, message))
            return message->failed ? PF_ERROR_MEMORY : PF_STOPPED;
        if (!read_results(fit, digest, results, rank, message)) {
            log_error(fit->log, (Location){0}, "rank %d has another fit than rank 0", rank);
            log_help(fit->log, "give every rank the same files, flags and build");
            return PF_ERROR_INPUT;
        }
    }
    return PF_OK;
}

pf_status ranks_gather(const Fit *fit, const RankDigest *digest, const StartResults *results) {
    Text message = {0};
    pf_status status = fit->ranks.rank == 0 ? receive_results(fit, digest, results, &message)
                                            : send_results(fit, digest, results, &message);
    text_free(&message);
    return status;
}
