#include "api/study.h"

#include "api/log.h"
#include "api/options.h"

#include <limits.h>
#include <stdlib.h>

static pf_status build(pf_study *study, const char *name, const pf_options *options, Log *log) {
    study->request = options_request(options, &study->arena, log);
    if (study->request.inputs.count > 0) {
        log_error(log, study->request.inputs.items[0].at, "a study takes no inputs");
        log_help(log, "vary this in the study's 'sweep', 'sample' or 'table'");
        return PF_ERROR_INPUT;
    }
    Loader *loader = options_loader(&study->request, &study->arena, log);
    if (!loader)
        return study->arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT;
    return study_load(loader, name, &study->request.overrides, &study->study);
}

pf_status pf_study_load(const char *name, const pf_options *options, pf_log *log,
                        pf_study **study) {
    *study = calloc(1, sizeof **study);
    pf_status status = *study ? build(*study, name, options, log) : PF_ERROR_MEMORY;
    if (status != PF_OK) {
        pf_study_free(*study);
        *study = NULL;
    }
    return api_finish(status, log);
}

void pf_study_free(pf_study *study) {
    if (!study)
        return;
    study_free(study->study);
    arena_free(&study->arena);
    free(study);
}

const char *pf_study_file(const pf_study *study, size_t index) {
    return index < INT_MAX ? loader_file(study->study->loader, (int)index) : NULL;
}
