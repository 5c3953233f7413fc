#include "api/log.h"
#include "api/options.h"
#include "model/definition.h"
#include "report/prose.h"
#include "report/report.h"

static void write_library(Out *out, const char *name, const pf_options *options, Arena *arena,
                          Log *log) {
    int earlier_errors = log_error_count(log);
    Request request = options_request(options, arena, log);
    Loader *loader = options_loader(&request, arena, log);
    const Component *component = loader && name ? loader_load(loader, name) : NULL;
    Library library = loader && !name ? loader_list(loader) : (Library){0};
    if (!arena->failed && log_error_count(log) > earlier_errors)
        out_fail(out, PF_ERROR_INPUT);
    else if (arena->failed || (name && !component))
        out_fail(out, PF_ERROR_MEMORY);
    else if (component)
        report_component(out, component, name);
    else
        report_library(out, &library);
}

pf_status pf_write_library(const char *name, const pf_options *options, pf_log *log,
                           pf_writer *write, void *context) {
    Arena arena = {0};
    Out out = out_open(write, context);
    write_library(&out, name, options, &arena, log);
    arena_free(&arena);
    return api_finish(out_close(&out), log);
}

static void write_installed(Out *out, const NamedLibraries *libraries) {
    bool has_any = false;
    for (int i = 0; i < libraries->all.count; i++) {
        const NamedLibrary *library = libraries->all.items[i];
        if (!library->commit)
            continue;
        has_any = true;
        text_printf(&out->text, "Installed %s ", library->full_name);
        prose_append(&out->text, library->tag.text);
        text_printf(&out->text, ", commit %s\n", library->commit);
    }
    out_put(out, has_any ? "" : "The model declares no git library.\n");
}

pf_status pf_install(const char *name, const pf_options *options, pf_log *log, pf_writer *write,
                     void *context) {
    Arena arena = {0};
    Out out = out_open(write, context);
    Request request = options_request(options, &arena, log);
    Loader *loader = options_loader(&request, &arena, log);
    if (loader && libraries_install(loader, name))
        write_installed(&out, &loader->libraries);
    else
        out_fail(&out, arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT);
    arena_free(&arena);
    return api_finish(out_close(&out), log);
}
