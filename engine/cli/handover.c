#include "cli/handover.h"

#include "cli/say.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const PLACES[] = {"", "../libexec/patchflow/"};

static bool find_own_folder(const Arguments *arguments, char folder[PATH_MAX]) {
    if (!realpath("/proc/self/exe", folder) && !realpath(arguments->words[0], folder))
        return false;
    *strrchr(folder, '/') = '\0';
    return true;
}

// Gives the reason why not.
static int start_helper(const Arguments *arguments, const char *helper) {
    char folder[PATH_MAX], path[PATH_MAX];
    if (!find_own_folder(arguments, folder))
        return errno;
    for (size_t i = 0; i < sizeof PLACES / sizeof *PLACES; i++) {
        if (snprintf(path, sizeof path, "%s/%s%s", folder, PLACES[i], helper) >= PATH_MAX)
            return ENAMETOOLONG;
        execv(path, arguments->words);
        if (errno != ENOENT)
            return errno;
    }
    return ENOENT;
}

Status handover_exec(const Arguments *arguments, const char *helper, const char *packages) {
    int reason = start_helper(arguments, helper);
    if (reason == ENOENT) {
        say_error("this needs the program %s, which was not built", helper);
        say_help("install %s, and build patchflow again", packages);
    } else {
        say_error("cannot start %s: %s", helper, strerror(reason));
    }
    return STATUS_INPUT;
}
