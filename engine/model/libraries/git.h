// Fetches the files of a tag with the program git, which knows the user's proxies and keys.
//
// Nothing that a repository or its address names is run: no hook, filter, submodule or transport
// helper. A symbolic link becomes a plain file.
#ifndef MODEL_LIBRARIES_GIT_H
#define MODEL_LIBRARIES_GIT_H

#include "base/arena.h"
#include "base/log.h"

// These log an error and give false for what git would take for an option or a pattern.
bool git_check_url(Word url, Log *log);
bool git_check_tag(Word tag, Log *log);

typedef struct {
    Word url, tag;
    const char *repository; // a folder to make, for git's own use
    const char *files;      // an empty folder
} GitFetch;

// Gives the tag's commit, or NULL after an error.
const char *git_fetch(GitFetch fetch, Arena *arena, Log *log);

#endif
