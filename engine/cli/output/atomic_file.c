#include "cli/output/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_ATTEMPTS = 10000, NEW_FILE_MODE = 0666, PERMISSIONS = 0777 };

__attribute__((format(printf, 2, 3))) static bool print_path(char *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path, PATH_MAX, format, arguments);
    va_end(arguments);
    if (length >= 0 && length < PATH_MAX)
        return true;
    errno = ENAMETOOLONG;
    return false;
}

// Up to and with the last slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

// Unlike realpath, this also follows a link to a file that is yet to be made.
static bool follow_links(char *path) {
    for (int i = 0; i < MAX_LINKS; i++) {
        char link[PATH_MAX] = "", next[PATH_MAX];
        if (readlink(path, link, sizeof link - 1) < 0)
            return errno == EINVAL || errno == ENOENT;
        if (!print_path(next, "%.*s%s", link[0] == '/' ? 0 : folder_length(path), path, link))
            return false;
        memcpy(path, next, strlen(next) + 1);
    }
    errno = ELOOP;
    return false;
}

static int create(const char *path, mode_t mode) {
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
}

// Unlike mkstemp, this leaves a new file's permissions to the umask and the folder's defaults.
static int create_temporary(Draft *draft, mode_t mode) {
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
        if (!print_path(draft->temporary, "%.*s.patchflow-%ld-%d.tmp", folder_length(draft->target),
                        draft->target, (long)getpid(), i))
            break;
        int descriptor = create(draft->temporary, mode);
        if (descriptor >= 0)
            return descriptor;
        if (errno != EEXIST)
            break;
    }
    draft->temporary[0] = '\0';
    return -1;
}

// As far as we are allowed: only root can give a file away, and not every disk has permissions.
static void inherit(int descriptor, const struct stat *former) {
    if (fchown(descriptor, former->st_uid, former->st_gid) != 0)
        (void)!fchown(descriptor, (uid_t)-1, former->st_gid);
    (void)fchmod(descriptor, former->st_mode & PERMISSIONS);
}

int draft_open(Draft *draft, const char *path) {
    if (!print_path(draft->target, "%s", path) || !follow_links(draft->target))
        return -1;
    struct stat former;
    bool replaces = stat(draft->target, &former) == 0;
    if (replaces && access(draft->target, W_OK) != 0) // a rename would not ask
        return -1;
    guard_prepare(&draft->guard);
    int descriptor = create_temporary(draft, replaces ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
    int error = errno;
    guard_start(&draft->guard, descriptor < 0 ? NULL : draft->temporary);
    if (descriptor >= 0 && replaces)
        inherit(descriptor, &former);
    errno = error;
    return descriptor;
}

static void forget_temporary(Draft *draft) {
    guard_stop(&draft->guard);
    draft->temporary[0] = '\0';
}

bool draft_publish(Draft *draft) {
    if (rename(draft->temporary, draft->target) != 0)
        return false;
    forget_temporary(draft);
    return true;
}

static bool partial_name(char *name, const char *target, int attempt) {
    const char *file = target + folder_length(target), *dot = strrchr(file, '.');
    const char *ending = dot && dot != file ? dot : file + strlen(file);
    int stem = (int)(ending - target);
    if (attempt == 0)
        return print_path(name, "%s", target);
    if (attempt == 1)
        return print_path(name, "%.*s.partial%s", stem, target, ending);
    return print_path(name, "%.*s.partial%d%s", stem, target, attempt, ending);
}

bool draft_publish_partial(Draft *draft) {
    char name[PATH_MAX];
    for (int i = 0; i < MAX_ATTEMPTS && partial_name(name, draft->target, i); i++) {
        int claim = create(name, NEW_FILE_MODE);
        if (claim >= 0) {
            close(claim);
            memcpy(draft->target, name, strlen(name) + 1);
            return draft_publish(draft);
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

void draft_close(Draft *draft) {
    if (draft->temporary[0])
        unlink(draft->temporary);
    forget_temporary(draft);
}
