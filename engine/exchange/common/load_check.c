#include "exchange/common/load_check.h"

#include "model/definition.h"
#include "ode/prepare.h"
#include "read/source.h"

// The loader finds components by name, so the text is made a file that a name has already led to.
static const Component *load_source(Loader *loader, const Source *source) {
    File text = {
        .name = source->name, .folder = {"components", true}, .was_read = true, .source = source};
    File *file = arena_copy(loader->arena, &text, 1, sizeof text), asking = {0};
    if (!file || !LIST_PUSH(loader->arena, &loader->files.all, file) ||
        !map_put(&asking.found, loader->arena, "imported", 0))
        return NULL;
    Layer asker = {.file = &asking, .owner = &(Definition){.stage = STAGE_STATED}};
    return loader_use(loader, (Word){.text = "imported"}, &asker);
}

pf_status load_check(const char *name, const Text *yaml, Log *log) {
    Arena arena = {0};
    int earlier_errors = log_error_count(log);
    const char *shown = arena_printf(&arena, "%s (as YAML)", name);
    const Source *source =
        shown ? source_decode(shown, text_string(yaml), yaml->length, &arena, log) : NULL;
    Loader *loader = source ? loader_new(NULL, 0, &arena, log) : NULL;
    const Component *top = loader ? load_source(loader, source) : NULL;
    const Kernel *kernel;
    pf_status status = prepare_kernel(top, &(Overrides){0}, earlier_errors, &arena, log, &kernel);
    if (status == PF_ERROR_INPUT) {
        log_error(log, (Location){0}, "'%s' converts to a model that does not load", name);
        log_help(log, "the lines shown are the converted ones: mend the variables of those names");
    }
    arena_free(&arena);
    return status;
}
