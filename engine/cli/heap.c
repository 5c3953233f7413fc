// With pages of 4 KiB, the system takes a third of the time that a landscape needs to start. So
// the first megabytes of the heap get huge pages, and what is freed there is kept for reuse.
#include "cli/heap.h"

#include <stdint.h>
#include <stdlib.h>

#if defined __GLIBC__ && defined __linux__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    SMALL_START = 512 << 10, // bytes before the first huge page, which are all a small model needs
    RESERVED = 24 << 20,
    OWN_MAPPING = 4 << 20,     // a block of this size is given back to the system when it is freed
    USUAL_PADDING = 128 << 10, // that malloc adds whenever it grows the heap
};

// Whatever fails here leaves the heap as good as it was.
void heap_prepare(void) {
    uintptr_t gap = -((uintptr_t)sbrk(0) + SMALL_START) % HUGE_PAGE;
    (void)sbrk((intptr_t)gap);
    char *huge = (char *)sbrk(0) + SMALL_START;
    (void)mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
    (void)mallopt(M_TRIM_THRESHOLD, 2 * RESERVED);
    (void)mallopt(M_TOP_PAD, RESERVED);
    void *volatile block = malloc(2 * (size_t)USUAL_PADDING); // too large for the heap as it is
    free(block);
    (void)mallopt(M_TOP_PAD, USUAL_PADDING);
    char *end = sbrk(0);
    if (end > huge)
        (void)madvise(huge, (size_t)(end - huge), MADV_HUGEPAGE);
}
#else
void heap_prepare(void) {
}
#endif
