#include "api/options.h"

#include "api/log.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *name, *value;
} Option;

// Options are kept as text and read again for each model, which so owns all that it points to.
struct pf_options {
    Arena arena;
    LIST(Option) given;
    LIST(MemoryFile) files;
    NameList inputs;
};

pf_options *pf_options_new(void) {
    return calloc(1, sizeof(pf_options));
}

void pf_options_free(pf_options *options) {
    if (options)
        arena_free(&options->arena);
    free(options);
}

static pf_status check_form(const char *name, const char *value, Log *log) {
    Arena arena = {0};
    bool is_good = flag_read(name, value, &(Request){0}, &arena, log);
    pf_status status = arena.failed ? PF_ERROR_MEMORY : is_good ? PF_OK : PF_ERROR_INPUT;
    arena_free(&arena);
    return status;
}

static bool keep(pf_options *options, const char *name, const char *value) {
    Arena *arena = &options->arena;
    Option option = {arena_strdup(arena, name), arena_strdup(arena, value)};
    return option.name && option.value && LIST_PUSH(arena, &options->given, option);
}

pf_status pf_options_add(pf_options *options, const char *name, const char *value, pf_log *log) {
    pf_status status = check_form(name, value, log);
    if (status == PF_OK && !keep(options, name, value))
        status = PF_ERROR_MEMORY;
    return api_finish(status, log);
}

pf_status pf_options_add_file(pf_options *options, const char *name, const void *bytes, size_t size,
                              pf_log *log) {
    if (!name || !*name || (!bytes && size > 0)) {
        log_error(log, (Location){0}, "a file in memory needs a name and its bytes");
        return PF_ERROR_INPUT;
    }
    Arena *arena = &options->arena;
    MemoryFile file = {arena_strdup(arena, name), arena_copy(arena, bytes, size, 1), size};
    bool is_kept = file.path && file.bytes && LIST_PUSH(arena, &options->files, file);
    return api_finish(is_kept ? PF_OK : PF_ERROR_MEMORY, log);
}

pf_status pf_options_add_input(pf_options *options, const char *path, pf_log *log) {
    Arena *arena = &options->arena;
    if (!flag_read_input(path, &(Request){0}, arena, log))
        return api_finish(arena->failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT, log);
    const char *copy = arena_strdup(arena, path);
    bool is_kept = copy && LIST_PUSH(arena, &options->inputs, copy);
    return api_finish(is_kept ? PF_OK : PF_ERROR_MEMORY, log);
}

Request options_request(const pf_options *options, Arena *arena, Log *log) {
    Request request = {0};
    for (int i = 0; options && i < options->given.count; i++)
        flag_read(options->given.items[i].name, options->given.items[i].value, &request, arena,
                  log);
    for (int i = 0; options && i < options->files.count; i++)
        (void)memory_files_add(&request.files, options->files.items[i], arena);
    for (int i = 0; options && i < options->inputs.count; i++)
        flag_read_input(options->inputs.items[i], &request, arena, log);
    return request;
}

static bool check_folder(const char *path, Log *log) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return true;
    const char *reason = exists            ? "it is not a folder"
                         : errno == EACCES ? "permission is denied"
                                           : "there is no such folder";
    log_error(log, (Location){0}, "cannot look for components in '%s': %s", path, reason);
    log_help(log, "give --lib the folder that holds the components' files");
    return false;
}

Loader *options_loader(Request *request, Arena *arena, Log *log) {
    bool are_folders = true;
    for (int i = 0; i < request->folders.count; i++)
        are_folders &=
            memory_files_list(&request->files, request->folders.items[i], arena).count > 0 ||
            check_folder(request->folders.items[i], log);
    if (!are_folders || arena->failed)
        return NULL;
    Loader *loader = loader_new(request->folders.items, request->folders.count, arena, log);
    if (!loader)
        return NULL;
    const char *search_path = getenv("PATCHFLOW_PATH");
    loader_add_search_path(loader, search_path ? search_path : "");
    loader_set_memory_files(loader, request->files);
    return arena->failed ? NULL : loader;
}
