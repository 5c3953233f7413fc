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
static int create_temporary(AtomicFile *file, mode_t mode) {
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
        if (!print_path(file->temporary, "%.*s.patchflow-%ld-%d.tmp", folder_length(file->target),
                        file->target, (long)getpid(), i))
            break;
        int descriptor = create(file->temporary, mode);
        if (descriptor >= 0)
            return descriptor;
        if (errno != EEXIST)
            break;
    }
    file->temporary[0] = '\0';
    return -1;
}

// As far as we are allowed: only root can give a file away, and not every disk has permissions.
static void inherit(int descriptor, const struct stat *former) {
    if (fchown(descriptor, former->st_uid, former->st_gid) != 0)
        (void)!fchown(descriptor, (uid_t)-1, former->st_gid);
    (void)fchmod(descriptor, former->st_mode & PERMISSIONS);
}

int atomic_file_open(AtomicFile *file, const char *path) {
    if (!print_path(file->target, "%s", path) || !follow_links(file->target))
        return -1;
    struct stat former;
    bool replaces = stat(file->target, &former) == 0;
    if (replaces && access(file->target, W_OK) != 0) // a rename would not ask
        return -1;
    signal_cleanup_prepare(&file->cleanup);
    int descriptor = create_temporary(file, replaces ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
    int error = errno;
    signal_cleanup_start(&file->cleanup, descriptor < 0 ? NULL : file->temporary);
    if (descriptor >= 0 && replaces)
        inherit(descriptor, &former);
    errno = error;
    return descriptor;
}

static void forget_temporary(AtomicFile *file) {
    signal_cleanup_stop(&file->cleanup);
    file->temporary[0] = '\0';
}

bool atomic_file_publish(AtomicFile *file) {
    if (rename(file->temporary, file->target) != 0)
        return false;
    forget_temporary(file);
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

bool atomic_file_publish_partial(AtomicFile *file) {
    char name[PATH_MAX];
    for (int i = 0; i < MAX_ATTEMPTS && partial_name(name, file->target, i); i++) {
        int claim = create(name, NEW_FILE_MODE);
        if (claim >= 0) {
            close(claim);
            memcpy(file->target, name, strlen(name) + 1);
            return atomic_file_publish(file);
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

void atomic_file_close(AtomicFile *file) {
    if (file->temporary[0])
        unlink(file->temporary);
    forget_temporary(file);
}
