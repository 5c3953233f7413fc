// The record of what is installed. The lock file has the commit that each git library should be at,
// and a stamp in each library's folder the commit that it is at.
#ifndef MODEL_LIBRARIES_LOCK_H
#define MODEL_LIBRARIES_LOCK_H

#include "base/text.h"
#include "model/files.h"

#define LOCK_FILE "patchflow.lock"
#define LOCK_STAMP ".patchflow-commit"

typedef struct {
    const char *name, *git, *tag, *commit;
} Pin;

typedef struct {
    LIST(Pin) pins;
    bool is_broken; // and an error is logged
} Lock;

// Empty if the folder has no lock file. Neither this nor a stamp counts among the model's files.
Lock lock_read(const Files *files, Folder home);
// NULL if the folder has no stamp.
const char *lock_read_stamp(const Files *files, const char *folder);

// NULL if there is none of that name.
Pin *lock_find(const Lock *lock, const char *name);
// Adds or replaces. False when memory ran out.
bool lock_put(Lock *lock, Pin pin, Arena *arena);
// Sorts the pins, and appends the file's text.
void lock_write(Lock *lock, Text *text);

#endif
