#include "kernel/native/pages.h"

#include <string.h>
#include <sys/mman.h>

static void unmap(void *pages, size_t size) {
    (void)munmap(pages, size); // it fails only for an address that was never mapped
}

const void *pages_make_executable(const void *code, size_t size, Arena *arena) {
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return NULL;
    memcpy(pages, code, size);
    if (mprotect(pages, size, PROT_READ | PROT_EXEC) == 0 && arena_adopt(arena, unmap, pages, size))
        return pages;
    unmap(pages, size);
    return NULL;
}
