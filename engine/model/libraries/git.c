#include "model/libraries/git.h"

#include "base/external/process.h"
#include "base/suggest.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

extern char **environ;

#define TAGS "refs/tags/"

enum { MAX_ARGUMENTS = 24 };

static const char *const SETTINGS[] = {"core.hooksPath=/dev/null", "core.fsmonitor=false",
                                       "core.symlinks=false",      "submodule.recurse=false",
                                       "maintenance.auto=false",   "gc.auto=0"};
// These win over the repository's .gitattributes, so that files are written as they are stored.
static const char ATTRIBUTES[] = "* -filter -text -ident -working-tree-encoding\n";
static const char PROTOCOLS[] = "GIT_ALLOW_PROTOCOL=file:git:http:https:ssh";
// If we are run from a hook, these point into the user's own repository.
static const char *const DROPPED[] = {"GIT_DIR=",
                                      "GIT_WORK_TREE=",
                                      "GIT_INDEX_FILE=",
                                      "GIT_COMMON_DIR=",
                                      "GIT_NAMESPACE=",
                                      "GIT_OBJECT_DIRECTORY=",
                                      "GIT_ALTERNATE_OBJECT_DIRECTORIES=",
                                      "GIT_QUARANTINE_PATH=",
                                      "GIT_SHALLOW_FILE=",
                                      "GIT_ALLOW_PROTOCOL="};

static bool has_control_character(const char *text) {
    while ((unsigned char)*text >= ' ' && *text != '\x7f')
        text++;
    return *text != '\0';
}

bool git_check_url(Word url, Log *log) {
    bool names_helper = strncmp(url.text + strcspn(url.text, ":/["), "::", 2) == 0;
    if (url.text[0] == '-')
        log_error(log, url.at, "a repository's URL cannot start with '-'");
    else if (url.text[0] == '\0' || names_helper || has_control_character(url.text))
        log_error(log, url.at, "'%s' is not the URL of a repository", url.text);
    else
        return true;
    log_help(log, "write https://HOST/PATH, USER@HOST:PATH or the path of a folder");
    return false;
}

bool git_check_tag(Word tag, Log *log) {
    if (tag.text[0] != '\0' && tag.text[0] != '-' && !strpbrk(tag.text, " ~^:?*[\\") &&
        !strstr(tag.text, "..") && !has_control_character(tag.text))
        return true;
    log_error(log, tag.at, "'%s' cannot be the name of a tag", tag.text);
    log_help(log, "name one version, as in 'tag: v1.2'");
    return false;
}

typedef struct {
    GitFetch fetch;
    Arena *arena;
    Log *log;
    const char *const *environment;
    int error;           // of the latest attempt to run it, as an errno
    const char *message; // what that wrote to standard error
} Git;

static const char *const *make_environment(Arena *arena) {
    int count = 0, kept = 0;
    while (environ[count])
        count++;
    const char **variables = NEW_ARRAY(arena, const char *, count + 2);
    for (int i = 0; variables && i < count; i++) {
        bool is_dropped = false;
        for (int k = 0; k < COUNT_OF(DROPPED); k++)
            is_dropped |= strncmp(environ[i], DROPPED[k], strlen(DROPPED[k])) == 0;
        if (!is_dropped)
            variables[kept++] = environ[i];
    }
    if (variables)
        variables[kept] = PROTOCOLS;
    return variables;
}

// Gives what it printed, or NULL if it failed. The words end with NULL.
static char *run(Git *git, const char *const *words) {
    const char *arguments[MAX_ARGUMENTS + 2 * COUNT_OF(SETTINGS)] = {"git", "--git-dir",
                                                                     git->fetch.repository};
    int count = 3;
    for (int i = 0; i < COUNT_OF(SETTINGS); i++) {
        arguments[count++] = "-c";
        arguments[count++] = SETTINGS[i];
    }
    while (*words)
        arguments[count++] = *words++;
    Process process = {.arguments = arguments, .environment = git->environment};
    git->error = process_run(&process);
    git->message = text_keep(&process.errors, git->arena);
    char *output =
        process.has_succeeded ? arena_strdup(git->arena, text_string(&process.output)) : NULL;
    process_free(&process);
    return output;
}

#define GIT(git, ...) run(git, (const char *const[]){__VA_ARGS__, NULL})

static void report_failure(const Git *git) {
    Word url = git->fetch.url;
    if (git->error == ENOENT) {
        log_error(git->log, url.at, "fetching a library needs the program git");
        log_help(git->log, "install the package git");
    } else if (git->error) {
        log_error(git->log, url.at, "cannot run git: %s", strerror(git->error));
    } else {
        log_error(git->log, url.at, "cannot fetch '%s' from '%s'", git->fetch.tag.text, url.text);
        log_help(git->log, "git says: %.*s", (int)strcspn(git->message, "\n"), git->message);
    }
}

// False if the repository has the tag, or cannot be asked.
static bool report_missing_tag(Git git) {
    Word tag = git.fetch.tag;
    char *lines = GIT(&git, "ls-remote", "--tags", "--refs", "--", git.fetch.url.text), *rest;
    if (!lines)
        return false;
    Suggestion close = {.word = tag.text};
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *name = strstr(line, TAGS);
        name = name ? name + strlen(TAGS) : line;
        if (strcmp(name, tag.text) == 0)
            return false;
        suggest_offer(&close, name);
    }
    log_error(git.log, tag.at, "the repository '%s' has no tag '%s'", git.fetch.url.text, tag.text);
    if (!suggest_help(&close, git.log))
        log_help(git.log, "'git ls-remote --tags URL' lists its tags; a branch will not do");
    return true;
}

static bool write_attributes(Git *git) {
    const char *folder = arena_printf(git->arena, "%s/info", git->fetch.repository);
    const char *path = folder ? arena_printf(git->arena, "%s/attributes", folder) : NULL;
    FILE *file = path && mkdir(folder, S_IRWXU) == 0 ? fopen(path, "w") : NULL;
    bool ok = file && fputs(ATTRIBUTES, file) >= 0;
    ok &= file && fclose(file) == 0;
    git->error = ok ? 0 : errno;
    return ok;
}

static char *check_out(Git *git) {
    char *commit = GIT(git, "rev-parse", "--verify", "FETCH_HEAD^{commit}");
    if (!commit)
        return NULL;
    commit[strcspn(commit, "\n")] = '\0';
    bool ok = GIT(git, "--work-tree", git->fetch.files, "read-tree", "--reset", "-u", commit);
    return ok ? commit : NULL;
}

const char *git_fetch(GitFetch fetch, Arena *arena, Log *log) {
    Git git = {fetch, arena, log, .environment = make_environment(arena)};
    const char *ref = arena_printf(arena, TAGS "%s", fetch.tag.text), *commit = NULL;
    if (!ref || !git.environment)
        return NULL;
    if (GIT(&git, "init", "--quiet", "--bare", "--template=") && write_attributes(&git)) {
        if (GIT(&git, "fetch", "--quiet", "--no-tags", "--depth=1", "--", fetch.url.text, ref))
            commit = check_out(&git);
        else if (report_missing_tag(git))
            return NULL;
    }
    if (!commit && !arena->failed)
        report_failure(&git);
    return commit;
}
