#include "api/log.h"
#include "api/options.h"
#include "api/plot.h"
#include "api/study.h"

#include <sys/stat.h>

static bool has_key(const char *name, const pf_options *options, const char *key) {
    struct stat file;
    if (stat(name, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode))
        return false;
    // Whatever goes wrong here goes wrong again in loading, and is reported then.
    Arena arena = {0};
    Log *quiet = log_new();
    Request request = quiet ? options_request(options, &arena, quiet) : (Request){0};
    Loader *loader = quiet ? options_loader(&request, &arena, quiet) : NULL;
    bool is_study = loader && study_has_key(loader, name, key);
    arena_free(&arena);
    log_free(quiet);
    return is_study;
}

bool pf_is_study(const char *name, const pf_options *options) {
    return has_key(name, options, "system");
}

bool pf_is_fit(const char *name, const pf_options *options) {
    return has_key(name, options, "observe");
}

pf_status pf_write_study_plot(const pf_study *study, const pf_plot *plot, size_t *failed,
                              pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    int count = plot_study(&out, study->study, &plot->request, log);
    if (failed)
        *failed = (size_t)count;
    return api_finish(out_close(&out), log);
}
