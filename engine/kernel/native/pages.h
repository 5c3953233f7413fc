// Memory that the processor may execute.
#ifndef KERNEL_NATIVE_PAGES_H
#define KERNEL_NATIVE_PAGES_H

#include "base/arena.h"

// Gives a copy that cannot be written, and lasts as long as the arena. NULL if the system refuses.
const void *pages_make_executable(const void *code, size_t size, Arena *arena);

#endif
