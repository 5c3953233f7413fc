#include "api/log.h"

pf_log *pf_log_new(void) {
    return log_new();
}

void pf_log_free(pf_log *log) {
    log_free(log);
}

const char *pf_log_text(pf_log *log) {
    return log_text(log);
}

void pf_log_clear(pf_log *log) {
    log_clear(log);
}

bool pf_log_message(const pf_log *log, size_t index, pf_message *message) {
    return log_message(log, index, message);
}

pf_status api_finish(pf_status status, Log *log) {
    if (status == PF_ERROR_MEMORY)
        log_error(log, (Location){0}, "out of memory");
    return status;
}
