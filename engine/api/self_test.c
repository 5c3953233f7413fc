#include "model/libraries/self_test.h"
#include "api/log.h"
#include "api/options.h"
#include "model/definition.h"
#include "report/report.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Out *out;
    const pf_options *options;
    Log *log;
    TestTally tally;
} TestRunner;

static void test_component(TestRunner *runner, const char *name) {
    Arena arena = {0};
    Request request = options_request(runner->options, &arena, runner->log);
    Loader *loader = options_loader(&request, &arena, runner->log);
    if (loader)
        report_self_tests(runner->out, loader, name, &runner->tally, runner->log);
    if (arena.failed || !loader)
        out_fail(runner->out, arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT);
    arena_free(&arena);
}

static void test_folder(TestRunner *runner, const char *folder);

// Links to folders are not followed, and installed libraries are their authors' to test.
static void test_entry(TestRunner *runner, const char *folder, const char *name) {
    Arena *arena = &runner->out->arena;
    const char *path = folder_join((Folder){.path = folder}, name, arena);
    const char *stamp = path ? arena_printf(arena, "%s/" LOCK_STAMP, path) : NULL;
    struct stat status;
    if (!stamp || name[0] == '.' || lstat(path, &status) != 0)
        return;
    if (S_ISDIR(status.st_mode) && stat(stamp, &status) != 0)
        test_folder(runner, path);
    else if (name[search_stem_length(name)] != '\0' && stat(path, &status) == 0 &&
             S_ISREG(status.st_mode) && self_tests_may_be_in(path, arena))
        test_component(runner, path);
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void test_folder(TestRunner *runner, const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0) {
        log_error(runner->log, (Location){0}, "cannot read '%s': %s", folder, strerror(errno));
        out_fail(runner->out, PF_ERROR_INPUT);
        return;
    }
    for (int i = 0; i < count; i++) {
        if (out_is_ok(runner->out))
            test_entry(runner, folder, entries[i]->d_name);
        free(entries[i]);
    }
    free((void *)entries);
}

pf_status pf_write_tests(const char *const *paths, size_t count, const pf_options *options,
                         pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    TestRunner runner = {.out = &out, .options = options, .log = log};
    for (size_t i = 0; i < count && out_is_ok(&out); i++) {
        struct stat status;
        if (stat(paths[i], &status) == 0 && S_ISDIR(status.st_mode))
            test_folder(&runner, paths[i]);
        else
            test_component(&runner, paths[i]);
    }
    TestTally tally = runner.tally;
    if (tally.passed + tally.failed > 0) {
        text_printf(&out.text, "%d passed, %d failed", tally.passed, tally.failed);
        out_end_line(&out);
    } else if (out_is_ok(&out)) {
        log_error(log, (Location){0}, "there are no tests to run");
        log_help(log, "give a component tests: {NAME: {with: {SECTIONS}, expect: CONDITION}}");
    }
    pf_status status = out_close(&out);
    bool has_passed = tally.passed > 0 && tally.failed == 0;
    return api_finish(status == PF_OK && !has_passed ? PF_ERROR_INPUT : status, log);
}
