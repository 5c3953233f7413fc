# For sched_getaffinity.
$(OUT)/objects/engine/base/processors.o tidy/engine/base/processors.c: OWN_CFLAGS := -D_GNU_SOURCE
