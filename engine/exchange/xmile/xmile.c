#include "exchange/xmile/xmile.h"

#include "exchange/common/load_check.h"
#include "exchange/xmile/model.h"
#include "read/source.h"

// The passes go on after errors, so that all of a file's are found in one go.
static void convert(Importer *importer, const Source *source, Text *yaml) {
    static const XmlFormat FORMAT = {"an XMILE file", XMILE_REMEDY, .skipped = "views",
                                     .prose = "doc"};
    const Tag *document = xml_parse(source, FORMAT, importer->arena, importer->log);
    if (!document || !xmile_read_document(importer, document))
        return;
    static void (*const PASSES[])(Importer *) = {
        xmile_connect, xmile_resolve, xmile_join_flows, xmile_order, xmile_place, xmile_define,
    };
    for (int i = 0; i < COUNT_OF(PASSES) && !xmile_gave_up(importer); i++)
        PASSES[i](importer);
    if (!xmile_gave_up(importer))
        xmile_write(importer, yaml);
}

static pf_status import(const Source *source, Arena *arena, Text *yaml, Log *log) {
    Importer importer = {.arena = arena, .log = log};
    int earlier_errors = log_error_count(log);
    if (source)
        convert(&importer, source, yaml);
    pf_status status = PF_ERROR_INPUT;
    if (arena->failed || yaml->failed)
        status = PF_ERROR_MEMORY;
    else if (source && log_error_count(log) == earlier_errors)
        status = load_check(source->name, yaml, log);
    arena_free(arena);
    return status;
}

pf_status xmile_import_file(const char *path, Text *yaml, Log *log) {
    Arena arena = {0};
    return import(source_read(path, (Location){0}, &arena, log), &arena, yaml, log);
}

pf_status xmile_import_bytes(const char *name, const void *bytes, size_t size, Text *yaml,
                             Log *log) {
    Arena arena = {0};
    return import(source_decode(name, bytes, size, &arena, log), &arena, yaml, log);
}
