// Copies the files of engine/package/starter, and the schemas that they name, into a folder.
#include "cli/job.h"
#include "cli/say.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *path; // as in the repository
    const unsigned char *bytes;
    size_t size;
} Template;

#include <templates.inc> // generated: TEMPLATES, which ends with one that has no path

enum { FILE_COUNT = sizeof TEMPLATES / sizeof *TEMPLATES - 1, NEW_FOLDER_MODE = 0777 };

static const char STARTER[] = "engine/package/starter/";

// A file to be made, and what has been done towards it, so that a failure can leave nothing behind.
typedef struct {
    char path[PATH_MAX];
    size_t first_folder; // the length of the path of the outermost folder made for it, or 0
    bool is_made;
} Target;

static const char *name_in_project(const Template *template) {
    bool is_starter = strncmp(template->path, STARTER, strlen(STARTER)) == 0;
    return template->path + (is_starter ? strlen(STARTER) : 0);
}

// Says everything that is in the way.
static bool find_targets(Target *targets, const char *folder) {
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool is_clear = true;
    for (int i = 0; i < FILE_COUNT; i++) {
        char *path = targets[i].path;
        if (snprintf(path, PATH_MAX, "%s%s%s", folder, slash, name_in_project(&TEMPLATES[i])) >=
            PATH_MAX) {
            say_error("cannot make '%s': %s", folder, strerror(ENAMETOOLONG));
            return false;
        }
        if (lstat(path, &(struct stat){0}) == 0) {
            say_error("'%s' already exists", path);
            is_clear = false;
        }
    }
    if (!is_clear)
        say_help("nothing was written; name a new folder");
    return is_clear;
}

static bool make_folders(Target *target) {
    for (char *slash = target->path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        bool is_new = mkdir(target->path, NEW_FOLDER_MODE) == 0;
        *slash = '/';
        if (!is_new && errno != EEXIST)
            return false;
        if (is_new && !target->first_folder)
            target->first_folder = (size_t)(slash - target->path);
    }
    return true;
}

static bool make_file(Target *target, const Template *template) {
    FILE *file = make_folders(target) ? fopen(target->path, "wbx") : NULL;
    if (!file)
        return false;
    target->is_made = true;
    bool is_whole = fwrite(template->bytes, 1, template->size, file) == template->size;
    return fclose(file) == 0 && is_whole;
}

static void undo(Target *target) {
    if (target->is_made)
        unlink(target->path);
    for (char *slash; target->first_folder && (slash = strrchr(target->path, '/'));) {
        if ((size_t)(slash - target->path) < target->first_folder)
            break;
        *slash = '\0';
        rmdir(target->path);
    }
}

static bool make_files(Target *targets) {
    int made = 0;
    while (made < FILE_COUNT && make_file(&targets[made], &TEMPLATES[made]))
        made++;
    if (made == FILE_COUNT)
        return true;
    say_error("cannot write '%s': %s", targets[made].path, strerror(errno));
    while (made >= 0)
        undo(&targets[made--]);
    return false;
}

static Status perform(Job *job) {
    const char *folder = job->arguments.operands[0];
    if (!*folder || arguments_flag(&job->arguments, "output")) {
        say_error("'new' takes the name of a folder, and no -o");
        say_help("try: patchflow new my_project");
        return STATUS_USAGE;
    }
    Target targets[FILE_COUNT] = {0};
    if (!find_targets(targets, folder) || !make_files(targets))
        return STATUS_INPUT;
    for (int i = 0; i < FILE_COUNT; i++)
        say_note("wrote %s", targets[i].path);
    say_help("in that folder, try: patchflow run model.yaml");
    return STATUS_DONE;
}

const Command NEW_COMMAND = {
    .name = "new",
    .operands = "DIR",
    .summary = "Start a project: a model, a component and a study",
    .details = "Makes the folder if need be, and writes commented files to go on from, with the\n"
               "schemas that let an editor complete and check them. It never replaces a file.\n",
    .examples = "  patchflow new my_project\n",
    .endings = ".yaml or .yml",
    .perform = perform,
};
