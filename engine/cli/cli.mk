# sbrk and madvise are not in POSIX.
$(OUT)/objects/engine/cli/heap.o tidy/engine/cli/heap.c: OWN_CFLAGS := -D_DEFAULT_SOURCE
