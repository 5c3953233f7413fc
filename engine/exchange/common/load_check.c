#include "exchange/common/load_check.h"

#include "model/loader.h"
#include "ode/prepare.h"
#include "read/source.h"

pf_status load_check(const char *name, const Text *yaml, Log *log) {
    Arena arena = {0};
    int earlier_errors = log_error_count(log);
    const char *shown = arena_printf(&arena, "%s (as YAML)", name);
    const Source *source =
        shown ? source_decode(shown, text_string(yaml), yaml->length, &arena, log) : NULL;
    Loader *loader = source ? loader_new(NULL, 0, &arena, log) : NULL;
    const Component *top = loader ? loader_load_source(loader, source) : NULL;
    const Kernel *kernel;
    pf_status status = prepare_kernel(top, &(Overrides){0}, earlier_errors, &arena, log, &kernel);
    if (status == PF_ERROR_INPUT) {
        log_error(log, (Location){0}, "'%s' converts to a model that does not load", name);
        log_help(log, "the lines shown are the converted ones: mend the variables of those names");
    }
    arena_free(&arena);
    return status;
}
